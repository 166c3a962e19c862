// Values computed apart from the engine, with SciPy.
import { expect, test } from "vitest";
import {
  evaluate,
  type TargetName,
  type TrajectoryOptions,
  trajectory,
} from "../../web/api/index.ts";
import { mismatch, readFixture, row } from "./support.ts";

interface TrajectoryCase {
  note: string;
  options: TrajectoryOptions;
  position: number[];
  momentum: number[];
  energyChange: number;
}

interface DensityCase {
  target: TargetName;
  origin: number[];
  position: number[];
  logDensityChange: number;
  gradient: number[];
}

test.each(readFixture<TrajectoryCase[]>("trajectories.json"))(
  "trajectory: $note",
  async (expected) => {
    const { positions, momenta, energies } = await trajectory(expected.options);
    const { steps, position } = expected.options;
    const width = position.length;
    expect([positions.length, momenta.length]).toEqual([(steps + 1) * width, (steps + 1) * width]);
    expect(mismatch(row(positions, steps, width), expected.position)).toBeLessThan(1e-8);
    expect(mismatch(row(momenta, steps, width), expected.momentum)).toBeLessThan(1e-8);
    expect(mismatch([energies[steps] - energies[0]], [expected.energyChange])).toBeLessThan(1e-8);
  },
);

test.each(readFixture<DensityCase[]>("densities.json"))("density %#: $target", async (expected) => {
  const { logDensity, gradient } = await evaluate(expected.target, expected.position);
  const change = logDensity - (await evaluate(expected.target, expected.origin)).logDensity;
  if (expected.target === "fitzhugh-nagumo") {
    // The reference solves the ODE almost exactly, and the engine takes two Runge-Kutta steps.
    expect(Math.abs(change - expected.logDensityChange)).toBeLessThan(0.05);
    expect(Math.hypot(...expected.gradient.map((slope, i) => slope - gradient[i]))).toBeLessThan(5);
  } else {
    expect(mismatch([change], [expected.logDensityChange])).toBeLessThan(1e-9);
    expect(mismatch(gradient, expected.gradient)).toBeLessThan(1e-9);
  }
});
