import type { Progress, Schedule, ScheduleInput } from '@lull/contracts';
import type { State } from './protocol';
import type { SearchThread } from './work/search-thread';

const PROGRESS_EVERY_MS = 150;

/** One search, on a thread of its own, so that days can still be priced and files read meanwhile. */
export class Replan {
  readonly progress: NonNullable<State['replan']> = {
    stage: 'reading the plan',
    fraction: 0,
    isStopping: false,
  };
  readonly result: Promise<Schedule>;

  constructor(
    private readonly searcher: SearchThread,
    previous: ScheduleInput | undefined,
    now: Date,
    onProgress: () => void,
  ) {
    let toldMs = 0;
    const follow = ({ stage, fraction }: Progress): void => {
      const isNews = stage !== this.progress.stage || performance.now() > toldMs + PROGRESS_EVERY_MS;
      Object.assign(this.progress, { stage, fraction });
      if (!isNews) return;
      toldMs = performance.now();
      onProgress();
    };
    this.result = searcher.use((thread) => {
      thread.onProgress = follow;
      return thread.call('plan', previous, now);
    });
  }

  stop(): void {
    this.progress.isStopping = true;
    this.searcher.stop();
  }
}
