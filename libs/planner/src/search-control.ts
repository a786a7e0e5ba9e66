import type { RunControl } from '@lull/contracts/ports';
import type { Control, StepCount } from '@lull/scheduling';
import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';

/** Joins a caller's signals and a deadline into the solvers' control. Close it when the search is over. */
export class SearchControl implements Control {
  private readonly ending = new AbortController();
  private stage = { name: '', startMs: 0 };
  private readonly timer?: NodeJS.Timeout;
  private readonly end = (): void => this.ending.abort();

  /** @param deadlineMs On the clock of `performance.now`. */
  constructor(
    private readonly caller: RunControl,
    private readonly deadlineMs = Infinity,
  ) {
    // Every open batch listens.
    setMaxListeners(0, this.ending.signal, ...(caller.abort ? [caller.abort] : []));
    for (const signal of [caller.stop, caller.abort]) signal?.addEventListener('abort', this.end);
    if (caller.stop?.aborted || caller.abort?.aborted) this.end();
    if (this.secondsLeft() < 1e6) this.timer = setTimeout(this.end, 1000 * this.secondsLeft());
  }

  /** Aborts when the search should end, for whatever reason. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  get stopped(): boolean {
    return this.ending.signal.aborted || this.secondsLeft() === 0;
  }

  secondsLeft(): number {
    return Math.max(0, (this.deadlineMs - performance.now()) / 1000);
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.caller.abort?.throwIfAborted();
  }

  report(stage: string, fraction: number, best?: number, count?: StepCount): void {
    const nowMs = performance.now();
    if (stage !== this.stage.name) this.stage = { name: stage, startMs: nowMs };
    const spentSeconds = (nowMs - this.stage.startMs) / 1000;
    const isTelling = fraction > 0.01 && fraction < 1 && spentSeconds > 1;
    this.caller.onProgress?.({
      stage,
      fraction: Math.min(fraction, 1),
      best,
      time: new Date(),
      ...(count ?? { step: 0, stepCount: 0, stepName: '' }),
      remainingSeconds: isTelling ? (spentSeconds * (1 - fraction)) / fraction : undefined,
    });
  }

  close(): void {
    clearTimeout(this.timer);
    for (const signal of [this.caller.stop, this.caller.abort])
      signal?.removeEventListener('abort', this.end);
  }
}
