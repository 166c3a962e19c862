// The playground's diagnostics, race and map, with the numbers on show checked against the API.

import type { Locator, Page } from "@playwright/test";
import { formatEstimate } from "../../web/experiments/format.ts";
import type { ChainSnapshot } from "../../web/views/chain/chain-view.ts";
import { keepPaused, limitRaces, openPlayground } from "./playground-parts.ts";
import { api, fitsOf } from "./replay.ts";
import { download, expect, expectTidyInBoth, set, settingsOf, settled, test } from "./support.ts";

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

/** What a table should show of a run whose ESS and R-hat are these. */
const scoresOf = (fit: api.Fit, ess: number, rhat: number) => ({
  Draws: fit.settings.chains * fit.settings.draws,
  Acceptance: 100 * fit.acceptanceRate,
  Divergences: fit.divergences,
  ESS: ess,
  "ESS per 1,000 gradients": (1000 * ess) / fit.gradientEvaluations,
  "Split R-hat": rhat,
});

test("the diagnostics and the race show the API's numbers", async ({ page }) => {
  await limitRaces(page, 0.4);
  const { figure, runRace } = await openPlayground(page);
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

  const race = await open(page, "race");
  const bars = race.locator(".bar");
  await test.step("a race can be cancelled", async () => {
    await race.getByRole("combobox").selectOption("Thorough search");
    await race.getByRole("button", { name: "Start the race" }).click();
    await expect(race.getByRole("progressbar")).toHaveAttribute("value", /^0\.\d/);
    await race.getByRole("button", { name: "Cancel" }).click();
    await expect(race.getByRole("status")).toHaveText("Cancelled.");
  });

  const course = { target: "mixture", seed: 8, metric: "unit", effort: 0.4 * 0.25 } as const;
  const [best] = await Promise.all([
    api.race({ ...course, samplers: ["hmc", "magnetic"] }),
    runRace(),
  ]);
  await test.step("the chart, the verdict and the file are the API's", async () => {
    await expect(race.locator(".verdict")).toHaveText(best.verdict);
    await expect(race).toContainText(new RegExp(`on “mixture.*unit mass and seed ${best.seed}`));
    await expect(race).toContainText(best.searched);
    await expect(bars).toHaveText([
      /^On screen.*L\s=\s33/,
      /^At its best/,
      /^On screen/,
      /^At its best/,
    ]);
    await expect(bars.filter({ hasText: "At its best" }).locator(".bar-value")).toHaveText(
      best.rows.map((each) =>
        formatEstimate({ value: each.efficiency, error: each.standardError }),
      ),
    );
    const csv = await download(race.getByRole("button", { name: "Download the table" }));
    expect(csv.toString()).toContain(`\nmagnetic,best,${best.rows[1].efficiency},`);
    await expectTidyInBoth(page, "#diagnostics, #race");
  });

  await test.step("Watch shows the best, and Back brings back the rows on screen", async () => {
    await race.getByRole("button", { name: "Watch Magnetic HMC" }).click();
    const { stepSize, steps, field } = best.rows[1].options;
    // A search that keeps no field ends on plain HMC's best, which is then on screen too.
    const ofHmc = field ? /^At its best ε/ : /^At its best, on screen/;
    await expect(bars).toHaveText([ofHmc, /^At its best, on screen/]);
    expect(await settingsOf(figure)).toMatchObject({ stepSize, steps, field });
    await page.goBack();
    await expect(bars).toHaveCount(4);
  });

  await test.step("nothing stays that is not about the figure", async () => {
    await set(figure, { field: 0.3 });
    await expect(bars).toHaveText([/^On screen/, /^At its best/, /^At its best/]);
    await expect(race.getByText("did not score")).toBeVisible();
    await expect(row(live, "ESS")).toHaveText(["–", "–"]);
    await set(figure, { target: "banana" });
    await expect(race.getByRole("status")).toContainText("The settings changed");
    await expect(race.locator(".verdict")).toBeHidden();
  });

  await test.step("a race's error goes when its cause does", async () => {
    const figure = page.locator("#figure");
    await figure.evaluate((element) => element.setAttribute("jitter", "5"));
    await race.getByRole("button", { name: "Start the race" }).click();
    await expect(race.getByRole("status")).toContainText(/jitter is 5/i);
    await figure.evaluate((element) => element.removeAttribute("jitter"));
    await expect(race.getByRole("status")).not.toContainText(/jitter is 5/i);
  });
});

test("the map shows where the field helps on the mixture, and where it does not", async ({
  page,
}) => {
  await keepPaused(page);
  await limitRaces(page, 0.1);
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
  // On a slow machine the map rests, and is asked to go on.
  const refine = map.getByRole("button", { name: "Refine further" });
  await page.addLocatorHandler(refine, () => refine.click());
  await expect(map.getByRole("status")).toContainText("Finished", { timeout: 0 });

  await test.step("the cells agree with the reference, within three standard errors", async () => {
    for (const [steps, perMillion] of Object.entries(REFERENCE)) {
      for (const [index, field] of REFERENCE_FIELDS.entries()) {
        const { value, ess, gradients } = await read(field, steps);
        expect(value).toBeCloseTo((1000 * ess) / gradients, 1);
        const error = Math.abs(Math.log((1e6 * ess) / gradients / perMillion[index]));
        expect(error, `g = ${field}, ${steps} steps`).toBeLessThan((3 * 3.5) / Math.sqrt(ess));
      }
    }
    await expect(cell(0, 130)).toHaveAccessibleName(/too few to trust/);
    await expect(map.getByRole("button", { name: /2 steps: .* the best$/ })).toHaveCount(1);
  });

  await test.step("the verdict is a race's, whose HMC is far ahead of every cell", async () => {
    const grounds = map.getByText("From a race on “mixture");
    await expect(grounds).toBeVisible({ timeout: 0 });
    await expect(map.locator(".verdict")).toHaveText(/HMC (wins|tie)/);
    const score = toNumber((await grounds.innerText()).split(". HMC scores ")[1]);
    expect(score).toBeGreaterThan(2 * (await read(0, 2)).value);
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
    await page.goBack();
    await expect(cell(0.3, 8)).toHaveAttribute("aria-current", "true");
    await expect(map.getByRole("radio", { name: "Ratio to g = 0" })).toBeChecked();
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

test("the race is not deceived by draws caught on their contours", async ({ page }) => {
  const { runRace } = await openPlayground(
    page,
    "/#v=1&target=gaussian&compare&step-size=0.196&steps=16&field=0.3&paused&page.open=long-run",
  );
  await runRace();
  const [plain, magnetic] = await page.locator("#race .faint .bar-value").allInnerTexts();
  expect(plain).toBe("not mixed");
  // The field detunes the half swing by 0.035 radians, so the radius forgets its past at a rate of
  // 0.035² a draw. The angle holds the other half of the variance of x², whose ESS is thus that rate.
  const [score, error] = magnetic.split(" ± ").map(Number);
  expect(Math.abs(score - (1000 * 0.035 ** 2) / 16)).toBeLessThan(3 * error);
});
