// The paper's first figure: sample paths of HMC and magnetic HMC on the isotropic Gaussian.
import { formatNumber, formatPercent } from "./format.js";
import { Runner, samplerName } from "./runner.js";
import type { Experiment } from "./types.js";

// The article's rosette figure draws these same two paths.
const FIELD = 0.3;
const TRAJECTORY = { stepSize: 0.1, steps: 415, position: [2.4, 0], momentum: [0, -0.9] };
const PERIOD = 2 * Math.PI;
const SIZE = `one path of ${TRAJECTORY.steps} steps for each sampler`;

/** How far the path after its first period strays from the points of that period. */
function strayFromFirstLap(positions: Float64Array): number {
  const points = Array.from({ length: positions.length / 2 }, (_, n) =>
    positions.subarray(2 * n, 2 * n + 2),
  );
  const lap = points.splice(0, Math.ceil(PERIOD / TRAJECTORY.stepSize) + 1);
  const gaps = points.map(([x, y]) => Math.min(...lap.map(([u, v]) => Math.hypot(x - u, y - v))));
  return Math.max(...gaps);
}

export const paths: Experiment = {
  id: "paths",
  title: "Sample paths",
  question:
    "One particle on the isotropic Gaussian, given the same kick with and without a field. " +
    "The paper gives no settings for this figure, so these are ours.",
  sizes: { quick: SIZE, paper: SIZE },
  work: () => 0.02,

  async run(api, options) {
    const runner = new Runner(api, options);
    const paths = [];
    for (const field of [0, FIELD]) {
      await runner.pause();
      const path = await api.trajectory({ target: "gaussian", field, ...TRAJECTORY });
      const [energy] = path.energies;
      const drift = Math.max(...path.energies.map((later) => Math.abs(later - energy)));
      paths.push({
        name: samplerName(field),
        energy,
        drift,
        stray: strayFromFirstLap(path.positions),
      });
    }
    options.onProgress?.(1);

    const [plain, magnetic] = paths;
    // No step is longer than this, so a path that retraces itself stays as near its first lap.
    const stride = TRAJECTORY.stepSize * Math.sqrt(2 * plain.energy);
    const drift = Math.max(plain.drift, magnetic.drift) / plain.energy;
    const opens = plain.stray < stride && magnetic.stray > stride;
    return {
      plots: [],
      tables: [
        {
          caption: `${TRAJECTORY.steps} steps of ${TRAJECTORY.stepSize}. Nothing is random, so there are no error bars.`,
          columns: ["sampler", "energy", "largest energy error", "farthest from the first lap"],
          rows: paths.map(({ name, energy, drift, stray }) => [name, energy, drift, stray]),
        },
      ],
      verdict: {
        headline: opens
          ? "The field opens the orbit, as in the paper."
          : "These paths do not show the paper's open orbit.",
        text:
          `HMC never strays more than ${formatNumber(plain.stray, 1)} from the points of its first ` +
          `lap, while the magnetic path gets ${formatNumber(magnetic.stray, 2)} away from its own. ` +
          `The field only steers, so both keep their energy to ${formatPercent(drift)}.`,
      },
      figures: Object.fromEntries(
        paths.flatMap(({ name, drift, stray }) => [
          [`${name}: energy error`, { value: drift, error: 0 }],
          [`${name}: stray`, { value: stray, error: 0 }],
        ]),
      ),
    };
  },
};
