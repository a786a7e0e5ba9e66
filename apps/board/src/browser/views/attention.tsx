import type { ComponentChildren } from 'preact';
import { dayAndClock, shortDay, spanText } from '../../dates';
import { jobName } from '../../job-name';
import type { Job, State, View } from '../../protocol';
import { JobLink, Some } from '../parts';
import { anchorOf, jobsByKey } from '../store';

/** A card with a count and the first few of a list; nothing if that is empty. */
export function Listing<T>(props: {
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

/** What needs a decision: broken rules, missed jobs, failures, and changes since the accepted plan. */
export function Attention({
  state,
  view: { jobs, brokenRules, changes, farm },
}: {
  state: State;
  view: View;
}) {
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
              {jobsByKey.value.has(key) ? <JobLink jobKey={key} /> : jobName({ turbine, campaign })} {what}
              {after && `: ${spanText(after)}`}
            </li>
          ))}
        </ul>
        {changes.length > 0 && <a href={anchorOf('Changes')}>Compare in full</a>}
      </section>
    </>
  );
}
