import { sumOf } from '@lull/foundation';
import { BusyError } from './status';

/**
 * Whether a caller may take one more of `most` places, of which it holds `own` and all hold `taken`. It may while
 * it holds fewer than are free: one caller gets half, the next half of the rest, and none shuts out the others.
 */
export const isWithinShare = (own: number, taken: number, most: number): boolean => own < most - taken;

/** Lets a few calls work at once, has a few more wait their turn, and refuses the rest. */
export class Gate {
  private working = 0;
  /** By caller; the one whose turn is next comes first. */
  private readonly lines = new Map<string | undefined, Set<() => void>>();

  constructor(
    private readonly mostWorking: number,
    private readonly mostWaiting: number,
  ) {}

  /** @param caller Callers take turns, and each has a share of the waiting places. */
  async pass<T>(signal: AbortSignal, work: () => Promise<T>, caller?: string): Promise<T> {
    signal.throwIfAborted();
    if (this.working < this.mostWorking) this.working++;
    else await this.waitForTurn(signal, caller);
    try {
      return await work();
    } finally {
      this.handOn();
    }
  }

  private handOn(): void {
    for (const [caller, line] of this.lines) {
      this.lines.delete(caller);
      const [next] = line;
      if (next === undefined) continue;
      this.lines.set(caller, line);
      return next();
    }
    this.working--;
  }

  private waitForTurn(signal: AbortSignal, caller?: string): Promise<void> {
    const line = this.lines.get(caller) ?? new Set();
    const waitingCount = sumOf([...this.lines.values()], ({ size }) => size);
    if (!isWithinShare(caller === undefined ? 0 : line.size, waitingCount, this.mostWaiting)) {
      const limit = `LULL_MAX_WAITING_CALLS is ${this.mostWaiting}`;
      throw new BusyError(`The server has too many calls waiting (${limit}). Try again later.`);
    }
    this.lines.set(caller, line);
    return new Promise((resolve, reject) => {
      const settle = (): void => {
        line.delete(settle);
        signal.removeEventListener('abort', settle);
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      line.add(settle);
      signal.addEventListener('abort', settle);
    });
  }
}
