// Where the project's files are, and how generated ones are written.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** @param {string[]} parts */
export const fromRoot = (...parts) => path.resolve(root, ...parts);

/** @param {string} file */
export const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

/**
 * The absolute paths of the files under a folder, or of the file itself.
 * @param {string} start
 * @returns {string[]}
 */
export function listFiles(start) {
  const stats = fs.statSync(start, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [start];
  const names = fs.readdirSync(start).sort();
  return names.flatMap((name) => listFiles(path.join(start, name)));
}

/** Every C++ source and header that the project owns. */
export function listCppFiles() {
  const files = ["core", "wasm", "tests"].flatMap((folder) => listFiles(fromRoot(folder)));
  return files.filter((file) => /\.[ch]pp$/.test(file));
}

/**
 * Replaces a file in one step, so that a running server or test never reads half of it.
 * @param {string} file
 * @param {string | Uint8Array} contents
 */
export function writeIfChanged(file, contents) {
  if (fs.existsSync(file) && fs.readFileSync(file).equals(Buffer.from(contents))) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}.tmp`;
  fs.writeFileSync(draft, contents);
  fs.renameSync(draft, file);
}
