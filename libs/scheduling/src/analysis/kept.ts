// What follows from the weather alone is worked out once, however many schedules are scored on that weather.
import { remember } from '@lull/foundation';
import { periodOf, type Measure, type Period } from '../oracle';
import { outagesAt, type WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import type { Outlook } from '../weather/outlook';

/** A season's periods in each of many scenarios. Past this, all are forgotten. */
const MAX_KEPT = 10_000;

const kept = new WeakMap<Outlook, Map<string, unknown>>();

/** @param key Names all that the value depends on, besides the plan's weather. */
export function keptFor<T>({ outlook }: WorkPlan, key: string, make: () => T): T {
  let known = kept.get(outlook);
  if (!known || known.size > MAX_KEPT) kept.set(outlook, (known = new Map<string, unknown>()));
  return remember(known, key, make) as T;
}

/**
 * `periodOf`, but the same object each time where neither prices nor export limits enter it.
 *
 * @param scenario Its place among the outlook's; by default, the mean over them.
 */
export function keptPeriodOf(plan: WorkPlan, span: Span, measure: Measure, scenario = -1): Period {
  const make = (): Period => periodOf(plan, span, measure, plan.outlook.scenarios[scenario]);
  if (measure !== 'energy' || plan.exportLimitsMw) return make();
  return keptFor(plan, `${span.start} ${span.end} ${scenario} ${outagesAt(plan, span.start).join()}`, make);
}
