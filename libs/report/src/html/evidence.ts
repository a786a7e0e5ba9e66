import { Solver, type Plan, type Schedule } from '@lull/contracts';
import { listSome, plural, sumOf } from '@lull/foundation';
import { withWeekday, type Clock } from '../content/clock';
import { fixed } from '../content/numbers';
import { equivalentsTable, missingSentences, savingsTable, setbackSentences } from '../content/savings';
import { figures, tabulate, words } from '../content/table';
import { chart, html, list, table, type Section } from './markup';
import { outagesTable } from './operations';

/** The Gantt chart over the weather. */
export function timelineSection(schedule: Schedule, plan: Plan, clock: Clock): Section | undefined {
  if (schedule.jobs.length === 0) return undefined;
  const outages = table('Outages', outagesTable(plan, clock));
  const body = html`<p>
      The turbines are in the order of work. Under them are the strongest wind at hub height and the highest
      waves of each day's shift, and the limits that close hours of it to all jobs.
    </p>
    ${chart('gantt')}
    ${
      outages &&
      html`<h3>Outages</h3>
        <p>These turbines are off anyway; what they miss is not counted as lost.</p>
        ${outages}`
    }`;
  return { id: 'timeline', title: 'Timeline', gist: 'every job over the weather', body };
}

/** The farm map, by day. */
export function farmSection({ days, wakeModel }: Schedule): Section | undefined {
  if (!days.some((day) => day.turbinesDown.length > 0)) return undefined;
  const wakes = `Shades show what wakes would take from each turbine over the day, with all of them running. The plumes
    only sketch the day's mean direction; a stopped turbine casts none.`;
  const body = html`<p>
      The stopped turbines, and the wind that they stand in. ${wakeModel !== 'none' && wakes}
    </p>
    ${chart('map')}`;
  return { id: 'farm', title: 'The farm by day', gist: 'a map of the stopped turbines', body };
}

/** Daily wind against turbines down, and the table of days. */
export function daysSection({ days }: Schedule): Section | undefined {
  const busy = days.filter((day) => day.turbinesDown.length > 0);
  if (busy.length === 0) return undefined;
  const rows = tabulate(busy, [
    words('Day', (day) => withWeekday(day.date)),
    figures('Hub wind (m/s)', (day) => day.meanHubWindSpeedMps),
    figures('From (°)', (day) => day.windDirectionDeg && Math.round(day.windDirectionDeg) % 360, 0),
    words('Turbines down', (day) => day.turbinesDown.join(', ')),
    words('Least producing, the least first', (day) => listSome(day.leastProducingTurbines, 12)),
    words('Weather', (day) => (day.provisional ? 'past years' : '')),
    figures('Lost (MWh)', (day) => day.lostEnergyMwh),
  ]);
  const body = html`<p>${windSentence(days)}</p>
    ${chart('wind')}
    <h3>Days with turbines down</h3>
    <p>
      The least producing turbines are those that would make least that day with all running: the cheapest to
      stop, if their own wakes did not count.
    </p>
    ${table('Days', rows)}`;
  return { id: 'days', title: 'Wind and work', gist: 'each day’s wind and loss', body };
}

function windSentence(days: Schedule['days']): string {
  const known = days.flatMap(({ meanHubWindSpeedMps: windMps, turbinesDown }) =>
    windMps === undefined ? [] : [{ windMps, downCount: turbinesDown.length }],
  );
  const downCount = sumOf(known, (day) => day.downCount);
  if (downCount === 0) return '';
  const metMps = sumOf(known, (day) => day.windMps * day.downCount) / downCount;
  const allMps = sumOf(known, (day) => day.windMps) / known.length;
  return (
    `On the days of their downtime, the turbines stand in a mean hub wind of ${fixed(metMps)} m/s. ` +
    `The mean over the ${plural(known.length, 'day')} that the plan could use is ${fixed(allMps)} m/s.`
  );
}

/** The schedule beside simpler ways of planning. */
export function baselinesSection(schedule: Schedule): Section | undefined {
  const { savings, annual } = schedule;
  const missing = missingSentences(schedule);
  if (savings.length + missing.length === 0) return undefined;
  const equivalents = equivalentsTable(schedule);
  const year =
    annual &&
    `Under this schedule the farm makes ${fixed(annual.energyMwh, 0)} MWh in a year, a mean of ` +
      `${fixed(annual.meanPowerMw)} MW; the wind is known for ${fixed(annual.knownShare * 100)}% of that year.`;
  const body = html`<p>
      What simpler ways of planning lose, with the same jobs, rules and weather. ${setbackSentences(schedule)}
    </p>
    ${savings.length > 0 && chart('losses')} ${table('Savings', savingsTable(schedule))} ${list(missing)}
    ${year && html`<p>${year}</p>`} ${equivalents.columns.length > 1 && table('Equivalents', equivalents)}`;
  return { id: 'baselines', title: 'Baselines', gist: 'what simpler ways of planning lose', body };
}

/** How the search came to its result. */
export function convergenceSection({ solver, uncertainty, now }: Schedule): Section | undefined {
  const last = solver?.convergence.at(-1);
  if (last === undefined) return undefined;
  const reached = solver?.convergence.find(({ best }) => best === last.best) ?? last;
  const caveats = [
    `It came to its best in ${solver?.solver === Solver.GENETIC ? 'generation' : 'round'} ${reached.step}.`,
    solver?.ignoreWakes && 'These values leave out wakes, which the reported loss includes.',
    (uncertainty ?? now) &&
      'The values include any price put on weather risk, lateness, waiting and moving jobs, so they can be above the figures at the top.',
  ];
  const body = html`<p>
      The best value found as the search went on, with ${plural(last.evaluationCount, 'schedule')} scored
      exactly. ${caveats.filter(Boolean).join(' ')}
    </p>
    ${chart('progress')}`;
  return { id: 'convergence', title: 'Convergence', gist: 'how the search went', body };
}
