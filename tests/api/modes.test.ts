// A model's chains start where its mass is, whatever the units of its data.
import { expect, test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { expectError, expectWarning } from "./support.ts";

type Data = Record<string, number[]>;

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const run = (formula: string, data: Data, options = {}) =>
  sample({ target: { formula, data }, seed: 1, workers: 0, ...options });

const FAR_PRIOR = "y ~ normal(mu, sigma); mu ~ normal(0, 10); sigma ~ half_cauchy(5)";
const near300 = (count: number) => ({ y: upTo(count).map((i) => 300 + Math.sin(i)) });
const times = upTo(48).map((i) => i - 1);

test.each<[string, string, Data, string, number, number]>([
  ["a prior far from the data", FAR_PRIOR, near300(100), "mu", 299.983, 0.0727],
  [
    "a decay over days, in seconds",
    "y ~ normal(a*exp(-k*t), s); a ~ half_normal(200); k ~ half_normal(1); s ~ half_normal(50)",
    { t: upTo(12).map((i) => 86400 * i), y: [84, 69, 59, 48, 41, 35, 27, 24, 19, 17, 13, 12] },
    "k",
    2.095e-6,
    3.13e-8,
  ],
  [
    "Michaelis-Menten in mol/L",
    "v ~ normal(V*S/(K + S), s); V ~ half_normal(100); K ~ half_normal(1); s ~ half_normal(20)",
    {
      S: [1, 2, 5, 10, 20, 50, 100, 200].map((x) => x * 1e-6),
      v: [2.9, 4.3, 10.4, 15.6, 23.3, 30.2, 35.1, 37],
    },
    "V",
    39.9,
    0.62,
  ],
  [
    "an unknown period",
    `y ~ normal(A*sin(2*pi*t/P + ph), s)
     A ~ half_normal(5); P ~ normal(12, 2); ph ~ normal(0, 1); s ~ exponential(1)`,
    { t: times, y: times.map((t) => 3 * Math.sin((Math.PI * t) / 6 + 0.4) + Math.sin(t * t) / 2) },
    "P",
    12.0387,
    0.0423,
  ],
  [
    "counts against a column of millions",
    `y ~ neg_binomial_2_log(a + b*(x - mean(x)), phi)
     a ~ normal(0, 10); b ~ normal(0, 1); phi ~ exponential(1)`,
    { x: upTo(30).map((i) => 1e6 * i), y: upTo(30).map((i) => 5 + ((i * 7) % 23)) },
    "a",
    2.786,
    0.1,
  ],
])("%s", async (_, formula, data, name, mean, sd) => {
  for (const seed of [1, 2]) {
    const fit = await run(formula, data, { seed });
    const row = fit.summary().find((each) => each.name === name);
    expect(fit.warnings).toEqual([]);
    expect(Math.abs((row?.mean ?? NaN) - mean)).toBeLessThan(0.2 * sd);
    expect(Math.abs((row?.sd ?? NaN) / sd - 1)).toBeLessThan(0.15);
  }
});

test("a cubic in uncentred years has the posterior of the centred one", async () => {
  const year = upTo(35).map((i) => 1989 + i);
  const data = { year, y: year.map((t, i) => ((t - 2000) / 10) ** 3 + Math.sin(i * i)) };
  const cubic = (x: string) =>
    run(
      `y ~ normal(a + b*${x} + c*${x}^2 + d*${x}^3, s)
       a ~ flat(); b ~ flat(); c ~ flat(); d ~ flat(); s ~ half_normal(3)`,
      data,
    );
  const fits = [await cubic("year"), await cubic("(year - 2007)")];
  const [raw, centred] = fits.map((fit) => fit.summary()[3]);
  expect(fits[0].warnings).toEqual([]);
  expect(Math.abs(raw.mean - centred.mean)).toBeLessThan(
    4 * Math.hypot(raw.mcseMean, centred.mcseMean),
  );
  expect(Math.abs(raw.sd / centred.sd - 1)).toBeLessThan(0.1);
});

test("a given init is kept, and a chain that it puts in a slight mode is named", async () => {
  const init = [300, 300, 0, 300].map((mu) => [mu, 301 - mu]);
  const fit = await run(FAR_PRIOR, near300(100), { init });
  expectWarning(fit, "minor-mode", "Chain 2 settled", "init");
});

test("modes of like mass each get chains, and neither is called slight", async () => {
  const fit = await run(FAR_PRIOR, near300(75));
  expectWarning(fit, "high-rhat", "mu");
  expect(fit.warnings.map(({ code }) => code)).not.toContain("minor-mode");
});

test("under proper priors, an exact fit is refused as an unbounded likelihood", () =>
  expectError(
    () => run("y ~ normal(0, s); s ~ half_normal(1)", { y: [0, 0, 0, 0] }),
    "improper-density",
    "no upper bound",
    "fit exactly",
  ));
