// The paper's experiments, defined once for the article, the tests and `npm run reproduce`.
import type { Experiment } from "./types.js";

export { formatCell, formatEstimate, formatNumber } from "./format.js";
export type * from "./types.js";

export const experiments: readonly Experiment[] = [];
