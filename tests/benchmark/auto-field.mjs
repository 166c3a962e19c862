// Measures what field: "auto" gains or loses against no field, which docs/beyond.md reports.
// After `npm run build`: node tests/benchmark/auto-field.mjs [seeds] [filter]
import { diagnose, sample, targets } from "../../dist/index.js";

const seeds = Number(process.argv[2] ?? 10);
const filter = process.argv[3] ?? "";

const long = { stepSize: 1.5, steps: 33, draws: 20_000 };
const formula = "logsumexp(-((x-2.5)^2 + (y+2.5)^2)/2, -((x+2.5)^2 + (y-2.5)^2)/2)";
const resonant = { target: "multiscale-2d", stepSize: 1.5, steps: 50, draws: 20_000 };
const drawsFor = { "fitzhugh-nagumo": 250, mixture: 20_000, funnel: 5000 };

const cases = [
  { name: "mixture, step 1.5 × 33", target: "mixture", ...long },
  { name: "the same, rotated", target: { name: "mixture", mean: [3.4, 0.97] }, ...long },
  { name: "the same, as a formula", target: { formula }, ...long },
  {
    name: "the same, with a third coordinate",
    target: { formula: `${formula} - z^2/2` },
    ...long,
  },
  {
    name: "multiscale-2d, step 1.5 × 50, ESS of y²",
    ...resonant,
    series: (fit, chain) => [fit.draws("y", chain).map((y) => y * y)],
  },
  { name: "the same, least ESS of x and y", ...resonant },
  ...Object.values(targets).flatMap(({ name, settings: { stepSize, steps } }) => {
    const base = { target: name, draws: drawsFor[name] ?? 2000 };
    return [
      { name: `${name}, step ${stepSize} × ${steps}`, ...base, stepSize, steps },
      { name: `${name}, No-U-Turn`, ...base },
    ];
  }),
];

const coordinates = (fit, chain) => fit.names.map((name) => fit.draws(name, chain));

async function measure(options, series) {
  const fit = await sample({ chains: 8, warmup: 1000, workers: 0, ...options });
  const chains = Array.from({ length: 8 }, (_, chain) => series(fit, chain));
  const sizes = await Promise.all(chains[0].map((_, i) => diagnose(chains.map((all) => all[i]))));
  // A stuck chain has no ESS.
  const least = Math.min(...sizes.map(({ essBulk }) => essBulk || 0));
  return { rate: (1e6 * least) / fit.gradientEvaluations, field: fit.settings.field };
}

console.log("| target and settings | chose a field | no field | auto | ratio |");
console.log("| --- | --- | --- | --- | --- |");
for (const { name, series = coordinates, ...options } of cases) {
  if (!name.includes(filter)) continue;
  let [none, auto, chosen] = [0, 0, 0];
  for (let seed = 1; seed <= seeds; seed++) {
    const found = await measure({ ...options, seed, field: "auto" }, series);
    // Where the search gives 0, the run is that of field: 0, bit for bit.
    const plain = found.field === 0 ? found : await measure({ ...options, seed, field: 0 }, series);
    auto += found.rate / seeds;
    none += plain.rate / seeds;
    chosen += Number(found.field !== 0);
  }
  const cells = [none, auto, auto / none].map((x) => Number(x.toPrecision(3)).toLocaleString("en"));
  console.log(`| ${[name, `${chosen} of ${seeds}`, ...cells].join(" | ")} |`);
}
