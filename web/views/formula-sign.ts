// The negative of a valid formula, as text. docs/formulas.md says where a statement ends.

const COMMENT = /(#|(^|\s)\/\/).*/gm;
const NAMED_PART = /([\p{L}\p{N}_]+)\s*=(?!=)/gu;
const NOT_A_NAME = /[^\p{L}\p{N}_]+/u;

/** Whether the line break between `before` and `after` ends the part called `name`. */
function endsPart(name: string, before: string, after: string): boolean {
  const [line] = after.trimStart().split("\n");
  if (!/[\p{L}\p{N}_).]/u.test(before.trimEnd().slice(-1))) return false;
  if (/^[-+−–]/.test(line)) return line.split(NOT_A_NAME).includes(name);
  return /^[\p{L}\p{N}_(.]/u.test(line);
}

/** The value is the last statement, which may be a named part itself. */
export function negateFormula(text: string): string {
  const code = text.replace(COMMENT, "").trimEnd();
  const negated = (parts: string, value: string) => `${parts}-(${value.replaceAll(";", "")})`;
  const last = [...code.matchAll(NAMED_PART)].at(-1);
  if (!last) return negated("", code);
  let at = last.index;
  for (let depth = 0; at < code.length && code[at] !== ";"; at++) {
    depth += Number(code[at] === "(") - Number(code[at] === ")");
    if (code[at] === "\n" && !depth && endsPart(last[1], code.slice(0, at), code.slice(at))) break;
  }
  const value = code.slice(at);
  return negated(`${code.slice(0, at)};`, /[^\s;]/.test(value) ? value : last[1]);
}
