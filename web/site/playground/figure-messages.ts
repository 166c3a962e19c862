// The figure's errors and warnings name options as a program writes them. The page hides those, and
// shows them with the labels of its own controls.

import { byId, h } from "../dom.js";
import { messageOf } from "../format.js";
import { withPageLabels } from "../option-words.js";
import { faultOf } from "./figure-state.js";
import { inPageWords } from "./models/page-words.js";
import type { Playground } from "./store.js";

export function showFigureMessages(page: Playground): void {
  const { figure } = page;
  const [fault, warnings] = [byId("figure-fault"), byId("figure-warnings")];
  // Many warnings scroll, and keys must reach them.
  warnings.tabIndex = 0;
  let latest = 0;
  page.follow(async () => {
    const turn = ++latest;
    const error = await faultOf(figure.ready);
    if (turn !== latest) return;
    // Writing the same words again would have a screen reader repeat them.
    const words = error ? inPageWords(messageOf(error)) : "";
    if (fault.textContent !== words) fault.textContent = words;
    const doubts = error ? [] : figure.warnings.map((w) => inPageWords(withPageLabels(w.message)));
    if (warnings.textContent === doubts.join("")) return;
    warnings.replaceChildren(...doubts.map((doubt) => h("p", {}, doubt)));
  });
}
