import { remember } from '@lull/foundation';
import type { Prices } from '../dispatch/dispatcher';
import type { DispatchOn } from '../dispatch/fleet-plan';
import { totalOf } from '../dispatch/payment';
import type { ModelJob } from '../model/model';
import { visitsOfStints, type Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';

/**
 * What all vessels would cost with each of several ways to do one job. A day that a way leaves alone is dispatched
 * only once. The timetable is left with the last way.
 */
export function vesselCostsOf(
  timetable: Timetable,
  task: ModelJob,
  ways: readonly (readonly Stint[])[],
): number[] {
  const { bookings, model } = timetable;
  const { dispatcher } = model;
  if (model.plan.vessels.length === 0) return ways.map(() => 0);
  const afresh: DispatchOn = (day, terms) => {
    const outcome = dispatcher.outcomeOf(day, bookings[day] ?? [], terms, true);
    return typeof outcome === 'string' ? outcome : { teams: [], ...outcome };
  };
  const withoutJob = new Map<Prices, ReturnType<DispatchOn>[]>();
  const allotted = model.jobs.filter(({ job }) => dispatcher.fleet.allotter.concerns(job));
  return ways.map((stints) => {
    timetable.set(task, stints);
    const touched = new Set(stints.flatMap(({ visits }) => visits.map(({ day }) => day)));
    const { bills } = dispatcher.fleet.planFor(
      [...bookings.keys()].filter((day) => bookings[day].length > 0),
      (day, terms) =>
        touched.has(day) || terms.busyUntil || terms.allotment
          ? afresh(day, terms)
          : (remember(withoutJob, terms.prices, () => [])[day] ??= afresh(day, terms)),
      allotted.flatMap(({ job, index }) => visitsOfStints(job, timetable.stints[index])),
    );
    return totalOf(bills);
  });
}
