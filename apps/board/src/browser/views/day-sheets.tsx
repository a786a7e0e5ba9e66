import { callsTable, columnKinds, namesTable, teamsTable, type Table } from '@lull/report/sheet-tables';
import { useSignal } from '@preact/signals';
import { clock, DAY_MS, dayAndClock, dayOf, longDay, shortDay } from '../../dates';
import type { State, Trip, View } from '../../protocol';
import { acceptedName, capitalised } from '../format';
import { DayPicker, ForecastLine, Margins, Verdict } from '../parts';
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

function SheetTable({ name, table }: { name: string; table: Table }) {
  if (table.rows.length === 0) return null;
  const kinds = columnKinds(table);
  return (
    <div class="scroll" tabIndex={0}>
      <table aria-label={name}>
        <thead>
          <tr>
            {table.columns.map(({ title }, i) => (
              <th key={title} scope="col" class={kinds[i]}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, i) => (
                <td key={i} class={kinds[i]}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The same tables as in the report, and laid out by the same style sheet. */
function SheetTables({ trip: { dayMs: sheetDayMs, calls, teams }, title }: { trip: Trip; title: string }) {
  const timeOf = (ms: number): string =>
    dayOf(ms) === sheetDayMs ? clock(ms) : `${shortDay(ms).slice(0, 3)} ${clock(ms)}`;
  const visits = teams.flatMap(({ team, visits: ofTeam }) =>
    ofTeam.flatMap(({ key, startMs, endMs }) => {
      const job = jobsByKey.value.get(key);
      if (job === undefined) return [];
      const index = job.visits.findIndex((visit) => visit.startMs === startMs);
      return {
        ...job,
        team,
        start: timeOf(startMs),
        end: timeOf(endMs),
        index,
        visitCount: job.visits.length,
      };
    }),
  );
  const timed = calls.map((call) => ({ ...call, time: timeOf(call.timeMs) }));
  return (
    <div class="sheet-tables">
      <SheetTable name={`Day sheet for ${title}`} table={callsTable(timed)} />
      <div>
        <SheetTable name={`Teams on ${title}`} table={teamsTable(visits)} />
        <div class="names">
          <SheetTable name={`Names on ${title}`} table={namesTable(visits)} />
        </div>
      </div>
    </div>
  );
}

function Sheet({ trip, state, view }: { trip: Trip; state: State; view: View }) {
  const title = [longDay(trip.dayMs), trip.vessel].filter(Boolean).join(', ');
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
        <h3>{title}</h3>
        <Verdict verdict={trip.verdict} />
      </div>
      <p class="muted">{[view.name, trip.facts].filter(Boolean).join('; ')}</p>
      {trip.verdict !== 'provisional' && trip.verdict !== 'past' && <ForecastLine forecast={trip.forecast} />}
      {doubts.map((doubt) => (
        <p key={doubt} class="wrong">
          {doubt}
        </p>
      ))}
      <SheetTables trip={trip} title={title} />
      <Margins margins={trip.margins} />
      <p class="muted">
        {`${state.isDraft ? 'Draft' : capitalised(acceptedName(state))}, as of ${dayAndClock(state.nowMs)}. Times are in ${view.zoneName}.`}
      </p>
    </article>
  );
}
