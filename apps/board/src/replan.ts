import type { Schedule, ScheduleInput } from '@lull/contracts';
import type { State } from './protocol';
import type { Setup } from './work/tasks';
import { Thread } from './work/thread';

const PROGRESS_EVERY_MS = 150;

/** One search, on a thread of its own, so that days can still be priced and files read meanwhile. */
export class Replan {
  readonly progress: NonNullable<State['replan']> = {
    stage: 'reading the plan',
    fraction: 0,
    isStopping: false,
  };
  readonly result: Promise<Schedule>;
  private readonly thread: Thread;

  constructor(setup: Setup, previous: ScheduleInput | undefined, now: Date, onProgress: () => void) {
    let toldMs = 0;
    this.thread = new Thread(setup, ({ stage, fraction, best }) => {
      const isNews = stage !== this.progress.stage || performance.now() > toldMs + PROGRESS_EVERY_MS;
      Object.assign(this.progress, { stage, fraction, best });
      if (!isNews) return;
      toldMs = performance.now();
      onProgress();
    });
    this.result = this.thread.call('plan', previous, now);
  }

  stop(): void {
    this.progress.isStopping = true;
    this.thread.stop();
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
