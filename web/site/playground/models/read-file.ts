// Hands a file, or pasted text, to the API's reader. A large one is read in a worker.

import { api, type DataDescription, type ParseOptions } from "../../api.js";

/** Fewer characters take a few milliseconds. */
export const WORTH_A_WORKER = 100_000;
/** As in the API, but before the file is in memory. */
const MOST_BYTES = 250_000_000;

/** As the API decodes bytes. The page needs the text itself, for the box and the link. */
export async function textOf(file: File): Promise<string> {
  if (file.size > MOST_BYTES) throw new Error("It is over 250 MB, which is the limit.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [a, b, c] = bytes;
  if ((a === 0x50 && b === 0x4b && c === 3) || (a === 0xd0 && b === 0xcf)) {
    throw new Error("It is a workbook or an archive. Save the sheet as CSV, or paste its cells.");
  }
  const encoding = a === 255 || b === 0 ? "utf-16le" : a === 254 || a === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

const WORKER = `onmessage = ({ data: [script, text, parse] }) => {
  try { importScripts(script); } catch { return postMessage({}); }
  MagneticHMC.describeData(text, parse).then(
    (description) => postMessage({ description }),
    ({ message, option, reason }) => postMessage({ refusal: { message, option, reason } }));
};`;

/** Empty if the worker cannot load the script, as on a file:// page. */
type Answer = { description?: DataDescription; refusal?: object };

async function inWorker(text: string, parse: ParseOptions | undefined): Promise<Answer> {
  const url = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  let worker: Worker | undefined;
  try {
    const started = new Worker(url);
    worker = started;
    return await new Promise((resolve) => {
      started.onmessage = ({ data }) => resolve(data);
      started.onerror = () => resolve({});
      started.postMessage([new URL("magnetic-hmc.js", document.baseURI).href, text, parse]);
    });
  } catch {
    return {};
  } finally {
    worker?.terminate();
    URL.revokeObjectURL(url);
  }
}

export async function describeText(text: string, parse?: ParseOptions): Promise<DataDescription> {
  const isWorth = text.length > WORTH_A_WORKER && location.protocol !== "file:";
  const { description, refusal } = isWorth ? await inWorker(text, parse) : {};
  if (refusal) throw Object.assign(new Error(), refusal);
  return description ?? api.describeData(text, parse);
}
