// The public surface, frozen. A name may be added, here and in docs/. Removing one breaks users.
import fs from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { fromRoot, readJson } from "../../wasm/toolchain/files.mjs";
import * as api from "../../web/api/index.ts";
import { defineElement } from "../../web/element/element.ts";
import { COLORS } from "../../web/element/page-theme.ts";
import { encodeLink } from "../../web/site/playground/link/codec.ts";
import { VALUE_NAMES } from "../../web/site/playground/models/work.ts";
import { FENCED_BLOCK, readPage } from "../markdown.ts";

type Names = () => Iterable<string> | Promise<Iterable<string>>;

/** Holds the real names to the frozen ones, and looks for each in the code spans of a page. */
function freeze(title: string, page: string, frozen: string, real: Names): void {
  const names = frozen.trim().split(/\s+/).sort();
  test(title, async () => {
    expect([...new Set(await real())].sort()).toEqual(names);
    const spans = readPage(`docs/${page}`)
      .replace(FENCED_BLOCK, "")
      .match(/``.+?``|`[^`]+`/g);
    const isDocumented = (name: string) =>
      new RegExp(`(?<![\\w-])${name.replaceAll(".", "\\.")}(?![\\w-])`).test(String(spans));
    expect(
      names.filter((name) => !isDocumented(name)),
      `missing from ${page}`,
    ).toEqual([]);
  });
}

const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, hit]) => hit);

function sourcesIn(folder: string): string {
  return fs
    .readdirSync(fromRoot(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readPage(`${folder}/${name}`))
    .join("\n");
}

/** The strings of a union type. */
const unionOf = (folder: string, type: string) =>
  found(found(sourcesIn(folder), new RegExp(`type ${type} =([^;]*);`, "g"))[0], /"(.*?)"/g);

/** The types that a module exports, following `export type *`. */
function typesOf(folder: string, module = "index"): string[] {
  const source = readPage(`${folder}/${module}.ts`);
  return [
    ...found(source, /export type \{([^}]*)\}/g).flatMap((list) => found(list, /(\w+)/g)),
    ...found(source, /(?:export interface|export type|[{,]\s+type) (\w+)/g),
    ...found(source, /export type \* from "\.\/(.*)\.js"/g).flatMap((to) => typesOf(folder, to)),
  ];
}

/** An object's own members and those of its class. */
function membersOf(value: object): string[] {
  const inherited = value.constructor === Object ? {} : Object.getPrototypeOf(value);
  const names = [...Object.keys(value), ...Object.getOwnPropertyNames(inherited)];
  return names.filter((name) => name !== "constructor");
}

/** The options that a function offers when it is given one that is like none of them. */
const optionsOf = (call: (options: never) => unknown) => async () => {
  try {
    await call({ qqqqqqqqqqqq: 1 } as never);
  } catch (error) {
    return found(String(error), /Use one of (.*)\.$/g).flatMap((list) => list.split(", "));
  }
  return [];
};

const DYNAMICS = "field eBlock mass preconditioner stepSize steps";
const KERNEL = `${DYNAMICS} maxDepth adaptiveSteps jitter algorithm persistence tempering`;
const SAMPLER = `target ${KERNEL} chains warmup metric targetAcceptance rescale init seed signal`;
const STATISTICS = `logDensity energy energyError acceptance stepSize steps treeDepth fieldSign
  accepted divergent`;
const SUMMARY = "mean sd q5 q50 q95 mcseMean essBulk essTail rhat";

const run = { target: "gaussian", stepSize: 0.1, steps: 2 } as const;
const position = [0, 1];
const fit = await api.sample({ ...run, draws: 10, seed: 1 });
const sampler = await api.createSampler({ ...run, seed: 1 });

describe("the API's", () => {
  const has = (title: string, frozen: string, real: Names) => freeze(title, "api.md", frozen, real);
  const gives = (title: string, frozen: string, make: () => object) =>
    has(title, frozen, async () => membersOf(await make()));
  const targetOptions = (target: object) =>
    optionsOf((odd: object) => api.describe({ ...target, ...odd } as never));

  has(
    "exports",
    `sample createSampler trajectory proposals proposalDensity evaluate describe isModel parseData describeData
    solveFitzHughNagumo diagnose race compile
    autocorrelation leastEss mmd targets MhmcError`,
    () => Object.keys(api),
  );
  has(
    "types",
    `SampleOptions SamplerOptions KernelOptions StepOptions TrajectoryOptions ProposalOptions
    DynamicsOptions TargetOption TargetName BuiltInTarget FormulaTarget CallbackTarget Bounds
    Column Readings FieldOption ConstantField Metric Vector Matrix DrawLists Fit FitJson Settings SummaryRow
    DrawStatistics Tuning Progress Sampler Transition ChainDraws Trajectory Proposals Evaluation
    TargetDescription TargetInfo Moments Diagnostics Warning WarningCode ErrorCode Algorithm
    JumpOptions StopReason Data Derived Predicted LeastEss ParseOptions DataDescription LineRange
    CustomSampler ChainState TransitionTools Move CompiledTarget RaceOptions RaceResult RaceRow FixedSampler SamplerName ProposalDensity ProposalDensityOptions`,
    () => typesOf("web/api"),
  );
  freeze(
    "options of race",
    "race.md",
    "target samplers effort metric mass preconditioner init seed workers signal onProgress",
    optionsOf(api.race),
  );
  has(
    "options of sample",
    `${SAMPLER} draws thin keepDraws workers onProgress`,
    optionsOf(api.sample),
  );
  has("options of createSampler", SAMPLER, optionsOf(api.createSampler));
  has("options of set", KERNEL, optionsOf(sampler.set));
  has("options of step", "subdivisions", optionsOf(sampler.step));
  has(
    "options of trajectory",
    `target ${DYNAMICS} position momentum sign subdivisions tempering`,
    optionsOf(api.trajectory),
  );
  has(
    "options of proposals",
    `target ${DYNAMICS} position count seed sign signal algorithm tempering`,
    optionsOf(api.proposals),
  );
  has(
    "options of proposalDensity",
    `target ${DYNAMICS} position count seed sign signal algorithm tempering xRange yRange size
    coordinates`,
    optionsOf(api.proposalDensity),
  );
  has(
    "forms of field",
    "planes vector formula",
    optionsOf((field) => api.sample({ ...run, field })),
  );
  has(
    "built-in targets",
    "gaussian anisotropic multiscale-2d multiscale-10d mixture banana funnel fitzhugh-nagumo",
    () => Object.keys(api.targets),
  );
  has(
    "options of built-in targets",
    "name dimension variances mean variance curvature data noise observe",
    async () => {
      const lists = Object.keys(api.targets).map((name) => targetOptions({ name })());
      return (await Promise.all(lists)).flat();
    },
  );
  freeze(
    "keys of a formula",
    "formulas.md",
    "formula variables constants data parse prior lower upper",
    targetOptions({ formula: "-x^2" }),
  );
  has(
    "keys of a callback target",
    "dimension names logDensity gradient checkGradient lower upper",
    targetOptions({ dimension: 1, logDensity: () => 0 }),
  );
  gives(
    "Fit",
    `names draws summary statistics acceptanceRate divergences gradientEvaluations failedSolves
    tuning settings warnings toCsv toStanCsv toJSON densityEvaluations derive predict quantile`,
    () => fit,
  );
  gives(
    "Fit as JSON",
    `names settings acceptanceRate divergences failedSolves gradientEvaluations warnings summary
    draws densityEvaluations`,
    () => fit.toJSON(),
  );
  gives("summary", `name ${SUMMARY}`, () => fit.summary()[0]);
  gives("statistics", STATISTICS, () => fit.statistics());
  gives("tuning", "stepSize preconditioner", () => fit.tuning());
  gives("Sampler", "step run set tuning names seed field warnings dispose", () => sampler);
  gives("draws of run", `positions ${STATISTICS}`, () => sampler.run(1)[0]);
  gives(
    "transition",
    `start momentum path momenta energies arc startIndex proposalIndex proposal position accepted
    divergent acceptance energyError logDensity energy fieldSign steps treeDepth stepSize`,
    () => sampler.step()[0],
  );
  gives("trajectory", "positions momenta energies arc divergent", () =>
    api.trajectory({ ...run, position, momentum: position }),
  );
  gives("proposals", "positions acceptance divergent seed", () =>
    api.proposals({ ...run, position, count: 2 }),
  );
  gives("proposal density", "density rejected acceptance divergent smoothed seed", () =>
    api.proposalDensity({ ...run, position, xRange: [0, 1], yRange: [0, 1], size: [1, 1] }),
  );
  gives("evaluation", "logDensity gradient", () => api.evaluate("banana", position));
  gives("description", "dimension names constants fieldPattern moments data warnings", () =>
    api.describe("fitzhugh-nagumo"),
  );
  freeze(
    "options of parseData",
    "models.md",
    "separator decimal skip missing",
    optionsOf((odd: object) => api.parseData("y\n1", odd)),
  );
  freeze(
    "description of data",
    "models.md",
    "columns codes advice strays separator decimal missing lines warnings",
    async () => membersOf(await api.describeData("y\n1")),
  );
  const model = { formula: "y ~ normal(m, 1); m ~ flat()", data: { y: 1 } };
  gives(
    "description of a model",
    "dimension names constants fieldPattern moments warnings lower upper observations",
    () => api.describe(model),
  );
  gives("observation", "distribution texts predictors", async () =>
    Object((await api.describe(model)).observations?.[0]),
  );
  gives("derived draws", "names draws quantile summary warnings toJSON", async () =>
    (await api.sample({ ...run, target: model, draws: 10 })).derive("m"),
  );
  gives("predicted draws", "names draws quantile summary warnings toJSON seed", async () =>
    (await api.sample({ ...run, target: model, draws: 10 })).predict(),
  );
  gives("ODE curves", "t V R", () => api.solveFitzHughNagumo([0.2, 0.2, 3], [0, 1]));
  gives(
    "entry in targets",
    "name title description dimension names settings",
    () => api.targets.banana,
  );
  freeze("diagnostics", "diagnostics.md", `${SUMMARY} essRaw warnings`, async () =>
    membersOf(await api.diagnose(fit.draws("x"))),
  );
  freeze(
    "options of autocorrelation",
    "diagnostics.md",
    "maxLag",
    optionsOf((options) => api.autocorrelation(fit.draws("x"), options)),
  );
  has(
    "error codes",
    `invalid-option unknown-option unknown-target limit-exceeded invalid-formula invalid-callback
    wrong-gradient no-finite-point improper-density draws-not-kept disposed engine-unavailable
    internal`,
    () => unionOf("web/engine", "ErrorCode"),
  );
  has("an error's fields", "name code option subject suggestion reason place", async () =>
    Object.keys(await api.describe({ formula: "sqr(x)" }).catch((error) => error)),
  );
  const warningCodes = () =>
    ["RunWarningCode", "WarningCode"].flatMap((type) => unionOf("web/api", type));
  has(
    "warning codes",
    `improper-density stuck-chain failed-solves divergences high-rhat low-ess depth-limit
    finite-differences unused-part suspect-comment array-as-number transposed-draws
    failed-warmup minor-mode short-warmup unused-data hard-wall suspect-statement
    skipped-lines suspect-row suspect-column similar-labels unused-option unseen-label overflow
    fitted-summary no-band`,
    warningCodes,
  );
});

/** The class that a browser would be given. */
function elementClass(): { observedAttributes: string[]; prototype: object } {
  const define = vi.fn();
  vi.stubGlobal("HTMLElement", class {});
  vi.stubGlobal("customElements", { get: () => undefined, define });
  defineElement();
  vi.unstubAllGlobals();
  expect(define).toHaveBeenCalledExactlyOnceWith("magnetic-hmc", expect.anything());
  return define.mock.calls[0][1];
}

describe("the element's", () => {
  const has = (title: string, frozen: string, real: Names) =>
    freeze(title, "element.md", frozen, real);
  const source = sourcesIn("web/element");
  const ATTRIBUTES = `target formula variables constants data parse lower upper field e-block step-size steps
    max-depth adaptive-steps jitter mass preconditioner seed position momentum count sign marks view compare coordinates
    x-range y-range camera zoomable controls hide paused speed theme alt algorithm persistence tempering
    sliders src prior`;
  const properties = ATTRIBUTES.replace(/-(.)/g, (_, letter) => letter.toUpperCase()).split(/\s+/);
  const members = () => Object.getOwnPropertyNames(elementClass().prototype);

  has("attributes", ATTRIBUTES, () => elementClass().observedAttributes);
  test("property for each attribute", () => {
    expect(members()).toEqual(expect.arrayContaining(properties));
  });
  has(
    "other properties, and methods",
    "ready settings value warnings play pause step reset finish reverse snapshot toSvg toPng captureStream",
    () =>
      members().filter(
        (name) => !properties.includes(name) && !/^constructor|Callback$/.test(name),
      ),
  );
  has("events", "ready draw restart reset input change play pause warning error", () =>
    found(source, /^ {2}(\w+): CustomEvent</gm),
  );
  has("views", "chain trajectory proposals particle landscape density fit", () =>
    unionOf("web/element", "ViewName"),
  );
  has(
    "controls",
    "play step leapfrog reset reverse field step-size steps count speed sign tempering persistence",
    () => unionOf("web/element", "ControlName"),
  );
  has("words of hide", "heading legend verdict marginals handles energy glyphs chain", () =>
    unionOf("web/element", "PartName"),
  );
  has(
    "parts",
    "frame plot canvas message notice controls buttons button slider constant choices choice",
    () => found(source, /(?:\bpart: |new Slider\()["`]([\w-]+)/g),
  );
  has("members of a snapshot's band", "probability of at low high", () =>
    found(found(source, /\bband:\s+\| \{([^}]*)\}/g)[0], /(\w+):/g),
  );
  has(
    "CSS variables",
    "hmc magnetic divergent spark ground density ink muted rule page font random-walk mala gibbs nuts tempered tempered-magnetic custom".replace(
      /[\w-]+/g,
      "--mhmc-$&",
    ),
    () => [...COLORS.map((name) => `--mhmc-${name}`), ...found(source, /(--mhmc-\w+)/g)],
  );
  has(
    "types",
    `MagneticHmcElement FigureOptions FigureSettings FigureSnapshot FigureValue FigureEventMap ViewName
    ControlName PartName SamplerName`,
    () => typesOf("web/element"),
  );
});

describe("a link's", () => {
  freeze("keys, beside the attributes", "links.md", "v begin auto.seed page.scheme end", () => {
    const link = encodeLink({ attributes: {}, auto: { seed: "1" }, page: { scheme: "dark" } });
    return new URLSearchParams(link.slice(1)).keys();
  });
  freeze(
    "values of the page",
    "links.md",
    "scene open scheme typed declarations field coordinate map effort model unlinked parse file source fingerprint edits draft",
    // A personal value is in no link.
    () => [
      ...found(sourcesIn("web/site"), /page\.value\("(\w+)"(?!, \{ isPersonal)/g),
      ...VALUE_NAMES,
    ],
  );
});

describe("the package's", () => {
  const { name, exports, scripts } = readJson(fromRoot("package.json"));
  freeze(
    "paths",
    "api.md",
    `magnetic-hmc magnetic-hmc/element magnetic-hmc/dist/magnetic-hmc.js
    magnetic-hmc/dist/embed.html magnetic-hmc/package.json`,
    () => Object.keys(exports).map((path) => name + path.slice(1)),
  );
  freeze(
    "commands",
    "development.md",
    "start test build build:engine build:site format fuzz picture reproduce bench",
    () => Object.keys(scripts).filter((script) => !["prepack", "postprepare"].includes(script)),
  );
  freeze(
    "C++ headers",
    "cpp.md",
    `mhmc sampler draws target targets formula adapters field varying_field field_search
    preconditioner matrix starting_point trajectory proposals diagnostics running_moments error
    lanes lane_math points random integrator planar_step data proposal_outline phase settings run_length`.replace(
      /\w+/g,
      "$&.hpp",
    ),
    () => fs.readdirSync(fromRoot("core/include/mhmc")),
  );
});
