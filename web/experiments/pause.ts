// Lets the page draw during long work between calls of the API.

const BUSY_MS = 12;

let rested = 0;

/** Yields if it has not done so lately, and hears an abort. A timer would crawl in a hidden tab. */
export async function pause(signal?: AbortSignal): Promise<void> {
  if (performance.now() - rested >= BUSY_MS) {
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
    port1.close();
    rested = performance.now();
  }
  signal?.throwIfAborted();
}
