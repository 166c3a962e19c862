// The course, in the order of a lecture.

import { yourData } from "../models/scenes.js";
import { field } from "./field.js";
import { funnel } from "./funnel.js";
import { noUTurn } from "./no-u-turn.js";
import type { Chapter } from "./scene.js";
import { tempering } from "./tempering.js";
import { whyHmc } from "./why-hmc.js";

export const chapters: readonly Chapter[] = [whyHmc, noUTurn, funnel, field, tempering, yourData];
export const scenes = chapters.flatMap((chapter) => chapter.scenes);
export const openingChapter = field;
