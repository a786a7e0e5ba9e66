import { recordOf } from '../dispatch/trip-records';
import type { Trip } from '../dispatch/trips';
import { hoursNeededBy, type PlacedJob, type WorkPlan } from '../plan';
import type { TripRecord } from './records';

/** The schedule that was last made, from which the past is known. */
export interface PreviousSchedule {
  /** When it was made, with any fraction; -Infinity if it does not say. A trip that had left by then is a fact. */
  presentHour: number;
  /** Its working hours before this one were worked. */
  settledHour: number;
  /** By job id. */
  jobs: ReadonlyMap<number, PreviousJob>;
  /** Those that were back, under way and still to come. */
  trips: readonly TripRecord[];
  /** False if it may lack trips that were sailed, as a table does. They are then worked out from its hours. */
  keepsItsPast: boolean;
}

export interface PreviousJob {
  /** Its working hours, past and to come. Absent if it was left out. */
  work?: readonly number[];
  /** The hours of progress that were still to make. Absent if that was the whole job. */
  hoursLeft?: number;
}

/** What people and today's exports say of one job. It outranks what the previous schedule supposed. */
export interface JobNews {
  /** What a person says is left; 0 for done. With no hour, it holds at the present. */
  report?: { hoursLeft: number; asOfHour?: number };
  /** The hours really worked, in place of those planned for the shifts of some days, up to some hour. */
  worked?: readonly { days: readonly number[]; untilHour: number; hours: readonly number[] }[];
  /** What the export says is left. It is counted if a schedule of today has already gone by it. */
  exported?: { hoursLeft: number; isCounted: boolean };
  /** True if what the previous schedule had left no longer holds, so that the job's length decides again. */
  isRestated?: boolean;
  /** The earliest start that an order states. */
  orderStartHour?: number;
  isOnHold?: boolean;
}

/** A schedule that was just made, as the next replan takes it. */
export function previousScheduleOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  trips: readonly Trip[],
): PreviousSchedule {
  const isLaidOutAgain = ({ day, vessel }: TripRecord): boolean =>
    trips.some((trip) => trip.day === day && trip.vessel.name === vessel);
  return {
    presentHour: plan.exactNowHour ?? -Infinity,
    settledHour: plan.nowHour,
    jobs: new Map(schedule.map(({ job, work }) => [job.id, { work, hoursLeft: hoursNeededBy(job) }])),
    trips: [
      ...(plan.past?.trips ?? []).filter((trip) => !isLaidOutAgain(trip)),
      ...trips.map((trip) => recordOf(plan, trip)),
    ],
    keepsItsPast: true,
  };
}
