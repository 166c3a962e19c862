// What the element takes in TSX.

import type { CustomSampler } from "../api/custom-types.js";
import type { FigureEventMap, FigureOptions, FigureValue, MagneticHmcElement } from "./types.js";

type Own = { [Key in keyof FigureOptions]?: MagneticHmcElement<CustomSampler>[Key] } & {
  [Type in keyof FigureEventMap as `on${Type}`]?: (
    event: FigureEventMap[Type] & { target: MagneticHmcElement },
  ) => void;
} & {
  value?: FigureValue | undefined;
  ref?:
    | { current: MagneticHmcElement | null | undefined }
    | ((figure: MagneticHmcElement | null) => unknown)
    | null
    | undefined;
};

/** The element's own, and whatever the framework whose tags are `Tags` allows on a div. */
export type FigureProps<Tags> = Own & Omit<Tags[keyof Tags & "div"], keyof Own>;
