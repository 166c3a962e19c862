// The parts of the playground that tests press and read.

import type { Locator, Page } from "@playwright/test";
import type { Chapter, Scene } from "../../web/site/playground/course/scene.ts";
import { expect, type Figure, ready, replaceInApi, settingsOf, test } from "./support.ts";

/**
 * Pauses the playground's figure whenever a scene, a file or a link sets it going. With no GPU, a
 * figure that plays keeps a core busy. Call this before the page is opened.
 */
export const keepPaused = (page: Page) =>
  page.addInitScript(() => {
    for (const type of ["play", "ready"]) {
      const pause = ({ target }: Event) =>
        Object(target).id === "figure" && (target as Figure).pause();
      document.addEventListener(type, pause, { capture: true });
    }
  });

/** Runs the page's races at a share of the effort that it asks for. Call this before it is opened. */
export const limitRaces = (page: Page, share: number) =>
  replaceInApi(page, "race", `(o) => api.race({ ...o, effort: ${share} * (o.effort ?? 1) })`);

/** Opens the playground at an address, and waits for its figure. */
export async function openPlayground(page: Page, address = "/") {
  await page.goto(address);
  const figure = page.locator("#figure");
  await ready(figure);
  return {
    figure,
    settings: () => settingsOf(figure),
    caption: page.locator("#caption"),
    button: (name: string) => page.getByRole("button", { name, exact: true }),
    view: (name: string) => page.getByRole("radio", { name, exact: true }),
    toggle: (id: string) => page.locator(`#${id} > summary`).click(),
    async enter(label: string, text: string) {
      const box = page.locator("#sampler").getByRole("textbox", { name: label });
      await box.fill(text);
      await box.press("Enter");
    },
    /** Runs the race at its quickest. Its section must be open. */
    async runRace() {
      await page.getByLabel("Effort of the search").selectOption("Quick search");
      await page.getByRole("button", { name: "Start the race" }).click();
      await expect(page.locator("#race .bars")).toBeVisible({ timeout: 0 });
    },
  };
}

export const pickFile = (page: Page, name: string, contents: string | Buffer) =>
  page
    .locator("#data input[type=file]")
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(contents) });

/** Shows each scene of a chapter with its caption and no warning, and has `check` test its claims. */
export async function checkCaptions(
  page: Page,
  chapter: Chapter,
  check: (figure: Locator, scene: Scene) => Promise<void>,
) {
  const { figure, caption, button } = await openPlayground(page, "/#v=1&paused");
  await page.getByRole("group", { name: "Chapters" }).getByText(chapter.label).click();
  for (const scene of chapter.scenes) {
    await test.step(scene.label, async () => {
      await button(scene.label).click();
      await figure.evaluate((element: Figure) => element.pause());
      await ready(figure);
      await expect(caption).toHaveText(`${scene.watch} ${scene.more}`);
      expect(await figure.evaluate((element: Figure) => element.warnings)).toEqual([]);
      await check(figure, scene);
    });
  }
}
