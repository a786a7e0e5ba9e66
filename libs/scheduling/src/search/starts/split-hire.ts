import { range } from '@lull/foundation';
import type { Model, Solution } from '../../model/model';
import { fleetPlanOf } from '../../model/scorer';
import { Timetable } from '../../model/timetable';
import { suits } from '../../plan';
import { byUrgency, fillEarliest } from '../greedy';
import type { Start } from './start';

/**
 * A hired vessel is paid for its idle days too. Where it idles for longer than another takes to mobilise, the work on
 * either side of that gap is done without it. No small move gains, since the gap is paid for until its last job goes.
 */
export const splitHire: Start = async ({ state: { model, objective }, best }) => {
  const { vessels } = model.plan;
  const hired = [...vessels.keys()].filter((i) => vessels[i].payment === 'hire');
  if (!objective.paysVessels || hired.length === 0 || vessels.length < 2) return [];
  const { days } = fleetPlanOf(model, best);
  return hired.flatMap((vessel) => {
    const sailed = [...days].flatMap(([day, found]) =>
      typeof found !== 'string' && found.vessels & (1 << vessel) ? day : [],
    );
    const gaps = sailed.slice(1).map((day, i) => day - sailed[i] - 1);
    const longest = Math.max(0, ...gaps);
    if (longest * vessels[vessel].dayRate <= vessels[vessel].mobilisationCost) return [];
    const middleDay = sailed[gaps.indexOf(longest)] + Math.ceil(longest / 2);
    return [range(0, middleDay), range(middleDay, model.plan.calendar.days.length)].map((side) =>
      without(
        model,
        best,
        vessel,
        side,
        sailed.filter((day) => side.includes(day)),
      ),
    );
  });
};

/** A solution in which a vessel stays in port on some days, and the jobs of the days on which it sailed go in again. */
function without(
  model: Model,
  solution: Solution,
  vessel: number,
  days: readonly number[],
  sailed: readonly number[],
): Solution {
  const timetable = new Timetable(model, solution);
  const owners = new Set(
    sailed.flatMap((day) => timetable.bookings[day].map(({ owner }) => model.jobs[owner.index])),
  );
  const carried = [...owners].filter(({ job }) => suits(model.plan.vessels[vessel], job));
  for (const task of carried) timetable.lift(task);
  timetable.sailings?.bar(vessel, days);
  return fillEarliest(timetable, byUrgency(model, carried));
}
