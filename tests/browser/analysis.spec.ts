// The playground's diagnostics, long run and map, with the numbers on show checked against the API.

import type { Locator, Page } from "@playwright/test";
import type { ChainSnapshot } from "../../web/views/chain/chain-view.ts";
import { openPlayground } from "./playground-parts.ts";
import { api, fitsOf } from "./replay.ts";
import { expect, expectTidy, set, settingsOf, settled, test } from "./support.ts";

const MIXTURE = { target: "mixture", stepSize: 1.5, steps: 33, field: 0.1, seed: 8 } as const;

/** ESS of x per million gradients at step 1.5, from a scalar implementation written apart. */
const REFERENCE_FIELDS = [0, 0.1, 0.3, 0.6];
const REFERENCE = {
  2: [1161, 1137, 964, 620],
  8: [362, 395, 539, 443],
  16: [141, 235, 404, 290],
  33: [62, 380, 251, 163],
};

const toNumber = (text: string) => Number.parseFloat(text.replace(/,/g, ""));
const row = (section: Locator, name: string) => section.locator(`tr:has(th:text-is("${name}")) td`);

async function open(page: Page, id: string): Promise<Locator> {
  await page.locator(`#${id} summary`).click();
  return page.locator(`#${id}`);
}

/** Each cell must be the expected value, rounded as it is shown. */
async function expectTable(section: Locator, columns: Record<string, number>[]): Promise<void> {
  for (const name of Object.keys(columns[0])) {
    const texts = await row(section, name).allTextContents();
    expect(texts).toHaveLength(columns.length);
    texts.forEach((text, column) => {
      if (name.startsWith("ESS") && columns[column][name] === 0) {
        expect(text).toBe(name === "ESS" ? "not mixed" : "–");
        return;
      }
      const decimals = text.match(/\.(\d+)/)?.[1].length ?? 0;
      expect(toNumber(text), name).toBeCloseTo(columns[column][name], decimals);
    });
  }
}

async function expectTidyInBoth(page: Page, selector: string): Promise<void> {
  for (const [width, colorScheme] of [
    [375, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await expectTidy(page, selector);
  }
}

/** What a table should show of a run whose ESS and R-hat are these. */
const scoresOf = (fit: api.Fit, ess: number, rhat: number) => ({
  Draws: fit.settings.chains * fit.settings.draws,
  Acceptance: 100 * fit.acceptanceRate,
  Divergences: fit.divergences,
  ESS: ess,
  "ESS per 1,000 gradients": (1000 * ess) / fit.gradientEvaluations,
  "Split R-hat": rhat,
});

test("the diagnostics and the long run show the API's numbers", async ({ page }) => {
  const { figure } = await openPlayground(page);
  await set(figure, { ...MIXTURE, view: "trajectory", paused: true });
  const live = await open(page, "diagnostics");

  await test.step("another view offers the chain, and no draws give dashes", async () => {
    await live.getByRole("button", { name: "Switch to the chain view" }).click();
    await expect(row(live, "ESS")).toHaveText(["–", "–"]);
    await expect(live).not.toContainText("NaN");
  });

  await test.step("past its memory, the table covers the latest draws and says so", async () => {
    await set(figure, { speed: 100_000, paused: false });
    await expect(live).toContainText("only the latest 10,000 draws");
    await set(figure, { paused: true });
    await live.getByLabel("Coordinate").selectOption("y");
    await expect(live.getByRole("img", { name: /Trace.* of y/ })).toBeVisible();
    const tallies = (await settled<ChainSnapshot>(figure)).map(({ tally }) => tally);
    const scores = (await fitsOf(figure, { draws: tallies[0].draws })).map(async (fit, panel) => {
      const { rhat } = await api.diagnose(fit.draws("y").slice(-10_000));
      // The table repeats the heading's measure, whichever coordinate the charts show.
      return scoresOf(fit, tallies[panel].ess, rhat);
    });
    const expected = await Promise.all(scores);
    await expect(row(live, "Draws").first()).toHaveText(expected[0].Draws.toLocaleString("en"));
    await expectTable(live, expected);
    await expect(live.getByRole("img", { name: /HMC: 0\.\d+ at lag 1/ })).toBeVisible();
  });

  const long = await open(page, "long-run");
  const start = long.getByRole("button", { name: "Run 16 chains" });
  await test.step("a long run can be cancelled", async () => {
    await long.getByRole("combobox").selectOption("1000000");
    await start.click();
    await expect(long.getByRole("progressbar")).toHaveAttribute("value", /^0\.\d/);
    await long.getByRole("button", { name: "Cancel" }).click();
    await expect(long.getByRole("status")).toHaveText("Cancelled.");
  });

  await test.step("a long run gives the Fit's figures and warnings", async () => {
    await long.getByRole("combobox").selectOption("1000");
    await start.click();
    await expect(long.getByRole("status")).toHaveText(/Finished, in \d worker/);
    const fits = await fitsOf(figure, { chains: 16, warmup: 200, init: undefined });
    const scores = fits.map(async (fit) => {
      const byChain = (name: string) => Array.from({ length: 16 }, (_, i) => fit.draws(name, i));
      const { ess } = await api.leastEss(fit.names.map(byChain));
      return scoresOf(fit, ess, Math.max(...fit.summary().map(({ rhat }) => rhat)));
    });
    await expectTable(long, await Promise.all(scores));
    const warnings = fits.flatMap((fit) => fit.warnings.map(({ message }) => message));
    await expect(long.getByRole("listitem")).toContainText(warnings);
    await expect(row(long, "Time")).toHaveText([/\d s$/, /\d s$/]);
    await expectTidyInBoth(page, "#diagnostics, #long-run");
  });

  await test.step("new settings clear both", async () => {
    await set(figure, { field: 0.3 });
    await expect(long.getByRole("status")).toContainText("The settings changed");
    await expect(long.getByRole("table")).toBeHidden();
    await expect(row(live, "ESS")).toHaveText(["–", "–"]);
  });
});

test("the map shows where the field helps on the mixture, and where it does not", async ({
  page,
}) => {
  const { figure } = await openPlayground(page);
  await set(figure, { ...MIXTURE, paused: true });
  const map = await open(page, "map");
  const cell = (field: number, steps: number | string) =>
    map.getByRole("button", { name: `g = ${field}, ${steps} steps:` });
  const read = async (field: number, steps: number | string) => {
    const label = await cell(field, steps).getAttribute("aria-label");
    const parts = label?.match(/: ([\d.]+) .* from ESS ([\d,]+) in ([\d,]+)/) ?? [];
    const [, value, ess, gradients] = parts.map(toNumber);
    return { value, ess, gradients };
  };
  await expect(map.getByRole("status")).toContainText("Finished", { timeout: 45_000 });

  await test.step("the cells agree with the reference, within three standard errors", async () => {
    for (const [steps, perMillion] of Object.entries(REFERENCE)) {
      for (const [index, field] of REFERENCE_FIELDS.entries()) {
        const { value, ess, gradients } = await read(field, steps);
        expect(value).toBeCloseTo((1000 * ess) / gradients, 1);
        const error = Math.abs(Math.log((1e6 * ess) / gradients / perMillion[index]));
        expect(error, `g = ${field}, ${steps} steps`).toBeLessThan((3 * 3.5) / Math.sqrt(ess));
      }
    }
    await expect(map).toContainText("best without (2 steps): the difference is within the noise");
    await expect(cell(0, 130)).toHaveAccessibleName(/too few to trust/);
    await expect(map.getByRole("button", { name: /2 steps: .* the best$/ })).toHaveCount(1);
  });

  await test.step("the field rescues a long trajectory, and harms a short one", async () => {
    await map.getByRole("radio", { name: "Ratio to g = 0" }).check();
    expect((await read(0.1, 33)).value).toBeGreaterThan(3);
    expect((await read(0.6, 2)).value).toBeLessThan(0.8);
    await expectTidyInBoth(page, "#map");
  });

  await test.step("a click or the keys set the figure, and the map stays", async () => {
    await expect(cell(0.1, 33)).toHaveAttribute("aria-current", "true");
    await cell(0.3, 8).click();
    await expect(cell(0.3, 8)).toHaveAttribute("aria-current", "true");
    for (const key of ["ArrowUp", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    await expect(cell(0.6, 16)).toHaveAttribute("aria-current", "true");
    const settings = await settingsOf(figure);
    expect(settings).toMatchObject({ field: 0.6, steps: 16, stepSize: 1.5 });
    await expect(map.getByRole("status")).toContainText("Finished");
  });

  await test.step("a costly target starts it afresh, and closing stops it", async () => {
    const start = { position: undefined, momentum: undefined };
    await set(figure, { target: "fitzhugh-nagumo", stepSize: 0.002, ...start });
    await expect(cell(200, 260)).toHaveAccessibleName(/not yet measured/);
    await expect(cell(0, 2)).toHaveAccessibleName(/from ESS/);
    await map.locator("summary").click();
    const unmeasured = map.locator('[aria-label*="not yet measured"]');
    await page.waitForTimeout(100);
    const left = await unmeasured.count();
    await page.waitForTimeout(600);
    expect(await unmeasured.count()).toBe(left);
  });
});

test("a long run claims no ESS for draws caught on their contours", async ({ page }) => {
  const { runLong } = await openPlayground(
    page,
    "/#v=1&target=gaussian&compare&step-size=0.196&steps=16&field=0.3&paused",
  );
  const long = await open(page, "long-run");
  await runLong();
  await expect(row(long, "ESS")).toHaveText(["not mixed", "not mixed"]);
});
