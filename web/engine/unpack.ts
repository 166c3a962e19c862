// Runs wasm/packing/unpack.cpp, in slices.
import { unpackerHex } from "./generated/unpacker.js";
import { patiently, yieldToEventLoop } from "./slices.js";
import { fromHex } from "./text-bytes.js";

interface Unpacker {
  memory: WebAssembly.Memory;
  input(): number;
  output(): number;
  resume(): number;
}

export async function unpack(packed: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const code = fromHex(unpackerHex);
  const { exports } = await patiently(
    async () => (await WebAssembly.instantiate(code)).instance,
    () => new WebAssembly.Instance(new WebAssembly.Module(code)),
  );
  const { memory, input, output, resume } = exports as unknown as Unpacker;
  new Uint8Array(memory.buffer).set(packed, input());
  let size = resume();
  for (; size < 0; size = resume()) await yieldToEventLoop();
  return new Uint8Array(memory.buffer, output(), size).slice();
}
