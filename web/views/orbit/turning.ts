// Turning a view in three dimensions by dragging.

import type { Angles } from "../../draw/camera.js";
import { clamp, type Point } from "../../draw/viewport.js";
import { locateOn } from "../shared/drag.js";

const RADIANS_PER_PIXEL = 0.01;

/** `angles` after a drag by so many pixels. */
export function turned({ yaw, pitch }: Angles, [dx, dy]: Point): Angles {
  return {
    yaw: yaw - dx * RADIANS_PER_PIXEL,
    pitch: clamp(pitch + dy * RADIANS_PER_PIXEL, 0.05, 1.4),
  };
}

/** The browser keeps a vertical swipe for scrolling, and cancels its pointer. */
export function listenForTurns(
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
  turn: (by: Point) => void,
) {
  let last: Point | undefined;
  const follow = (event: PointerEvent) => {
    if (!event.isPrimary) return;
    const at = locateOn(canvas, event);
    if (event.type === "pointerdown" && event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      last = at;
    } else if (event.type !== "pointermove") {
      last = undefined;
    } else if (last) {
      const [dx, dy] = [at[0] - last[0], at[1] - last[1]];
      const scrolling = event.pointerType === "touch" && Math.abs(dy) > Math.abs(dx);
      if (!scrolling) turn([dx, dy]);
      last = at;
    }
    canvas.style.cursor = last ? "grabbing" : "grab";
  };
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, follow, { signal });
  }
  const { touchAction } = canvas.style;
  canvas.style.touchAction = "pan-y pinch-zoom";
  signal.addEventListener("abort", () => Object.assign(canvas.style, { touchAction }));
  return { nudge: ([dx, dy]: Point) => turn([2 * dx, 2 * dy]) };
}
