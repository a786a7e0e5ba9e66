import type { Day, Schedule } from '@lull/contracts';
import { largest, listSome, plural, smallest, sumOf } from '@lull/foundation';
import { withWeekday, type Clock } from '../content/clock';
import { tripForecast } from '../content/day-sheets';
import { fixed, money, mwh } from '../content/numbers';
import { comingWeek, type WeekDay } from '../content/week';
import { people, shortDay } from '../content/wording';
import { html, tile, verdictTag, type Content, type Html, type Section } from './markup';

/** Seven days at a glance: the shift's worst weather, and who goes where. */
export function weekSection(schedule: Schedule, clock: Clock): Section | undefined {
  const week = comingWeek(schedule, clock);
  if (week.length === 0) return undefined;
  const trips = week.flatMap(({ outings }) =>
    outings.flatMap(({ trip, verdict }) => (verdict === 'past' ? [] : (trip ?? []))),
  );
  const forecast = trips[0] && tripForecast(trips[0], schedule, clock);
  const body = html`${forecast && html`<p class="${forecast.isOld ? 'notice bad' : 'aside'}">${forecast.text}</p>`}
    <ol class="week">
      ${week.map(dayCard)}
    </ol>
    <p class="aside">Wind is at the hub. Wind and waves are the worst of the shift's hours.</p>
    <dl class="tiles">${weekTiles(week, schedule, clock)}</dl>`;
  return { id: 'week', title: schedule.now ? 'The coming week' : 'The first week', body };
}

/** One broken rule makes every trip a no-go, so each says whether it is at fault itself. */
const whyNoGo = (rules: readonly string[]): Html =>
  rules.length > 0
    ? html`<p class="why wrong">Breaks ${rules.map((rule) => rule.replaceAll('-', ' ')).join(', ')}</p>`
    : html`<p class="why aside">A rule is broken elsewhere</p>`;

function dayCard({ date, day, outings }: WeekDay): Html {
  const outing = ({ vessel, verdict, trip, visits, brokenRules }: WeekDay['outings'][number]) => {
    const turbines = listSome([...new Set(visits.map(({ job }) => job.turbine))], 12);
    return html`<div class="outing">
      <p>${verdictTag(verdict)} <b>${vessel}</b></p>
      ${verdict === 'no-go' && whyNoGo(brokenRules)}
      <p>${turbines}</p>
      ${trip && html`<p class="aside">${people(trip.technicianCount)}</p>`}
    </div>`;
  };
  return html`<li class="${outings.length === 0 ? 'idle' : ''}">
    <div>
      <h3>${shortDay(Date.parse(date))}</h3>
      ${day && weatherLines(day)}
    </div>
    <div>${outings.length > 0 ? outings.map(outing) : html`<p class="aside">${idleReason(day)}</p>`}</div>
  </li>`;
}

function weatherLines({ worstHubWindSpeedMps: windMps, worstWaveHeightM: waveM, provisional }: Day): Content {
  if (provisional) return html`<p class="aside">Beyond the forecast</p>`;
  return [
    windMps !== undefined && html`<p>Wind ${fixed(windMps)} m/s</p>`,
    waveM !== undefined && html`<p>Waves ${fixed(waveM, 2)} m</p>`,
  ];
}

function idleReason(day: Day | undefined): string {
  if (day?.shiftHourCount === 0) return 'No shift';
  if (day === undefined || day.provisional || day.closedBy.length === 0) return 'No work planned';
  if (day.meanHubWindSpeedMps === undefined) return 'No forecast';
  const causes = day.closedBy.map((rule) => rule.replaceAll('-', ' ')).join(', ');
  return day.workableHourCount === 0
    ? `Closed: ${causes}`
    : `No work planned; ${day.workableHourCount} of ${day.shiftHourCount} hours are open (${causes})`;
}

function weekTiles(week: readonly WeekDay[], { jobs, cost, now }: Schedule, clock: Clock): Content {
  const outings = week.flatMap((day) => day.outings);
  const visits = outings.flatMap((outing) => outing.visits);
  const trips = outings.flatMap(({ trip }) => trip ?? []);
  if (visits.length === 0) {
    const nextMs = smallest(
      jobs.flatMap(({ work }) => work.map(({ start }) => Number(start))).filter((ms) => ms > Number(now)),
    );
    return (
      Number.isFinite(nextMs) &&
      tile('Next work', withWeekday(clock.date(new Date(nextMs))), 'there is none this week')
    );
  }
  const lastMs = largest(visits.map(({ end }) => Number(end)));
  const worked = [...new Set(visits.map(({ job }) => job))];
  const finishedCount = worked.filter(({ end }) => Number(end) <= lastMs).length;
  const provisionalCount = visits.filter((visit) => visit.provisional).length;
  const dayRates = sumOf(trips, (trip) => trip.cost);
  return [
    tile(
      'Visits',
      fixed(visits.length, 0),
      `${visits.length - provisionalCount} firm, ${provisionalCount} provisional`,
    ),
    tile('Jobs finished', fixed(finishedCount, 0), `of ${plural(worked.length, 'job')} worked on`),
    trips.length > 0 &&
      tile(
        'Trips',
        fixed(trips.length, 0),
        dayRates > 0 ? `${money(dayRates, cost?.currency ?? '')} in day rates` : '',
      ),
    tile(
      'Lost this week',
      mwh(sumOf(week, ({ day }) => day?.lostEnergyMwh ?? 0)),
      'while turbines are stopped',
    ),
  ];
}
