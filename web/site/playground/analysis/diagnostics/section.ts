// Live diagnostics of the chains that the figure draws.

import { api, type FigureSettings, type MagneticHmcElement } from "../../../api.js";
import { h } from "../../../dom.js";
import { formatCount, messageOf } from "../../../format.js";
import { type Blocks, isMagnetic, isNonZero, panelsOf } from "../../panels.js";
import { type Scores, scoreTable } from "../comparison-table.js";
import { HMC, MAGNETIC, type SamplerLook, watchSection, watchSettings } from "../figure-access.js";
import { type ChainCurves, DiagnosticCharts, MAX_LAG } from "./charts.js";
import { ChainRecord } from "./record.js";

const FEWEST_DRAWS = 20;
const REFRESH_MS = 250;
/** Refreshing takes at most one part in this many of the page's time. */
const TIME_SHARE = 15;
const UNCOUNTED = " With E, a step takes many gradients, which only the long run counts.";

/** The first panel of plain HMC and the last with G or E, where there are such. */
function comparedPanels(all: Blocks[]): [number, SamplerLook][] {
  const magnetic = all.map(isMagnetic);
  const panels: [number, SamplerLook][] = [
    [magnetic.indexOf(false), HMC],
    [magnetic.lastIndexOf(true), MAGNETIC],
  ];
  return panels.filter(([index]) => index >= 0);
}

async function analyse(
  record: ChainRecord,
  look: SamplerLook,
  coordinate: number,
  noUTurn: boolean,
  { eBlock }: Blocks,
): Promise<Scores & ChainCurves> {
  const { draws, divergences } = record;
  const values = record.column(coordinate);
  const counted = {
    ...{ look, draws, divergences, values },
    acceptance: (noUTurn ? record.acceptanceSum : record.accepted) / draws,
    // An implicit step takes many gradients, and the draws do not say how many.
    gradients: isNonZero(eBlock) ? Number.NaN : record.gradients(),
    energyErrors: record.energyErrors(),
  };
  if (draws < FEWEST_DRAWS) {
    return { ...counted, ess: Number.NaN, rhat: Number.NaN, correlations: new Float64Array() };
  }
  const { essBulk: ess, rhat } = await api.diagnose(values);
  const maxLag = Math.min(MAX_LAG, values.length >> 1);
  return { ...counted, ess, rhat, correlations: await api.autocorrelation(values, { maxLag }) };
}

function coverage(name: string, { draws, values }: ChainCurves): string {
  if (draws < FEWEST_DRAWS) {
    return `ESS, R-hat and autocorrelation need ${FEWEST_DRAWS} draws. Raise the speed to get them sooner.`;
  }
  const latest = ` Unlike the figure’s own ESS, these and the charts cover only the latest ${formatCount(values.length)} draws.`;
  return `Bulk effective sample size (ESS) of ${name}. R-hat compares the two halves of one chain.${draws > values.length ? latest : ""}`;
}

export function mountDiagnostics(container: HTMLElement, figure: MagneticHmcElement): void {
  let records: ChainRecord[] = [];
  let named = "";
  let [due, busy] = [false, false];

  const charts = new DiagnosticCharts();
  const coordinate = h("select", { onchange: request });
  const table = h("div");
  const note = h("p", { class: "note" });
  const error = h("p", { class: "error", role: "alert", hidden: true });
  const chooser = h("label", { class: "row" }, "Coordinate", coordinate);
  const summary = h("div", { class: "analysis" }, chooser, table, note);
  const live = h("div", { class: "diagnostics", hidden: true }, summary, ...charts.elements);
  const showChains = () => Object.assign(figure, { view: "chain" });
  const offer = h(
    "div",
    { class: "row", hidden: true },
    h("p", { class: "note" }, "Diagnostics follow the draws of the chain view."),
    h("button", { type: "button", onclick: showChains }, "Switch to the chain view"),
  );
  container.append(h("div", { class: "analysis" }, offer, error, live));
  const isOpen = watchSection(container, request);

  async function listCoordinates({ target, coordinates }: FigureSettings): Promise<void> {
    const key = JSON.stringify(target);
    if (key === named) return;
    const { names } = await api.describe(target);
    named = key;
    coordinate.replaceChildren(...names.map((name) => h("option", {}, name)));
    coordinate.value = coordinates[0];
  }

  async function refresh(): Promise<void> {
    const { settings } = figure;
    const current = records;
    if (!settings) return;
    offer.hidden = settings.view === "chain";
    live.hidden = !offer.hidden;
    if (live.hidden) return;
    await listCoordinates(settings);
    const noUTurn = settings.steps === undefined;
    const panels = panelsOf(settings, figure.compare === true);
    const chains = await Promise.all(
      comparedPanels(panels).map(([panel, look]) =>
        analyse(
          current[panel] ?? new ChainRecord(),
          look,
          coordinate.selectedIndex,
          noUTurn,
          panels[panel],
        ),
      ),
    );
    if (current !== records) return;
    table.replaceChildren(scoreTable("Live diagnostics", chains));
    note.textContent =
      coverage(coordinate.value, chains[0]) + (isNonZero(settings.eBlock) ? UNCOUNTED : "");
    charts.show(coordinate.value, chains);
  }

  async function request(): Promise<void> {
    due = true;
    if (busy) return;
    busy = true;
    while (due && isOpen()) {
      // Outside the figure's frame, which may be what called.
      await new Promise((resolve) => setTimeout(resolve));
      due = false;
      const began = performance.now();
      error.textContent = await refresh().then(() => "", messageOf);
      error.hidden = !error.textContent;
      const rest = Math.max(REFRESH_MS, Math.min(1000, TIME_SHARE * (performance.now() - began)));
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    busy = false;
  }

  figure.addEventListener("draw", ({ detail: { panels } }) => {
    panels.forEach((batch, panel) => {
      records[panel] ??= new ChainRecord();
      records[panel].add(batch);
    });
    void request();
  });
  figure.addEventListener("restart", () => {
    records = [];
  });
  watchSettings(figure, request);
  void request();
}
