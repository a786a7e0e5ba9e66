import type { MissedJob, Schedule, ScheduledJob } from '@lull/contracts';
import { Clock } from '../content/clock';
import { tripForecast, legsOf } from '../content/day-sheets';
import { brokenRulesByJob, categoryName, jobKey, statusName, vesselsByJob } from '../content/jobs';
import { lateByJob } from '../content/missed';
import { visitsByTeam, visitsOf, type JobVisit } from '../content/visits';
import { spreadsheetCsv } from './csv';

/** A row of schedule.csv: a job that was left out has only its names and `missed`. */
interface JobRow extends Pick<MissedJob, 'campaign' | 'turbine' | 'description' | 'priority'> {
  job?: ScheduledJob;
  missed?: MissedJob;
}

/** Jobs that were left out, then late ones, then the rest in plan order. */
function jobRows(schedule: Schedule): JobRow[] {
  const lateOf = lateByJob(schedule);
  const places = new Map(schedule.lateJobs.map((job, place) => [jobKey(job), place]));
  const placeOf = (job: ScheduledJob) => places.get(jobKey(job)) ?? places.size;
  return [
    ...schedule.unplannedJobs.map((missed) => ({ ...missed, missed })),
    ...schedule.jobs
      .toSorted((a, b) => placeOf(a) - placeOf(b))
      .map((job) => ({ ...job, job, missed: lateOf(job) })),
  ];
}

/** schedule.csv: a row for each job, which `lull evaluate` and `--previous` read back. New columns go last. */
export function scheduleCsv(schedule: Schedule): string {
  const clock = new Clock(schedule);
  const vesselsOf = vesselsByJob(schedule);
  const rulesOf = brokenRulesByJob(schedule);
  const rows = jobRows(schedule);
  const visitText = ({ date, start, end, team, vessel }: JobVisit): string =>
    [date, `${clock.timeOn(date, start)}-${clock.timeOn(date, end)}`, team, vessel].filter(Boolean).join(' ');
  return spreadsheetCsv(rows, {
    campaign: (row) => row.campaign,
    turbine: (row) => row.turbine,
    start: ({ job }) => clock.iso(job?.start),
    end: ({ job }) => clock.iso(job?.end),
    lostEnergyMwh: ({ job, missed }) => (job ?? missed)?.lostEnergyMwh,
    freeWindMwh: ({ job }) => job?.freeWindMwh,
    wakeLossMwh: ({ job }) => job?.wakeLossMwh,
    neighbourGainMwh: ({ job }) => job?.neighbourGainMwh,
    lostRevenue: ({ job }) => job?.lostRevenue,
    category: ({ job }) => job && categoryName(job),
    status: ({ job }) => (job ? statusName(job) : 'unplanned'),
    provisional: ({ job }) => job?.provisional,
    accessProbability: ({ job }) => job?.accessProbability,
    brokenRules: ({ job }) => job && rulesOf(job).join(' '),
    vessel: ({ job }) => job && vesselsOf(job).join(', '),
    work: ({ job }) => job?.work.map(({ start, end }) => `${clock.iso(start)}/${clock.iso(end)}`).join(' '),
    ...(schedule.now && { now: () => clock.iso(schedule.now), revision: () => schedule.revision }),
    description: (row) => row.description,
    workType: ({ job }) => job?.workType,
    priority: (row) => row.priority || undefined,
    visits: ({ job }) => job && visitsOf(job, clock).map(visitText).join(' | '),
    lateDays: ({ job, missed }) => job && missed?.lateDayCount,
    reason: ({ missed }) => missed?.reason,
    cure: ({ missed }) => missed?.cure,
    digest: (row) => (row === rows[0] ? schedule.digest : ''),
  });
}

/** visits.csv: a row for each visit, day by day and team by team. */
export function visitsCsv(schedule: Schedule): string {
  const clock = new Clock(schedule);
  return spreadsheetCsv(visitsByTeam(schedule, clock), {
    date: (visit) => visit.date,
    team: (visit) => visit.team,
    vessel: (visit) => visit.vessel,
    from: (visit) => clock.iso(visit.start),
    until: (visit) => clock.iso(visit.end),
    campaign: ({ job }) => job.campaign,
    turbine: ({ job }) => job.turbine,
    description: ({ job }) => job.description,
    technicians: ({ job }) => job.technicianCount,
    provisional: (visit) => visit.provisional,
    accessProbability: (visit) => visit.accessProbability,
    feasible: () => schedule.violations.length === 0,
  });
}

/** day-sheets.csv: a row for each call of each trip, from leaving port to being back. The last two columns are for the crew. */
export function daySheetsCsv(schedule: Schedule): string {
  const clock = new Clock(schedule);
  const rows = schedule.daySheets.flatMap((sheet) => legsOf(sheet).map((leg) => ({ sheet, leg })));
  const descriptions = new Map(schedule.jobs.map((job) => [jobKey(job), job.description]));
  return spreadsheetCsv(rows, {
    date: ({ sheet }) => sheet.date,
    vessel: ({ sheet }) => sheet.vessel,
    time: ({ leg }) => clock.iso(leg.time),
    action: ({ leg }) => leg.action,
    campaign: ({ leg }) => leg.campaign,
    turbine: ({ leg }) => leg.turbine,
    technicians: ({ sheet, leg }) => leg.technicianCount ?? sheet.technicianCount,
    provisional: ({ sheet }) => sheet.provisional,
    feasible: () => schedule.violations.length === 0,
    team: ({ leg }) => leg.team,
    description: ({ leg: { campaign = '', turbine = '' } }) =>
      descriptions.get(jobKey({ campaign, turbine })),
    forecastIssued: ({ sheet }) => clock.iso(sheet.forecastIssued),
    forecastIsOld: ({ sheet }) => sheet.forecastIssued && tripForecast(sheet, schedule, clock)?.isOld,
    underWay: ({ sheet }) => sheet.underWay ?? false,
    names: () => '',
    actualTime: () => '',
  });
}

/** outages.csv: a row for each stretch of time in which the same turbines are stopped. */
export function outagesCsv(schedule: Schedule): string {
  const clock = new Clock(schedule);
  return spreadsheetCsv(schedule.offline, {
    from: ({ start }) => clock.iso(start),
    until: ({ end }) => clock.iso(end),
    offlineMw: (interval) => interval.offlineMw,
    failedMw: (interval) => interval.failedMw,
    turbineCount: ({ turbines }) => turbines.length,
    turbines: ({ turbines }) => turbines.join(' '),
    provisional: (interval) => interval.provisional,
    feasible: () => schedule.violations.length === 0,
  });
}
