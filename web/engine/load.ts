// Loads the engine on first use. Its bytes are part of the script, so nothing is fetched.
import { inflateSync } from "fflate";
import { MhmcError } from "./errors.js";
import { deflatedWasm } from "./generated/wasm.js";
import { instantiate } from "./instantiate.js";
import { unlessPrinting } from "./printing.js";
import type { Engine } from "./types.js";

let compiled: Promise<WebAssembly.Module> | undefined;
let engine: Promise<Engine> | undefined;

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

async function compile(): Promise<WebAssembly.Module> {
  // The platform's DecompressionStream is asynchronous only, so a page that prints cannot use it.
  const bytes = inflateSync(fromBase64(deflatedWasm));
  return unlessPrinting(
    () => WebAssembly.compile(bytes),
    () => new WebAssembly.Module(bytes),
  );
}

export function compileEngine(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}

export function loadEngine(): Promise<Engine> {
  engine ??= compileEngine()
    .then(instantiate)
    .catch((cause: unknown) => {
      compiled = undefined;
      engine = undefined;
      throw new MhmcError(
        "engine-unavailable",
        "WebAssembly could not start. It needs a browser with WebAssembly SIMD turned on, and " +
          "'wasm-unsafe-eval' in script-src if the page has a content security policy.",
        { cause },
      );
    });
  return engine;
}
