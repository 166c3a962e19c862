// What Node and each browser are asked to compute.

/** Each is evaluated often enough for the engine to write WebAssembly for it in mid-run. */
export const EMITTED = {
  "a long run of a formula": {
    target: { formula: "-x^2/18 - log1p(exp(y))/2 - (y - sin(x))^2 - z^2*exp(-x/4)/2" },
    field: 0.2,
    warmup: 200,
    draws: 600,
  },
  "a long run of a model": {
    target: {
      formula: `y ~ student_t(4, a[g] + b*x, sigma); k ~ bernoulli_logit(b*x)
        a[g] ~ normal(0, 2); b ~ normal(0, 2); sigma ~ exponential(1)`,
      data: Array.from({ length: 23 }, (_, i) => ({
        g: i % 3,
        x: i / 8 - 1,
        y: i / 10 + ((7 * i) % 5) / 4,
        k: +((5 * i) % 23 < i),
      })),
    },
    warmup: 200,
    draws: 300,
  },
};

const RUNS = {
  ...EMITTED,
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

/** What `work` gives, and how many modules this thread wrote and could start meanwhile. */
async function countingModules(work) {
  const { Instance } = WebAssembly;
  let count = 0;
  WebAssembly.Instance = class extends Instance {
    constructor(...parameters) {
      super(...parameters);
      count++;
    }
  };
  try {
    return [await work(), count];
  } finally {
    WebAssembly.Instance = Instance;
  }
}

/** By run and number of workers: a digest of the draws and their statistics, and the results. */
export async function runSamplers({ sample }) {
  const results = {};
  for (const [name, workers] of CASES) {
    const options = { chains: 8, draws: 50, ...RUNS[name], seed: 1, workers };
    const [fit, modules] = await countingModules(() => sample(options));
    const draws = fit.names.map((coordinate) => fit.draws(coordinate));
    results[name] ??= { modules };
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
  // Each frame computes only as much of the path as it has time for.
  do await new Promise(requestAnimationFrame);
  while (!figure.snapshot()[0].finished);
  await new Promise(requestAnimationFrame);
  const canvas = figure.shadowRoot.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const path = Array.from(figure.snapshot()[0].path);
  return { path, colours: new Set(new Uint32Array(data.buffer)).size };
}

/** Hands `read` a page of the site, in a frame, and adds the errors that the page let through. */
async function inFrame(url, read) {
  const frame = Object.assign(document.createElement("iframe"), { width: 1100, height: 700 });
  const errors = [];
  frame.src = url;
  document.body.prepend(frame);
  frame.contentWindow.addEventListener("error", ({ message }) => errors.push(message));
  await new Promise((resolve) => frame.addEventListener("load", resolve));
  try {
    return { ...(errors.length === 0 && (await read(frame.contentDocument))), errors };
  } finally {
    frame.remove();
  }
}

/** How many pairs of terms stand side by side in the article, and those that overlap. */
export const readEquations = () =>
  inFrame("article.html", async (page) => {
    await page.fonts.ready;
    const pairs = [...page.querySelectorAll(":is(math, mrow, mtr, mtd) > * + *")]
      .map((term) => [term.previousElementSibling, term])
      .filter((pair) => pair.every((term) => term.textContent.trim()));
    // What a term holds may spill out of its own box.
    const edges = (term, side) =>
      [term, ...term.querySelectorAll("*")].map((part) => part.getBoundingClientRect()[side]);
    const overlaps = pairs.filter(
      ([first, second]) =>
        Math.max(...edges(first, "right")) - Math.min(...edges(second, "left")) > 3,
    );
    const quote = (pair) => pair.map((term) => term.textContent).join(" | ");
    return { pairs: pairs.length, overlaps: overlaps.map(quote) };
  });

export const readPlayground = () =>
  inFrame("index.html", async (page) => {
    const figure = page.querySelector("magnetic-hmc");
    await figure.ready;
    return { plot: figure.snapshot()[0].plot, width: page.documentElement.scrollWidth };
  });
