// Makes an engine from the compiled module, with C++ errors turned into MhmcError.
import type { BlockEvaluator } from "./callbacks.js";
import { codeLoader } from "./code-loader.js";
import { type ErrorCode, MhmcError } from "./errors.js";
import { createEngine } from "./generated/glue.js";
import { unlessPrinting } from "./printing.js";
import type { Engine } from "./types.js";

type Callable = (...parameters: unknown[]) => unknown;
/** An object in the engine's memory. Its address is 0 once it is deleted. */
type Held = { address: number } & Record<string, unknown>;

function unwrap(value: unknown): unknown {
  const address = (value as Held | undefined)?.address;
  if (address === 0) throw new MhmcError("disposed", "This was used after it was disposed of.");
  return address ?? value;
}

export async function instantiate(compiled: WebAssembly.Module): Promise<Engine> {
  // A failure is noted here and thrown once C++ has returned. Throwing through it would leak its
  // stack.
  let failure: { error: unknown } | undefined;
  let memory: WebAssembly.Memory;
  let table: WebAssembly.Table;
  let doubles = new Float64Array(0);
  const heap = (): Float64Array => {
    if (doubles.length === 0) doubles = new Float64Array(memory.buffer);
    return doubles;
  };
  const callbacks = new Map<number, BlockEvaluator>();

  const hooks = {
    onFailure(code: ErrorCode, message: string, start: number, end: number): void {
      failure = { error: new MhmcError(code, message, start < 0 ? {} : { place: { start, end } }) };
    },
    onEvaluate(id: number, groups: number, at: number, values: number, slopes: number): boolean {
      try {
        (callbacks.get(id) as BlockEvaluator)(heap, groups, at, values, slopes);
        return true;
      } catch (error) {
        failure = { error };
        return false;
      }
    },
    onRelease: (id: number): boolean => callbacks.delete(id),
  };
  const module = (await new Promise<unknown>((resolve, reject) => {
    createEngine({
      ...hooks,
      ...codeLoader(() => [memory, table]),
      instantiateWasm(
        imports: WebAssembly.Imports,
        receive: (instance: WebAssembly.Instance) => void,
      ): object {
        unlessPrinting(
          () => WebAssembly.instantiate(compiled, imports),
          () => new WebAssembly.Instance(compiled, imports),
        )
          .then((instance) => {
            for (const item of Object.values(instance.exports)) {
              if (item instanceof WebAssembly.Memory) memory = item;
              if (item instanceof WebAssembly.Table) table = item;
            }
            receive(instance);
          })
          .catch(reject);
        return {};
      },
    }).then(resolve, reject);
  })) as Record<string, unknown>;

  const call = (name: string, parameters: unknown[]): unknown => {
    const result = (module[name] as Callable)(...parameters.map(unwrap));
    const failed = failure;
    failure = undefined;
    if (failed) throw failed.error;
    return result;
  };
  // What "openSampler" returns gets a method for each function that is named "Sampler.method".
  const names = Object.keys(module);
  const hold = (kind: string, address: number): Held => {
    const held: Held = { address };
    for (const name of names) {
      const [owner, method] = name.split(".");
      if (owner !== kind) continue;
      held[method] = (...parameters: unknown[]): unknown => {
        const result = call(name, [held, ...parameters]);
        if (method === "delete") held.address = 0;
        return result;
      };
    }
    return held;
  };
  const engine: Record<string, unknown> = {
    ...module,
    callbacks,
    memorySize: () => memory.buffer.byteLength,
  };
  for (const name of names) {
    if (typeof module[name] !== "function") continue;
    engine[name] = (...parameters: unknown[]): unknown => {
      const result = call(name, parameters);
      return name.startsWith("open") ? hold(name.slice(4), result as number) : result;
    };
  }
  return engine as unknown as Engine;
}
