// Loads the engine on first use. Its bytes are part of the script, so nothing is fetched.
import { MhmcError } from "./errors.js";
import { deflatedWasm } from "./generated/bytes.js";
import { instantiate } from "./instantiate.js";
import type { Engine } from "./types.js";

let compiled: Promise<WebAssembly.Module> | undefined;
let engine: Promise<Engine> | undefined;

async function inflate(base64: string): Promise<Uint8Array<ArrayBuffer>> {
  const deflated = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function compileEngine(): Promise<WebAssembly.Module> {
  compiled ??= inflate(deflatedWasm).then((bytes) => WebAssembly.compile(bytes));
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
