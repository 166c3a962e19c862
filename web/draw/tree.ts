// A No-U-Turn path, a doubling at a time in the order in which they were built.

import { drawArrow, drawDot, drawParticle } from "./markers.js";
import { fill, type Pen, stroke, write } from "./surface.js";
import { font } from "./theme.js";
import { tracePath, weightOf } from "./trail.js";
import {
  type DrawnTransition,
  drawVerdict,
  ease,
  MOST_BEADS,
  momentumArrow,
  type Progress,
  place,
  settled,
  type TransitionStyle,
} from "./transition.js";
import type { Point } from "./viewport.js";

/** Of the leapfrog points inside halved steps, which lie close by design. */
const MOST_INNER_BEADS = 2000;

/** The rows that each doubling has run between so far, and the path's earliest and latest. */
export function growthOf(
  { doublings = new Uint8Array(1), startIndex }: DrawnTransition,
  motion: number,
) {
  const ends = [startIndex, startIndex];
  const built: { from: number; to: number }[] = [];
  for (let left = motion * (doublings.length - 1); left > 1e-6; ) {
    const first = doublings.indexOf(built.length + 1);
    const steps = Math.min(left, doublings.lastIndexOf(built.length + 1) - first + 1);
    const side = +(first > startIndex);
    const from = ends[side];
    ends[side] += side ? steps : -steps;
    built.push({ from, to: ends[side] });
    left -= steps;
  }
  return { built, ends };
}

/** Returns where the particle is. */
export function drawTree(
  pen: Pen,
  transition: DrawnTransition,
  progress: Progress,
  style: TransitionStyle,
): Point {
  const { theme, color } = style;
  const { startIndex, treeDepth, halvings } = transition;
  const { pixels, steps, stride, at } = place(transition, style);
  const { built, ends } = growthOf(transition, progress.motion);
  const verdict = settled(progress);
  const whole = growthOf(transition, 1).built;
  const count = whole.length;
  const shareAt = (row: number) => 2 ** -(halvings?.[row] ?? 0);
  const wholeSteps = halvings?.reduce((sum, _, row) => sum + shareAt(row), -1) ?? steps;
  const hasBeads = wholeSteps <= MOST_BEADS && steps <= MOST_INNER_BEADS;
  const weight = weightOf(pixels);

  built.forEach(({ from, to }, index) => {
    const dropped = index < treeDepth ? 0 : verdict;
    const [low, high] = [Math.min(from, to) * stride, Math.max(from, to) * stride];
    tracePath(pen, pixels, low, high);
    stroke(pen, theme.ground, 6 * weight, 0.45 * (1 - dropped));
    // The last doubling has the sampler's colour, and each earlier one is a shade nearer the ink.
    const shade = (1 - dropped) * (1 - 0.6 ** (count - 1 - index));
    stroke(pen, color, 2.8 * weight, 1 - dropped);
    stroke(pen, theme.ink, 2.8 * weight, shade);
    pen.setLineDash([4, 4]);
    if (dropped) stroke(pen, theme.muted, 2, dropped);
    pen.setLineDash([]);
    // A number stands beside each that is long enough, on the outer side of its bend.
    const rows = halvings ? Math.abs(whole[index].to - from) : 2 ** index;
    const [[x0, y0], [x, y], [x1, y1]] = [0.4, 0.5, 0.6].map((t) =>
      at(from + t * rows * Math.sign(to - from)),
    );
    const length = Math.hypot(x1 - x0, y1 - y0);
    const gap = ((x - x0) * (y1 - y) > (y - y0) * (x1 - x) ? 11 : -11) / length;
    if (length > 2.5 && Math.abs(to - from) > rows / 2) {
      const text = { font: font(theme, 11, 600), color: theme.muted, align: "center" } as const;
      write(pen, `${index + 1}`, x + gap * (y1 - y0), y - gap * (x1 - x0), text);
    }
    if (dropped) return;
    for (let step = 1, time = 0; hasBeads && step <= Math.abs(to - from); step++) {
      const row = from + step * Math.sign(to - from);
      time += shareAt(row);
      if (Number.isInteger(time)) {
        drawDot(pen, at(row), 2.3, color);
        fill(pen, theme.ink, shade);
      } else {
        drawDot(pen, at(row), 2, theme.spark);
        stroke(pen, color, 1);
      }
    }
    drawDot(pen, at(from), 3, theme.ink);
  });

  // Both arrows point forward in time. The path has turned when one points back along the chord.
  if (built.length > 1 && !transition.divergent) {
    tracePath(pen, Float32Array.of(...at(ends[0]), ...at(ends[1])));
    stroke(pen, theme.muted, 1, 0.7);
  }
  for (const end of ends) {
    const [x, y] = momentumArrow(transition, style, Math.round(end));
    const kick = ease(progress.kick);
    drawArrow(pen, at(end), [kick * x, kick * y], theme.ink, 0.9);
  }
  if (verdict > 0)
    return drawVerdict(
      pen,
      transition,
      [startIndex, transition.proposalIndex].map(at),
      verdict,
      style,
    );
  const tip = at(built.at(-1)?.to ?? startIndex);
  drawParticle(pen, tip, theme, color);
  return tip;
}
