import { Timetable } from '../model/timetable';
import type { PlacedJob } from '../plan';
import type { LivedDay } from './season';

/**
 * Counts how many of the visits that each morning planned for the next working day were still there on that day.
 * A visit that went is not counted if it had to go: the weather closed it, or it no longer
 * fitted beside the repairs that were new and the work that the weather had put off.
 */
export class Promises {
  promisedCount = 0;
  keptCount = 0;
  private before?: LivedDay;

  note(lived: LivedDay): void {
    const { before } = this;
    this.before = lived;
    const { days } = lived.morning.plan.calendar;
    if (!before || days.slice(before.day + 1, lived.day).some(({ off }) => !off)) return;

    const [promised, actual] = [before, lived].map(({ planned }) => visitsOn(lived, planned));
    const dropped = [...promised.keys()].filter((id) => !actual.has(id));
    this.keptCount += promised.size - dropped.length;
    this.promisedCount += promised.size - dropped.length;
    if (dropped.length > 0) this.promisedCount += countWithRoom(before, lived, promised, actual);
  }
}

/** By job id, the hours of a schedule that lie in one day's shift. */
function visitsOn({ day, morning }: LivedDay, schedule: readonly PlacedJob[]): Map<number, number[]> {
  const { calendar } = morning.plan;
  return new Map(
    schedule
      .map(({ job, work }): [number, number[]] => [
        job.id,
        work.filter((hour) => calendar.shiftDayOf(hour) === day),
      ])
      .filter(([, hours]) => hours.length > 0),
  );
}

/** How many of the promised visits that were dropped could still have gone ahead. */
function countWithRoom(
  before: LivedDay,
  lived: LivedDay,
  promised: ReadonlyMap<number, readonly number[]>,
  actual: ReadonlyMap<number, readonly number[]>,
): number {
  const { morning, day } = lived;
  const known = new Set(before.morning.jobs.map(({ job }) => job.id));
  const timetable = new Timetable(morning);
  const book = (schedule: readonly PlacedJob[], isWanted: (id: number) => boolean): number => {
    const solution = morning.solutionOf(schedule);
    return morning.open.filter((modelJob) => {
      const stints = solution[modelJob.index].filter((stint) => stint.day === day);
      return isWanted(modelJob.job.id) && stints.length > 0 && timetable.trySet(modelJob, stints);
    }).length;
  };
  const isPressing = (id: number): boolean => !known.has(id) || before.weatheredOff.has(id);
  book(lived.planned, isPressing);
  book(before.planned, (id) => !isPressing(id) && actual.has(id));
  return book(before.planned, (id) => !isPressing(id) && promised.has(id) && !actual.has(id));
}
