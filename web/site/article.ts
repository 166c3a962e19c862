// The article: its text is in article.html, and this brings the computed figures to life.

import { mountAutoField, mountEBlockCost } from "./article/beyond.js";
import { mountCrossings } from "./article/crossings.js";
import { mountEfficiency } from "./article/efficiency.js";
import { mountExperiment } from "./article/experiment.js";
import { mountFlip } from "./article/flip.js";
import { mountIntegratorError } from "./article/integrator-error.js";
import { mountRhat } from "./article/rhat.js";
import { mountSwing } from "./article/swing.js";
import { mountTempering } from "./article/tempering.js";
import { byId } from "./dom.js";
import { mountNav } from "./nav.js";
import { createThemeSwitch } from "./theme.js";

mountNav(byId("nav"), "article.html", createThemeSwitch());
mountFlip(byId("flip-figure"));
mountIntegratorError(byId("error-figure"));
mountRhat(byId("rhat-figure"));
mountEfficiency(byId("efficiency-figure"));
mountCrossings(byId("crossings-figure"));
mountSwing(byId("swing-figure"));
mountTempering(byId("tempering-figure"));
mountAutoField(byId("auto-figure"));
mountEBlockCost(byId("e-block-figure"));
for (const container of document.querySelectorAll<HTMLElement>("[data-experiment]")) {
  mountExperiment(container, container.dataset.experiment ?? "");
}
