// Makes an engine from the compiled module, with C++ errors turned into MhmcError.
import type { BlockEvaluator } from "./callbacks.js";
import { codeLoader } from "./code-loader.js";
import { DIAGNOSTICS_FUNCTIONS } from "./diagnostics-types.js";
import { type ErrorCode, MhmcError } from "./errors.js";
import type { makeFactory } from "./generated/glue.js";
import { patiently } from "./slices.js";
import type { Engine } from "./types.js";

type Callable = (this: unknown, ...parameters: unknown[]) => unknown;
type Table = Record<string, unknown>;

const FUNCTIONS = [
  "openModel",
  "openCloud",
  "openDerived",
  "openSampler",
  "openFieldSearch",
  "acceptances",
  "defaultReadings",
  "solveFitzHughNagumo",
  "summariseSegments",
  ...DIAGNOSTICS_FUNCTIONS,
];
const CLASSES = ["Model", "Cloud", "Derived", "Sampler", "FieldSearch", "RunningEss"];

export async function instantiate(
  compiled: WebAssembly.Module,
  createEngine: ReturnType<typeof makeFactory>,
): Promise<Engine> {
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
        patiently(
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
  })) as Table;

  const check = (owner: Table, name: string): void => {
    const call = owner[name] as Callable;
    owner[name] = function (this: unknown, ...parameters: unknown[]): unknown {
      const result = call.apply(this, parameters);
      const failed = failure;
      failure = undefined;
      if (failed) throw failed.error;
      return result;
    };
  };
  for (const name of FUNCTIONS) check(module, name);
  for (const name of CLASSES) {
    const methods = (module[name] as Callable).prototype as Table;
    for (const method of Object.keys(methods)) check(methods, method);
  }
  return Object.assign(module, {
    callbacks,
    memorySize: () => memory.buffer.byteLength,
  }) as unknown as Engine;
}
