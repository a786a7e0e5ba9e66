import type { DaySheet, LimitMargin, Schedule, ScheduledJob, Visit } from '@lull/contracts';
import {
  groupBy,
  largest,
  LIMITED_QUANTITIES,
  plural,
  smallest,
  sumOf,
  WEATHER_QUANTITIES,
} from '@lull/foundation';
import { breachesOf, breachSentences, jobKey, legsOf } from '@lull/report';
import { chance, fixed } from '@lull/report/numbers';
import { CALLS } from '@lull/report/wording';
import type { Forecast, Margin, Trip } from '../protocol';
import { isFault } from './jobs';
import { seaStateOn } from './sea-state';
import type { WallClock } from './wall-clock';

interface Carried {
  job: ScheduledJob;
  visit: Visit;
}

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

const LABELS = new Map<string, string>(
  LIMITED_QUANTITIES.map((quantity) => WEATHER_QUANTITIES[quantity]).map(({ rule, label }) => [rule, label]),
);

interface Setting {
  hasVessels: boolean;
  /** The days whose sheets are the accepted ones, which can no longer be sailed. */
  stoppedDates: Set<string>;
  forecast: Forecast;
  wall: WallClock;
}

/** Each vessel's days. A visit that no vessel carries is in a trip too, so that none is overlooked. */
export function tripsOf(schedule: Schedule, { hasVessels, stoppedDates, forecast, wall }: Setting): Trip[] {
  const nameOf = ({ date, vessel }: DaySheet | Visit): string => `${date} ${vessel}`;
  const sheets = new Map([...schedule.pastDaySheets, ...schedule.daySheets].map((one) => [nameOf(one), one]));
  const faults = schedule.violations.filter(isFault);
  const carried = groupBy(
    schedule.jobs.flatMap((job) => job.visits.map((visit) => ({ job, visit }))),
    ({ visit }) => nameOf(visit),
  );
  const nowMs = Number(schedule.now);
  return [...new Set([...carried.keys(), ...sheets.keys()])].sort(inOrder).map((name): Trip => {
    const [sheet, all] = [sheets.get(name), carried.get(name) ?? []];
    const { date, vessel } = sheet ?? all[0].visit;
    const times = [...all.flatMap(({ visit }) => [visit.start, visit.end]), sheet?.departure, sheet?.arrival];
    const timesMs = times.flatMap((time) => time?.getTime() ?? []);
    const [startMs, endMs] = [smallest(timesMs), largest(timesMs)];
    const margins = tightest([...(sheet?.margins ?? []), ...all.flatMap(({ visit }) => visit.margins)]);
    const isStopped = stoppedDates.has(date) || (hasVessels && sheet === undefined);
    const isPast = endMs <= nowMs;
    const isUnderWay = hasVessels ? !isStopped && startMs < nowMs : startMs < nowMs;

    const jobs = [...all.map(({ job }) => job), ...(sheet?.calls ?? [])];
    const bearing = isPast ? [] : breachesOf(faults, { date, endMs, jobs }, wall);
    const reasons = breachSentences(bearing);
    const seaState = bearing.some(({ rule }) => rule === 'vessel-weather') && seaStateOn(date, schedule);
    if (seaState) reasons.unshift(seaState);
    if (reasons.length === 0 && !isPast) {
      if (margins.some(({ room }) => room === undefined || room < 0))
        reasons.push('The weather is beyond a limit, or unknown.');
      else if (isStopped) reasons.push('No vessel can do this day’s work as it is planned.');
    }
    const isProvisional = sheet?.provisional || all.some(({ visit }) => visit.provisional);
    const teams = teamsOf(all, wall);
    const technicianCount = sheet?.technicianCount ?? sumOf(teams, (team) => team.technicianCount);
    const odds = smallest([
      sheet?.accessProbability ?? 1,
      ...all.map(({ visit }) => visit.accessProbability),
    ]);
    const coming = reasons.length > 0 ? 'no-go' : isProvisional ? 'provisional' : 'go';
    return {
      dayMs: Date.parse(date),
      ...{ vessel, reasons, margins, teams, technicianCount },
      endMs: wall.ms(new Date(endMs)),
      departureMs: sheet?.departure && wall.ms(sheet.departure),
      arrivalMs: sheet?.arrival && wall.ms(sheet.arrival),
      verdict: isPast ? 'past' : isUnderWay ? 'under-way' : coming,
      forecast: sheet?.forecastIssued ? { issuedMs: wall.ms(sheet.forecastIssued) } : forecast,
      facts: [
        plural(technicianCount, 'technician'),
        sheet?.distanceKm && `${fixed(sheet.distanceKm, 0)} km`,
        odds < 1 && !isPast && !isStopped && `${chance(odds)} chance of the weather`,
      ]
        .filter(Boolean)
        .join(', '),
      calls: (sheet ? legsOf(sheet) : []).map(
        ({ time, action, turbine, campaign, team, technicianCount }) => ({
          turbine,
          campaign,
          team,
          technicianCount,
          timeMs: wall.ms(time),
          action: CALLS[action],
        }),
      ),
    };
  });
}

function teamsOf(all: Carried[], wall: WallClock): Trip['teams'] {
  const sorted = all.toSorted(
    ({ visit: a }, { visit: b }) => inOrder(a.team, b.team) || Number(a.start) - Number(b.start),
  );
  return [...groupBy(sorted, ({ job, visit }) => visit.team || jobKey(job)).values()].map((visits) => ({
    team: visits[0].visit.team,
    technicianCount: largest(visits.map(({ job }) => job.technicianCount)),
    visits: visits.map(({ job, visit }) => ({ key: jobKey(job), ...wall.span(visit) })),
  }));
}

/** For each side of each quantity, the limit that leaves the least room. An unknown leaves none. */
function tightest(all: LimitMargin[]): Margin[] {
  const margins = all.map(({ rule, unit, limit, worst, minimum }): Margin => {
    const label = LABELS.get(rule) ?? rule;
    const room = worst === undefined ? undefined : minimum ? worst - limit : limit - worst;
    return {
      rule,
      label: label[0].toUpperCase() + label.slice(1),
      unit,
      side: minimum ? 'min' : 'max',
      limit,
      worst,
      room,
    };
  });
  return [...groupBy(margins, ({ label, side }) => label + side).values()].map((alike) =>
    alike.reduce((a, b) => ((b.room ?? -Infinity) < (a.room ?? -Infinity) ? b : a)),
  );
}
