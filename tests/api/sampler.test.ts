// createSampler(): one transition at a time.
import { expect, test } from "vitest";
import { createSampler, sample, trajectory } from "../../web/api/index.ts";
import { expectError, row } from "./support.ts";

const base = { target: "mixture", field: 0.3, stepSize: 1.5, steps: 7, seed: 1 } as const;

test("step() and run() walk the chains of sample()", async () => {
  const options = { ...base, chains: 18, warmup: 3, jitter: 0.2 };
  const fit = await sample({ ...options, draws: 20 });
  const sampler = await createSampler(options);
  expect([sampler.names, sampler.seed]).toEqual([["x", "y"], 1]);
  const stepped = Array.from({ length: 10 }, () => sampler.step());
  expect(sampler.run(0)[0].positions).toHaveLength(0);
  const rest = sampler.run(10);
  for (let chain = 0; chain < 18; chain++) {
    const y = [
      ...stepped.map((transitions) => transitions[chain].position[1]),
      ...rest[chain].positions.filter((_, at) => at % 2 === 1),
    ];
    expect(y).toEqual([...fit.draws("y", chain)]);
    expect(rest[chain].energy).toEqual(fit.statistics(chain).energy.slice(10));
  }
});

test("a transition is the trajectory under its field sign, then a test", async () => {
  const sampler = await createSampler({ ...base, chains: 1, init: [2, -2] });
  let position: Float64Array = Float64Array.of(2, -2);
  let sign = 1;
  const outcomes = new Set<string>();
  for (let n = 0; n < 60; n++) {
    const [transition] = sampler.step({ subdivisions: 4 });
    const { positions, momenta, energies, arc } = await trajectory({
      target: "mixture",
      field: 0.3 * sign,
      stepSize: 1.5,
      steps: 7,
      subdivisions: 4,
      position,
      momentum: transition.momentum,
    });
    const proposal = row(positions, -1, 2);
    expect(transition).toMatchObject({
      start: position,
      path: positions,
      momenta,
      energies,
      arc,
      proposal,
      startIndex: 0,
      proposalIndex: 7,
      energyError: energies[7] - energies[0],
      fieldSign: sign,
      divergent: false,
      steps: 7,
      stepSize: 1.5,
    });
    outcomes.add(`${transition.accepted} ${sign}`);
    if (transition.accepted) position = proposal;
    else sign = -sign;
    expect(transition.position).toEqual(position);
  }
  expect(outcomes.size).toBe(4);
});

test("a divergence is a result, with a path that can be drawn", async () => {
  const sampler = await createSampler({ ...base, target: "banana", stepSize: 50, steps: 100 });
  const [transition] = sampler.step({ subdivisions: 3 });
  expect(transition).toMatchObject({
    divergent: true,
    accepted: false,
    acceptance: 0,
    position: transition.start,
  });
  expect(
    [...transition.path, ...transition.arc, ...transition.proposal].every(Number.isFinite),
  ).toBe(true);
});

test("set() changes what it names, and keeps the rest with the position and the sign", async () => {
  const sampler = await createSampler({ ...base, stepSize: 50, mass: [2, 3], chains: 1 });
  const [rejected] = sampler.step();
  sampler.set({ stepSize: 0.01 });
  sampler.set({ steps: 3 });
  const expectPath = async (changes: object) => {
    const [{ start, momentum, path }] = sampler.step();
    const dynamics = {
      target: "mixture",
      field: -0.3,
      stepSize: 0.01,
      steps: 3,
      position: start,
      momentum,
    } as const;
    expect(path).toEqual((await trajectory({ ...dynamics, ...changes })).positions);
    return start;
  };
  expect(await expectPath({ mass: [2, 3] })).toEqual(rejected.position);
  sampler.set({
    preconditioner: [
      [1, 0],
      [0.5, 2],
    ],
    field: 2,
  });
  await expectPath({
    preconditioner: [
      [1, 0],
      [0.5, 2],
    ],
    field: -2,
  });
});

test("a refused set() changes nothing", async () => {
  const [sampler, twin] = [await createSampler(base), await createSampler(base)];
  await expectError(() => sampler.set({ steps: 3, mass: [1, -1] }), "invalid-option", "mass");
  await expectError(() => sampler.set({ steps: 3, jitter: 2 }), "invalid-option", "jitter");
  await expectError(() => sampler.set({ chains: 2 } as never), "unknown-option", "chains");
  expect(sampler.run(5)).toEqual(twin.run(5));
  sampler.set({});
  expect(sampler.run(5)).toEqual(twin.run(5));
});

test("set() does not read again the arrays that the sampler was made with", async () => {
  const mass = [1, 2];
  const sampler = await createSampler({ ...base, mass });
  const twin = await createSampler({ ...base, mass: [1, 2] });
  mass[0] = 9;
  sampler.set({ steps: base.steps });
  expect(sampler.run(1)[0].positions).toEqual(twin.run(1)[0].positions);
});

test("step() and run() refuse bad arguments", async () => {
  const sampler = await createSampler(base);
  await expectError(() => sampler.step({ subdivisions: 0 }), "invalid-option", "subdivisions");
  await expectError(() => sampler.run(2.5), "invalid-option", "2.5");
  await expectError(() => sampler.run(1e12), "limit-exceeded", "limit is");
  expect(sampler.step()).toHaveLength(4);
});

test("after dispose(), every use is an error but dispose()", async () => {
  const sampler = await createSampler(base);
  sampler.dispose();
  sampler.dispose();
  for (const use of [() => sampler.step(), () => sampler.run(1), () => sampler.set({ steps: 2 })]) {
    await expectError(use, "disposed");
  }
});

test("any number of chains can change to the No-U-Turn rule, and none feels its neighbours", async () => {
  const lastChain = async (chains: number) => {
    const options = { target: "banana", stepSize: 0.4, steps: 10, chains, seed: 1 } as const;
    const sampler = await createSampler(options);
    sampler.set({ steps: undefined });
    return sampler.run(20)[5];
  };
  const draws = await lastChain(6);
  expect(Math.min(...draws.treeDepth)).toBeGreaterThan(0);
  expect(await lastChain(16)).toEqual(draws);
});

test.each([20, undefined])(
  "a callback that throws drops its transition of %s steps",
  async (steps) => {
    let callsLeft = Infinity;
    const gradient = ([x]: Float64Array) => {
      if (callsLeft-- === 0) throw new Error("broken");
      return [-x];
    };
    const target = { dimension: 1, logDensity: ([x]: Float64Array) => (-x * x) / 2, gradient };
    const sampler = await createSampler({ target, stepSize: 0.05, steps, chains: 1, seed: 1 });
    callsLeft = 3;
    expect(() => sampler.run(1)).toThrow("broken");
    callsLeft = 1e6;
    const [next] = sampler.run(1);
    expect(1e6 - callsLeft).toBe(next.steps[0]);
  },
);
