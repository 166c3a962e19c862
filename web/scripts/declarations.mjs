// Cuts tsc's declaration files down to what the package's entry points name. No bundler of
// declarations runs on TypeScript 7, but its output is regular: statements begin in column 0.
import path from "node:path";

/** A statement with the comments above it. Its later lines are indented, or close a bracket. */
const STATEMENT = /^(?:\/\*.*?\*\/\n)*\w[^\n]*\n(?:[\s})\]][^\n]*\n)*/gms;
const COMMENT = /\/\*.*?\*\/\n?/gs;
const DECLARED = /^(?:(?:export|declare|abstract) )*\w+ (\w+)/;
const LIST = /^((?:import|export)(?: type)?) \{(.*)\} from "(.*)";/;
const STAR = /^export (?:type )?\* from "(.*)";/;
const INLINE_IMPORT = /import\("(\..*?)"\)\.(\w+)/g;
/** Every word but the names of members and parameters. */
const MENTIONED = /\b\w+\b(?!\??:)|(?<=\? )\w+/g;
const ALL = "*";

/** @param {string} list Such as `type A, b as c`. */
const itemsOf = (list) =>
  [...list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)].map(([text, theirs, ours = theirs]) => ({
    text,
    theirs,
    ours,
  }));

/**
 * @param {string[]} entryPoints
 * @param {(file: string) => string} read
 * @returns {Map<string, string>} The files that remain, by path.
 */
export function publicDeclarations(entryPoints, read) {
  /** @type {Map<string, { statements: string[], names: Set<string> }>} */
  const files = new Map();

  /**
   * Keeps what a file has under this name, and whatever that mentions.
   * @param {string} file
   * @param {string} name
   */
  function keep(file, name) {
    const { statements, names } = files.get(file) ?? {
      statements: read(file).match(STATEMENT) ?? [],
      names: new Set(),
    };
    if (names.has(name)) return;
    files.set(file, { statements, names: names.add(name) });
    /** @param {string} from */
    const resolve = (from) => path.join(path.dirname(file), from.replace(/\.js$/, ".d.ts"));
    for (const code of statements.map((statement) => statement.replace(COMMENT, ""))) {
      const [list, star, declared] = [LIST, STAR, DECLARED].map((pattern) => pattern.exec(code));
      if (list) {
        for (const { theirs, ours } of itemsOf(list[2])) {
          if (ours === name) keep(resolve(list[3]), theirs);
          else if (name === ALL && code.startsWith("export")) keep(file, ours);
        }
      } else if (star) keep(resolve(star[1]), ALL);
      else if (name === ALL || name === declared?.[1]) {
        for (const [, from, theirs] of code.matchAll(INLINE_IMPORT)) keep(resolve(from), theirs);
        for (const word of code.match(MENTIONED) ?? []) keep(file, word);
      }
    }
  }
  for (const file of entryPoints) keep(file, ALL);

  /**
   * @param {string} statement
   * @param {Set<string>} names
   */
  function remainder(statement, names) {
    const code = statement.replace(COMMENT, "");
    const list = LIST.exec(code);
    if (!list) return names.has(ALL) || names.has(DECLARED.exec(code)?.[1] ?? "") ? statement : "";
    const kept = itemsOf(list[2]).flatMap(({ text, ours }) => (names.has(ours) ? [text] : []));
    return kept.length > 0 ? `${list[1]} { ${kept.join(", ")} } from "${list[3]}";\n` : "";
  }
  return new Map(
    [...files].map(([file, { statements, names }]) => {
      const text = statements.map((statement) => remainder(statement, names)).join("");
      // Without this line a declaration file exports even what is not marked.
      return [file, text.endsWith("export {};\n") ? text : `${text}export {};\n`];
    }),
  );
}
