// Loads the engine on first use. Its bytes are part of the script, so nothing is fetched.
import { MhmcError } from "./errors.js";
import { gzippedWasm } from "./generated/wasm.js";
import { instantiate } from "./instantiate.js";
import { unlessPrinting } from "./printing.js";
import { checkArithmetic } from "./self-check.js";
import type { Engine } from "./types.js";
import { unpack } from "./unpack.js";

let compiled: Promise<WebAssembly.Module> | undefined;
let engine: Promise<Engine> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const bytes = await unpack(gzippedWasm);
  return unlessPrinting(
    () => WebAssembly.compile(bytes),
    () => new WebAssembly.Module(bytes),
  );
}

export function compileEngine(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}

/** Starts the part of loading that runs beside the page's own work. `loadEngine` reports a failure. */
export function prepareEngine(): void {
  compileEngine().catch(() => {});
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
    })
    .then((started) => {
      checkArithmetic(started);
      return started;
    });
  return engine;
}
