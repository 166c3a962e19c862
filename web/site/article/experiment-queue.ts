// Runs one experiment at a time, so that each has the machine, and its timings, to itself.

export interface Turn {
  /** What the reader asked for outranks what is in view, which outranks 0: not wanted now. */
  priority(): number;
  /** Never rejects. */
  run(signal: AbortSignal): Promise<void>;
}

const waiting = new Set<Turn>();
let current: { turn: Turn; stop: AbortController } | undefined;

export function enqueue(turn: Turn): void {
  waiting.add(turn);
  reconsider();
}

export function withdraw(turn: Turn): void {
  waiting.delete(turn);
  if (current?.turn === turn) current.stop.abort();
}

/** Call when a priority changes. A turn that is outranked stops, and starts afresh later. */
export function reconsider(): void {
  const [next] = [...waiting].sort((a, b) => b.priority() - a.priority());
  if (!next || next.priority() <= (current?.turn.priority() ?? 0)) return;
  if (current) {
    if (!current.stop.signal.aborted) waiting.add(current.turn);
    current.stop.abort();
    return;
  }
  waiting.delete(next);
  current = { turn: next, stop: new AbortController() };
  void next.run(current.stop.signal).finally(() => {
    current = undefined;
    reconsider();
  });
}
