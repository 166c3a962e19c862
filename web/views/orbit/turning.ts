// A view in three dimensions, which the reader turns by dragging.

import { type Angles, Camera, EYE_HEIGHTS } from "../../draw/camera.js";
import { icons, type LegendEntry } from "../../draw/legend.js";
import { drawHeading } from "../../draw/panel.js";
import type { Surface } from "../../draw/surface.js";
import { clamp, type Point, type Rect } from "../../draw/viewport.js";
import { locateOn } from "../shared/drag.js";
import type { ViewSettings } from "../shared/settings.js";
import type { FramedTarget } from "../target/framed-target.js";
import { OrbitView } from "./orbit-view.js";

const RADIANS_PER_PIXEL = 0.01;
const DEGREE = Math.PI / 180;

const toHundredths = (degrees: number) => Math.round(100 * degrees) / 100;

export abstract class TurningView extends OrbitView {
  protected override readonly mayShareAxis = false;
  protected angles: Angles;
  readonly #home: Angles;
  #cameras: Camera[] = [];

  constructor(
    canvas: HTMLCanvasElement,
    target: FramedTarget,
    settings: ViewSettings,
    momentum: number[],
    home: Angles,
  ) {
    super(canvas, target, settings, momentum);
    this.angles = this.#home = home;
    const mayTurn = () => this.parts.has("handles");
    this.listen(listenForTurns(canvas, this.lifetime.signal, mayTurn, (by) => this.turn(by)));
  }

  /** Looks from these angles, in degrees, or else from the view's own. */
  lookFrom(camera: readonly [number, number] | undefined): void {
    const angles = camera ? { yaw: camera[0] * DEGREE, pitch: camera[1] * DEGREE } : this.#home;
    if (angles.yaw === this.angles.yaw && angles.pitch === this.angles.pitch) return;
    this.angles = angles;
    this.invalidate();
  }

  override describe(): string {
    return super.describe() + (this.parts.has("handles") ? " Arrow keys turn the view." : "");
  }

  paint(surface: Surface, width: number, height: number): void {
    const layouts = this.layOut(surface, { width, height }, this.panels.length);
    const cameras = layouts.map((layout, index) => {
      const { outer, plot } = layout;
      drawHeading(surface.pen, layout, this.theme, this.headingFor(this.panels[index]));
      const area = { ...outer, y: plot.y, height: outer.y + outer.height - plot.y };
      return this.paintPanel(surface, area, index);
    });
    if (!this.isOnScreen(surface)) return;
    this.#cameras = cameras;
    // There is no flat plot to pan or zoom.
    this.viewports = [];
  }

  protected override legend(hasHandles: boolean): LegendEntry[] {
    const hint: LegendEntry[] = hasHandles ? [[icons.handle, "drag to turn"]] : [];
    return [...this.ownLegend(), ...hint, ...this.passingLegend()];
  }

  protected abstract ownLegend(): LegendEntry[];
  protected abstract paintPanel(surface: Surface, area: Rect, index: number): Camera;

  /** What both views report of a panel, and its camera as last painted. */
  protected turnedSnapshot(index: number) {
    const shared = this.orbitSnapshot(index);
    const camera = this.#cameras[index] ?? new Camera(shared.plot, this.angles);
    return [{ ...shared, plot: camera.area, camera: this.angles }, camera] as const;
  }

  /** Follows a drag by so many pixels. */
  protected turn([dx, dy]: Point): void {
    const { yaw, pitch } = this.angles;
    const camera: [number, number] = [
      toHundredths((yaw - dx * RADIANS_PER_PIXEL) / DEGREE),
      toHundredths(clamp((pitch + dy * RADIANS_PER_PIXEL) / DEGREE, ...EYE_HEIGHTS)),
    ];
    this.lookFrom(camera);
    this.onChange?.({ camera });
  }
}

/** The browser keeps a vertical swipe for scrolling, and cancels its pointer. */
function listenForTurns(
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
  mayTurn: () => boolean,
  turn: (by: Point) => void,
) {
  let last: Point | undefined;
  const follow = (event: PointerEvent) => {
    if (!mayTurn()) last = undefined;
    if (!event.isPrimary || !mayTurn()) return;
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
