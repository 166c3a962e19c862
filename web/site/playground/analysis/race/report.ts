// A race's result, as it stands beside the samplers that are on screen now.

import { SAMPLER_TITLES, settingsText } from "../../../../experiments/race-words.js";
import { type Bar, drawBars, WHISKERS } from "../../../bars.js";
import { button, h } from "../../../dom.js";
import { formatNumber } from "../../../format.js";
import { saveFile } from "../../downloads/buttons.js";
import type { Panel } from "../../panels.js";
import { courseText, targetText } from "./course.js";
import { type Entry, isSameSampler, toCsv } from "./entries.js";
import type { Outcome } from "./run.js";

const UNSCORED =
  "The figure now has settings that this race did not score. Race again to add them.";
const BIASED = "A biased sampler misses the target’s known moments by more than its error.";
const MEASURE = "ESS is the least over the coordinates and their squared deviations.";

function flagOf({ biased, divergent }: Entry): string | undefined {
  if (biased) return "biased";
  return divergent > 0 ? `${formatNumber(100 * divergent, 1)}% diverge` : undefined;
}

export function reportOf(
  { course, verdict, searched, ...outcome }: Outcome,
  panels: readonly Panel[],
  watch: (entry: Entry) => void,
): HTMLElement[] {
  const isShown = (entry: Entry) =>
    panels.some(({ options }) => isSameSampler(options, entry.options));
  const entries = outcome.entries.filter((entry) => entry.isBest || isShown(entry));
  const isScored = ({ options }: Panel) =>
    entries.some((entry) => isSameSampler(options, entry.options));

  function barOf(entry: Entry): Bar {
    const { word, isBest, efficiency } = entry;
    const name = `Watch ${SAMPLER_TITLES[word]} at its best`;
    return {
      label: isBest ? `At its best${isShown(entry) ? ", on screen" : ""}` : "On screen",
      detail: settingsText(entry.options, word),
      ...{ color: `--${word}`, faint: !isBest, value: efficiency, error: entry.standardError },
      flag: flagOf(entry),
      action:
        isBest && efficiency > 0 && button("Watch", () => watch(entry), { "aria-label": name }),
    };
  }
  const groups = [...new Set(entries.map(({ word }) => word))].map((word) => ({
    title: SAMPLER_TITLES[word],
    bars: entries.filter((entry) => entry.word === word).map(barOf),
  }));
  const { mass, preconditioner } = Object(course);
  const shared = { target: targetText(course), mass, preconditioner, seed: course.seed };
  const download = () => saveFile("magnetic-hmc-race.csv", "text/csv", toCsv(entries, shared));
  return [
    h("p", { class: "verdict" }, verdict),
    h("p", { class: "note" }, `Each at its best, on ${courseText(course)}.`),
    drawBars("ESS per 1,000 evaluations", groups),
    h("p", { class: "note", hidden: panels.every(isScored) }, h("strong", {}, UNSCORED)),
    h("p", { class: "note", hidden: !entries.some(({ biased }) => biased) }, BIASED),
    h("p", { class: "note" }, `${searched} ${MEASURE} ${WHISKERS}`),
    h("p", {}, button("Download the table as CSV", download)),
  ];
}
