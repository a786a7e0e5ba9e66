import type { DaySheet, ScheduleInput } from '@lull/contracts';
import { DAY_MS, LIMITS, PLAN_NUMBERS, type Field } from '@lull/foundation';

/** Ten years of a large fleet's trips, and more calls than a vessel can make in a day. */
const MAX_SHEETS = 50_000;
const MAX_CALLS = 2 * LIMITS.jobs;
/** A trip serves one shift, so it lies within this many days of that shift's date. */
const MAX_TRIP_DAYS = 4;

const AS_WRITTEN =
  'Give the sheet as Lull wrote it, or remove it to have the trip worked out from the hours.';

/** A schedule that is given to replan from, or to score. */
export function checkSchedule(field: Field, schedule: ScheduleInput): void {
  const { jobs, now, records } = schedule;
  if (!field.at('jobs').fits(jobs.length, 2 * LIMITS.jobs, 'jobs', 'List each job once.')) return;
  jobs.forEach(({ start }, i) => field.at('jobs', i, 'start').time(start));
  if (now && Number.isNaN(now.getTime()))
    field.at('now').refuse('BAD_TIME', 'this is no time', 'Copy it from the schedule.');
  if (field.at('records').fits(records.length, 2 * LIMITS.jobs, 'jobs', 'List each job once.'))
    records.forEach((record, i) => field.at('records', i).numbersOf(record, PLAN_NUMBERS.progress));
  for (const key of ['daySheets', 'pastDaySheets'] as const)
    if (field.at(key).fits(schedule[key].length, MAX_SHEETS, 'sheets', 'Remove the oldest.'))
      schedule[key].forEach((sheet, i) => checkSheet(field.at(key, i), sheet));
}

function checkSheet(field: Field, sheet: DaySheet): void {
  if (!field.at('date').time(sheet.date)) return;
  const [dateMs, leavesMs, isBackMs] = [
    Date.parse(sheet.date.slice(0, 10)),
    Number(sheet.departure),
    Number(sheet.arrival),
  ];
  const isOnDate = (ms: number): boolean => Math.abs(ms - dateMs) <= MAX_TRIP_DAYS * DAY_MS;
  if (!isOnDate(leavesMs) || !isOnDate(isBackMs) || isBackMs < leavesMs) {
    field.refuse(
      'BAD_TIME',
      `its departure and arrival are not those of a trip on ${sheet.date}`,
      AS_WRITTEN,
    );
    return;
  }
  for (const key of ['calls', 'dropOffs', 'pickUps'] as const) {
    if (!field.at(key).fits(sheet[key].length, MAX_CALLS, 'calls', AS_WRITTEN)) continue;
    const stray = sheet[key].findIndex(({ time }) => !isOnDate(Number(time)));
    if (stray >= 0)
      field.at(key, stray, 'time').refuse('BAD_TIME', `this is no time on ${sheet.date}`, AS_WRITTEN);
  }
}
