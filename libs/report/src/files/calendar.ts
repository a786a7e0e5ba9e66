import type { DaySheet, Interval, MissedJob, Plan, Schedule } from '@lull/contracts';
import { groupBy, plural, range } from '@lull/foundation';
import ical, { ICalEventStatus, type ICalEventData } from 'ical-generator';
import { createHash } from 'node:crypto';
import { Clock } from '../content/clock';
import { tripForecast, legsOf, tripDoubt, tripSentences, tripTurbines } from '../content/day-sheets';
import { jobKey, jobNotes } from '../content/jobs';
import { advice, lateByJob, lateNote, missedGroups, missedName, missedPhrase } from '../content/missed';
import { mwh } from '../content/numbers';
import { titled } from '../content/table';
import { marginsPhrase, visitPhrase, visitsOf, type JobVisit } from '../content/visits';
import { teamName } from '../content/wording';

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
    ...missedEntries(schedule, plan, clock),
    ...visitEntries(schedule, clock),
    ...[...schedule.pastDaySheets, ...schedule.daySheets].map((sheet) => tripEntry(sheet, schedule, clock)),
    ...droppedVisitEntries(schedule),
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

/** One event on the first day says what is left out or late. A later replan that fits everything cancels it. */
function missedEntries(schedule: Schedule, { bestEffort }: Plan, clock: Clock): Entry[] {
  const { unplannedJobs, lateJobs, now, days, revision } = schedule;
  const summary = missedPhrase(schedule);
  const date = clock.date(now) || days.at(0)?.date;
  if (!date || !(summary || (bestEffort && revision > 0))) return [];
  const linesOf = (lead: string, jobs: MissedJob[]) =>
    missedGroups(jobs).map(
      (own) => `${lead}, priority ${own[0].priority}: ${own.map(missedName).join(', ')}. ${advice(own[0])}`,
    );
  return [
    {
      names: ['missed'],
      start: new Date(date),
      end: undefined,
      allDay: true,
      summary: summary || 'No job is left out or late',
      lines: [...linesOf('Left out', unplannedJobs), ...linesOf('Late', lateJobs)],
      status: summary ? ICalEventStatus.TENTATIVE : ICalEventStatus.CANCELLED,
    },
  ];
}

/** A job's first visit has the id that an event for the whole job had, so that a calendar replaces that. */
const visitNames = (
  { campaign, turbine }: { campaign: string; turbine: string },
  index: number,
  repeat = 0,
) => [
  'job',
  campaign,
  turbine,
  ...(repeat > 0 ? [String(repeat)] : []),
  ...(index > 0 ? [`visit ${index + 1}`] : []),
];

function visitEntries(schedule: Schedule, clock: Clock): Entry[] {
  const [violationsByJob, repeats] = [groupBy(schedule.violations, jobKey), groupBy(schedule.jobs, jobKey)];
  const lateOf = lateByJob(schedule);
  return schedule.jobs.flatMap((job) => {
    const [broken, late] = [violationsByJob.get(jobKey(job)) ?? [], lateOf(job)];
    const warnings = [
      ...broken.map(({ rule, message }) => `Breaks ${rule}: ${message}`),
      ...(late ? [`Late: ${advice(late)}`] : []),
    ];
    return visitsOf(job, clock).map((visit) => {
      const doubt = broken.length > 0 ? 'breaks a rule' : visit.provisional && 'provisional';
      return {
        names: visitNames(job, visit.index, repeats.get(jobKey(job))?.indexOf(job)),
        start: visit.start,
        end: visit.end,
        summary: titled(
          `${job.turbine}: ${[job.campaign, job.description].filter(Boolean).join(' ')}`,
          [doubt, ...lateNote(late), visitPhrase(job, visit.index)].filter(Boolean).join('; '),
        ),
        lines: [...warnings, ...visitLines(visit, schedule, clock)],
        status: doubt ? ICalEventStatus.TENTATIVE : ICalEventStatus.CONFIRMED,
      };
    });
  });
}

function visitLines({ job, ...visit }: JobVisit, { uncertainty }: Schedule, clock: Clock): string[] {
  const stops = job.downtime.filter(
    ({ start, end }) => Number(start) < Number(visit.end) && Number(end) > Number(visit.start),
  );
  return [
    // Whether it is firm, and its odds, are the visit's own.
    ...jobNotes({ ...job, ...visit, visits: [] }, uncertainty !== undefined).map((note) => `Note: ${note}`),
    `Times are in ${clock.zoneName}.`,
    `Work: ${clock.span(visit)}`,
    ...stops.map((interval) => `Stopped: ${clock.span(interval)}`),
    visit.vessel && `Vessel: ${visit.vessel}`,
    `Team: ${[visit.team && teamName(visit.team), plural(job.technicianCount, 'technician')].filter(Boolean).join(', ')}`,
    visit.margins.length > 0 ? `At worst: ${marginsPhrase(visit.margins)}` : '',
    `Lost energy of the whole job: ${mwh(job.lostEnergyMwh)}`,
  ].filter(Boolean);
}

function tripEntry(sheet: DaySheet, schedule: Schedule, clock: Clock): Entry {
  const doubt = tripDoubt(sheet, schedule);
  const forecast = schedule.pastDaySheets.includes(sheet) ? undefined : tripForecast(sheet, schedule, clock);
  const calls = legsOf(sheet).map(({ time, action, turbine, campaign, team }) => {
    const job =
      turbine === undefined
        ? ''
        : ` ${turbine} (${[campaign, team && teamName(team)].filter(Boolean).join(', ')})`;
    return `${clock.timeOn(sheet.date, time)} ${action}${job}`;
  });
  return {
    names: ['trip', sheet.vessel, sheet.date],
    start: sheet.departure,
    end: sheet.arrival,
    summary: titled(`${sheet.vessel} to ${tripTurbines(sheet)}`, doubt),
    lines: [
      ...(forecast ? [forecast.text] : []),
      ...tripSentences(sheet, schedule),
      `Times are in ${clock.zoneName}.`,
      ...calls,
    ],
    status: doubt ? ICalEventStatus.TENTATIVE : ICalEventStatus.CONFIRMED,
  };
}

/** Cancels the visits of removed jobs, and the last ones of a job that now has fewer. Work that is past stays. */
function droppedVisitEntries({ changes, jobs, now }: Schedule): Entry[] {
  const cancelled = (
    job: { campaign: string; turbine: string },
    indices: number[],
    when: Interval | undefined,
    why: string,
  ) =>
    indices.map((index) => ({
      names: visitNames(job, index),
      start: when?.start,
      end: when?.end,
      summary: `${job.turbine}: ${job.campaign} (removed)`,
      lines: [why],
      status: ICalEventStatus.CANCELLED,
    }));
  const removed = changes.filter(
    ({ kind, before }) => kind === 'removed' && !(Number(before?.end) <= Number(now)),
  );
  return [
    ...removed.flatMap((change) =>
      cancelled(
        change,
        range(0, change.previousVisitCount || 1),
        change.before,
        'This job is no longer in the schedule.',
      ),
    ),
    ...jobs.flatMap((job) => {
      const spare = range(job.visits.length, Math.max(job.visits.length, job.previousVisitCount ?? 0));
      return cancelled(job, spare, job.visits.at(-1), 'The job now takes fewer visits.');
    }),
  ];
}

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
