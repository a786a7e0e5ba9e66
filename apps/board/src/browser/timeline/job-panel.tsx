import { plural, sumOf } from '@lull/foundation/browser';
import { chance, money, mwh } from '@lull/report/numbers';
import { teamName } from '@lull/report/wording';
import { dayAndClock, HOUR_MS, spanText } from '../../dates';
import { jobName } from '../../job-name';
import type { Job, View } from '../../protocol';
import { ActionButton, Some } from '../parts';
import { act } from '../server';
import { canEdit, nowMs, openForm, selectedKey } from '../store';
import { heldJob, movesByVisit, pickUp, release, whyFixed } from './hold';

const STATUSES = {
  planned: '',
  started: 'Started',
  done: 'Done',
  'left-out': 'Left out',
  unplaced: 'Not done, and not planned anew',
  held: 'On hold',
  new: 'New: not planned yet',
};

/** One job: what it is, what it loses, and what can be done with it. */
export function JobPanel({ job, view }: { job: Job; view: View }) {
  const { key, visits, loss, pins, report, accessProbability, status } = job;
  const [isPinned, reportedHoursLeft] = [pins.length > 0, report?.hoursLeft];
  const hours = sumOf(visits, ({ startMs, endMs }) => (endMs - startMs) / HOUR_MS);
  const facts = [
    STATUSES[status],
    isPinned && 'Pinned',
    job.priority !== undefined && `Priority ${job.priority}`,
    hours > 0 && `${hours} h`,
    plural(job.technicianCount, 'technician'),
    accessProbability !== undefined && accessProbability < 1 && `${chance(accessProbability)} workable`,
  ];
  const isIdle = canEdit.value;
  return (
    <section class="job" aria-label="Selected job">
      <div class="heading">
        <h2>{jobName(job)}</h2>
        <button class="plain" aria-label="Close" onClick={() => (selectedKey.value = undefined)}>
          ×
        </button>
      </div>
      {job.description && <p>{job.description}</p>}
      <p class="muted">{facts.filter(Boolean).join(' · ')}</p>
      {job.stops.length > 0 && <p>Also stops {job.stops.join(', ')}</p>}
      {job.downSinceMs !== undefined && <p>Down since {dayAndClock(job.downSinceMs)}</p>}
      {[...job.brokenRules, job.whyLate, job.whyLeftOut].map((text) => text && <p class="wrong">{text}</p>)}
      <div class="buttons">
        {heldJob.value ? (
          <button onClick={release}>Put it back</button>
        ) : (
          <button
            class="primary"
            disabled={!isIdle || !!whyFixed(job)}
            title={whyFixed(job)}
            onClick={() => void pickUp(job)}
          >
            {visits.length === 0 ? 'Place' : movesByVisit(job) ? 'Move all' : 'Move'}
          </button>
        )}
        <ActionButton
          action={{ kind: isPinned ? 'unpin' : 'pin', key }}
          isOff={!isPinned && status !== 'planned'}
        >
          {isPinned ? 'Unpin' : 'Pin'}
        </ActionButton>
        <ActionButton action={{ kind: 'report', key, hoursLeft: 0 }} isOff={reportedHoursLeft === 0}>
          Mark done
        </ActionButton>
        {job.repair && (
          <>
            <button disabled={!isIdle} onClick={() => (openForm.value = { kind: 'failure', job })}>
              Edit
            </button>
            <ActionButton action={{ kind: 'remove-failure', key }}>Remove</ActionButton>
          </>
        )}
      </div>
      <form
        key={`${key}${reportedHoursLeft}`}
        class="buttons"
        onSubmit={(event) => {
          event.preventDefault();
          void act({
            kind: 'report',
            key,
            hoursLeft: Number(new FormData(event.currentTarget).get('hours')),
          });
        }}
      >
        <label>
          Hours left <input name="hours" type="number" min={1} max={10_000} required />
        </label>
        <button disabled={!isIdle}>Save</button>
      </form>
      {report && (
        <p>
          Reported {report.hoursLeft === 0 ? 'done' : `with ${plural(report.hoursLeft, 'hour')} left`}
          {report.asOfMs !== undefined && ` on ${dayAndClock(report.asOfMs)}`}.{' '}
          <ActionButton action={{ kind: 'report', key }} look="link">
            Clear report
          </ActionButton>
        </p>
      )}
      <Some key={key} items={visits} most={4}>
        {(visit) => (
          <>
            {spanText(visit)}{' '}
            <span class="muted">
              {visit.isProvisional
                ? 'provisional'
                : [visit.vessel, visit.team && teamName(visit.team)].filter(Boolean).join(', ')}
            </span>
            {movesByVisit(job) && visit.startMs >= nowMs.value && <VisitPin job={job} dayMs={visit.dayMs} />}
          </>
        )}
      </Some>
      {loss && (
        <dl class="losses">
          {view.farm.hasWakes && (
            <>
              <dt>In free wind</dt>
              <dd>{mwh(loss.freeWindMwh)}</dd>
              <dt>− taken by wakes</dt>
              <dd>{mwh(loss.wakeLossMwh)}</dd>
              <dt>− neighbours’ gain</dt>
              <dd>{mwh(loss.neighbourGainMwh)}</dd>
            </>
          )}
          <dt class="total">Lost</dt>
          <dd class="total">{`${mwh(loss.energyMwh)}${loss.revenue === undefined ? '' : `, ${money(loss.revenue, view.currency)}`}`}</dd>
        </dl>
      )}
    </section>
  );
}

function VisitPin({ job: { key, pins }, dayMs }: { job: Job; dayMs: number }) {
  const isPinned = pins.some((pin) => pin.isVisit && pin.dayMs === dayMs);
  return (
    <span class="links">
      <ActionButton
        action={isPinned ? { kind: 'unpin', key, visitDayMs: dayMs } : { kind: 'pin-visit', key, dayMs }}
        look="link"
      >
        {isPinned ? 'Unpin visit' : 'Pin visit'}
      </ActionButton>
    </span>
  );
}
