// Races models on simulated data against CmdStan, whose folder is in the variable CMDSTAN.
// The score is the least bulk ESS a second of a default run on one core, with warm-up counted.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { diagnose, sample } from "../../dist/index.js";
import { fromRoot, writeIfChanged } from "../../wasm/toolchain/files.mjs";

const folder = fromRoot("build/benchmark/stan");
const SEEDS = [1, 2, 3];

let state = 1;
/** The minimal standard generator, so that every run has the same data. */
function uniform() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
const column = (length, at) => Array.from({ length }, (_, row) => at(row));

const x = column(1000, normal);
const group = column(1000, (row) => 1 + (row % 40));
const effects = column(40, normal);
const rows = "int rows; vector[rows] x";

const hierarchy = {
  formula: `y ~ normal(a[group] + b*x, s); a[group] ~ normal(m, t)
    m ~ normal(0, 5); b ~ normal(0, 5); s ~ exponential(1); t ~ exponential(1)`,
  stan: `data { ${rows}, y; array[rows] int group; }
    parameters { vector[40] a; real m, b; real<lower=0> s, t; }
    model { y ~ normal(a[group] + b*x, s); a ~ normal(m, t);
      m ~ normal(0, 5); b ~ normal(0, 5); s ~ exponential(1); t ~ exponential(1); }`,
};

const models = {
  regression: {
    data: { x, y: x.map((value) => 1 + 2 * value + normal()) },
    formula: "y ~ normal(a + b*x, s); a ~ normal(0, 5); b ~ normal(0, 5); s ~ exponential(1)",
    stan: `data { ${rows}, y; } transformed data { matrix[rows, 1] X = to_matrix(x); }
      parameters { real a; vector[1] b; real<lower=0> s; }
      model { y ~ normal_id_glm(X, a, b, s); a ~ normal(0, 5); b ~ normal(0, 5); s ~ exponential(1); }`,
  },
  logistic: {
    data: { x, y: x.map((value) => Number(uniform() < 1 / (1 + Math.exp(-0.5 - value)))) },
    formula: "y ~ bernoulli_logit(a + b*x); a ~ normal(0, 5); b ~ normal(0, 5)",
    stan: `data { ${rows}; array[rows] int y; } transformed data { matrix[rows, 1] X = to_matrix(x); }
      parameters { real a; vector[1] b; }
      model { y ~ bernoulli_logit_glm(X, a, b); a ~ normal(0, 5); b ~ normal(0, 5); }`,
  },
  groups: {
    data: { x, group, y: x.map((value, row) => effects[group[row] - 1] + value + normal()) },
    ...hierarchy,
  },
  // The groups hardly differ, so this centred form is a funnel.
  funnel: {
    data: { x, group, y: x.map((value, row) => effects[group[row] - 1] / 10 + value + normal()) },
    ...hierarchy,
  },
};

async function ourRate({ formula, data }, seed) {
  const began = performance.now();
  const fit = await sample({ target: { formula, data }, seed, workers: 0 });
  const seconds = (performance.now() - began) / 1000;
  return Math.min(...fit.summary().map((row) => row.essBulk)) / seconds;
}

async function stanRate(name, metric, seed) {
  const ids = [1, 2, 3, 4];
  const began = performance.now();
  for (const id of ids) {
    const words = `sample algorithm=hmc metric=${metric} id=${id} random seed=${seed} data file=${name}.json output file=${id}.csv`;
    execFileSync(`${folder}/${name}`, words.split(" "), { cwd: folder, stdio: "ignore" });
  }
  const seconds = (performance.now() - began) / 1000;
  // The first seven columns are the sampler's own.
  const chains = ids.map((id) =>
    fs
      .readFileSync(`${folder}/${id}.csv`, "utf8")
      .match(/^[-\d].*/gm)
      .map((line) => line.split(",").slice(7).map(Number)),
  );
  const columns = chains[0][0].map((_, j) =>
    diagnose(chains.map((draws) => draws.map((draw) => draw[j]))),
  );
  return Math.min(...(await Promise.all(columns)).map(({ essBulk }) => essBulk)) / seconds;
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

const table = {};
for (const [name, model] of Object.entries(models)) {
  writeIfChanged(`${folder}/${name}.stan`, model.stan);
  writeIfChanged(`${folder}/${name}.json`, JSON.stringify({ ...model.data, rows: x.length }));
  execFileSync("make", [`${folder}/${name}`], { cwd: process.env.CMDSTAN, stdio: "pipe" });
  const rates = { ours: [], diag_e: [], dense_e: [] };
  for (const seed of SEEDS) {
    rates.ours.push(await ourRate(model, seed));
    for (const metric of ["diag_e", "dense_e"])
      rates[metric].push(await stanRate(name, metric, seed));
  }
  const [ours, diagonal, dense] = Object.values(rates).map((values) => Math.round(median(values)));
  const ratio = ours / Math.max(diagonal, dense);
  table[name] = {
    ours,
    "Stan, diagonal": diagonal,
    "Stan, dense": dense,
    ratio: Number(ratio.toFixed(1)),
  };
  if (ratio < 2) process.exitCode = 1;
}
console.log("\nLeast ESS a second (the goal is a ratio of 2)");
console.table(table);
