// Keeps the address in step with the figure, and follows links, reloads, Back and Forward.

import type { Figure } from "../../api.js";
import { faultOf } from "../figure-state.js";
import { decodeLink, encodeLink, type LinkState, listNames, type Values } from "./codec.js";
import {
  linkedAttributes,
  pinSuggested,
  readAttributes,
  readPins,
  repair,
  signature,
  writeAttributes,
} from "./figure.js";
import { isTypingFaulty, readTyping, writeTyping } from "./typing.js";

export interface PageState {
  read(): Values;
  /** Called after the attributes are set. The values come from a link, so any may be wrong. */
  write(values: Values): void;
  report(message: string): void;
}

/** Safari throws at more than 100 changes of address in 30 seconds. */
const WRITE_MILLISECONDS = 350;
const DRAFTS_KEY = "magnetic-hmc:drafts";
const DRAFTS_KEPT = 50;

/** The address lags a little, so each history entry's last state is noted as it is left. */
function readDrafts(): Map<string, LinkState> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(DRAFTS_KEY) ?? "[]"));
  } catch {
    return new Map();
  }
}

function keepDraft(entry: string, state: LinkState): void {
  const others = [...readDrafts()].filter(([each]) => each !== entry).slice(1 - DRAFTS_KEPT);
  try {
    sessionStorage.setItem(DRAFTS_KEY, JSON.stringify([...others, [entry, state]]));
  } catch {
    // Storage is refused or full. The address still holds all but the last moment.
  }
}

const newEntry = () => Math.random().toString(36).slice(2);

/**
 * Gives a function that saves the state. "push" makes a step for Back: call it straight after a
 * discrete choice, with no await between. "replace" is needed only when a page value changes, since
 * attributes are watched.
 */
export function syncWithUrl(figure: Figure, page: PageState) {
  let entry = newEntry();
  /** The element's own choices, and the attributes for which they hold. */
  let suggested = { values: {} as Values, signature: "" };
  /** The state as of the last change that was seen, which a push leaves behind. */
  let noted: LinkState | undefined;
  let isWriteDue = false;
  let justPushed = false;
  /** Rises with each link that is opened, so that work on an earlier one stops. */
  let visit = 0;
  let opening = false;

  const current = (): LinkState => ({
    attributes: readAttributes(figure),
    auto: suggested.signature === signature(figure) ? suggested.values : {},
    page: { ...page.read(), ...readTyping(figure) },
  });

  function writeAddress(method: "pushState" | "replaceState", state: LinkState): void {
    try {
      history[method]({ entry }, "", encodeLink(state));
    } catch {
      // The browser limits how often the address may change.
      note();
    }
  }

  function note(): void {
    noted = current();
    if (isWriteDue) return;
    isWriteDue = true;
    setTimeout(() => {
      isWriteDue = false;
      noted = current();
      writeAddress("replaceState", noted);
    }, WRITE_MILLISECONDS);
  }

  async function follow(): Promise<void> {
    note();
    const before = signature(figure);
    if (opening || (await faultOf(figure.ready)) || opening || signature(figure) !== before) return;
    suggested = { values: readPins(figure), signature: before };
    note();
  }

  function push(): void {
    if (justPushed) return;
    justPushed = true;
    queueMicrotask(() => {
      justPushed = false;
    });
    if (noted) {
      // Sound text is the very choice that is being made. Back must not make it again.
      if (!isTypingFaulty()) delete noted.page.typed;
      keepDraft(entry, noted);
      writeAddress("replaceState", noted);
    }
    entry = newEntry();
    writeAddress("pushState", current());
  }

  /** The reader's own entries come back as they were, faults and all. Links are repaired. */
  async function settle({ auto }: LinkState, isOwn: boolean, problems: string[]): Promise<void> {
    const thisVisit = visit;
    const mend = async () => {
      const found = isOwn ? [] : await repair(figure);
      problems.push(...found.filter((problem) => !problems.includes(problem)));
      if (found.length > 0 && visit === thisVisit) page.report(problems.join(" "));
    };
    await mend();
    const fault = await faultOf(figure.ready);
    if (visit !== thisVisit) return;
    if (!fault && suggested.signature === signature(figure)) {
      pinSuggested(figure, auto);
      await mend();
    }
    if (visit !== thisVisit) return;
    opening = false;
    await follow();
  }

  function open(): void {
    const own: string | undefined = history.state?.entry;
    const parting: LinkState | undefined = history.state?.parting;
    if (parting) history.replaceState({ entry: own }, "");
    const draft = parting ?? (own === undefined ? undefined : readDrafts().get(own));
    const isAnchor = document.getElementById(location.hash.slice(1)) !== null;
    const { state, problems } =
      draft || isAnchor
        ? { state: draft, problems: [] }
        : decodeLink(location.hash, linkedAttributes());
    entry = own ?? newEntry();
    visit++;
    opening = state !== undefined;
    if (state) {
      writeAttributes(figure, state.attributes);
      page.write(state.page);
      const taken = { ...page.read(), typed: "" };
      const refused = Object.keys(state.page).filter((name) => !Object.hasOwn(taken, name));
      if (refused.length > 0 && own === undefined) {
        problems.push(`The page could not use the link's ${listNames(new Set(refused))}.`);
      }
      // By then the formula box exists, and has followed the attributes.
      queueMicrotask(() => writeTyping(figure, state.page));
      suggested = { values: state.auto, signature: signature(figure) };
      void settle(state, own !== undefined, problems);
    }
    if (problems.length > 0) page.report(problems.join(" "));
    queueMicrotask(follow);
  }

  // The rest of the page follows the attributes first, so that its values agree with them.
  const changes = new MutationObserver(() => queueMicrotask(follow));
  changes.observe(figure, { attributeFilter: linkedAttributes() });
  // Large or dragged data change no attribute.
  figure.addEventListener("restart", () => figure.data && queueMicrotask(follow));
  document.addEventListener("input", () => queueMicrotask(note));
  addEventListener("pagehide", () => keepDraft(entry, current()));
  // On a file:// page, Chromium now and then loses session storage in a reload.
  addEventListener("beforeunload", () => history.replaceState({ entry, parting: current() }, ""));
  // A change of the hash fires this too.
  addEventListener("popstate", () => {
    keepDraft(entry, current());
    open();
  });
  open();
  return (kind: "push" | "replace"): void => {
    if (kind === "push") push();
    queueMicrotask(note);
  };
}
