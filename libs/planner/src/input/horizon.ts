import type { Plan, ScheduleInput } from '@lull/contracts';
import { checkLimit, DAY_MS, largest, LIMITS, smallest, TimeZone } from '@lull/foundation';
import { Calendar, MAX_LATE_DAYS, OVERRUN_DAYS, shiftLengthHours, type Roster } from '@lull/scheduling';
import { specsOf, windowOf, type Present } from './job-specs';
import { dayNumberOf, instantMs, shiftOf, WEEKDAYS } from './times';

/** A given start this far outside the windows is still scored. */
const STRAY_START_DAYS = 366;

export function rosterOf({ crew, vessels }: Plan): Roster {
  const workdays = crew?.workdays.length ? crew.workdays : WEEKDAYS;
  return {
    shift: shiftOf(crew?.shift),
    vesselShifts: vessels.flatMap(({ shift }) => (shift ? shiftOf(shift) : [])),
    weekdays: new Set(workdays.map((name) => WEEKDAYS.indexOf(name))),
    blackouts: new Set(crew?.blackouts),
  };
}

/** From the first instant at which a plan could stop a turbine to the last on time. Throws if that is past the limit. */
export function reachOf(
  plan: Plan,
  zone: TimeZone,
  present: Present = {},
): { firstMs: number; lastMs: number } {
  const roster = rosterOf(plan);
  const instantsMs = specsOf(plan).flatMap(({ spec }) => {
    const { earliestMs, latestMs, finishMs = Infinity } = windowOf(spec, zone, present);
    const hoursAShift = Math.max(1, shiftLengthHours(roster) - (spec.setupHours ?? 0));
    const shifts = spec.days ?? Math.ceil((spec.workHours ?? 0) / hoursAShift) + 1;
    const lengthMs = Math.ceil((shifts * 7) / roster.weekdays.size) * DAY_MS;
    const downSinceMs = spec.downSince === undefined ? NaN : instantMs(spec.downSince, zone);
    const lastMs = Math.min(latestMs + lengthMs, Math.max(finishMs, earliestMs + lengthMs));
    return [earliestMs, downSinceMs, lastMs].filter(Number.isFinite);
  });
  const fallbackMs = present.nowMs ?? present.weatherStartMs ?? 0;
  const [firstMs, lastMs] = [smallest, largest].map((pick) =>
    instantsMs.length > 0 ? pick(instantsMs) : fallbackMs,
  );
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
  const { firstMs, lastMs } = reachOf(plan, zone, { nowMs, weatherStartMs: anyHourMs });
  const isNear = (ms: number): boolean =>
    ms > firstMs - STRAY_START_DAYS * DAY_MS && ms < lastMs + STRAY_START_DAYS * DAY_MS;
  const givenMs = (given?.jobs ?? []).flatMap(({ start, work }) => [
    instantMs(start, zone),
    work.at(-1)?.end?.getTime() ?? NaN,
  ]);
  const reportedMs = [
    ...plan.progress.flatMap(({ worked }) => worked.map(({ from }) => from)),
    ...plan.pinned.flatMap(({ visit }) => visit ?? []),
  ].map((text) => instantMs(text, zone));
  const instantsMs = [firstMs, lastMs, ...[...givenMs, ...reportedMs, nowMs ?? NaN].filter(isNear)];
  // A day before, for night shifts and for vessels that sail before midnight.
  const firstDay = dayNumberOf(smallest(instantsMs), zone) - 1;
  const laterBlackouts = [...roster.blackouts].filter((date) => isNear(Date.parse(date))).length;
  const mayBeLate = plan.bestEffort || specsOf(plan).some(({ spec }) => spec.lateCostPerDay !== undefined);
  const endMs = largest([...instantsMs, lastMs + (mayBeLate ? MAX_LATE_DAYS * DAY_MS : 0)]);
  const lastDay = dayNumberOf(endMs, zone) + OVERRUN_DAYS + laterBlackouts + 2;
  return new Calendar(zone, roster, firstDay * DAY_MS, lastDay + 1 - firstDay, anyHourMs);
}
