import type { Schedule } from '@lull/contracts';
import type { Draft } from '../schedules';
import type { Scored } from '../workspace';

/** All that the view is made from. */
export interface Sources extends Scored {
  shown: Schedule;
  /** What `shown` is the score of. */
  current: Draft;
  /** False if that is the accepted schedule itself. */
  hasDraft: boolean;
  /** The accepted schedule as it was written, where `accepted` is its score on today's files. */
  written?: Schedule;
}
