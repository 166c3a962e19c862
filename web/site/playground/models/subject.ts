// What a full run is of. Nothing here needs a DOM.

import type { Fit } from "../../api.js";
import { applyEdits, describeEdits, type Edits } from "./edits.js";
import { type Reading, withReadingWarnings } from "./reading.js";
import { counted, namesIn, rowsOf } from "./table.js";

/** What the page knows of the model and its data, beyond what a fit does. */
export interface Subject {
  model: string;
  /** Such as "9 rows of survey.csv". Undefined if the model has no data. */
  data: string | undefined;
  rows: number;
  /** The edits of the data and the doubts about them, and then the fit's own warnings. */
  warningsOf(fit: Fit): string[];
}

export function subjectOf(model: string, reading: Reading | undefined, edits: Edits): Subject {
  if (!reading) {
    return {
      model,
      data: undefined,
      rows: 0,
      warningsOf: (fit) => fit.warnings.map(({ message }) => message),
    };
  }
  const edited = applyEdits(reading, edits, model);
  const rows = rowsOf(edited.columns);
  return {
    model,
    rows,
    data: `${counted(rows, "row")} of ${reading.name || "the data"}`,
    warningsOf: ({ warnings }) => [
      ...Object.values(describeEdits(reading, edited)).filter(Boolean),
      ...withReadingWarnings(warnings, reading, namesIn(model)),
    ],
  };
}
