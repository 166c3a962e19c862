// The playground: one figure, and the parts of the page that read and set it.

import type { Figure } from "./api.js";
import { byId } from "./dom.js";
import { round } from "./format.js";
import { mountNav } from "./nav.js";
import { mountDiagnostics } from "./playground/analysis/diagnostics/section.js";
import { mountMap } from "./playground/analysis/map/section.js";
import { mountRace } from "./playground/analysis/race/section.js";
import { openingChapter } from "./playground/course/chapters.js";
import { ScenePicker } from "./playground/course/scene-picker.js";
import { showFigureMessages } from "./playground/figure-messages.js";
import { keepPlotsAboveFold } from "./playground/fold.js";
import { syncWithUrl } from "./playground/link/history.js";
import { mountModels } from "./playground/models/section.js";
import { Presentation } from "./playground/presentation.js";
import { mountSamplerPanel } from "./playground/sampler/panel.js";
import { mountSections } from "./playground/sections.js";
import { mountShare } from "./playground/share/section.js";
import { mountShortcuts, toggleShortcuts } from "./playground/shortcuts.js";
import { Playground } from "./playground/store.js";
import { mountTargetPicker } from "./playground/target/picker.js";
import { ViewBar } from "./playground/view-bar.js";
import { chosenTheme, createThemeSwitch, showTheme } from "./theme.js";

const figure = byId<Figure>("figure");
const page = new Playground(figure, byId("notice"));
showFigureMessages(page);

const scheme = page.value("scheme", { accepts: (text) => text === "light" || text === "dark" });
const themeSwitch = createThemeSwitch(() => scheme.set(chosenTheme()));
scheme.follow((given) => {
  // A link that names no scheme leaves the reader's own.
  showTheme(given);
  scheme.set(chosenTheme());
});
mountNav(byId("nav"), "index.html", themeSwitch);

const scenePicker = new ScenePicker(
  { chapters: byId("chapters"), scenes: byId("scenes"), caption: byId("caption") },
  page,
);
scenePicker.open(openingChapter.scenes[0]);
const viewBar = new ViewBar(byId("view-bar"), page);
const presentation = new Presentation(page);
byId("scenes").append(presentation.button);

mountSections([...document.querySelectorAll<HTMLDetailsElement>(".sections > details")], page);
mountTargetPicker(byId("target-body"), page);
mountModels(byId("model-body"), page);
mountSamplerPanel(byId("sampler-body"), page);
mountDiagnostics(byId("diagnostics-body"), page);
mountRace(byId("race-body"), page);
mountMap(byId("map-body"), page);
mountShare(byId("share-body"), page);
keepPlotsAboveFold(page);

function changeSpeed(factor: number): void {
  const speed = (Number(page.attributes.speed) || 1) * factor;
  page.edit({ speed: `${round(Math.min(10_000, Math.max(0.1, speed)))}` });
}

mountShortcuts(byId("keys-body"), page, [
  {
    keys: [" ", "p"],
    meaning: "Play or pause",
    act: () => (figure.paused ? figure.play() : figure.pause()),
  },
  { keys: ["."], meaning: "Step", act: () => figure.settings && figure.step() },
  { keys: ["r"], meaning: "Reset", act: () => figure.settings && figure.reset() },
  { keys: ["[", "]"], meaning: "Slower, faster", act: (index) => changeSpeed(index ? 2 : 0.5) },
  {
    keys: [..."123456789"],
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
    act: () => toggleShortcuts(byId("keys")),
  },
]);

syncWithUrl(page);
