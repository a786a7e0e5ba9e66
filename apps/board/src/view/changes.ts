// How each coming day differs from the accepted schedule as it was written, and why.
import type { DaySheet, Schedule } from '@lull/contracts';
import { groupBy, listSome, MINUTE_MS } from '@lull/foundation';
import { jobKey } from '@lull/report';
import { fixed } from '@lull/report/numbers';
import { sentence, teamName } from '@lull/report/wording';
import { clock, dayOf, hoursOf, isoDay, shortDay } from '../dates';
import { jobName } from '../job-name';
import type { Change, Job, Visit } from '../protocol';
import { byKey } from './changed-jobs';
import { visitOf } from './jobs';
import { lostVisitsOf, whyLost } from './past-days';
import { seaStateOn } from './sea-state';
import type { Sources } from './sources';
import type { WallClock } from './wall-clock';

/** A change whose cause may lie in another change of its day. */
type Found = Omit<Change, 'cause'> & { cause?: string };

/** A shift's forecast is worth a word once it has moved by this much. */
const NOTABLE = { windMps: 1, waveM: 0.2 };

const isSameVisit = (a: Visit, b: Visit | undefined): boolean =>
  a.startMs === b?.startMs && a.endMs === b.endMs && a.vessel === b.vessel && a.team === b.team;

const hoursText = (visits: Visit[]): string => visits.map(hoursOf).join(', ');
const vesselText = (visits: Visit[]): string =>
  [...new Set(visits.map(({ vessel }) => vessel || 'no vessel'))].join(' and ');
const teamText = (visits: Visit[]): string =>
  [...new Set(visits.map(({ team }) => teamName(team)))].join(' and ');

/** `shown` is the schedule on the board, with the accepted sheets for the days on which it has none. */
export function changesOf(sources: Sources, shown: Schedule, jobs: Job[], wall: WallClock): Change[] {
  const before = sources.written ?? sources.accepted;
  if (before === undefined) return [];
  const nowMs = wall.ms(sources.now);
  const [was, is] = [byKey(before.jobs), byKey(shown.jobs)];
  const causeOf = causes(sources, before, jobs, wall);
  const ofJobs = [...new Map([...was, ...is])].flatMap(([key, job]) => {
    const [old, fresh] = [was, is].map(
      (all) => all.get(key)?.visits.map((visit) => visitOf(visit, wall)) ?? [],
    );
    const hoursOn = (visits: Visit[], dayMs: number) =>
      hoursText(visits.filter((one) => one.dayMs === dayMs));
    return visitChanges(old, fresh, nowMs).map((change): Found => ({
      ...change,
      key,
      name: jobName(job),
      cause: causeOf(key, change.dayMs, hoursOn(old, change.dayMs) === hoursOn(fresh, change.dayMs)),
    }));
  });
  const changedDays = new Set(ofJobs.map(({ dayMs }) => dayMs));
  const ofTrips = tripChanges(before, shown, wall).filter(({ dayMs }) => !changedDays.has(dayMs));
  const isReplanned = sources.hasDraft && sources.current.found !== undefined;
  return [...groupBy([...ofJobs, ...ofTrips], ({ dayMs }) => dayMs)]
    .sort(([a], [b]) => a - b)
    .flatMap(([dayMs, day]) => {
      const forced = day.filter(({ cause }) => cause !== undefined);
      const names = (kind?: Change['kind']): string =>
        listSome(
          forced.filter((one) => (kind ?? one.kind) === one.kind).map(({ name }) => name),
          2,
        );
      const causeFor = ({ kind }: Found): string => {
        if (kind === 'removed' && names('added')) return `Makes room for ${names('added')}.`;
        if (forced.length > 0) return `Follows from the change to ${names()}.`;
        return isReplanned
          ? `The replan’s choice, ${forecastNews(before, shown, isoDay(dayMs)) ?? 'on today’s forecast and work'}.`
          : 'Vessels and teams are dealt out anew, on today’s files.';
      };
      return [...forced, ...day.filter((one) => !forced.includes(one))].map((one) => ({
        ...one,
        cause: one.cause ?? causeFor(one),
      }));
    });
}

/** `now that the wind is to reach 14.4 m/s, not 9.1`; nothing if a day's forecast is much as it was. */
function forecastNews(before: Schedule, after: Schedule, date: string): string | undefined {
  const [was, is] = [before, after].map(({ days }) => days.find((day) => day.date === date));
  if (was === undefined || is === undefined || is.provisional) return undefined;
  if (was.provisional) return 'now that the forecast covers this day';
  const news = (what: string, unit: string, least: number, old = NaN, fresh = NaN): string[] =>
    Math.abs(fresh - old) >= least ? [`${what} to reach ${fixed(fresh)} ${unit}, not ${fixed(old)}`] : [];
  const all = [
    ...news('the wind is', 'm/s', NOTABLE.windMps, was.worstHubWindSpeedMps, is.worstHubWindSpeedMps),
    ...news('waves are', 'm', NOTABLE.waveM, was.worstWaveHeightM, is.worstWaveHeightM),
  ];
  return all.length > 0 ? `now that ${all.join(', and ')}` : undefined;
}

/** One job's changes. The days that it leaves are paired, in order, with those that it comes to. */
function visitChanges(old: Visit[], fresh: Visit[], nowMs: number): Omit<Found, 'name'>[] {
  if (old.length === fresh.length && old.every((visit, i) => isSameVisit(visit, fresh[i]))) return [];
  const [was, is] = [old, fresh].map((visits) => groupBy(visits, ({ dayMs }) => dayMs));
  const isComing = (dayMs: number): boolean =>
    [was, is].some((days) => days.get(dayMs)?.some(({ endMs }) => endMs > nowMs));
  const left = [...was.keys()].filter((dayMs) => !is.has(dayMs) && isComing(dayMs));
  const entered = [...is.keys()].filter((dayMs) => !was.has(dayMs) && isComing(dayMs));
  return [...new Set([...was.keys(), ...is.keys()])].filter(isComing).flatMap((dayMs) => {
    const [before, after] = [was.get(dayMs), is.get(dayMs)];
    const isProvisional = [...(before ?? []), ...(after ?? [])].every((visit) => visit.isProvisional);
    const change = (kind: Change['kind'], what: string) => [{ dayMs, isProvisional, kind, what }];
    if (after === undefined) {
      const toMs = entered[left.indexOf(dayMs)];
      return change('removed', toMs === undefined ? 'Visit dropped' : `Moved to ${shortDay(toMs)}`);
    }
    if (before === undefined) {
      const fromMs = left[entered.indexOf(dayMs)];
      return change(
        'added',
        `${hoursText(after)}, ${fromMs === undefined ? 'a new visit' : `from ${shortDay(fromMs)}`}`,
      );
    }
    const differences = [hoursText, vesselText, teamText]
      .filter((text) => text(before) !== text(after))
      .map((text) => `${text(after)} in place of ${text(before)}`);
    return differences.length > 0 ? change('changed', differences.join('; ')) : [];
  });
}

/** The trips whose times or calls differ. */
function tripChanges(before: Schedule, shown: Schedule, wall: WallClock): Found[] {
  const nameOf = ({ date, vessel }: DaySheet): string => `${date} ${vessel}`;
  const was = new Map(before.daySheets.map((sheet) => [nameOf(sheet), sheet]));
  const timesOf = ({ departure, arrival }: DaySheet): string =>
    `${clock(wall.ms(departure))}–${clock(wall.ms(arrival))}`;
  const minuteOf = (time: Date | undefined): number => Math.floor((time?.getTime() ?? 0) / MINUTE_MS);
  const isAtSeaAlike = (a: DaySheet, b: DaySheet): boolean =>
    minuteOf(a.departure) === minuteOf(b.departure) && minuteOf(a.arrival) === minuteOf(b.arrival);
  const callsOf = ({ calls }: DaySheet): string =>
    calls
      .map(
        ({ time, kind, team, turbine, technicianCount }) =>
          `${minuteOf(time)} ${kind} ${team} ${turbine} ${technicianCount}`,
      )
      .join();
  return shown.daySheets.flatMap((sheet): Found[] => {
    const old = was.get(nameOf(sheet));
    if (old && isAtSeaAlike(old, sheet) && callsOf(old) === callsOf(sheet)) return [];
    const what =
      old && isAtSeaAlike(old, sheet)
        ? 'Other calls at the turbines'
        : `At sea ${timesOf(sheet)}${old ? `, was ${timesOf(old)}` : ''}`;
    const isProvisional = sheet.provisional && old?.provisional !== false;
    return [{ dayMs: Date.parse(sheet.date), isProvisional, name: sheet.vessel, kind: 'changed', what }];
  });
}

/** Why a job has changed on a day, where something outside the search made it. */
function causes(sources: Sources, before: Schedule, jobs: Job[], wall: WallClock) {
  const { accepted, current, shown } = sources;
  const [open, known] = [byKey(jobs), byKey([...before.jobs, ...before.unplannedJobs])];
  const lost = byKey(lostVisitsOf(sources));
  const broken = groupBy(accepted?.violations ?? [], jobKey);
  const [records, oldRecords] = [byKey(shown.records), byKey(before.records)];
  const saidOf = (all: typeof records, key: string): string => {
    const { days, workHours, order } = all.get(key) ?? {};
    return JSON.stringify([days, workHours, order?.remainingHours]);
  };
  return (key: string, dayMs: number, hasSameHours: boolean): string | undefined => {
    const [job, lostVisit] = [open.get(key), lost.get(key)];
    if (job === undefined) return 'It is closed, or has left the plan.';
    if (current.draggedKeys?.includes(key)) return 'Moved by hand.';
    if (!known.has(key)) return job.downSinceMs === undefined ? 'New work.' : 'A new failure.';
    if (job.status === 'held') return 'It is on hold.';
    if (job.status === 'done') return 'It is done.';
    if (job.pins.some((pin) => pin.dayMs === dayMs)) return 'Pinned to this day.';
    if (lostVisit) return `${whyLost(lostVisit)} on ${shortDay(Date.parse(lostVisit.date))}.`;
    if ((job.report?.asOfMs ?? 0) >= wall.ms(before.now)) return 'Its hours left were reported.';
    if (oldRecords.has(key) && saidOf(records, key) !== saidOf(oldRecords, key))
      return 'Its hours have changed.';
    // What is wrong on another day may move a job's hours, but it gives them no other vessel or team.
    const violation = broken
      .get(key)
      ?.find(({ time }) => !hasSameHours || time === undefined || dayOf(wall.ms(time)) === dayMs);
    if (violation === undefined) return undefined;
    const { rule, time, message } = violation;
    const seaState =
      rule === 'vessel-weather' && time && seaStateOn(wall.zone.formatDate(Number(time)), shown);
    return seaState || sentence(message);
  };
}
