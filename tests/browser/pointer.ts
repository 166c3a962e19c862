// A mouse and a finger on a figure. Points are in CSS pixels from the canvas's corner.

import type { Locator } from "@playwright/test";

type Point = readonly number[];

/** The points of a straight stroke, on the page. */
async function stroke(figure: Locator, from: Point, to: Point) {
  const { x = 0, y = 0 } = (await figure.locator("canvas").boundingBox()) ?? {};
  const along = (axis: number, share: number) => from[axis] + share * (to[axis] - from[axis]);
  return [0, 0.25, 0.5, 0.75, 1].map((share) => ({
    x: x + along(0, share),
    y: y + along(1, share),
  }));
}

export async function drag(figure: Locator, from: Point, to: Point): Promise<void> {
  const { mouse } = figure.page();
  for (const [move, { x, y }] of (await stroke(figure, from, to)).entries()) {
    await mouse.move(x, y);
    if (move === 0) await mouse.down();
  }
  await mouse.up();
}

export async function swipe(figure: Locator, from: Point, to: Point): Promise<void> {
  const session = await figure.page().context().newCDPSession(figure.page());
  for (const [move, point] of (await stroke(figure, from, to)).entries()) {
    const type = move ? "touchMove" : "touchStart";
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: [point] });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}
