import type { Plan } from '@lull/contracts';
import { HOUR_MS } from '@lull/foundation';
import type { Calendar, Job, Span, WorkPlan } from '@lull/scheduling';
import SunCalc from 'suncalc';
import { crewOf } from './crew';
import { turbineIndices } from './jobs';
import { spanOf } from './times';
import { vesselsOf } from './vessels';

/** At sunrise and sunset the sun's centre is this far below the horizon, for refraction and its own radius. */
const HORIZON_RAD = (-0.833 * Math.PI) / 180;

type Site = Pick<
  WorkPlan,
  | 'maxConcurrent'
  | 'maxJobsPerDay'
  | 'technicians'
  | 'skills'
  | 'crewByHour'
  | 'maxOfflineMw'
  | 'exportLimitsMw'
  | 'outages'
  | 'closures'
  | 'daylight'
  | 'vessels'
  | 'port'
>;

/** A checked plan's people, vessels, grid and closures, on its calendar. */
export function siteOf(plan: Plan, calendar: Calendar, jobs: readonly Job[]): Site {
  const indices = turbineIndices(plan);
  const within = <T extends Span>(spans: T[]): T[] =>
    spans
      .map((span) => ({ ...span, start: calendar.clamp(span.start), end: calendar.clamp(span.end) }))
      .filter(({ start, end }) => start < end);
  const limits = within(
    (plan.grid?.exportLimits ?? []).map((limit) => ({ ...spanOf(limit, calendar), maxMw: limit.maxMw })),
  );
  const exportLimitsMw = limits.length > 0 ? new Float64Array(calendar.hourCount).fill(-1) : undefined;
  for (const { start, end, maxMw } of limits.sort((a, b) => b.maxMw - a.maxMw))
    exportLimitsMw?.fill(maxMw, start, end);
  const vessels = vesselsOf(plan, calendar);
  return {
    ...crewOf(plan, calendar, jobs),
    maxOfflineMw: plan.grid?.maxOfflineMw ?? Infinity,
    exportLimitsMw,
    outages: within(
      plan.outages.map((outage) => ({
        ...spanOf(outage, calendar),
        turbine: indices.get(outage.turbine) ?? NaN,
      })),
    ),
    closures: within(
      plan.closures.map((closure) => ({
        ...spanOf(closure, calendar),
        turbines: closure.turbines.map((id) => indices.get(id) ?? NaN),
        vessels: closure.vessels,
        isOfPort: closure.port,
        reason: closure.reason,
      })),
    ),
    daylight: [...jobs, ...vessels].some(({ needsDaylight }) => needsDaylight)
      ? daylightOf(plan, calendar)
      : undefined,
    vessels,
    port: plan.port,
  };
}

/** The sun is looked at every quarter of an hour, so that a short polar night inside an hour is not missed. */
function daylightOf({ position }: Plan, calendar: Calendar): Uint8Array {
  const { latitudeDeg = NaN, longitudeDeg = NaN } = position ?? {};
  const isUp = (ms: number): boolean =>
    SunCalc.getPosition(new Date(ms), latitudeDeg, longitudeDeg).altitude >= HORIZON_RAD;
  return new Uint8Array(calendar.hourCount).map((_, hour) =>
    Number([0, 1, 0.5, 0.25, 0.75].every((part) => isUp(calendar.instantMs(hour) + part * HOUR_MS))),
  );
}
