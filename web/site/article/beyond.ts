// The closing section's measurements: what an automatic field chooses and gains, and what E costs.

import type { SampleOptions } from "../api.js";
import { rowOf, tableOf } from "../dom.js";
import { formatNumber } from "../format.js";
import { LiveFigure } from "./live-figure.js";
import { formatGain, measureRate } from "./rate.js";

const TRIALS: [name: string, options: SampleOptions][] = [
  ["Two modes, 33 steps of 1.5", { target: "mixture", stepSize: 1.5, steps: 33, draws: 10_000 }],
  ["Round bowl, 3 steps of 0.5", { target: "gaussian", stepSize: 0.5, steps: 3, draws: 2000 }],
];
const COLUMNS = ["Target and path", "Field chosen", "Gain over HMC"];

function nameOf(field: unknown): string {
  if (typeof field !== "number") return "a matrix";
  return field === 0 ? "none" : `g = ${formatNumber(field, 2)}`;
}

/** Such as "g = 0.1 (7 of 8)", commonest first. */
function tally(choices: string[]): string[] {
  return [...new Set(choices)]
    .map((name) => ({ name, runs: choices.filter((choice) => choice === name).length }))
    .sort((a, b) => b.runs - a.runs)
    .map(({ name, runs }) => `${name} (${runs}\u00a0of\u00a0${choices.length})`);
}

export function mountAutoField(container: HTMLElement): void {
  const rows = TRIALS.map(([name]) => rowOf(name, ["…", "…"]));
  container.append(tableOf(COLUMNS, rows));
  const figure = new LiveFigure(container, []);

  figure.run(async () => {
    figure.say("Trying fields…");
    for (const [i, [, trial]] of TRIALS.entries()) {
      const options = { ...trial, warmup: 1000 };
      const choices: string[] = [];
      const chosen = await measureRate(figure, { ...options, field: "auto" }, ({ settings }) =>
        choices.push(nameOf(settings.field)),
      );
      const plain = await measureRate(figure, { ...options, field: 0 });
      rows[i].children[1].textContent = tally(choices).join("; ");
      rows[i].children[2].textContent = formatGain(plain, chosen);
    }
    figure.say("A gain of 1 is no change. Errors are standard errors.");
  });
}

export function mountEBlockCost(container: HTMLElement): void {
  const options = { target: "gaussian", field: 0, stepSize: 0.2, steps: 10, draws: 500 } as const;
  const eBlock = 0.3;
  const figure = new LiveFigure(container, []);
  figure.run(async () => {
    let [gradients, steps] = [0, 0];
    const sliding = await measureRate(figure, { ...options, eBlock }, (fit) => {
      gradients += fit.gradientEvaluations;
      steps += fit.settings.chains * options.draws * options.steps;
    });
    const plain = await measureRate(figure, options);
    figure.say(
      `Sampling this bowl with E = ${eBlock} and ${options.steps} steps of ${options.stepSize} takes ` +
        `${formatNumber(gradients / steps, 2)} gradients a step. HMC’s ESS per gradient is ` +
        `${formatGain(sliding, plain)} times as high.`,
    );
  });
}
