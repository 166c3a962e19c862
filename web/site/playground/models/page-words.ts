// The API's messages name its options. Here they are given the names of this section's controls.

import { formatSpan, parseSpans } from "./reading.js";

const SKIP = "“Skip just these lines”";

const skipLines = (lines: string) => {
  const spans = parseSpans(lines).map(formatSpan).join(", ");
  return spans ? `set ${SKIP} to ${spans}` : `empty ${SKIP}`;
};

const PHRASES: [RegExp, (found: string) => string][] = [
  [/give skip: (\[[\d, [\]]*\])/g, skipLines],
  [/give skip: (\d+)/g, (count) => skipLines(`1-${count}`)],
  [/(?<=to pass over in |fewer lines with )skip|^skip(?= names line)/g, () => SKIP],
  [/give decimal: "\." or decimal: ","/g, () => "choose a “Decimal mark”"],
  [/give missing: \[\] among the options of parse/g, () => "take it out of “Missing values”"],
  [/Give a CSV file's contents/g, () => "Put a row of names first, and the rows under it"],
  [/Mend that cell\./g, () => "Mend that cell in the data's box, or in the file."],
  [/\bpredict simulates/g, () => "the page simulates"],
  [/ Use derive for the arguments of its distribution\./g, () => ""],
  [/Raise targetAcceptance toward/g, () => "Choose an acceptance of"],
  [/Take more draws, or give a larger thin, [^.]*/g, () => "Choose more draws"],
];

/** Advice that no control here can follow. */
const API_ONLY = /(?<=(?:[Gg]ive|with|Raise) )(init|maxDepth|adaptiveSteps|rescale|metric)\b/;

export function inPageWords(message: string): string {
  const text = PHRASES.reduce(
    (words, [phrase, instead]) => words.replace(phrase, (_, found) => instead(found)),
    message,
  );
  const [option] = API_ONLY.exec(text) ?? [];
  return option ? `${text} (${option} is an option of sample(), in the JavaScript API.)` : text;
}
