// `import "magnetic-hmc/element"` defines the element. Only types are exported.

import { defineElement } from "./element.js";
import type { MagneticHmcElement } from "./types.js";

export type * from "./types.js";

declare global {
  interface HTMLElementTagNameMap {
    "magnetic-hmc": MagneticHmcElement;
  }
}

defineElement();
