// The parts of the playground that tests press and read.

import type { Page } from "@playwright/test";
import { expect, type Figure, ready } from "./support.ts";

export function partsOf(page: Page) {
  const figure = page.locator("#figure");
  const settings = async () => {
    await ready(figure);
    return figure.evaluate(
      (element: Figure) => element.settings as NonNullable<Figure["settings"]>,
    );
  };
  return {
    figure,
    settings,
    caption: page.locator("#caption"),
    button: (name: string) => page.getByRole("button", { name, exact: true }),
    view: (name: string) => page.getByRole("radio", { name, exact: true }),
    toggle: (id: string) => page.locator(`#${id} > summary`).click(),
    async enter(label: string, text: string) {
      const box = page.locator("#sampler").getByRole("textbox", { name: label });
      await box.fill(text);
      await box.press("Enter");
    },
    /** Pauses on a finished picture, and gives each panel's numbers. */
    async finish<Panel>() {
      await ready(figure);
      await figure.evaluate((element: Figure) => element.finish());
      const panels = () => figure.evaluate((element: Figure) => element.snapshot());
      await expect
        .poll(async () => (await panels()).some(({ pending }) => pending), { intervals: [30] })
        .toBe(false);
      return (await panels()) as Panel[];
    },
  };
}
