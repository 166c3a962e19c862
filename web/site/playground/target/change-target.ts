// What becomes of the other attributes when the density changes.

import { api, type FormulaTarget } from "../../api.js";
import { declareAside } from "../aside.js";
import { type Attributes, omit, PORTABLE, pick, TARGET_ATTRIBUTES } from "../figure-state.js";
import { withFittingRivals } from "../sampler/choices.js";
import type { Playground } from "../store.js";

/** These name the coordinates, or give a number for each. */
const OF_COORDINATES = "position momentum mass preconditioner coordinates x-range y-range".split(
  " ",
);
const COORDINATES_NEEDED: Record<string, number> = { landscape: 2, particle: 3 };

/** Another density, at its own suggested settings. It may have too few coordinates for 3-D. */
export function withTarget(now: Attributes, target: Attributes): Attributes {
  const keepsView = now.view !== "particle" && now.view !== "fit";
  const kept = pick(now, [...PORTABLE, "algorithm", ...(keepsView ? ["view"] : [])]);
  return withFittingRivals({ ...kept, ...target });
}

/** The attributes that a density with `count` other coordinates has no place for. */
function tiedToCoordinates(attributes: Attributes, count: number): string[] {
  // One number is a strength in any plane, where a matrix or a formula is made for its coordinates.
  const suitsAny = (text = "0") =>
    Number(text) === 0 || (count > 1 && /^(auto|[-+.\de]+)$/.test(text));
  const blocks = ["field", "e-block"].filter((name) => !suitsAny(attributes[name]));
  return [...OF_COORDINATES, ...blocks];
}

async function canStartAt(target: FormulaTarget, position: string): Promise<boolean> {
  const point = position.match(/[^\s,;[\]]+/g)?.map(Number) ?? [];
  return api.evaluate(target, point).then(
    ({ logDensity }) => Number.isFinite(logDensity),
    () => false,
  );
}

const namesOf = async (target: unknown) => (await api.describe(target as FormulaTarget)).names;

/** Writes the attributes to the state, with whatever else belongs to the density. */
type Write = (attributes: Attributes) => void;

/**
 * Edits of a formula, a model or its data keep the user's settings. Half-typed text often has other
 * coordinates, so the settings that it cannot take wait until their coordinates are back.
 */
export function declareEdits(page: Playground) {
  /** Its `variables` are the coordinates that the others wait for. */
  const aside = declareAside(page, "edit", ["target"]);
  /** A view that waits for enough coordinates, whatever their names. */
  const cramped = declareAside(page, "room", ["target", "view"]);

  function writeWithRoom(attributes: Attributes, count: number, write: Write): void {
    const wanted = { ...cramped.get(), ...attributes };
    const unshown = count < (COORDINATES_NEEDED[wanted.view] ?? 1) ? ["view"] : [];
    write(omit(wanted, unshown));
    cramped.put(pick(wanted, unshown));
  }

  /** The coordinates of the attributes or, while those have a fault, of the last good density. */
  function namesOnShow(): Promise<readonly string[] | undefined> {
    const { formula, variables, constants, data, parse, settings } = page.figure;
    return namesOf({ formula, variables, constants, data, parse })
      .catch(() => namesOf(settings?.target))
      .catch(() => undefined);
  }

  return {
    /** Drops what waited for an earlier density. */
    forget(): void {
      aside.put({});
      cramped.put({});
    },

    /** The first formula that is typed, which has `count` coordinates. */
    begin(text: Attributes, count: number): void {
      const attributes = {
        ...withTarget(page.attributes, text),
        ...pick(page.attributes, ["speed"]),
      };
      this.forget();
      writeWithRoom(attributes, count, (all) => page.setAttributes(all));
    },

    /** `text` is `target` as attributes. Gives the change, to be made if it is still wanted. */
    async prepare(
      target: FormulaTarget,
      text: Attributes,
      write: Write = (all) => page.setAttributes(all),
    ): Promise<() => void> {
      const [shown, given] = [await namesOnShow(), await namesOf(target).catch(() => undefined)];
      // Data with a fault reach the figure too, and displace nothing.
      const names = given ?? shown ?? [];
      const before = shown ?? names;
      const { variables: theirs, ...waiting } = aside.get();
      const isBack = theirs === names.join(" ");
      const tied =
        before.join() === names.join() ? [] : tiedToCoordinates(page.attributes, names.length);
      const { position } = { ...omit(page.attributes, tied), ...(isBack && waiting) };
      const isStranded = given && position !== undefined && !(await canStartAt(target, position));

      return () => {
        const displaced = pick(page.attributes, tied);
        const kept = {
          ...omit(page.attributes, [...TARGET_ATTRIBUTES, ...tied, "sliders"]),
          ...(isBack && waiting),
        };
        writeWithRoom(
          { ...omit(kept, isStranded ? ["position"] : []), ...text },
          names.length,
          write,
        );
        if (Object.keys(displaced).length > 0 && (isBack || theirs === undefined)) {
          aside.put({ ...displaced, variables: before.join(" ") });
        } else if (isBack) aside.put({});
        if (isStranded) page.report("The density is 0 at your start, so the figure chose another.");
      };
    },
  };
}
