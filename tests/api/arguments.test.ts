// Every function reads its arguments when it is called, and not when the engine gets to them.
import { expect, test } from "vitest";
import * as api from "../../web/api/index.ts";
import { expectError } from "./support.ts";

/** Changes every number inside `value`, in place. */
function scramble(value: unknown): void {
  for (const [key, item] of Object.entries(Object(value) === value ? (value as object) : {})) {
    if (typeof item === "number") Object.assign(value as object, { [key]: item + 1 });
    else scramble(item);
  }
}

const target = () => ({
  formula: "-(x - a)^2 - y^2",
  constants: { a: 1 },
  lower: [-9, -9],
  upper: Float64Array.of(9, 9),
});
const path = () => ({
  target: target(),
  field: { planes: [[0, 1, 0.5]] },
  mass: [1, 2],
  stepSize: 0.1,
  steps: 5,
});
const chains = () => ({ ...path(), chains: 2, seed: 1, init: [[0, 1], Float64Array.of(1, 0)] });
const callback = () => ({ dimension: 1, lower: [0], logDensity: ([x]: Float64Array) => -x });
const readings = () => ({ name: "fitzhugh-nagumo", data: { t: [0, 1], V: [-1, 1] }, noise: 2 });
const lists = () => [
  [1, 2, 4, 3, 0, 7],
  [0, 2, 1, 1, 5, 2],
];

test.each<[keyof typeof api, () => unknown[]]>([
  ["sample", () => [{ ...chains(), draws: 5 }]],
  ["sample", () => [{ target: callback(), stepSize: 0.1, steps: 2, draws: 5, seed: 1 }]],
  ["sample", () => [{ target: readings(), stepSize: 0.01, steps: 2, draws: 5, seed: 1 }]],
  ["createSampler", () => [chains()]],
  ["trajectory", () => [{ ...path(), position: [0, 1], momentum: [1, 0], sign: -1 }]],
  ["proposals", () => [{ ...path(), position: [0, 1], count: 3, seed: 1 }]],
  ["evaluate", () => [target(), [0, 1]]],
  ["describe", () => [target()]],
  ["solveFitzHughNagumo", () => [[0.2, 0.2, 3], Float64Array.of(0, 1)]],
  ["diagnose", () => [lists()]],
  ["autocorrelation", () => [lists(), { maxLag: 2 }]],
  ["mmd", () => [lists(), { mean: [0, 0], covariance: [1, 0, 0, 1] }]],
])("%s is deaf to later changes (%#)", async (name, make) => {
  const call = { ...api }[name] as (...given: unknown[]) => Promise<Partial<api.Sampler>>;
  const given = make();
  const pending = call(...given);
  scramble(given);
  const results = [await pending, await call(...make())];
  const [changed, untouched] = results.map((result) => JSON.stringify(result.run?.(3) ?? result));
  expect(changed).toBe(untouched);
});

test("copying does not get lost in a vast or circular option", async () => {
  const circle: unknown[] = [];
  circle.push(circle, circle);
  for (const init of [circle, new Array(1e9), new Array(1e5).fill(new Array(1e5))]) {
    await expectError(() => api.sample({ target: "gaussian", init }), "invalid-option", "init");
  }
});
