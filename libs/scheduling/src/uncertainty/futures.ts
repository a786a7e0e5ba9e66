import { range } from '@lull/foundation';
import type { WorkPlan } from '../plan';
import { Outlook } from '../weather/outlook';
import { mapColumns } from '../weather/series';

/** The days by which a past year is shifted to stand for another future, in the order in which they are added. */
const SHIFTS_DAYS = [0, -7, 7, -14, 14];

/**
 * A plan whose past years each stand for several futures, so that no decision hangs on the dates of one year's lulls.
 *
 * @param mostFutures At least the years themselves are kept.
 */
export function withMoreFutures(plan: WorkPlan, mostFutures: number): WorkPlan {
  const { sources, yearCount } = plan.outlook;
  const shiftCount = Math.min(SHIFTS_DAYS.length, 2 * Math.floor((mostFutures / yearCount - 1) / 2) + 1);
  // A few days of history have no other weeks to lend.
  if (
    shiftCount <= 1 ||
    !sources.years.every(({ hubWindSpeedMps }) => hubWindSpeedMps.filter(Number.isFinite).length > 28 * 24)
  )
    return plan;
  const years = range(0, shiftCount).flatMap((i) =>
    sources.years.map((year) =>
      mapColumns(year, (values) => values.map((value, hour) => values[hour + 24 * SHIFTS_DAYS[i]] ?? value)),
    ),
  );
  return { ...plan, outlook: new Outlook({ ...sources, years }) };
}
