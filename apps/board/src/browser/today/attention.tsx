import type { ComponentChildren } from 'preact';
import { dayAndClock, shortDay } from '../../dates';
import { overruleText } from '../../overrule-text';
import type { Job, State, View } from '../../protocol';
import { ActionButton, JobLink, Some } from '../parts';
import { canEdit, jobsByKey, openForm, type Form } from '../store';

/** A card with a count and the first few of a list; nothing if that is empty. */
export function Listing<T>(props: {
  title: string;
  items: T[];
  most?: number;
  look?: 'no-go' | 'provisional';
  children(item: T): ComponentChildren;
}) {
  const { title, items, most = 5, look = '', children } = props;
  if (items.length === 0) return null;
  return (
    <section class={`card listing ${look}`} aria-label={title}>
      <h2>
        {title} <span class="count">{items.length}</span>
      </h2>
      <Some items={items} most={most}>
        {children}
      </Some>
    </section>
  );
}

const EditLink = ({ form }: { form: Form }) => (
  <button class="link" disabled={!canEdit.value} onClick={() => (openForm.value = form)}>
    Edit
  </button>
);

function repairText({ visits, status }: Job): string {
  const last = visits.at(-1);
  if (status === 'held') return 'its repair is on hold';
  if (last === undefined) return 'no repair is planned';
  return last.isProvisional ? `back about ${shortDay(last.endMs)}` : `back ${dayAndClock(last.endMs)}`;
}

/** What needs a decision: new work, broken rules, missed jobs, failures and overrules. */
export function Attention({ state, view }: { state: State; view: View }) {
  const { jobs, brokenRules, farm, twins, overrules } = view;
  const isDown = ({ downSinceMs = Infinity, status }: Job): boolean =>
    downSinceMs <= state.nowMs && status !== 'done';
  const down = [
    ...jobs.filter(isDown).map((job) => (
      <>
        <JobLink jobKey={job.key} /> since {shortDay(job.downSinceMs ?? 0)};{' '}
        <span class="unbroken">{repairText(job)}</span>
        {job.repair && (
          <span class="links">
            <EditLink form={{ kind: 'failure', job }} />
          </span>
        )}
      </>
    )),
    ...farm.outages
      .filter(({ startMs, endMs }) => startMs <= state.nowMs && state.nowMs < endMs)
      .map(({ turbine, endMs }) => `${turbine}: outage until ${dayAndClock(endMs)}`),
  ];
  const missed = {
    'Left out': jobs.filter(({ status }) => status === 'left-out'),
    Late: jobs.filter((job) => job.whyLate),
    'On hold': jobs.filter(({ status }) => status === 'held'),
  };
  return (
    <>
      <Listing title="The same failure?" items={twins} look="provisional">
        {(twin) => (
          <>
            You reported <JobLink jobKey={twin.key} />, and the export now has{' '}
            <JobLink jobKey={twin.orderKey} />{' '}
            <span class="muted">{jobsByKey.value.get(twin.orderKey)?.description}</span>
            <div class="buttons">
              <ActionButton action={{ kind: 'merge', ...twin }} look="primary">
                Merge them
              </ActionButton>
              <ActionButton action={{ kind: 'keep-apart', ...twin }}>Keep both</ActionButton>
            </div>
          </>
        )}
      </Listing>
      <Listing title="Broken rules" items={brokenRules} most={3} look="no-go">
        {({ key, text }) => (
          <>
            <JobLink jobKey={key} />
            {jobsByKey.value.has(key) && ': '}
            {text} <Unpin job={jobsByKey.value.get(key)} />
          </>
        )}
      </Listing>
      <Listing title="Overrules" items={overrules}>
        {(listed) => (
          <>
            {overruleText(listed.overrule)}
            <span class="links">
              <EditLink form={{ kind: 'overrule', listed }} />
              <ActionButton action={{ kind: 'remove-overrule', id: listed.id }} look="link">
                Remove
              </ActionButton>
            </span>
          </>
        )}
      </Listing>
      <Listing title="Down now" items={down}>
        {(line) => line}
      </Listing>
      {Object.entries(missed).map(([title, items]) => (
        <Listing key={title} title={title} items={items} most={3}>
          {(job) => (
            <>
              <JobLink jobKey={job.key} /> <span class="muted">{job.description}</span>
              <p>
                {job.whyLate ?? job.whyLeftOut} <Unpin job={job} />
              </p>
            </>
          )}
        </Listing>
      ))}
    </>
  );
}

const Unpin = ({ job }: { job?: Job }) =>
  job && job.pins.length > 0 ? (
    <ActionButton action={{ kind: 'unpin', key: job.key }} look="link">
      Unpin
    </ActionButton>
  ) : null;
