import { scheduleJson, type Plan, type Schedule } from '@lull/contracts';
import { reportHtml } from '../html/report';
import { replaceOutputs } from './output-folder';
import { daySheetsCsv, outagesCsv, scheduleCsv, visitsCsv } from './sheets';

/** schedule.ics: an event for each visit and each trip. The calendar library is loaded on the first call. */
export async function scheduleIcs(schedule: Schedule, plan: Plan): Promise<string> {
  const { calendarText } = await import('./calendar');
  return calendarText(schedule, plan);
}

/** Writes every output of a schedule into `dir`, each whole or not at all, and gives their paths. */
export async function writeOutputs(dir: string, schedule: Schedule, plan: Plan): Promise<string[]> {
  return replaceOutputs(dir, {
    'schedule.json': `${JSON.stringify(scheduleJson(schedule), null, 2)}\n`,
    'schedule.csv': scheduleCsv(schedule),
    'schedule.ics': await scheduleIcs(schedule, plan),
    'report.html': reportHtml(schedule, plan),
    'visits.csv': visitsCsv(schedule),
    'outages.csv': outagesCsv(schedule),
    ...(plan.vessels.length > 0 && { 'day-sheets.csv': daySheetsCsv(schedule) }),
  });
}
