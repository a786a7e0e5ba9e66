import { CALLS, people, teamName } from '@lull/report/wording';
import { clock, hoursOf, longDay, shortDay } from '../../dates';
import type { State, Trip, View } from '../../protocol';
import { forecastNow } from '../format';
import { DayMap, DayPicker, ForecastLine, Head, JobLink, Margins, Some, Verdict } from '../parts';
import { chosenDayMs, dayMs, jobsByKey, needsReplan, nowMs, todayMs } from '../store';
import { Attention, Listing } from './attention';
import { CloseDay } from './close-day';
import { ShiftWeather } from './shift-weather';
import { Week } from './week';

/** The morning's questions: how yesterday went, who sails and may they, and what needs a decision. */
export function Today({ state, view }: { state: State; view: View }) {
  const trips = view.trips.filter((trip) => trip.dayMs === dayMs.value);
  const hasStops = view.farm.days.some(({ startMs, down }) => startMs === dayMs.value && down.length > 0);
  return (
    <div class="page today">
      <section class="sailing">
        {view.dayToClose && <CloseDay key={view.dayToClose.dayMs} day={view.dayToClose} />}
        <div class="heading">
          <h2>{`${dayMs.value === todayMs.value ? 'Today, ' : ''}${longDay(dayMs.value)}`}</h2>
          <DayPicker />
        </div>
        <Week view={view} />
        {!needsReplan.value && view.lostWork.length > 0 && <p class="doubt">{view.lostWork.join(' ')}</p>}
        <ShiftWeather view={view} dayMs={dayMs.value} trips={trips} />
        {trips.length === 0 && <NoTrips view={view} />}
        {trips.map((trip) => (
          <TripCard key={trip.vessel} trip={trip} />
        ))}
      </section>
      <div class="aside">
        <Attention state={state} view={view} />
        {hasStops && (
          <section class="card">
            <h2>The farm on {shortDay(dayMs.value)}</h2>
            <DayMap view={view} widthPx={340} />
          </section>
        )}
        <Listing title="Warnings" items={view.warnings} most={2}>
          {(warning) => warning}
        </Listing>
      </div>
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
          `The shift is closed for ${day.shiftHourCount - day.workableHourCount} of its ${day.shiftHourCount} hours (${closing}). `}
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
  const { vessel, departureMs, arrivalMs, verdict, reasons, facts, teams, margins, forecast } = trip;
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
      {verdict === 'under-way' && <Whereabouts trip={trip} />}
      {verdict === 'go' && forecastNow(forecast).isOld && <ForecastLine forecast={forecast} />}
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
                      {teamName(team)} <span class="muted">{people(technicianCount)}</span>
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

/** Where the teams of a trip under way are by its sheet, and its next call. */
function Whereabouts({ trip: { calls } }: { trip: Trip }) {
  const lastCalls = new Map(
    calls.filter(({ timeMs, team }) => team && timeMs <= nowMs.value).map((call) => [call.team, call]),
  );
  const out = [...lastCalls.values()]
    .filter(({ action }) => action === CALLS['drop off'])
    .map(({ team = '', turbine }) => `${teamName(team)} is on ${turbine}`);
  const next = calls.find(({ timeMs }) => timeMs > nowMs.value);
  if (next === undefined) return null;
  const what = [next.action.toLowerCase(), next.team && `${teamName(next.team)} at ${next.turbine}`];
  return (
    <p class="whereabouts">
      {out.join('; ') || 'Everybody is aboard'}. Next: <b>{clock(next.timeMs)}</b>{' '}
      {what.filter(Boolean).join(' ')}.
    </p>
  );
}
