// The formula box's mends, and the playground's sections under every algorithm.

import { FUNCTIONS } from "../../web/site/playground/target/functions.ts";
import { limitRaces, openPlayground } from "./playground-parts.ts";
import { api } from "./replay.ts";
import { expect, type Figure, finish, set, snapshots, test, violations } from "./support.ts";

test.use({ viewport: { width: 1366, height: 768 } });

test("no fault in the formula box is a dead end", async ({ page }) => {
  const { figure, settings, button } = await openPlayground(
    page,
    "/#v=1&target=banana&view=landscape&compare&paused&speed=30&page.open=target",
  );
  const box = page.getByLabel("Your log density");
  const target = () => expect.poll(async () => (await settings()).target);

  await test.step("Landscape waits for a second coordinate", async () => {
    await box.fill("-x^2");
    await target().toMatchObject({ formula: "-x^2" });
    await box.fill("-x^2 - y^2");
    await expect(figure).toHaveAttribute("view", "landscape");
    await set(figure, { view: undefined });
  });

  await test.step("unknown names become coordinates or constants", async () => {
    await box.fill("-mu^2 - (tau - mu)^2");
    await button("Make mu and tau coordinates").click();
    await target().toMatchObject({ variables: ["mu", "tau"] });
    await box.fill("-mu^2 - (tau - mu)^2 / width");
    await button("Make width a constant").click();
    await page.getByRole("slider", { name: "width" }).fill("2");
    await box.fill("-mu^4 - (tau - mu)^2 / widht");
    await button("Write width").click();
    await target().toMatchObject({
      formula: expect.stringContaining("mu^4"),
      constants: { width: 2 },
    });
    await expect(figure).toHaveAttribute("speed", "30");
  });

  await test.step("a formula in other names starts afresh, and its wall becomes bounds", async () => {
    await box.fill("-x - y + 0*log(x) + 0*log(y)");
    await button("Set these bounds").click();
    await target().toMatchObject({ lower: [0, 0] });
    await expect(page.getByLabel("The lower bound of y")).toHaveValue("0");
    await set(figure, { field: 0.7, steps: 11 });
    await page.getByLabel("The upper bound of y").fill("9");
    await page.keyboard.press("Enter");
    await target().toMatchObject({ upper: [Infinity, 9] });
    expect(await settings()).toMatchObject({ field: 0.7, steps: 11 });
    await expect(page.locator("#formula-warnings")).toBeEmpty();
  });

  await test.step("one coordinate, with bounds typed", async () => {
    await box.fill("2 log(x) + 4 log(1 - x)");
    await target().toMatchObject({ lower: [0] });
    await set(figure, { stepSize: 0.07, steps: 9 });
    const upper = page.getByLabel("The upper bound of x");
    await upper.fill("one");
    await upper.press("Enter");
    await expect(page.locator("#formula-fault")).toContainText('must be a number, not "one"');
    await page.reload();
    await expect(upper).toHaveValue("one");
    await expect(page.locator("#formula-fault")).toContainText('must be a number, not "one"');
    await upper.fill("-1");
    await upper.press("Enter");
    await expect(page.locator("#formula-fault")).toContainText("lower bound of x must be below");
    await upper.fill("1");
    await upper.press("Enter");
    await target().toMatchObject({ lower: [0], upper: [1] });
    expect(await settings()).toMatchObject({ stepSize: 0.07, steps: 9 });
    expect(await violations(page, ".formula-editor")).toEqual([]);
  });

  await test.step("the error over the plot has the page's words", async () => {
    await figure.evaluate((element: Figure) => element.setAttribute("step-size", "-1"));
    await expect(page.locator("#figure-fault")).toHaveText(/^The step size is -1/);
  });

  await test.step("every listed function compiles", async () => {
    const names = Object.values(FUNCTIONS).flatMap((list) => list.split(" "));
    const calls = names.map((name) =>
      name.includes("(") ? name.replace(/\(.*/, "(x, y)") : `${name}(x)`,
    );
    expect((await api.describe({ formula: calls.join(" + ") })).dimension).toBe(2);
  });
});

test("every section follows the algorithm and its rivals", async ({ page }) => {
  await limitRaces(page, 0.08);
  const { figure, settings, caption, view, toggle, enter, runRace } = await openPlayground(
    page,
    "/#v=1&target=anisotropic&view=trajectory&compare&paused&page.open=sampler",
  );
  const sampler = page.locator("#sampler");
  const samplers = async () => (await finish(figure)).map((panel) => panel.sampler);

  await test.step("only what applies is shown", async () => {
    await enter("Tempering", "4");
    await sampler.getByLabel("No-U-Turn sets").check();
    await view("Chain").check();
    await expect(caption).toContainText("doubles until it turns back");
    await expect(sampler.getByRole("textbox", { name: "Tempering" })).toBeHidden();
    await view("Random walk").check();
    await expect(sampler.getByRole("textbox")).toHaveCount(4);
    await expect(view("Trajectory")).toBeHidden();
    for (const name of ["Gibbs", "No-U-Turn"])
      await sampler.getByRole("checkbox", { name, exact: true }).check();
    expect(await samplers()).toEqual(["gibbs", "hmc", "nuts", "random-walk"]);
    await toggle("map");
    await expect(page.locator("#map")).toContainText("Choose HMC");
  });

  await test.step("the tables have a column for each", async () => {
    const heads = ["Gibbs", "HMC", "No-U-Turn", "Random walk"];
    await toggle("diagnostics");
    await expect(page.locator("#diagnostics thead th")).toHaveText(heads);
    await toggle("race");
    await runRace();
    await expect(page.locator("#race h3")).toHaveText(heads);
  });

  await test.step("the call gives each panel's draws, and its proposals", async () => {
    await toggle("share");
    const call = page.getByRole("textbox", { name: "JavaScript call" });
    const run = async (part: string) =>
      page.evaluate(
        `(async () => { ${await call.inputValue()}\nreturn results.map((it) => ${part}); })()`,
      );
    const firsts = async (key: string) =>
      (await snapshots(figure)).map((panel) => (panel[key] as number[])[0]);
    await figure.evaluate((element: Figure) => {
      element.reset();
      element.step();
    });
    await expect(call).toHaveValue(/gibbs/);
    await expect.poll(() => firsts("draws")).toEqual(await run('it.draws("x")[0]'));
    await view("Proposals").check();
    expect(await samplers()).toEqual(["gibbs", "hmc", "random-walk"]);
    await expect(call).toHaveValue(/proposals/);
    expect(await run("it.positions[0]")).toEqual(await firsts("positions"));
    expect((await settings()).algorithm).toBe("random-walk");
  });
});

test("the race gives no ESS to chains that keep to separate modes", async ({ page }) => {
  const modes = [
    "x^2 + y^2",
    ...["+", "-"].flatMap((a) => ["+", "-"].map((b) => `(x ${a} 8)^2 + (y ${b} 8)^2`)),
  ];
  const formula = `logsumexp(${modes.map((square) => `-(${square})/2`).join(", ")})`;
  const query = new URLSearchParams({
    formula,
    field: "0",
    "step-size": "0.3",
    steps: "5",
    mass: "1 1",
  });
  await limitRaces(page, 0.2);
  const { runRace } = await openPlayground(page, `/#v=1&${query}&paused&page.open=race`);
  await runRace();
  await expect(page.locator("#race .faint .bar-value")).toHaveText("not mixed");
});
