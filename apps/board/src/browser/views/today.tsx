import { fixed } from '@lull/report/numbers';
import type { ComponentChildren } from 'preact';
import { counted } from '../../amounts';
import type { Job, State, Trip, View } from '../../protocol';
import { clock, DAY_MS, dayAndClock, hoursOf, longDay, shortDay, spanText, teamName } from '../format';
import { DayMap, DayPicker, JobLink, Margins, Some, Verdict } from '../parts';
import { anchorOf, chosenDayMs, dayMs, jobsByKey, todayMs } from '../store';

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
        const teams = counted(trips.flatMap((trip) => trip.teams).length, 'team');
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
          <thead>
            <tr>
              <th>Team</th>
              <th>Hours</th>
              <th>Job</th>
            </tr>
          </thead>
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

function Listing<T>(props: {
  title: string;
  items: T[];
  most?: number;
  isBad?: boolean;
  children(item: T): ComponentChildren;
}) {
  const { title, items, most = 5, isBad, children } = props;
  if (items.length === 0) return null;
  return (
    <section class={`card ${isBad ? 'no-go' : ''}`} aria-label={title}>
      <h2>
        {title} <span class="count">{items.length}</span>
      </h2>
      <Some items={items} most={most}>
        {children}
      </Some>
    </section>
  );
}

function Attention({ state, view: { jobs, brokenRules, changes, farm } }: { state: State; view: View }) {
  const isDown = ({ downSinceMs = Infinity, status, visits }: Job): boolean =>
    downSinceMs <= state.nowMs && status !== 'done' && (visits.at(-1)?.endMs ?? Infinity) > state.nowMs;
  const repair = ({ visits }: Job): string => {
    const last = visits.at(-1);
    if (last === undefined) return 'no repair is planned';
    return last.isProvisional ? `back about ${shortDay(last.endMs)}` : `back ${dayAndClock(last.endMs)}`;
  };
  const down = [
    ...jobs.filter(isDown).map((job) => (
      <>
        <JobLink jobKey={job.key} /> since {shortDay(job.downSinceMs ?? 0)}; {repair(job)}
      </>
    )),
    ...farm.outages
      .filter(({ startMs, endMs }) => startMs <= state.nowMs && state.nowMs < endMs)
      .map(({ turbine, endMs }) => `${turbine}: outage until ${dayAndClock(endMs)}`),
  ];
  const [late, leftOut] = [
    jobs.filter((job) => job.whyLate),
    jobs.filter((job) => job.status === 'left-out'),
  ];
  return (
    <>
      <Listing title="Broken rules" items={brokenRules} isBad>
        {({ key, text }) => (
          <>
            <JobLink jobKey={key} />
            {jobsByKey.value.has(key) && ': '}
            {text}
          </>
        )}
      </Listing>
      {(['Left out', 'Late'] as const).map((title) => (
        <Listing key={title} title={title} items={title === 'Late' ? late : leftOut} most={3}>
          {(job) => (
            <>
              <JobLink jobKey={job.key} /> <span class="muted">{job.description}</span>
              <p>{job.whyLate ?? job.whyLeftOut}</p>
            </>
          )}
        </Listing>
      ))}
      <Listing title="Down now" items={down}>
        {(line) => line}
      </Listing>
      {down.length + late.length + leftOut.length === 0 && (
        <p class="card">No turbine has failed, and no job is late or left out.</p>
      )}
      <section class="card" aria-label="Since the accepted plan">
        <h2>Since the accepted plan {changes.length > 0 && <span class="count">{changes.length}</span>}</h2>
        {changes.length === 0 && (
          <p>
            {state.acceptedRevision === undefined
              ? 'None is accepted yet.'
              : `No job has moved since revision ${state.acceptedRevision}.`}
          </p>
        )}
        <ul class="some">
          {changes.slice(0, 4).map(({ key, what, after, turbine, campaign }) => (
            <li key={key}>
              {jobsByKey.value.has(key) ? <JobLink jobKey={key} /> : `${turbine} ${campaign}`} {what}
              {after && `: ${spanText(after)}`}
            </li>
          ))}
        </ul>
        {changes.length > 0 && <a href={anchorOf('Changes')}>Compare in full</a>}
      </section>
    </>
  );
}
