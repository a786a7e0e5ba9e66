import { plural } from '@lull/foundation/browser';
import { fixed } from '@lull/report/numbers';
import { clock, DAY_MS, hoursOf, longDay, shortDay } from '../../dates';
import type { State, Trip, View } from '../../protocol';
import { teamName } from '../format';
import { DayMap, DayPicker, Head, JobLink, Margins, Some, Verdict } from '../parts';
import { chosenDayMs, dayMs, jobsByKey, todayMs } from '../store';
import { Attention, Listing } from './attention';

/** The morning's questions: who sails and may they, and what needs a decision. */
export function Today({ state, view }: { state: State; view: View }) {
  const trips = view.trips.filter((trip) => trip.dayMs === dayMs.value);
  return (
    <div class="page today">
      <section class="sailing">
        <div class="heading">
          <h2>{`${dayMs.value === todayMs.value ? 'Today, ' : ''}${longDay(dayMs.value)}`}</h2>
          <DayPicker />
        </div>
        <Week view={view} />
        {trips.length === 0 && <NoTrips view={view} />}
        {trips.map((trip) => (
          <TripCard key={trip.vessel} trip={trip} />
        ))}
      </section>
      <div class="aside">
        <Attention state={state} view={view} />
        <section class="card">
          <h2>The farm on {shortDay(dayMs.value)}</h2>
          <DayMap view={view} widthPx={340} />
        </section>
        {view.warnings.length > 0 && (
          <Listing title="Warnings" items={view.warnings} most={2}>
            {(warning) => warning}
          </Listing>
        )}
      </div>
    </div>
  );
}

/** The coming days at a glance. */
function Week({ view }: { view: View }) {
  const firstMs = todayMs.value + 7 * DAY_MS * Math.floor((dayMs.value - todayMs.value) / (7 * DAY_MS));
  return (
    <div class="week" role="group" aria-label="The week">
      {Array.from({ length: 7 }, (_, i) => firstMs + i * DAY_MS).map((ms) => {
        const day = view.farm.days.find(({ startMs }) => startMs === ms);
        const trips = view.trips.filter((trip) => trip.dayMs === ms);
        const worst = (['no-go', 'provisional', 'go', 'under-way', 'past'] as const).find((one) =>
          trips.some(({ verdict }) => verdict === one),
        );
        const idle =
          day?.shiftHourCount === 0
            ? 'No shift'
            : day?.workableHourCount === 0 && !day.provisional
              ? 'Closed'
              : 'No work';
        const teams = plural(trips.flatMap((trip) => trip.teams).length, 'team');
        return (
          <button
            key={ms}
            class={worst ?? 'idle'}
            aria-pressed={ms === dayMs.value}
            onClick={() => (chosenDayMs.value = ms)}
          >
            <b>{shortDay(ms)}</b>
            <span>
              {worst === undefined
                ? idle
                : worst === 'no-go'
                  ? '✕ No-go'
                  : `${teams}${worst === 'provisional' ? '?' : ''}`}
            </span>
            <small title="Mean hub wind, and the highest waves">
              {day?.provisional
                ? 'no forecast'
                : [
                    day?.windMps !== undefined && `${fixed(day.windMps, 0)} m/s`,
                    day?.waveM !== undefined && `${fixed(day.waveM)} m`,
                  ]
                    .filter(Boolean)
                    .join(', ')}
            </small>
          </button>
        );
      })}
    </div>
  );
}

function NoTrips({ view }: { view: View }) {
  const day = view.farm.days.find(({ startMs }) => startMs === dayMs.value);
  const next = view.trips.find((trip) => trip.dayMs > dayMs.value);
  const closing = day?.closedBy.map(({ limit }) => limit).join(', ');
  return (
    <div class="card">
      <h3>Nobody goes out</h3>
      <p>
        {day?.shiftHourCount === 0 && 'There is no shift on this day. '}
        {closing &&
          !!day?.shiftHourCount &&
          `${day.workableHourCount} of the shift’s ${day.shiftHourCount} hours are open (${closing}). `}
        {next ? 'The next work is on ' : 'No work is planned after this day.'}
        {next && (
          <button class="link" onClick={() => (chosenDayMs.value = next.dayMs)}>
            {longDay(next.dayMs)}
          </button>
        )}
      </p>
    </div>
  );
}

function TripCard({ trip }: { trip: Trip }) {
  const { vessel, departureMs, arrivalMs, verdict, reasons, facts, teams, margins } = trip;
  return (
    <article class={`card trip ${verdict}`}>
      <div class="heading">
        <Verdict verdict={verdict} />
        <h3>{vessel || (verdict === 'past' ? 'Work done' : 'Teams')}</h3>
        {departureMs !== undefined && arrivalMs !== undefined && (
          <b>{`${clock(departureMs)}–${clock(arrivalMs)}`}</b>
        )}
        <span class="muted">{facts}</span>
      </div>
      {verdict === 'provisional' && <p>This lies beyond the forecast. Do not sail by it yet.</p>}
      {reasons.length > 0 && (
        <Some items={reasons} most={3}>
          {(reason) => <span class="wrong">{reason}</span>}
        </Some>
      )}
      <div class="trip-body">
        <table>
          <Head words={['Team', 'Hours', 'Job']} />
          <tbody>
            {teams.flatMap(({ team, technicianCount, visits }) =>
              visits.map((visit, i) => (
                <tr key={`${visit.key}${visit.startMs}`}>
                  {i === 0 && (
                    <th scope="row" rowSpan={visits.length} class="tight-fit">
                      {teamName(team)} <span class="muted">×{technicianCount}</span>
                    </th>
                  )}
                  <td class="tight-fit">{hoursOf(visit)}</td>
                  <td>
                    <JobLink jobKey={visit.key} />{' '}
                    <span class="muted">{jobsByKey.value.get(visit.key)?.description}</span>
                  </td>
                </tr>
              )),
            )}
          </tbody>
        </table>
        <Margins margins={margins} />
      </div>
    </article>
  );
}
