import { Visit, type LimitMargin, type Schedule, type ScheduledJob } from '@lull/contracts';
import { brief, groupBy } from '@lull/foundation';
import { byStart, type Clock } from './clock';
import { nthVisit, type SheetVisit } from './sheet-tables';

/** A visit, with its job and its place among that job's visits, counted from 0. */
export interface JobVisit extends Visit {
  job: ScheduledJob;
  index: number;
}

/** A schedule that an earlier release stored has no visits, so its runs of work stand for them. */
export function visitsOf(job: ScheduledJob, clock: Clock): JobVisit[] {
  const { visits, work, provisional, accessProbability } = job;
  const asVisit = ({ start, end }: ScheduledJob['work'][number]) =>
    Visit.create({ start, end, date: clock.date(start), provisional, accessProbability });
  return (visits.length > 0 ? visits : work.map(asVisit)).map((visit, index) => ({ ...visit, job, index }));
}

const visitCountOf = ({ visits, work }: ScheduledJob): number => visits.length || work.length;

const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** All visits, day by day and team by team. */
export const visitsByTeam = ({ jobs }: Schedule, clock: Clock): JobVisit[] =>
  jobs
    .flatMap((job) => visitsOf(job, clock))
    .sort((a, b) => inNaturalOrder(a.date, b.date) || inNaturalOrder(a.team, b.team) || byStart(a, b));

/** Visits as a day sheet has them. */
export const sheetVisits = (visits: readonly JobVisit[], clock: Clock): SheetVisit[] =>
  visits.map(({ team, date, start, end, index, job }) => ({
    team,
    start: clock.timeOn(date, start),
    end: clock.timeOn(date, end),
    turbine: job.turbine,
    campaign: job.campaign,
    description: job.description,
    technicianCount: job.technicianCount,
    index,
    visitCount: visitCountOf(job),
  }));

/** Of each side of each quantity, the limit that leaves the least room. An unknown value leaves none. */
export function tightestMargins(margins: readonly LimitMargin[]): LimitMargin[] {
  const room = ({ worst, limit, minimum }: LimitMargin) =>
    worst === undefined ? -Infinity : minimum ? worst - limit : limit - worst;
  return [...groupBy(margins, ({ rule, minimum }) => `${rule} ${minimum}`).values()].map((alike) =>
    alike.reduce((a, b) => (room(b) < room(a) ? b : a)),
  );
}

/** `visit 2 of 3`; nothing for a job's only one. */
export const visitPhrase = (job: ScheduledJob, index: number): string => nthVisit(index, visitCountOf(job));

/** `wave height 1.3 m (at most 1.5)`, for each limit. */
export const marginsPhrase = (margins: readonly LimitMargin[]): string =>
  margins
    .map(({ rule, worst, unit, limit, minimum }) => {
      const value = worst === undefined ? 'unknown' : `${brief(worst)} ${unit}`;
      return `${rule.replaceAll('-', ' ')} ${value} (at ${minimum ? 'least' : 'most'} ${brief(limit)})`;
    })
    .join(', ');
