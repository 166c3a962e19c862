// Who runs in the playground's race, and how a row becomes a figure or a line of CSV.
import { expect, test } from "vitest";
import { settingsText } from "../../web/experiments/race-words.ts";
import {
  attributesToWatch,
  type Entry,
  isSameSampler,
  toCsv,
  wordsFor,
} from "../../web/site/playground/analysis/race/entries.ts";

test.each([
  [["hmc", "magnetic", "magnetic"], 2, ["hmc", "magnetic"]],
  [["hmc", "tempered-magnetic"], 2, ["hmc", "tempered"]],
  [["gibbs"], 2, ["gibbs", "hmc", "magnetic", "nuts"]],
  [["magnetic", "magnetic"], 3, ["magnetic", "hmc", "nuts"]],
  [["hmc"], 1, ["hmc", "nuts"]],
] as const)("%j on screen, with %i coordinates, race as %j", (shown, dimension, words) => {
  expect(
    wordsFor(
      shown.map((sampler) => ({ sampler })),
      dimension,
    ),
  ).toEqual(words);
});

test("a default that is written out makes no other sampler", () => {
  const plain = { stepSize: 0.5, steps: 3 };
  expect(
    isSameSampler(plain, { ...plain, algorithm: "hmc", field: 0, jitter: 0, tempering: 1 }),
  ).toBe(true);
  for (const change of [
    { jitter: 0.1 },
    { persistence: 0.5 },
    { eBlock: 1 },
    { steps: undefined },
  ]) {
    expect(isSameSampler(plain, { ...plain, ...change })).toBe(false);
  }
});

test("watching keeps the target and the mass, and nothing of the last sampler", () => {
  const kept = { formula: "-x^2 - y^2", mass: "1 2", seed: "3" };
  const now = {
    ...kept,
    view: "trajectory",
    compare: "",
    field: "2",
    "e-block": "1",
    tempering: "9",
  };
  expect(attributesToWatch(now, { stepSize: 0.7 })).toEqual({
    ...{ ...kept, view: "chain", "step-size": "0.7", steps: "nuts", field: "0", jitter: "0" },
  });
  expect(attributesToWatch(now, { algorithm: "gibbs", stepSize: 2 })).toEqual({
    ...{ ...kept, view: "chain", algorithm: "gibbs", "step-size": "2" },
  });
});

test("the CSV keeps text as text, and the settings read as the figure's do", () => {
  const options = { stepSize: 0.5, field: { formula: "1 + x" }, jitter: 0.2 };
  const entry: Entry = {
    ...{ word: "magnetic", isBest: false, options, efficiency: 12.5, standardError: 0.25 },
    divergent: 0,
  };
  expect(toCsv([entry], { target: "-x^2" }).split("\n")).toEqual([
    "sampler,setting,efficiency,standardError,stepSize,steps,jitter,field,tempering,eBlock,persistence," +
      "maxDepth,adaptiveSteps,biased,divergent,target",
    'magnetic,on screen,12.5,0.25,0.5,,0.2,"{""formula"":""1 + x""}",,,,,,,0, -x^2',
    "",
  ]);
  expect(settingsText(options).replaceAll("\u00a0", " ")).toBe(
    "ε = 0.5, No-U-Turn, G varies, jitter 0.2",
  );
});
