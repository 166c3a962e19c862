// The playground's models: the ready ones' captions, a reader's own file, the full run and links.

import type { Locator, Page } from "@playwright/test";
import { yourData } from "../../web/site/playground/models/scenes.ts";
import { DISTRIBUTIONS } from "./distributions.ts";
import { checkCaptions, keepPaused, openPlayground, pickFile } from "./playground-parts.ts";
import { api, chainsOf, fitsOf } from "./replay.ts";
import { download, expect, ready, set, snapshots, test, violations } from "./support.ts";

test.use({ viewport: { width: 1366, height: 768 } });
test.beforeEach(({ page }) => keepPaused(page));

/** The figure's own chain or, with no `draws`, a tuned run. */
async function run(figure: Locator, name: string, draws?: number) {
  const [{ target, seed, ...own }] = await chainsOf(figure);
  const fit = await api.sample({
    target,
    seed,
    field: 0,
    workers: 0,
    ...(draws && { ...own, draws }),
  });
  const values = Array.from(fit.draws(name));
  const { divergent } = fit.statistics();
  const row = fit.summary()[fit.names.indexOf(name)];
  return { ...row, values, diverged: values.filter((_, i) => divergent[i]) };
}

const share = (values: number[], below: number) =>
  values.filter((value) => value < below).length / values.length;

/** Within the caption's rounding, and four Monte Carlo errors. */
function expectEstimate(row: api.SummaryRow, mean: number, sd: number, unit: number): void {
  expect(Math.abs(row.mean - mean)).toBeLessThan(unit / 2 + 4 * row.mcseMean);
  expect(Math.abs(row.sd - sd)).toBeLessThan(unit / 2 + (4 * sd) / Math.sqrt(2 * row.essTail));
}

const fitOf = async (figure: Locator) =>
  (await snapshots(figure)).at(-1)?.fit as { rows: number; ys: number[] };

const CLAIMS: Record<string, (figure: Locator, caption: string) => Promise<void>> = {
  async line(figure, caption) {
    expect(caption).toMatch(/24 nebulae.*450 ± 80/);
    expect((await fitOf(figure)).rows).toBe(24);
    expectEstimate(await run(figure, "b"), 450, 80, 10);
  },
  async logistic(figure, caption) {
    expect(caption).toContain("1.772 ± 0.004");
    expectEstimate(await run(figure, "midpoint"), 1.772, 0.004, 0.001);
  },
  async schools(figure) {
    for (const draws of [50, 300, 3000]) {
      const { values, diverged } = await run(figure, "tau", draws);
      expect(share(values, 1)).toBe(0);
      expect(diverged.length).toBeGreaterThan(draws / 40);
      // The posterior's median is near 2.7. A few divergences cannot tell where they gather.
      if (draws === 3000) expect(share(diverged, 2.7)).toBeGreaterThan(0.6);
    }
  },
  async "schools-non-centred"(figure) {
    const { values, diverged, essBulk } = await run(figure, "tau", 6000);
    expect(diverged.length).toBeLessThan(6);
    expect(Math.min(...values.slice(0, 50))).toBeLessThan(0.5);
    expect(Math.abs(share(values, 1) - 0.2)).toBeLessThan(4 * Math.sqrt(0.16 / essBulk));
  },
  async neuron(figure) {
    const [fit] = await fitsOf(figure, { draws: 60 });
    const { t, V, R } = (await api.describe(fit.settings.target)).data as api.Readings;
    const at = (draw: number) => fit.names.map((name) => fit.draws(name)[draw]);
    const curves = await Promise.all(
      [10, 30, 59].map((draw) => api.solveFitzHughNagumo(at(draw), t)),
    );
    const gaps = curves.flatMap((each) => [...each.V.map((v, i) => v - curves[0].V[i])]);
    expect(V.length + R.length).toBe(400);
    // V swings between -2 and 2.
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.15);
  },
};

test("each ready model's caption is true", ({ page }) =>
  checkCaptions(page, yourData, (figure, { id, watch, more }) =>
    CLAIMS[id](figure, `${watch} ${more}`),
  ));

const rowsShown = (figure: Locator) => () =>
  fitOf(figure).then(
    (fit) => fit?.rows,
    () => 0,
  );

async function copiedLink(page: Page): Promise<string> {
  await ready(page.locator("#figure"));
  await page.locator("#share > summary").click();
  const box = page.getByRole("textbox", { name: "Link", exact: true });
  await expect(box).toHaveValue(/&end$/);
  return box.inputValue();
}

/** Simulated: the weight is 0.5 kg a centimetre. */
const EXPORT = [
  "Class survey;;;",
  ";;;",
  "Nr;Größe (cm);Group;Weight (kg)",
  ...[0.4, -0.3, NaN, 0.1, -0.5, 0.2, 0.3, -0.2, 0.1, -0.1].map((noise, row) => {
    const weight = `${(55 + 2.5 * row + noise).toFixed(1)}`.replace("NaN", "").replace(".", ",");
    return [row + 1, 150 + 5 * row, row % 2 ? "<b>x</b>" : "=1+1", weight].join(";");
  }),
].join("\r\n");

test("a spreadsheet's export is read, mended, run, downloaded and linked", async ({ page }) => {
  const { button, figure } = await openPlayground(page, "/#v=1&paused&page.open=data");
  const [model, fault] = [page.locator("#model"), page.locator("#model-fault")];
  const edits = page.locator(".stage > .edits");
  await pickFile(page, "survey.csv", Buffer.from(EXPORT, "latin1"));
  await expect(page.locator("#data-size")).toHaveText(
    "survey.csv: 10 rows and 4 columns under the header in line 3, separated by semicolons, " +
      "with a decimal comma. The link holds them.",
  );
  await expect(page.locator(".column-list tr")).toHaveText([
    "Nr1 to 10",
    "`Größe (cm)`150 to 195",
    "Group2 labels: =1+1, <b>x</b>",
    "`Weight (kg)`55.4 to 77.4 (1 missing)",
  ]);
  await expect(fault).toContainText("line 6");
  await button("Leave out the row with no Weight (kg)").click();
  await expect.poll(rowsShown(figure)).toBe(9);

  const draft = await model.inputValue();
  await model.fill(draft.replace("b ~ normal", "b ~ nromal"));
  await expect(page.locator("#data mark")).toHaveText("nromal");
  await expect(page).toHaveURL(/page\.model=/);
  await page.reload();
  await expect(page.locator("#data mark")).toHaveText("nromal");
  await expect(page.locator("#full-run")).toContainText("until the fault above is mended");
  await expect(button("Run 4 chains")).toBeHidden();
  await expect(edits).toContainText("1 row with no Weight (kg) left out: line 6.");
  await model.fill(draft);
  await expect(fault).toBeEmpty();

  await button("Run 4 chains").click();
  const slope = page.getByRole("row").filter({ has: page.getByLabel("b", { exact: true }) });
  const [mean, sd] = (await slope.waitFor().then(() => slope.locator("td").allInnerTexts())).map(
    Number,
  );
  expect(Math.abs(mean - 0.5)).toBeLessThan(2 * sd);
  expect(sd).toBeLessThan(0.02);
  await expect(page.locator(".run-charts canvas")).toHaveCount(9);
  await expect(page.locator(".subject summary")).toHaveText(
    "9 rows of survey.csv, under `Weight (kg)` ~ normal(mu, sigma)",
  );
  expect(await violations(page, "#data")).toEqual([]);

  // The row is left out only of a model that needs its weight.
  await page.getByLabel("Draft a model of").selectOption("Nr");
  await expect.poll(rowsShown(figure)).toBe(10);
  await expect(edits).toBeHidden();
  await page.getByLabel("Draft a model of").selectOption("Weight (kg)");
  await page.locator(".drafter select").last().selectOption("Group");
  await expect(page.locator("#full-run")).toContainText("results were cleared");
  await button("Run 4 chains").click();
  await expect(page.locator(".summary-table tbody th")).toHaveText([
    "a[=1+1]",
    "a[<b>x</b>]",
    "sigma",
  ]);
  const lines = `${await download(button("Download 4,000 draws as CSV"))}`.trim().split("\n");
  expect(lines[0]).toContain("chain,draw,a[=1+1],a[<b>x</b>],sigma,");
  expect(lines).toHaveLength(4001);

  // A moved point is in the link, and whoever opens that can take it back.
  const { ys: before } = await fitOf(figure);
  await figure.locator("canvas").focus();
  for (const key of ["Enter", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  await expect(edits).toContainText("1 point moved: line 4 (Weight (kg) 55.4 → ");
  await expect(page.locator(".summary-table")).toBeHidden();
  const link = await copiedLink(page);
  const { ys } = await fitOf(figure);
  expect(ys).not.toEqual(before);
  await page.goto("about:blank");
  await page.goto(link);
  await ready(figure);
  expect((await fitOf(figure)).ys).toEqual(ys);
  await expect(page.locator("#notice")).toBeEmpty();
  await figure.getByRole("button", { name: "Reset" }).click();
  await expect.poll(async () => (await fitOf(figure)).ys).toEqual(before);
});

test("counts with a log link are drawn and run, and the help names every distribution", async ({
  page,
}) => {
  const { figure, settings, button } = await openPlayground(page, "/#v=1&paused&page.open=data");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["x,y\n0,1\n1,0\n2,4\n3,3\n4,9\n5,14"], "counts.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await expect.poll(rowsShown(figure)).toBe(6);
  const chosen = { stepSize: 0.11, steps: 7, field: 0.4 };
  await set(figure, chosen);
  const formula = "y ~ neg_binomial_2_log(c + d*x, 5); c ~ normal(0, 2); d ~ normal(0, 1)";
  await page.locator("#model").fill(formula);
  await expect(figure).toHaveAttribute("formula", formula);
  await ready(figure);
  expect([...(await fitOf(figure)).ys]).toEqual([1, 0, 4, 3, 9, 14]);
  await page.locator("#data-text").fill("x,y\n0,1\n1,0\n2,4\n3,3\n4,9");
  await expect.poll(rowsShown(figure)).toBe(5);
  expect(await settings(), "edits keep the settings").toMatchObject(chosen);
  await button("Run 4 chains").click();
  await expect(page.locator(".summary-table tbody th")).toHaveText(["c", "d"]);
  await expect(page.getByRole("img", { name: /^y, row by row. In \d of 5 rows/ })).toBeVisible();

  await page.getByLabel("Prior only").check();
  await expect(page.locator("#full-run")).toContainText("results were cleared");
  await button("Run 4 chains").click();
  await expect(page.getByText("Could the prior have made these data?")).toBeVisible();
  const [, sd, , , ess] = await page.locator(".summary-table tbody td").allTextContents();
  const error = 2 / Math.sqrt(Number(ess.replace(",", "")));
  expect(Math.abs(Number(sd) - 2), "the sd of c is its prior's").toBeLessThan(0.05 + 4 * error);
  expect(await copiedLink(page)).toMatch(/&prior&/);
  await expect(page.getByLabel("Embed snippet")).toHaveValue(/\n {2}prior\b/);
  await expect(page.getByLabel("JavaScript call")).toHaveValue(/prior: true/);

  const help = await page.locator("#data").textContent();
  for (const name of Object.keys(DISTRIBUTIONS))
    expect(help).toMatch(new RegExp(`(?<!_)${name}(?!_)`));
});

test("a run marks its divergences, and warns of them", async ({ page }) => {
  const { button } = await openPlayground(page, "/#v=1&paused&page.open=data");
  await button(yourData.label).click();
  await button("Eight schools").click();
  // A run rescales the schools' own funnel away, but no step size gets through a wall.
  await page
    .locator("#model")
    .fill("m ~ normal(0, 1); s ~ normal(0, 1); y ~ normal(m, 30*sqrt(s))");
  await expect(page.locator("magnetic-hmc").first()).toHaveAttribute("formula", /sqrt/);
  await button("Run 4 chains").click();
  const count = Number.parseInt(await page.locator(".divergent-key").innerText(), 10);
  await expect(page.locator("#full-run .warnings")).toContainText(`${count} of 4000 trajectories`);
  const marked = (canvas: HTMLCanvasElement) => {
    const image = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(image?.data.buffer ?? []).includes(0xff6d18b3);
  };
  await expect.poll(() => page.locator(".run-charts canvas").last().evaluate(marked)).toBe(true);
});

test("large data stay out of the link, and the page says so", async ({ page }) => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${Math.sin(i)},${Math.cos(i * i)}`);
  const text = `x,y\n${rows.join("\n")}`;
  const { figure, button } = await openPlayground(page, "/#v=1&paused");
  await page.evaluate((contents) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([contents], "big.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, text);
  await expect(page.locator("#data-size")).toContainText("3,000 rows and 2 columns");
  await expect(page.locator("#data-size")).toContainText("Too large");
  await expect.poll(rowsShown(figure)).toBe(3000);
  const formula = await page.locator("#model").inputValue();

  await button("The field").click();
  await ready(figure);
  await expect(page.locator("#model")).toHaveValue("");
  await page.goBack();
  await expect.poll(rowsShown(figure)).toBe(3000);
  await pickFile(page, "big.csv", `x,y\n${rows.slice(500).join("\n")}`);
  await expect.poll(rowsShown(figure)).toBe(2500);
  await page.goBack();
  await expect.poll(rowsShown(figure)).toBe(3000);

  const link = await copiedLink(page);
  expect(link.length).toBeLessThan(1000);
  await expect(page.locator("#share")).toContainText("too large");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator("#notice")).toContainText("(big.csv) were too large for the link");
  await pickFile(page, "big.csv", Buffer.from(text));
  await expect.poll(rowsShown(figure)).toBe(3000);
  await expect(page.locator("#model")).toHaveValue(formula);
});

test("what cannot be read is explained, and pasted cells can be mended", async ({ page }) => {
  const { figure } = await openPlayground(page, "/#v=1&paused&page.open=data");
  const [box, fault] = [page.locator("#data-text"), page.locator("#data-fault")];
  await pickFile(page, "marks.xlsx", Buffer.from("PK\x03\x04\0\0"));
  await expect(fault).toContainText("Save the sheet as CSV");
  const cells = "hours\tpassed\n1\t0\n2\t0\n3\t1\n4\t0\n5\t1\n6\t1";
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, `${cells}\n7\t"1`);
  await expect(fault).toContainText("stray quote in line 8");
  await box.fill(cells);
  await expect(page.locator("#model")).toHaveValue(/passed ~ bernoulli_logit/);
  await expect.poll(rowsShown(figure)).toBe(6);
  await box.fill(cells.replace("4\t", "four\t"));
  await expect(page.locator(".column-list")).toContainText(/"four" in row 4.*line 5/);
  await expect(page.locator("#model-fault")).toContainText(/"four" in row 4.*line 5/);
  await page.getByRole("button", { name: "Leave out the rows where hours is “four”" }).click();
  await expect.poll(rowsShown(figure)).toBe(5);
  await box.fill("");
  await expect(figure).not.toHaveAttribute("data");
  await expect(page).not.toHaveURL(/four/);
  await expect(page.locator("#data-size")).toBeEmpty();
  await page.goBack();
  await expect(box).toHaveValue(/four/);
});

test("a posterior that collapses to a point breaks no chart and no slider", async ({ page }) => {
  const { figure, button } = await openPlayground(page, "/#v=1&paused&page.open=data");
  await pickFile(page, "line.csv", Buffer.from("x,y\n1,2\n2,4\n3,6\n4,8\n5,10"));
  const model = page.locator("#model");
  await expect(model).toHaveValue(/fit exactly/);
  await model.fill((await model.inputValue()).replace(/sigma = .*/, "sigma ~ half_normal(6)"));
  await expect(page.locator("#figure-warnings")).toContainText("did not settle");
  await expect(figure.locator("b").first()).toHaveText(/^[\d.]+e\+\d+$/);
  await button("Run 4 chains").click();
  await expect(page.locator("#full-run .warnings")).toContainText("fit exactly");
  await expect(page.locator(".run-charts canvas")).toHaveCount(9);
});
