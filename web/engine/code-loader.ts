// Loads the WebAssembly that the core emits for a formula, and gives it a place in the engine's table.
export interface CodeLoader {
  /** Returns the function's address, or 0 to have the formula interpreted. */
  onLoad(at: number, size: number): number;
  onUnload(address: number): void;
}

export function codeLoader(engine: () => [WebAssembly.Memory, WebAssembly.Table]): CodeLoader {
  const free: number[] = [];
  return {
    onLoad(at, size) {
      const [memory, table] = engine();
      const get = (_: object, name: string): unknown =>
        name === "m" ? memory : table.get(Number(name));
      try {
        const module = new WebAssembly.Module(new Uint8Array(memory.buffer, at, size));
        const { exports } = new WebAssembly.Instance(module, { e: new Proxy({}, { get }) });
        const address = free.pop() ?? table.grow(1);
        table.set(address, exports.f);
        return address;
      } catch {
        // Older browsers refuse to compile more than 4 KB at once on a page's own thread.
        return 0;
      }
    },
    onUnload(address) {
      engine()[1].set(address, null);
      free.push(address);
    },
  };
}
