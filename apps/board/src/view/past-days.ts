// The days that are over: which of them waits to be closed, and what work was lost on them.
import type { LostVisit, Schedule, ScheduledJob } from '@lull/contracts';
import { groupBy, largest, plural, sumOf } from '@lull/foundation';
import { jobKey } from '@lull/report';
import { DAY_MS, dayOf, HOUR_MS, shortDay } from '../dates';
import type { DayToClose, Job, PlannedWork, Span } from '../protocol';
import { byKey } from './changed-jobs';
import { visitOf } from './jobs';
import type { Sources } from './sources';
import type { WallClock } from './wall-clock';

const WHY_LOST: Record<string, string | undefined> = {
  weather: 'Weathered off',
  closure: 'Barred by a closure',
  cancelled: 'The trip was cancelled',
  report: 'As reported',
  export: 'As the export says',
};

/** What a day is said to have met with, for the causes that nobody reported. */
const MISHAPS: Record<string, string | undefined> = {
  weather: 'was weathered off',
  closure: 'had a closure',
  cancelled: 'had a trip cancelled',
};

export const whyLost = ({ cause }: LostVisit): string => WHY_LOST[cause] ?? 'Not worked';

const hoursIn = (spans: Span[]): number => sumOf(spans, ({ startMs, endMs }) => (endMs - startMs) / HOUR_MS);

/** What the accepted schedule and the draft had planned, and did not take place. */
export function lostVisitsOf({ accepted, shown }: Sources): LostVisit[] {
  const all = [...(accepted?.lostVisits ?? []), ...shown.lostVisits];
  return [...new Map(all.map((lost) => [jobKey(lost) + lost.date, lost])).values()];
}

/** `Yesterday was weathered off: 4 jobs lost hours.` */
export function lostWorkOf(sources: Sources, wall: WallClock): string[] {
  const todayMs = dayOf(wall.ms(sources.now));
  const unforeseen = lostVisitsOf(sources).filter(({ cause }) => MISHAPS[cause]);
  return [...groupBy(unforeseen, ({ date, cause }) => date + cause).values()].map((alike) => {
    const dayMs = Date.parse(alike[0].date);
    const day = { [todayMs]: 'Today', [todayMs - DAY_MS]: 'Yesterday' }[dayMs] ?? shortDay(dayMs);
    return `${day} ${MISHAPS[alike[0].cause]}: ${plural(alike.length, 'job')} lost hours.`;
  });
}

/** The first day with accepted work that is over and not closed. Of the days before the last accept, only the last counts. */
export function dayToCloseOf(sources: Sources, jobs: Job[], wall: WallClock): DayToClose | undefined {
  const { written, accepted, notes, now } = sources;
  const planned: Schedule | undefined = written ?? accepted;
  if (planned === undefined) return undefined;
  const visits = planned.jobs.flatMap((job) => job.visits.map((visit) => ({ job, ...visit })));
  const ends = [...visits, ...planned.daySheets.map(({ date, arrival }) => ({ date, end: arrival }))];
  const overDates = [...groupBy(ends, ({ date }) => date)]
    .filter(([, all]) => largest(all.map(({ end }) => Number(end))) <= Number(now))
    .map(([date]) => date)
    .sort();
  const acceptedDate = wall.zone.formatDate(Number(planned.now ?? now));
  const date = overDates.find(
    (one, i) => one > (notes.closedDate ?? '') && (one >= acceptedDate || i === overDates.length - 1),
  );
  if (date === undefined) return undefined;

  const dayMs = Date.parse(date);
  const open = byKey(jobs);
  const lost = byKey(lostVisitsOf(sources).filter((one) => one.date === date));
  const records = byKey(sources.shown.records);
  const workOf = (scheduled: ScheduledJob): PlannedWork[] => {
    const key = jobKey(scheduled);
    const [job, lostVisit] = [open.get(key), lost.get(key)];
    const visits = scheduled.visits.filter((one) => one.date === date).map((one) => visitOf(one, wall));
    // An order that the export has closed needs no word from anybody.
    if (job === undefined || visits.length === 0) return [];
    const later = job.visits.filter((visit) => visit.dayMs > dayMs);
    const nowMs = wall.ms(now);
    const since = later.map(({ startMs, endMs }) => ({
      startMs: Math.min(startMs, nowMs),
      endMs: Math.min(endMs, nowMs),
    }));
    const plannedLeft = hoursIn(scheduled.visits.filter((one) => one.date > date).map(wall.span));
    const leftNow = job.status === 'done' ? 0 : records.get(key)?.remainingHours;
    const hoursLeft =
      leftNow === undefined
        ? plannedLeft + (lostVisit?.hourCount ?? 0)
        : leftNow + Math.floor(hoursIn(since));
    const hasGone = job.visits.some((visit) => visit.dayMs === dayMs);
    const isAsPlanned = lostVisit === undefined && (hoursLeft === 0) === (plannedLeft === 0);
    const { campaign, turbine, description } = job;
    return [
      {
        ...{ key, campaign, turbine, description, visits, hoursLeft },
        reckoned: !hasGone
          ? { kind: 'did-not-go' }
          : isAsPlanned
            ? { kind: 'as-planned' }
            : { kind: 'hours-left', hoursLeft },
        why: lostVisit
          ? whyLost(lostVisit)
          : isAsPlanned
            ? undefined
            : WHY_LOST[job.report ? 'report' : 'export'],
        asOfMs: Math.min(nowMs, later.at(0)?.startMs ?? nowMs),
      },
    ];
  };
  const order = ({ visits: [{ vessel, team, startMs }] }: PlannedWork) => `${vessel} ${team} ${startMs}`;
  const work = planned.jobs
    .flatMap(workOf)
    .sort((a, b) => order(a).localeCompare(order(b), 'en', { numeric: true }));
  return work.length > 0 ? { dayMs, work } : undefined;
}
