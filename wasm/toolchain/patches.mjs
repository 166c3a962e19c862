// Every change that the build makes to other people's code.
import { ToolchainError } from "./commands.mjs";

/** Each patch replaces one exact piece of text, which must occur exactly once. */
const patches = {
  // webpack's minifier inlines both variables into `del(ptr)`, which swaps the order of the pops.
  // Users who bundle the library would get a broken engine.
  embindDestructorOrder: {
    find: "var ptr=destructors.pop();var del=destructors.pop();",
    replacement: "var [del,ptr]=destructors.splice(-2);",
  },
  // uPlot makes a number format for the reader's language as it loads, and throws if Intl refuses
  // that language, as it does the "C" locale. Our charts format their own numbers.
  uPlotInEnglish: { find: "nav.language", replacement: '"en"' },
};

/** @typedef {keyof typeof patches} PatchName */

/**
 * @param {PatchName} name
 * @param {string} code
 */
export function applyPatch(name, code) {
  const { find, replacement } = patches[name];
  const pieces = code.split(find);
  if (pieces.length !== 2) {
    throw new ToolchainError(
      `The patch ${name} no longer applies: "${find}" occurs ${pieces.length - 1} times, not once. ` +
        "Update or remove it in wasm/toolchain/patches.mjs.",
    );
  }
  return pieces.join(replacement);
}
