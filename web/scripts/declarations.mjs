// Cuts tsc's declaration files down to what the package's entry points name, so that private types
// do not ship. No bundler of declarations runs on TypeScript 7.
import path from "node:path";

/** Stands for every name in a file. */
const ALL = "*";

/** @typedef {Record<string, any>} Node A node of a TypeScript syntax tree, in ESTree's form. */

/**
 * A node and all the nodes below it.
 * @param {Node} node
 * @returns {Node[]}
 */
const descendants = (node) => [
  node,
  ...Object.values(node).flatMap((child) => (child instanceof Object ? descendants(child) : [])),
];

/**
 * The `A` of `A.B.C`.
 * @param {Node} name
 * @returns {string}
 */
const firstName = (name) => name.name ?? firstName(name.left ?? name.object);

/** @param {Node} node */
function referredName(node) {
  const name = node.typeName ?? node.exprName ?? node.superClass ?? (node.computed && node.key);
  const isHeritage = node.type === "TSInterfaceHeritage" || node.type === "TSClassImplements";
  const referred = isHeritage ? node.expression : name;
  return referred && referred.type !== "TSImportType" ? firstName(referred) : undefined;
}

/**
 * @param {Node} statement
 * @returns {string | undefined}
 */
function declaredName(statement) {
  const declaration = statement.declaration ?? statement;
  return (declaration.declarations?.[0] ?? declaration).id?.name;
}

/**
 * What an item in the braces of an import or export is called in this file, and in its source.
 * @param {Node} item
 * @returns {{ ours: string, theirs: string }}
 */
const namesOf = ({ imported, local, exported }) =>
  exported
    ? { ours: exported.name, theirs: local.name }
    : { ours: local.name, theirs: imported?.name ?? ALL };

/**
 * @param {string[]} entryPoints
 * @param {(file: string) => string} read
 * @returns {Promise<Map<string, string>>} The files that remain, by path.
 */
export async function publicDeclarations(entryPoints, read) {
  const { parseSync } = await import("vite");
  /** @type {Map<string, { text: string, statements: Node[], names: Set<string> }>} */
  const files = new Map();

  /** @param {string} file */
  function open(file) {
    const text = read(file);
    return { text, statements: parseSync(file, text).program.body, names: new Set() };
  }

  /**
   * Keeps what a file has under this name, and whatever that refers to.
   * @param {string} file
   * @param {string} name
   */
  function keep(file, name) {
    const parsed = files.get(file) ?? open(file);
    files.set(file, parsed);
    if (parsed.names.has(name)) return;
    parsed.names.add(name);
    /** @param {Node} node */
    const sourceOf = ({ source }) =>
      path.join(path.dirname(file), source.value.replace(/\.js$/, ".d.ts"));

    for (const statement of /** @type {Node[]} */ (parsed.statements)) {
      if (statement.type === "ExportAllDeclaration") keep(sourceOf(statement), ALL);
      else if (statement.source) {
        for (const { ours, theirs } of statement.specifiers.map(namesOf)) {
          if (ours === name) keep(sourceOf(statement), theirs);
          else if (name === ALL && statement.type !== "ImportDeclaration") keep(file, ours);
        }
      } else if (name === ALL || name === declaredName(statement)) {
        for (const node of descendants(statement)) {
          const referred = referredName(node);
          if (referred) keep(file, referred);
          if (node.type === "TSImportType") keep(sourceOf(node), firstName(node.qualifier));
        }
      }
    }
  }
  for (const file of entryPoints) keep(file, ALL);
  return new Map([...files].map(([file, parsed]) => [file, keptText(parsed)]));
}

/**
 * The statements that declare, import or export `names`, each with the comments above it.
 * @param {{ text: string, statements: Node[], names: Set<string> }} file
 */
function keptText({ text, statements, names }) {
  const kept = statements.flatMap((statement, index) => {
    const { specifiers: items = [], end } = statement;
    const start = statements[index - 1]?.end ?? 0;
    if (items.length === 0) {
      const isKept = names.has(ALL) || names.has(declaredName(statement) ?? ALL);
      return isKept ? text.slice(start, end).trim() : [];
    }
    const list = /** @type {Node[]} */ (items)
      .filter((item) => names.has(namesOf(item).ours))
      .map((item) => text.slice(item.start, item.end));
    if (list.length === 0) return [];
    const opening = text.slice(statement.start, items[0].start);
    return opening + list.join(", ") + text.slice(items.at(-1).end, end);
  });
  // Without this line a declaration file exports even what is not marked.
  if (kept.at(-1) !== "export {};") kept.push("export {};");
  return `${kept.join("\n")}\n`;
}
