// The course, in the order of a lecture.

import { field } from "./field.js";
import type { Chapter } from "./scene.js";

export const chapters: readonly Chapter[] = [field];
export const scenes = chapters.flatMap((chapter) => chapter.scenes);
export const openingChapter = field;
