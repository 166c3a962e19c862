// Races the figure's samplers, at their best and as they are on screen.

import { api, type FixedSampler, type RaceResult } from "../../../api.js";
import type { Panel } from "../../panels.js";
import type { Course } from "./course.js";
import { type Entry, isSameSampler, wordOf, wordsFor } from "./entries.js";

/** The share of the progress bar at which the search ends. */
const SEARCHED = 0.85;

export interface Outcome extends Pick<RaceResult, "verdict" | "searched"> {
  course: Course;
  entries: Entry[];
}

export async function runRace(
  asked: Course,
  panels: readonly Panel[],
  effort: number,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Outcome> {
  const stage = (from: number, to: number) => ({
    effort,
    signal,
    onProgress: ({ fraction }: { fraction: number }) => onProgress(from + (to - from) * fraction),
  });
  const words = wordsFor(panels, (await api.describe(asked.target)).dimension);
  // A race of their own keeps the verdict to the samplers at their best. The second race repeats
  // only the pilot run, which is a few percent of the work.
  const best = await api.race({ ...asked, samplers: words, ...stage(0, SEARCHED) });
  const course = { ...asked, seed: best.seed };
  const others = panels.filter(
    ({ options }) => !best.rows.some((row) => isSameSampler(row.options, options)),
  );
  const samplers = others.map(({ options }, index) => ({
    name: `panel ${index + 1}`,
    options: options as FixedSampler["options"],
  }));
  const shown =
    samplers.length > 0
      ? (await api.race({ ...course, samplers, ...stage(SEARCHED, 1) })).rows
      : [];
  const entries = [
    ...shown.map((row, index) => ({ ...row, word: wordOf(others[index]), isBest: false })),
    ...best.rows.map((row, index) => ({ ...row, word: words[index], isBest: true })),
  ].sort((a, b) => words.indexOf(a.word) - words.indexOf(b.word));
  return { course, entries, verdict: best.verdict, searched: best.searched };
}
