import { groupBy } from '@lull/foundation';
import { Access, needsYear } from '../jobs/access';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import type { ScenarioSet } from '../weather/outlook';

/** An unbroken run of working hours within one shift, as alike jobs share it. */
export interface VisitTime extends Span {
  day: number;
  /** The scenarios in which the work that it is part of can be done. */
  scenarios: ScenarioSet;
  /**
   * How many of their members this day's trip may rule out. The days of a job share the members that it has
   * to spare, so the job meets `minAccessProbability` whichever vessels carry it.
   */
  spareMembers: number;
  /** The vessels, as bits, that may carry it, where a solver has worked that out already. */
  carriers?: number;
}

export interface Visit extends VisitTime {
  job: Job;
}

/** People who stay together for a shift. */
export interface Team {
  /** In order of time. */
  visits: Visit[];
  /** As many as its largest job needs. */
  technicians: number;
  /** Counted from 1 in each shift. A team that is on no sheet yet gets one when its day's trips are laid out. */
  number?: number;
  /** Present if it is on a trip that has left. `visits` are then those still to come, and may be none. */
  out?: TeamOut;
}

/** A team on a trip that has left. Nobody can join it. */
export interface TeamOut extends Pick<Job, 'technicians' | 'skills'> {
  number?: number;
  /** Where it is now; absent while it is aboard. */
  stay?: Visit;
  /** The hours in which it has counted against the crew. */
  taken: readonly Visit[];
  /** The ids of the jobs that it has worked on. */
  jobsDone: readonly number[];
  /** By coming hour, the id of the job that the previous schedule gave it. */
  plannedHours: ReadonlyMap<number, number>;
  /** False if its sheet sets it down for work that has fallen away, or does not fetch it. */
  isSheetValid: boolean;
}

/** The times of the upcoming visits of some work. */
export function visitTimesOf(plan: WorkPlan, access: Access, work: readonly number[]): VisitTime[] {
  const { calendar, outlook } = plan;
  const times: VisitTime[] = [];
  for (const spell of access.spellsOf(work)) {
    const scenarios = access.scenariosFor(spell);
    const spans = calendar.visitsIn(spell);
    const spareMembers = Math.floor(outlook.spareMembers(scenarios) / spans.length);
    for (const { start, end } of spans)
      times.push({
        start,
        end,
        day: calendar.shiftDayOf(start),
        scenarios,
        spareMembers,
        carriers: undefined,
      });
  }
  return times;
}

/** Spelled out, since spreading is several times slower and the search calls this for every day that it tries. */
export const visitOf = (
  job: Job,
  { start, end, day, scenarios, spareMembers, carriers }: VisitTime,
): Visit => ({
  start,
  end,
  day,
  scenarios,
  spareMembers,
  carriers,
  job,
});

/**
 * The upcoming visits of each working day, by the day's index, in order. Work that the weather rules out anyway
 * is held to its vessel's limits alone, so that its fault is not laid on its other days or on other teams.
 */
export function visitsByDay(plan: WorkPlan, schedule: readonly PlacedJob[]): Map<number, Visit[]> {
  const { outlook } = plan;
  const alone = {
    scenarios: outlook.everyScenario,
    spareMembers: outlook.spareMembers(outlook.everyScenario),
  };
  const visits = schedule.flatMap(({ job, work }) =>
    visitTimesOf(plan, new Access(plan, job), work).map((time) =>
      visitOf(job, outlook.allows(time.scenarios, needsYear(job)) ? time : { ...time, ...alone }),
    ),
  );
  const inShifts = visits.filter(({ day }) => day >= 0).sort((a, b) => a.day - b.day);
  return groupBy(inShifts, ({ day }) => day);
}
