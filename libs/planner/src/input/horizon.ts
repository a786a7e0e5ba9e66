import type { Plan, ScheduleInput } from '@lull/contracts';
import { checkLimit, DAY_MS, largest, LIMITS, smallest, TimeZone } from '@lull/foundation';
import { Calendar, OVERRUN_DAYS, shiftLengthHours, type Roster } from '@lull/scheduling';
import { specsOf, windowOf } from './job-specs';
import { clockHour, instantMs, WEEKDAYS } from './times';

/** A given start this far outside the windows is still scored. */
const STRAY_START_DAYS = 366;

function rosterOf({ crew }: Plan): Roster {
  const [startHour, endHour] = [crew?.shift?.start, crew?.shift?.end].map(
    (text) => (clockHour(text ?? '') ?? 0) % 24,
  );
  const workdays = crew?.workdays.length ? crew.workdays : WEEKDAYS;
  return {
    shift: { startHour, endHour },
    weekdays: new Set(workdays.map((name) => WEEKDAYS.indexOf(name))),
    blackouts: new Set(crew?.blackouts),
  };
}

/** From the first instant at which a plan could stop a turbine to the last. Throws if that is past the limit. */
export function reachOf(plan: Plan, zone: TimeZone, nowMs?: number): { firstMs: number; lastMs: number } {
  const roster = rosterOf(plan);
  const reaches = specsOf(plan).map(({ spec }) => {
    const { earliestMs, latestMs } = windowOf(spec, zone, nowMs);
    const shifts = spec.days ?? Math.ceil((spec.workHours ?? 0) / shiftLengthHours(roster)) + 1;
    return {
      firstMs: Math.min(
        earliestMs,
        spec.downSince === undefined ? Infinity : instantMs(spec.downSince, zone),
      ),
      lastMs: latestMs + Math.ceil((shifts * 7) / roster.weekdays.size) * DAY_MS,
    };
  });
  const firstMs = smallest(reaches.map((reach) => reach.firstMs));
  const lastMs = largest(reaches.map((reach) => reach.lastMs));
  checkLimit(
    Math.round((lastMs - firstMs) / DAY_MS),
    LIMITS.planHours / 24,
    'days from the first start to the last end',
    {
      field: 'campaigns',
      cure: 'Check the years and lengths of the jobs, or split the plan.',
    },
  );
  return { firstMs, lastMs };
}

/** A calendar that holds all that a plan could do, and a given schedule too, with room for delays. */
export function calendarOf(
  plan: Plan,
  anyHourMs: number | undefined,
  nowMs?: number,
  given?: ScheduleInput,
): Calendar {
  const zone = TimeZone.named(plan.timeZone);
  const roster = rosterOf(plan);
  const { firstMs, lastMs } = reachOf(plan, zone, nowMs);
  const isNear = (ms: number): boolean =>
    ms > firstMs - STRAY_START_DAYS * DAY_MS && ms < lastMs + STRAY_START_DAYS * DAY_MS;
  const givenMs = (given?.jobs ?? []).flatMap(({ start, work }) => [
    instantMs(start, zone),
    work.at(-1)?.end?.getTime() ?? NaN,
  ]);
  const instantsMs = [firstMs, lastMs, ...[...givenMs, nowMs ?? NaN].filter(isNear)];
  const dayOf = (ms: number): number => Math.floor(zone.wallMs(ms) / DAY_MS);
  // A day before, for night shifts and for vessels that sail before midnight.
  const firstDay = dayOf(smallest(instantsMs)) - 1;
  const laterBlackouts = [...roster.blackouts].filter((date) => isNear(Date.parse(date))).length;
  const lastDay = dayOf(largest(instantsMs)) + OVERRUN_DAYS + laterBlackouts + 2;
  return new Calendar(zone, roster, firstDay * DAY_MS, lastDay + 1 - firstDay, anyHourMs);
}
