// Default runs on generated targets. KNOWN_ANSWERS="count seed" runs more, or others.
import { expect, test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { knownAnswers } from "./known-answers.ts";

const [count, seed] = (process.env.KNOWN_ANSWERS ?? "100 1").split(" ").map(Number);

test("every default run is right, and few are warned of", { timeout: 2000 * count }, async () => {
  const wrong: string[] = [];
  const warned: string[] = [];
  for (const [index, { parts, target }] of knownAnswers(count, seed).entries()) {
    const fit = await sample({ target, seed: index, workers: 0 }).catch(() => undefined);
    // With an ESS of 400, a fifth of an sd is four standard errors.
    const right = fit?.summary().every(({ mean, sd }, i) => {
      const truth = parts[i];
      return Math.abs(mean - truth.mean) < 0.2 * truth.sd && Math.abs(sd / truth.sd - 1) < 0.2;
    });
    const codes = fit?.warnings.map(({ code }) => code).join() ?? "refused";
    const report = `${index} ${codes} ${JSON.stringify(target)}`;
    if (!right) wrong.push(report);
    else if (codes) warned.push(report);
  }
  expect(wrong).toEqual([]);
  expect(warned.length, warned.join("\n")).toBeLessThanOrEqual(count / 20);
});
