// What Node and each browser are asked to compute.

const RUNS = {
  "a built-in target": { target: "banana", field: 0.5, stepSize: 0.4, steps: 20 },
  "a tuned formula with bounds": {
    target: {
      formula: "2*log(x) - x - lgamma(1 + x)/9 + log(y) + sin(y) - (z - tanh(x))^2",
      lower: [0, 0, -Infinity],
      upper: [Infinity, 1, Infinity],
    },
    field: 0.2,
    warmup: 150,
  },
  "a field formula": { target: "gaussian", field: { formula: "1 + cos(x)" }, warmup: 100 },
  "an E block": { target: "mixture", field: 1, eBlock: 0.3, stepSize: 0.2, steps: 5 },
  "an automatic field": { target: "mixture", field: "auto", stepSize: 1.5, steps: 33 },
};

export const CASES = Object.keys(RUNS).flatMap((name) => [0, 2].map((workers) => [name, workers]));

async function digest(columns) {
  const numbers = Float64Array.from(columns.flatMap((column) => Array.from(column)));
  return new Uint8Array(await crypto.subtle.digest("SHA-256", numbers)).join(".");
}

/** By run and number of workers: a digest of the draws and their statistics, and the results. */
export async function runSamplers({ sample }) {
  const results = {};
  for (const [name, workers] of CASES) {
    const fit = await sample({ ...RUNS[name], chains: 8, draws: 50, seed: 1, workers });
    const draws = fit.names.map((coordinate) => fit.draws(coordinate));
    results[name] ??= {};
    results[name][workers] = {
      workers: fit.settings.workers,
      field: fit.settings.field,
      summary: JSON.stringify(fit.summary()),
      bits: await digest([...draws, ...Object.values(fit.statistics())]),
    };
  }
  return results;
}

/** The page's figure: the path that it holds, and how many colours are on its canvas. */
export async function drawFigure(figure) {
  await figure.ready;
  figure.finish();
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  const canvas = figure.shadowRoot.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const path = Array.from(figure.snapshot()[0].path);
  return { path, colours: new Set(new Uint32Array(data.buffer)).size };
}
