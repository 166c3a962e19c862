// proposals(): many trajectories from one point.
import { expect, test } from "vitest";
import { createSampler, proposals, trajectory } from "../../web/api/index.ts";
import { estimate, expectEstimate, row } from "./support.ts";

const dynamics = { target: "banana", field: 0.4, stepSize: 0.5, steps: 12 } as const;
const base = { ...dynamics, position: [3, 1], seed: 5 };

test("particle n makes the first proposal of chain n", async () => {
  const { positions, acceptance } = await proposals({ ...base, count: 37 });
  const sampler = await createSampler({ ...dynamics, seed: 5, chains: 37, init: base.position });
  const transitions = sampler.step();
  expect([...positions]).toEqual(transitions.flatMap(({ proposal }) => [...proposal]));
  expect([...acceptance]).toEqual(transitions.map((transition) => transition.acceptance));
});

test("from the centre of a Gaussian, the cloud has the covariance of the linear map", async () => {
  const options = { ...dynamics, target: "anisotropic", position: [0, 0] } as const;
  const end = async (momentum: number[]) =>
    row((await trajectory({ ...options, momentum })).positions, -1, 2);
  const [a, b] = [await end([1, 0]), await end([0, 1])];
  const { positions } = await proposals({ ...options, count: 20_000, seed: 1 });
  for (const [i, j] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ]) {
    const products = Array.from(
      { length: 20_000 },
      (_, n) => positions[2 * n + i] * positions[2 * n + j],
    );
    const scale = Math.hypot(a[i], b[i]) * Math.hypot(a[j], b[j]);
    expectEstimate(estimate(products), a[i] * a[j] + b[i] * b[j], 0.012 * scale);
  }
});

test('sign -1 is the field -G, and "both" alternates', async () => {
  const ends = async (changes: object) =>
    (await proposals({ ...base, count: 21, ...changes })).positions;
  const [plus, minus] = [await ends({}), await ends({ sign: -1 })];
  expect(minus).not.toEqual(plus);
  expect(minus).toEqual(await ends({ field: -0.4 }));
  expect(await ends({ sign: "both" })).toEqual(
    plus.map((value, at) => (at % 4 < 2 ? value : minus[at])),
  );
});

test("there are 1,000 by default, and the reported seed repeats them", async () => {
  const first = await proposals({ ...base, seed: undefined });
  expect(first.acceptance).toHaveLength(1000);
  expect(await proposals({ ...base, seed: first.seed })).toEqual(first);
});

test("a divergent particle is shown at the start, and never accepted", async () => {
  const { positions, acceptance, divergent } = await proposals({ ...base, stepSize: 50, count: 2 });
  expect([[...positions], [...acceptance], [...divergent]]).toEqual([
    [3, 1, 3, 1],
    [0, 0],
    [1, 1],
  ]);
});
