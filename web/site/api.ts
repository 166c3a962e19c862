// The public API and the element's types, from the one script that every page loads first.
import type * as Api from "../api/index.js";

export type * from "../api/index.js";
export type * from "../element/index.js";
export type { MagneticHmcElement as Figure } from "../element/index.js";

export const api = (globalThis as unknown as { MagneticHMC: typeof Api }).MagneticHMC;
