// Makes an engine from the compiled module, with C++ errors turned into MhmcError.
import { type ErrorCode, MhmcError } from "./errors.js";
import createEngine from "./generated/glue.js";
import type { Engine } from "./types.js";

type Callable = (this: unknown, ...parameters: unknown[]) => unknown;
type Table = Record<string, unknown>;

const FUNCTIONS = ["openModel", "openCloud", "openSampler"];
const CLASSES = ["Model", "Cloud", "Sampler"];

export async function instantiate(compiled: WebAssembly.Module): Promise<Engine> {
  // C++ reports a failure and returns normally. Throwing through it would leak its stack.
  let failure: MhmcError | undefined;
  let memory: WebAssembly.Memory | undefined;
  const module = (await new Promise<unknown>((resolve, reject) => {
    createEngine({
      onFailure(code: ErrorCode, message: string): void {
        failure = new MhmcError(code, message);
      },
      instantiateWasm(
        imports: WebAssembly.Imports,
        receive: (instance: WebAssembly.Instance) => void,
      ): object {
        WebAssembly.instantiate(compiled, imports)
          .then((instance) => {
            memory = Object.values(instance.exports).find((e) => e instanceof WebAssembly.Memory);
            receive(instance);
          })
          .catch(reject);
        return {};
      },
    }).then(resolve, reject);
  })) as Table;

  const check = (table: Table, name: string): void => {
    const call = table[name] as Callable;
    table[name] = function (this: unknown, ...parameters: unknown[]): unknown {
      const result = call.apply(this, parameters);
      const error = failure;
      failure = undefined;
      if (error) throw error;
      return result;
    };
  };
  for (const name of FUNCTIONS) check(module, name);
  for (const name of CLASSES) {
    const methods = (module[name] as Callable).prototype as Table;
    for (const method of Object.keys(methods)) check(methods, method);
  }
  return Object.assign(module, {
    memorySize: () => memory?.buffer.byteLength,
  }) as unknown as Engine;
}
