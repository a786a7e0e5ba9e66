import { BLANKS, people, teamName, teamPhrase } from '@lull/report/wording';
import { useSignal } from '@preact/signals';
import { clock, DAY_MS, dayAndClock, hoursOf, longDay } from '../../dates';
import type { State, Trip, View } from '../../protocol';
import { acceptedName, capitalised } from '../format';
import { DayPicker, ForecastLine, Head, Margins, Verdict } from '../parts';
import { dayMs, jobsByKey } from '../store';

/** What the skipper takes aboard. Each prints on a page of its own. */
export function DaySheets({ state, view }: { state: State; view: View }) {
  const dayCount = useSignal(1);
  const trips = view.trips.filter(
    (trip) => trip.dayMs >= dayMs.value && trip.dayMs < dayMs.value + dayCount.value * DAY_MS,
  );
  return (
    <div class="page narrow sheets">
      <div class="heading">
        <h2>Day sheets</h2>
        <DayPicker />
        <select
          aria-label="Days"
          value={dayCount.value}
          onChange={(event) => (dayCount.value = Number(event.currentTarget.value))}
        >
          <option value={1}>This day</option>
          <option value={7}>Seven days</option>
        </select>
        <button class="primary" disabled={trips.length === 0} onClick={() => print()}>
          Print
        </button>
      </div>
      {trips.length === 0 && (
        <p class="card">
          Nobody goes out {dayCount.value === 1 ? 'on' : 'in the week from'} {longDay(dayMs.value)}.
        </p>
      )}
      {trips.map((trip) => (
        <Sheet key={`${trip.dayMs}${trip.vessel}`} trip={trip} state={state} view={view} />
      ))}
    </div>
  );
}

function Sheet({ trip, state, view }: { trip: Trip; state: State; view: View }) {
  const jobOf = (key: string) => jobsByKey.value.get(key);
  const doubts = [
    state.isDraft && 'Draft: this schedule is not accepted.',
    trip.verdict === 'provisional' && 'Beyond the forecast: do not sail by this sheet.',
    ...trip.reasons,
    trip.verdict === 'go' &&
      view.brokenRules.length > 0 &&
      'The schedule breaks a rule elsewhere, so this trip may change.',
  ].filter((doubt) => doubt !== false);
  return (
    <article class="card sheet">
      <div class="heading">
        <h3>{[longDay(trip.dayMs), trip.vessel].filter(Boolean).join(', ')}</h3>
        <Verdict verdict={trip.verdict} />
      </div>
      <p class="muted">{[view.name, trip.facts].filter(Boolean).join('; ')}</p>
      {trip.verdict !== 'provisional' && trip.verdict !== 'past' && <ForecastLine forecast={trip.forecast} />}
      {doubts.map((doubt) => (
        <p key={doubt} class="wrong">
          {doubt}
        </p>
      ))}
      {trip.calls.length > 0 && (
        <table aria-label="Calls">
          <Head words={['Time', 'Call', 'Turbine', 'Team']} blanks={[BLANKS.actualTime]} />
          <tbody>
            {trip.calls.map(({ timeMs, action, turbine, team, technicianCount = 0 }, i) => (
              <tr key={i}>
                <th scope="row">{clock(timeMs)}</th>
                <td>{action}</td>
                <td>{turbine}</td>
                <td>{team !== undefined && teamPhrase(team, technicianCount)}</td>
                <td class="blank" />
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <table aria-label="Work">
        <Head words={['Team', 'Hours', 'Job']} blanks={[BLANKS.actualHours, BLANKS.names]} />
        <tbody>
          {trip.teams.flatMap(({ team, technicianCount, visits }) =>
            visits.map((visit, i) => (
              <tr key={`${visit.key}${visit.startMs}`}>
                {i === 0 && (
                  <th scope="row" rowSpan={visits.length} class="tight-fit">
                    {teamName(team)} <div class="muted">{people(technicianCount)}</div>
                  </th>
                )}
                <td class="tight-fit">{hoursOf(visit)}</td>
                <td>
                  <b>{jobOf(visit.key)?.turbine}</b> {jobOf(visit.key)?.campaign}{' '}
                  <span class="muted">{jobOf(visit.key)?.description}</span>
                </td>
                <td class="blank" />
                {i === 0 && (
                  <td class="blank names" rowSpan={visits.length} style={{ '--lines': technicianCount }} />
                )}
              </tr>
            )),
          )}
        </tbody>
      </table>
      <Margins margins={trip.margins} />
      <p class="muted">
        {`${state.isDraft ? 'Draft' : capitalised(acceptedName(state))}, as of ${dayAndClock(state.nowMs)}. Times are in ${view.zoneName}.`}
      </p>
    </article>
  );
}
