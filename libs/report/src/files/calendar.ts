import type { DaySheet, Interval, Plan, Schedule, ScheduledJob } from '@lull/contracts';
import { groupBy, plural } from '@lull/foundation';
import ical, { ICalEventStatus, type ICalEventData } from 'ical-generator';
import { createHash } from 'node:crypto';
import { Clock } from '../content/clock';
import { jobKey, jobNotes, timeNotes, vesselsByJob } from '../content/jobs';
import { mwh } from '../content/numbers';
import { legsOf, tripDoubt, tripFacts } from '../content/operations';
import { titled, turbineList } from '../content/table';

/** A schedule holds no clock reading, so a first one is stamped with a time before that of any replan. */
const FIRST_STAMP = new Date('1980-01-01T00:00Z');

const END = 'END:VCALENDAR';

/** A calendar must hold a component. One with no events gets this, which shows nothing. */
const EMPTY_COMPONENT =
  'BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n' +
  'TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n';

/** An event, and the names that tell it from every other in the plan. */
interface Entry extends Interval {
  names: string[];
  summary: string;
  lines: string[];
  status: ICalEventStatus;
  allDay?: boolean;
}

/** The text of schedule.ics (RFC 5545). */
export function calendarText(schedule: Schedule, plan: Plan): string {
  const clock = new Clock(schedule);
  const entries = [
    ...jobEntries(schedule, clock),
    ...schedule.daySheets.map((sheet) => tripEntry(sheet, schedule, clock)),
    ...removedJobEntries(schedule),
    ...droppedTripEntries(schedule, plan, clock),
  ];
  const planId = plan.name || hash(plan.farm?.turbines.map(({ id, xM, yM }) => [id, xM, yM]) ?? []);
  const events = entries.flatMap(({ names, start, summary, lines, ...rest }): ICalEventData[] => {
    if (start === undefined) return [];
    const texts = { summary: legal(summary), description: legal(lines.join('\n')) };
    const version = { sequence: schedule.revision, stamp: schedule.now ?? FIRST_STAMP };
    return [{ id: `${hash([planId, ...names])}@lull`, start, ...texts, ...version, ...rest }];
  });
  // The library escapes `x` values but not `name`. It writes them after the events, where RFC 5545 allows no
  // property, so the two parts are written apart.
  const x = { 'X-WR-CALNAME': legal(schedule.planName || 'Maintenance schedule') };
  const properties = ical({ prodId: '//Lull//Schedule//EN', x }).toString().slice(0, -END.length);
  const whole = ical({ events }).toString();
  const components =
    events.length > 0 ? whole.slice(whole.indexOf('BEGIN:VEVENT'), -END.length) : EMPTY_COMPONENT;
  return `${properties}${components}${END}\r\n`;
}

const hash = (value: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);

/** Text in a calendar may hold no control character but a tab or a line break. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\t\r\n]/gu, '\uFFFD');

function jobEntries(schedule: Schedule, clock: Clock): Entry[] {
  const vesselsOf = vesselsByJob(schedule);
  const violationsByJob = groupBy(schedule.violations, jobKey);
  const details = (job: ScheduledJob): string[] => [
    ...jobNotes(job, schedule.uncertainty !== undefined).map((note) => `Note: ${note}`),
    `Times are in ${clock.zoneName}.`,
    ...job.work.map((interval) => `Work: ${clock.span(interval)}`),
    ...job.downtime.map((interval) => `Stopped: ${clock.span(interval)}`),
    ...vesselsOf(job).map((vessel) => `Vessel: ${vessel}`),
    `Team: ${plural(job.technicianCount, 'technician')}`,
    `Lost energy: ${mwh(job.lostEnergyMwh)}`,
  ];
  const repeats = groupBy(schedule.jobs, jobKey);
  return schedule.jobs.map((job) => {
    const broken = violationsByJob.get(jobKey(job)) ?? [];
    const doubt = broken.length > 0 ? 'breaks a rule' : job.provisional && 'provisional';
    const repeat = repeats.get(jobKey(job))?.indexOf(job);
    return {
      names: ['job', job.campaign, job.turbine, ...(repeat ? [String(repeat)] : [])],
      start: job.start,
      end: job.end,
      summary: titled(
        `${job.turbine}: ${job.campaign}`,
        [doubt, ...timeNotes(job, clock)].filter(Boolean).join('; '),
      ),
      lines: [...broken.map(({ rule, message }) => `Breaks ${rule}: ${message}`), ...details(job)],
      status: doubt ? ICalEventStatus.TENTATIVE : ICalEventStatus.CONFIRMED,
    };
  });
}

function tripEntry(sheet: DaySheet, schedule: Schedule, clock: Clock): Entry {
  const doubt = tripDoubt(sheet, schedule);
  const calls = legsOf(sheet).map(({ time, action, turbine, campaign }) => {
    const job = turbine === undefined ? '' : ` ${turbine} (${campaign})`;
    return `${clock.timeOn(sheet.date, time)} ${action}${job}`;
  });
  return {
    names: ['trip', sheet.vessel, sheet.date],
    start: sheet.departure,
    end: sheet.arrival,
    summary: titled(`${sheet.vessel} to ${turbineList(sheet.dropOffs)}`, doubt),
    lines: [tripFacts(sheet, schedule), `Times are in ${clock.zoneName}.`, ...calls],
    status: doubt ? ICalEventStatus.TENTATIVE : ICalEventStatus.CONFIRMED,
  };
}

const removedJobEntries = ({ changes }: Schedule): Entry[] =>
  changes
    .filter((change) => change.kind === 'removed')
    .map(({ campaign, turbine, before }) => ({
      names: ['job', campaign, turbine],
      start: before?.start,
      end: before?.end,
      summary: `${turbine}: ${campaign} (removed)`,
      lines: ['This job is no longer in the plan.'],
      status: ICalEventStatus.CANCELLED,
    }));

/** Where a replan took a job off a day, a calendar may still hold that day's trips. These cancel them. */
function droppedTripEntries({ changes, daySheets, now }: Schedule, { vessels }: Plan, clock: Clock): Entry[] {
  const dates = new Set(changes.flatMap(({ before }) => (before ? clock.datesOf(before) : [])));
  const sailing = new Set(daySheets.map(({ date, vessel }) => date + vessel));
  return [...dates]
    .filter((date) => date >= clock.date(now))
    .sort()
    .flatMap((date) => vessels.map(({ name }) => ({ date, name })))
    .filter(({ date, name }) => !sailing.has(date + name))
    .map(({ date, name }) => ({
      names: ['trip', name, date],
      start: new Date(date),
      end: undefined,
      allDay: true,
      summary: `${name}: no trip`,
      lines: ['After the replan, this vessel does not sail on this day.'],
      status: ICalEventStatus.CANCELLED,
    }));
}
