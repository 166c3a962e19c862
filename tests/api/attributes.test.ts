// The element's attribute readers, on text as people and frameworks write it.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MhmcError } from "../../web/api/index.ts";
import {
  ATTRIBUTES,
  attributeOf,
  controlsOf,
  KEYS,
  type Key,
  misspelling,
  type Options,
  readOption,
  readOptions,
  targetOf,
} from "../../web/element/attributes.ts";
import { checkSliders } from "../../web/element/constant-sliders.ts";
import { checkLineup, type Entry, isHmc, lineupOf } from "../../web/element/lineup.ts";
import { write } from "../../web/element/readers.ts";
import { valuesBetween } from "../../web/element/slider.ts";
import { panelsFor } from "../../web/element/tuning.ts";

const SEEDED = { seed: 1, numRuns: 300 };
// Text has no negative zero.
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
const vector = fc.array(finite, { minLength: 2, maxLength: 5 });
const name = fc.stringMatching(/^[a-z][a-z0-9]{0,5}$/);

test.each<[Key, unknown, unknown]>([
  ["field", " 0.3 ", 0.3],
  ["field", "“0.3”", 0.3],
  ["field", "−.5", -0.5],
  ["field", "0\u00a00.5, 1", [0, 0.5, 1]],
  ["field", "0,0.5,1", [0, 0.5, 1]],
  ["field", "{“vector”: [0, 0, –1]}", { vector: [0, 0, -1] }],
  ["field", "Auto", "auto"],
  ["field", "0 AUTO 1e-1", [0, "auto", 0.1]],
  ["field", "0.5 * x", { formula: "0.5 * x" }],
  ["field", "X", { formula: "X" }],
  ["eBlock", "−0.3", -0.3],
  ["eBlock", '{"vector": [0, 0, 1]}', { vector: [0, 0, 1] }],
  ["field", "", undefined],
  ["target", "”Banana”", "banana"],
  ["target", "FitzHugh–Nagumo", "fitzhugh-nagumo"],
  ["target", "{'name': 'Gaussian', 'dimension': 3}", { name: "gaussian", dimension: 3 }],
  ["constants", "a = 1, b=-2e1; θ: .5", { a: 1, b: -20, θ: 0.5 }],
  ["sliders", "a = −1 : 9, θ=.1:2:0.1", { a: [-1, 9], θ: [0.1, 2, 0.1] }],
  ["sliders", '{"a": [1, 9]}', { a: [1, 9] }],
  ["lower", "0 -inf", [0, -Infinity]],
  ["upper", "[1, null]", [1, Infinity]],
  ["position", "1,2", [1, 2]],
  ["position", Float64Array.of(1, 2), [1, 2]],
  ["steps", "NUTS", "nuts"],
  ["steps", "5, 20 nuts", [5, 20, "nuts"]],
  ["stepSize", "[0.1]", 0.1],
  ["stepSize", Float64Array.of(0.1, 0.2), [0.1, 0.2]],
  ["count", "2e4", 20_000],
  ["compare", "", true],
  ["compare", "compare", true],
  ["compare", "False", false],
  ["compare", "Random-Walk, nuts", ["random-walk", "nuts"]],
  ["controls", "Play, step-size", ["play", "step-size"]],
  ["controls", "false", ["none"]],
  ["sign", "−1", -1],
  ["alt", "“Quoted” <b>", "“Quoted” <b>"],
])("%s=%j reads as %j", (key, given, value) => {
  expect(readOption(key, given)).toEqual(value);
});

test.each<[Key, unknown, RegExp]>([
  ["field", "0,3", /point, as in 0\.3/],
  ["field", "0 0,5 1", /point, as in 0\.5/],
  ["field", "“0", /Curly quotes/],
  ["field", "[[0, 1]", /not valid JSON/],
  ["eBlock", "auto", /Give a number/],
  ["field", "[]", /at least one/],
  ["stepSize", "0x10", /step-size is "0x10"/],
  ["stepSize", Number.NaN, /step-size is NaN/],
  ["stepSize", "0", /above 0/],
  ["mass", "random", /one number for each coordinate/],
  ["preconditioner", "auto", /one number for each coordinate/],
  ["constants", `${"a".repeat(300)}=b`, /^.{1,200}$/],
  ["steps", "2.5", /whole number/],
  ["steps", "1,500", /digits alone/],
  ["stepSize", "0,1 0,2", /point, as in 0\.1/],
  ["count", "20,000", /digits alone/],
  ["constants", "a=0,5", /constant a is "0,5"/],
  ["constants", "a b", /a=1 b=2/],
  ["sliders", "a", /"a=1:9 s=0.1:2"/],
  ["sliders", "a=1-9", /slider a is "1-9". Give its two ends/],
  ["sliders", "a=9:1", /lower end first/],
  ["sliders", "a=0:inf", /finite/],
  ["sliders", "a=0,5:2", /point, as in 0\.5/],
  ["sliders", "a=0:0.1:2", /last number is the step/],
  ["sliders", "a=1:2 a=3:4", /each name once/],
  ["xRange", "3 -3", /lower first/],
  ["xRange", "1 1.0000000000001", /clearly apart/],
  ["camera", "30", /two angles in degrees/],
  ["camera", "30 95", /a height from 3 to 80/],
  ["view", "proposal", /Did you mean "proposals"/],
  ["controls", "play stepsize", /Did you mean "step-size"/],
  ["compare", "nut", /"nuts"/],
  ["paused", [{ toString: false }], /paused is a list of 1/],
  ["sign", Object.create(null), /sign is an object/],
  ["controls", { toString: 0 }, /controls is an object/],
])("%s=%j is refused", (key, given, message) => {
  expect(() => readOption(key, given)).toThrow(message);
});

test("anything at all gives a value or an error that names a cause, and never NaN", () => {
  const typed = fc.string({ unit: fc.constantFrom(...'01.,-e []{}":=“”anul') });
  const given = fc.oneof(typed, fc.string({ unit: "binary" }), fc.jsonValue());
  const property = fc.property(fc.constantFrom(...KEYS), given, (key, raw) => {
    const { options, error } = readOptions(new Map([[key, raw]]));
    if (error) expect(error).toBeInstanceOf(MhmcError);
    else expect([options[key]].flat()).not.toContain(Number.NaN);
  });
  fc.assert(property, { ...SEEDED, numRuns: 5000 });
});

test.each<[Key, fc.Arbitrary<unknown>]>([
  ["field", fc.oneof(finite, vector, fc.array(vector, { minLength: 1 }), fc.record({ vector }))],
  ["position", vector],
  ["lower", fc.array(fc.oneof(finite, fc.constant(-Infinity)), { minLength: 1 })],
  ["constants", fc.dictionary(name, finite)],
  ["coordinates", fc.array(fc.oneof(name, fc.constant("log, scale")), { minLength: 1 })],
  ["target", fc.record({ formula: fc.string(), lower: fc.constant([0, -Infinity]) })],
])("the attribute that the property %s writes reads back the same", (key, values) => {
  const property = fc.property(values, (value) => {
    expect(readOption(key, write(value))).toEqual(value);
  });
  fc.assert(property, SEEDED);
});

test("a near miss is named, and the page's own attributes pass", () => {
  expect(misspelling("stepsize")?.message).toContain('"step-size"');
  expect(misspelling("epsilon")?.message).toContain('"step-size"');
  const others = `id class style slot part title lang dir hidden role name width height align inert
    is key ref tabindex loading markdown data-seed aria-label onplay _ngcontent-c1 v-cloak x-data`;
  expect([...others.split(/\s+/), ...ATTRIBUTES].filter(misspelling)).toEqual([]);
});

test("a list of fields gives panels, a matrix gives one, and compare adds HMC once", () => {
  const matrix = [Float64Array.of(0, 1), Float64Array.of(-1, 0)];
  const fieldsOf = (...given: Parameters<typeof lineupOf>) =>
    lineupOf(...given).map(({ field }) => field);
  expect(fieldsOf({}, 0.3)).toEqual([0.3]);
  expect(fieldsOf({ field: matrix, compare: true }, 0.3)).toEqual([0, matrix]);
  expect(fieldsOf({ field: [matrix, 2] }, 0.3)).toEqual([matrix, 2]);
  expect(fieldsOf({ field: [0, 1], compare: true }, 0.3)).toEqual([0, 1]);
  expect(fieldsOf({ field: 0, compare: true }, 0.3)).toEqual([0, 0]);
});

test.each<[Options, (keyof Entry)[]]>([
  [{ persistence: 0.8 }, ["field"]],
  [{ tempering: 10, eBlock: 0.2 }, ["field"]],
  [{ steps: "nuts", adaptiveSteps: true }, ["field"]],
  [{ field: [0, 1], tempering: 10 }, ["field"]],
  [{ field: 0, eBlock: 0.2, persistence: 0.8 }, ["eBlock"]],
  [{ field: 0, tempering: 10, persistence: 0.8 }, ["tempering"]],
  [{ field: 0, persistence: 0.8 }, ["persistence"]],
  [{ field: 0, steps: "nuts", adaptiveSteps: true }, ["adaptiveSteps"]],
  [{ compare: ["hmc"], persistence: 0.8 }, ["field"]],
  [{ compare: ["magnetic"], persistence: 0.8 }, ["persistence"]],
  [{ compare: ["tempered"], tempering: 10, persistence: 0.8 }, ["field"]],
  [{ compare: ["nuts"], steps: "nuts", adaptiveSteps: true }, ["field"]],
])("the panels of %j differ only in %j", (options, expected) => {
  const [rival, { own, ...entry }] = lineupOf({ compare: true, ...options }, 0.3);
  const keys = Object.keys({ ...rival, ...entry }) as (keyof Entry)[];
  expect(keys.filter((key) => key !== "own" && rival[key] !== entry[key])).toEqual(expected);
});

test.each<[Options, string[]]>([
  [{ compare: ["random-walk", "nuts"], field: 0 }, ["ε = 2", "ε = 0.5", "ε = 0.5, L = 4"]],
  [{ compare: ["mala"], field: 0, stepSize: 0.5, steps: 4 }, ["ε = 2", "ε = 0.5, L = 4"]],
  [{ compare: ["mala"], field: 0, stepSize: 0.1 }, ["ε = 2", "not tuned, ε = 0.1, L = 20"]],
  [{ compare: ["mala"], field: 0, steps: 9 }, ["ε = 2", "not tuned, ε = 0.5, L = 9"]],
  [{ compare: ["mala"] }, ["ε = 2", "g = 0.3, not tuned, ε = 0.5, L = 4"]],
  [{ compare: true, algorithm: "mala", stepSize: 1 }, ["ε = 0.5, L = 4", "not tuned, ε = 1"]],
  [{ compare: ["hmc"], field: 0, steps: "nuts" }, ["ε = 0.5, L = 4", "ε = 0.5"]],
  [{ algorithm: "mala", stepSize: 1 }, ["ε = 1"]],
  [{ compare: true }, ["", "g = 0.3"]],
  [{ compare: true, steps: [5, 9] }, ["L = 5", "L = 9", "g = 0.3, L = 5", "g = 0.3, L = 9"]],
  [{ field: [0, 1], stepSize: [0.2, 0.1] }, ["ε = 0.2", "g = 1, ε = 0.1"]],
  [{ field: 0, stepSize: [0.2, 0.1], steps: [5, 10] }, ["ε = 0.2, L = 5", "ε = 0.1, L = 10"]],
  [
    { compare: true, algorithm: "mala", stepSize: [1, 2] },
    ["ε = 0.5, L = 4", "not tuned, ε = 1", "ε = 2"],
  ],
])("the panels of %j are tuned alike, or say that they are not", (options, labels) => {
  const found = (entry: Entry) =>
    isHmc(entry) ? { stepSize: 0.5, steps: 4, jitter: 0.3 } : { stepSize: 2 };
  const tuning = new Map(
    lineupOf(options, 0.3).map((entry) => [entry, entry.tuned ? found(entry) : undefined]),
  );
  const panels = panelsFor(tuning, { stepSize: 0.2, steps: 40 }, 0);
  expect(panels.map(({ label }) => label)).toEqual(labels);
});

test("lists of unequal length are refused, as is one that no panel takes", () => {
  expect(() => checkLineup({ field: [0, 1], steps: [5, 10, 20] })).toThrow(
    "field lists 2 values, and steps lists 3",
  );
  expect(() => checkLineup({ algorithm: "mala", steps: [5, 10] })).toThrow("steps");
  expect(() => checkLineup({ algorithm: "mala", steps: [5, 10], compare: true })).not.toThrow();
});

test("a formula's parts make one target, and conflicts are refused", () => {
  const parts = { formula: "-a x^2 - y^2", constants: { a: 1 } };
  expect(targetOf({ ...parts, seed: 1 })).toEqual(parts);
  expect(() => targetOf({ ...parts, target: "banana" })).toThrow("Give only one");
  expect(() => targetOf({ lower: [0, 0] })).toThrow("lower belongs to a formula");
  expect(() => targetOf({ target: "banana", src: "a.csv" })).toThrow("src belongs to a formula");
  expect(() => targetOf({ sliders: { a: [1, 2] } })).toThrow("sliders belongs to a formula");
});

test("a slider needs a constant within its range, and offers its ends and round values", () => {
  const sliders = { scale: [1, 9] } as const;
  expect(() => checkSliders({ sliders }, { scael: 2 })).toThrow('Did you mean "scael"');
  expect(() => checkSliders({ sliders }, { scale: 10 })).toThrow("runs from 1 to 9");
  expect(() => checkSliders({ sliders }, { scale: 9 })).not.toThrow();
  expect(valuesBetween(-0.3, 0.35, 0.1)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.35]);
  expect(valuesBetween(0.15, 2).slice(0, 3)).toEqual([0.15, 0.16, 0.18]);
  expect(valuesBetween(0.01, 100)[60]).toBe(1);
});

test("controls that mean nothing to the view are left out", () => {
  expect(controlsOf({ controls: ["sign", "play", "reverse"] })).toEqual(["play"]);
  expect(controlsOf({ controls: ["field"], field: [0, 1] })).toEqual([]);
  expect(controlsOf({ controls: ["steps", "step-size"], steps: [5, 9] })).toEqual(["step-size"]);
  expect(controlsOf({ controls: ["none"] })).toEqual([]);
  expect(controlsOf({ view: "density", controls: ["all"] })).toEqual([]);
  expect(controlsOf({ view: "density", sliders: { a: [1, 2] } })).toEqual(["reset"]);
  const bare = { view: "fit", hide: ["chain"] } as const;
  expect(controlsOf(bare)).toEqual(["play", "step", "reset", "speed"]);
  expect(controlsOf({ ...bare, algorithm: "mala" })).toEqual(controlsOf(bare));
  expect(controlsOf({ ...bare, controls: ["field"] })).toEqual(["field"]);
  expect(controlsOf({ ...bare, view: "chain" })).toContain("field");
});

test("the reference lists every attribute", () => {
  const reference = fs.readFileSync(new URL("../../docs/element.md", import.meta.url), "utf8");
  const firstColumn = reference.match(/^\|[^|]+/gm)?.join();
  for (const key of KEYS) expect(firstColumn).toContain(`\`${attributeOf(key)}\``);
});
