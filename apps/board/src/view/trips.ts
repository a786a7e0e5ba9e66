import type { DaySheet, LimitMargin, Schedule, ScheduledJob, Violation, Visit } from '@lull/contracts';
import {
  groupBy,
  largest,
  LIMITED_QUANTITIES,
  listSome,
  plural,
  smallest,
  sumOf,
  WEATHER_QUANTITIES,
} from '@lull/foundation';
import { jobKey } from '@lull/report';
import { chance, fixed } from '@lull/report/numbers';
import { jobName } from '../job-name';
import type { Margin, Trip } from '../protocol';
import { seaStateOn } from './sea-state';
import type { WallClock } from './wall-clock';

interface Carried {
  job: ScheduledJob;
  visit: Visit;
}

const LABELS = new Map<string, string>(
  LIMITED_QUANTITIES.map((quantity) => WEATHER_QUANTITIES[quantity]).map(({ rule, label }) => [rule, label]),
);

/** Each vessel's days. A visit that no vessel carries is in a trip too, so that none is overlooked. */
export function tripsOf(schedule: Schedule, hasVessels: boolean, wall: WallClock): Trip[] {
  const sheets = new Map(schedule.daySheets.map((sheet) => [`${sheet.date} ${sheet.vessel}`, sheet]));
  const broken = groupBy(schedule.violations, jobKey);
  const ofNoJob = schedule.violations.filter(({ campaign, turbine }) => !campaign && !turbine);
  const carried = schedule.jobs.flatMap((job) => job.visits.map((visit) => ({ job, visit })));
  return [...groupBy(carried, ({ visit }) => `${visit.date} ${visit.vessel}`)]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([name, all]): Trip => {
      const [sheet, { date, vessel }] = [sheets.get(name), all[0].visit];
      const endMs = largest([...all.map(({ visit }) => Number(visit.end)), Number(sheet?.arrival ?? 0)]);
      const margins = tightest([...(sheet?.margins ?? []), ...all.flatMap(({ visit }) => visit.margins)]);
      // A rule tells only the first hour in which it is broken, so it casts doubt on all the job's later visits.
      const bears = ({ time }: Violation): boolean => time === undefined || Number(time) < endMs;
      const violations = [...new Set(all.map(({ job }) => jobKey(job)))].flatMap(
        (key) => broken.get(key) ?? [],
      );
      const bearing = [...violations, ...ofNoJob].filter(bears);
      const reasons = [...groupBy(bearing, ({ message }) => message)].map(
        ([message, alike]) => `${listSome(alike.map(jobName), 3)}: ${message}.`,
      );
      const seaState =
        bearing.some(({ rule }) => rule === 'vessel-weather') && seaStateOn(date, schedule, wall);
      if (seaState) reasons.unshift(seaState);
      const isPast = endMs <= Number(schedule.now);
      const hasBegun = all.some(({ visit }) => Number(visit.start) < Number(schedule.now));
      if (reasons.length === 0 && !isPast) {
        if (margins.some(({ room }) => room === undefined || room < 0))
          reasons.push('The weather is beyond a limit, or unknown.');
        else if (hasVessels && sheet === undefined && !hasBegun)
          reasons.push('No vessel was found for this work.');
      }
      const isProvisional = sheet?.provisional || all.some(({ visit }) => visit.provisional);
      const teams = teamsOf(all, wall);
      const odds = smallest([
        sheet?.accessProbability ?? 1,
        ...all.map(({ visit }) => visit.accessProbability),
      ]);
      return {
        dayMs: Date.parse(date),
        ...{ vessel, reasons, margins, teams },
        endMs: wall.ms(new Date(endMs)),
        departureMs: sheet?.departure && wall.ms(sheet.departure),
        arrivalMs: sheet?.arrival && wall.ms(sheet.arrival),
        verdict:
          reasons.length > 0
            ? 'no-go'
            : isPast
              ? 'past'
              : hasBegun
                ? 'under-way'
                : isProvisional
                  ? 'provisional'
                  : 'go',
        facts: [
          plural(sheet?.technicianCount ?? sumOf(teams, (team) => team.technicianCount), 'technician'),
          sheet?.distanceKm && `${fixed(sheet.distanceKm, 0)} km`,
          odds < 1 && !isPast && `${chance(odds)} chance of the weather`,
        ]
          .filter(Boolean)
          .join(', '),
        calls: sheet ? callsOf(sheet, wall) : [],
      };
    });
}

function teamsOf(all: Carried[], wall: WallClock): Trip['teams'] {
  const inOrder = all.toSorted(
    ({ visit: a }, { visit: b }) =>
      a.team.localeCompare(b.team, 'en', { numeric: true }) || Number(a.start) - Number(b.start),
  );
  return [...groupBy(inOrder, ({ job, visit }) => visit.team || jobKey(job)).values()].map((visits) => ({
    team: visits[0].visit.team,
    technicianCount: largest(visits.map(({ job }) => job.technicianCount)),
    visits: visits.map(({ job, visit }) => ({ ...wall.span(visit), key: jobKey(job) })),
  }));
}

function callsOf({ departure, arrival, calls, distanceKm }: DaySheet, wall: WallClock): Trip['calls'] {
  const port = (action: string, time?: Date) =>
    time && distanceKm > 0 && !calls.some((call) => Number(call.time) === Number(time))
      ? [{ timeMs: wall.ms(time), action }]
      : [];
  const atTurbines = calls.map((call) => ({
    timeMs: wall.ms(call.time),
    action: call.kind === 'pick-up' ? 'Pick up' : 'Drop off',
    key: jobKey(call),
    team: call.team,
    technicianCount: call.technicianCount,
  }));
  return [...port('Leave port', departure), ...atTurbines, ...port('Back in port', arrival)];
}

/** For each side of each quantity, the limit that leaves the least room. An unknown leaves none. */
function tightest(all: LimitMargin[]): Margin[] {
  const margins = all.map(({ rule, unit, limit, worst, minimum }): Margin => {
    const label = LABELS.get(rule) ?? rule;
    const room = worst === undefined ? undefined : minimum ? worst - limit : limit - worst;
    return {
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
