import { Schedule } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { checkOptions, type PublishOptions } from './options';
import { withSession } from './session';

/** What a server did with an accepted schedule. */
export interface Publication {
  /** The run that holds the schedule, and that its event names. */
  runId: string;
  /** Empty, unless the event was cut down or was too large to publish. Then it says why. */
  warning: string;
}

/**
 * Has a server publish a schedule as it would a finished plan: for one that was made as a `draft`, or changed by
 * hand, and then accepted. The same schedule is published only once, so it is safe to call this again.
 */
export async function publishSchedule(schedule: Schedule, options: PublishOptions): Promise<Publication> {
  checkOptions('publishSchedule', options);
  if (!Array.isArray(schedule?.jobs)) {
    const cure = 'Give what "plan" or "evaluate" gives.';
    throw new InputError({ reason: 'BAD_VALUE', problem: 'the first argument is not a schedule', cure });
  }
  return withSession(options, undefined, async (planner) => {
    if (planner.publish === undefined) {
      const [problem, cure] = ['only a server publishes schedules', 'Give a server, or a session on one.'];
      throw new InputError({ reason: 'MISSING_KEY', field: 'options.server', problem, cure });
    }
    const { id, eventWarning } = await planner.publish(Schedule.create(schedule), options.signal);
    return { runId: id, warning: eventWarning };
  });
}
