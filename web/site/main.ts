// The playground: one figure, and the parts of the page that read and set it.

import { button, byId, h } from "./dom.js";
import { round } from "./format.js";
import { mountNav } from "./nav.js";
import { mountDiagnostics } from "./playground/analysis/diagnostics/section.js";
import { mountLongRun } from "./playground/analysis/long-run.js";
import { mountMap } from "./playground/analysis/map/section.js";
import { openingChapter } from "./playground/course/chapters.js";
import { ScenePicker } from "./playground/course/scene-picker.js";
import type { Figure, Playground } from "./playground/figure-state.js";
import { keepPlotsAboveFold } from "./playground/fold.js";
import { syncWithUrl } from "./playground/link/history.js";
import { mountModels } from "./playground/models/section.js";
import { Presentation } from "./playground/presentation.js";
import { mountSamplerPanel } from "./playground/sampler/panel.js";
import { revealOnOpening } from "./playground/sections.js";
import { mountShare } from "./playground/share/section.js";
import { mountShortcuts } from "./playground/shortcuts.js";
import { mountTargetPicker } from "./playground/target/picker.js";
import { ViewBar } from "./playground/view-bar.js";
import { chosenTheme, createThemeSwitch, showTheme } from "./theme.js";

const figure = byId<Figure>("figure");
const notice = byId("notice");
const sections = [...document.querySelectorAll<HTMLDetailsElement>(".sections > details")];

const playground: Playground = {
  figure,
  choose(change) {
    notice.replaceChildren();
    change();
    save("push");
  },
  report(message) {
    const dismiss = button("Dismiss", () => notice.replaceChildren());
    notice.replaceChildren(h("p", {}, message), dismiss);
  },
};

const themeSwitch = createThemeSwitch(() => save("replace"));
mountNav(byId("nav"), "index.html", themeSwitch);
const scenePicker = new ScenePicker(
  { chapters: byId("chapters"), scenes: byId("scenes"), caption: byId("caption") },
  playground,
);
const viewBar = new ViewBar(byId("view-bar"), playground);
const models = mountModels(byId("model-body"), playground);

/** What a link holds beside the figure's attributes. */
const page = {
  read(): Record<string, string> {
    const open = sections.filter((section) => section.open).map(({ id }) => id);
    const values = { scene: scenePicker.scene?.id, open: open.join(" "), scheme: chosenTheme() };
    return Object.fromEntries(
      Object.entries({ ...values, ...models.read() }).filter(
        (entry): entry is [string, string] => !!entry[1],
      ),
    );
  },
  write({ scene, open = "", scheme, ...more }: Record<string, string>): void {
    notice.replaceChildren();
    scenePicker.name(scene);
    for (const section of sections) section.open = open.split(" ").includes(section.id);
    showTheme(scheme);
    models.write(more);
    const lack = models.lack();
    if (lack) playground.report(lack);
  },
  report: (message: string) => playground.report(models.lack() ?? message),
};

scenePicker.open(openingChapter.scenes[0]);
const save = syncWithUrl(figure, page);
const presentation = new Presentation(figure);
byId("scenes").append(presentation.button);

mountTargetPicker(byId("target-body"), playground);
mountSamplerPanel(byId("sampler-body"), playground);
mountDiagnostics(byId("diagnostics-body"), figure);
mountLongRun(byId("long-run-body"), figure);
mountMap(byId("map-body"), figure);
mountShare(byId("share-body"), figure, page);
for (const section of sections) section.addEventListener("toggle", () => save("replace"));
revealOnOpening(sections, figure);
keepPlotsAboveFold(figure);

function changeSpeed(factor: number): void {
  figure.speed = round(Math.min(10_000, Math.max(0.1, (Number(figure.speed) || 1) * factor)));
}

mountShortcuts(byId("keys-body"), [
  {
    keys: [" ", "p"],
    meaning: "Play or pause",
    act: () => (figure.paused ? figure.play() : figure.pause()),
  },
  { keys: ["."], meaning: "Step", act: () => figure.settings && figure.step() },
  { keys: ["r"], meaning: "Reset", act: () => figure.settings && figure.reset() },
  { keys: ["[", "]"], meaning: "Slower, faster", act: (index) => changeSpeed(index ? 2 : 0.5) },
  {
    keys: [..."12345678"],
    meaning: "The chapter’s scenes",
    act: (index) => scenePicker.chooseInChapter(index),
  },
  {
    keys: ["b", "n"],
    meaning: "Scene before, next",
    act: (index) => scenePicker.move(index ? 1 : -1),
  },
  { keys: ["f"], meaning: "Present, or leave", act: () => presentation.show(!presentation.isOn) },
  {
    keys: ["ArrowLeft", "ArrowRight", "PageUp", "PageDown"],
    meaning: "While presenting: scene before, next",
    when: () => presentation.isOn,
    act: (index) => scenePicker.move(index % 2 ? 1 : -1),
  },
  {
    keys: ["Escape"],
    meaning: "Leave the presentation",
    when: () => presentation.isOn,
    act: () => presentation.show(false),
  },
  { keys: ["v"], meaning: "Next view", act: () => viewBar.next() },
  { keys: ["c"], meaning: "Compare with HMC", act: () => viewBar.toggleCompare() },
  { keys: ["-", "+"], meaning: "Zoom out, in", act: (index) => viewBar.zoom(index ? 1 : -1) },
  { keys: ["0"], meaning: "Fit the target", act: () => viewBar.fit() },
  { keys: ["t"], meaning: "Light or dark", act: () => themeSwitch.click() },
  {
    keys: ["?"],
    meaning: "This list",
    act: () =>
      byId("keys").toggleAttribute("open") && byId("keys").scrollIntoView({ block: "nearest" }),
  },
]);
