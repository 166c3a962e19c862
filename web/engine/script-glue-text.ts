// Stands in for glue-text.ts in the embed script, where it saves 9 KB.
import { makeFactory } from "./generated/glue.js";

export const glueText = String(makeFactory);
