// `import "magnetic-hmc/element"` defines the element. Only types are exported.

import { defineElement } from "./element.js";
import type { FigureProps } from "./jsx.js";
import type { MagneticHmcElement } from "./types.js";

export type * from "./types.js";

declare global {
  interface HTMLElementTagNameMap {
    "magnetic-hmc": MagneticHmcElement;
  }
}

// @ts-expect-error: this takes effect only in a project that has React.
declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "magnetic-hmc": FigureProps<IntrinsicElements>;
    }
  }
}

// @ts-expect-error: likewise.
declare module "preact" {
  namespace JSX {
    interface IntrinsicElements {
      "magnetic-hmc": FigureProps<IntrinsicElements>;
    }
  }
}

defineElement();
