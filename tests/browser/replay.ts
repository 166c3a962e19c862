// What the API, run in Node, gives for a figure's panels. workers.spec.ts holds the two to the bit.

import type { Locator } from "@playwright/test";
import * as api from "../../web/api/index.ts";
import { settingsOf, snapshots } from "./support.ts";

export { api };

/** For each panel, the options that give its chain. */
export async function chainsOf(figure: Locator): Promise<api.SamplerOptions[]> {
  const { target, seed, position: init } = await settingsOf(figure);
  const start = { target, seed, init, chains: 1 };
  return (await snapshots(figure)).map(({ options }) => ({ ...start, ...options }));
}

export async function fitsOf(figure: Locator, changes: Partial<api.SampleOptions>) {
  const chains = await chainsOf(figure);
  return Promise.all(chains.map((chain) => api.sample({ ...chain, workers: 0, ...changes })));
}

/** Each panel's whole path, row by row. */
export async function pathsOf(figure: Locator, changes: Partial<api.TrajectoryOptions> = {}) {
  const { target, position, momentum } = await settingsOf(figure);
  const paths = (await snapshots(figure)).map(async ({ options }) => {
    const given = { target, position, momentum, ...options, ...changes } as api.TrajectoryOptions;
    const { positions, momenta, energies, arc } = await api.trajectory(given);
    return { path: [...positions], momenta: [...momenta], energies: [...energies], arc: [...arc] };
  });
  return Promise.all(paths);
}
