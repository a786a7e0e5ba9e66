import { listSome, plural } from '@lull/foundation/browser';
import { jobName } from '../job-name';
import type { State, View } from '../protocol';
import { act, stopReplan } from './server';
import { anchorOf, isConnected, needsReplan, newJobs, shortJobs, tab, toast } from './store';

/** What holds for the whole board: a lost connection, a replan under way, broken rules. */
export function Banners({ state, view }: { state: State; view?: View }) {
  const { replan, busy } = state;
  const brokenCount = view?.brokenRules.length ?? 0;
  if (!isConnected.value)
    return (
      <p class="banner bad" role="alert">
        The board has stopped, so this page may be out of date. Start “lull board” again, and open its new
        address. Your draft is saved.
      </p>
    );
  if (replan)
    return (
      <div class="banner busy" id="replan">
        <b>{view ? 'Replanning' : 'Planning'}</b>
        <progress aria-label="Progress of this stage" value={replan.fraction} />
        <span>{replan.stage}</span>
        <button disabled={replan.isStopping} onClick={stopReplan}>
          {replan.isStopping ? 'Stopping…' : 'Stop, and keep the best'}
        </button>
      </div>
    );
  if (busy && view) return <p class="banner busy">{busy}…</p>;
  const [newNames, shortNames] = [newJobs, shortJobs].map((jobs) => listSome(jobs.value.map(jobName), 3));
  if (!needsReplan.value) return null;
  return (
    <p class={`banner ${brokenCount > 0 ? 'bad' : 'new'}`}>
      <span>
        {view?.lostWork.map((sentence) => `${sentence} `)}
        {shortNames && `Work is left over on ${shortNames}. `}
        {newNames && (
          <>
            <b>New: not planned yet.</b> {newNames}.{' '}
          </>
        )}
        {brokenCount > 0 && <b>{plural(brokenCount, 'rule')} broken. </b>}
        Replan{brokenCount > 0 && ', or move the jobs, before anyone sails'}.{' '}
        {brokenCount > 0 && tab.value !== 'Today' && <a href={anchorOf('Today')}>See which</a>}
      </span>
    </p>
  );
}

/** The answer to the last action. It stays until the next, so that there is time to read it. */
export function Toast() {
  const message = toast.value;
  return (
    <div class="toast-place" role="status">
      {message && (
        <div class={`toast ${message.tone}`}>
          <p id="message">{message.text}</p>
          {message.next && (
            <button onClick={() => void act(...(message.next?.actions ?? []))}>{message.next.label}</button>
          )}
          <button class="plain" aria-label="Dismiss" onClick={() => (toast.value = undefined)}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}
