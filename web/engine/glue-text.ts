// Emscripten's glue as text, for workers. The library carries a copy, because a user's build may
// rewrite a function so that it no longer stands alone; the embed script uses script-glue-text.ts.
export { glueText } from "./generated/glue-text.js";
