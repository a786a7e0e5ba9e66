import { money, mwh } from '@lull/report/numbers';
import { useSignal } from '@preact/signals';
import { signedMoney, signedMwh } from '../amounts';
import { dayAndClock } from '../dates';
import type { State, View } from '../protocol';
import { FailureDialog } from './failure-dialog';
import { act } from './server';
import { anchorOf, canEdit, tab, TABS } from './store';

/** What is on the board, what it loses, and what can be done with it. */
export function Header({ state, view }: { state: State; view?: View }) {
  const isReporting = useSignal(false);
  const isIdle = canEdit.value && view !== undefined;
  const isBroken = (view?.brokenRules.length ?? 0) > 0;
  return (
    <header>
      <div class="masthead">
        <h1>{view?.name || 'Lull'}</h1>
        {view && (
          <span class={`chip ${state.isDraft ? 'draft' : 'accepted'}`}>
            {state.isDraft ? 'Draft, not accepted' : `Accepted, revision ${state.acceptedRevision}`}
          </span>
        )}
        {view && (
          <span class="muted">
            {dayAndClock(state.nowMs)}
            <span class="zone">, {view.zoneName}</span>
          </span>
        )}
        {view && <Totals view={view} />}
      </div>
      <div class="bar">
        <nav aria-label="Views">
          {TABS.map((one) => (
            <a key={one} href={anchorOf(one)} aria-current={tab.value === one ? 'page' : undefined}>
              {one}
              {one === 'Changes' && !!view?.changes.length && (
                <span class="count">{view.changes.length}</span>
              )}
            </a>
          ))}
        </nav>
        <div class="buttons">
          {(['undo', 'redo'] as const).map((kind) => (
            <button
              key={kind}
              disabled={!canEdit.value || !state[kind]}
              title={state[kind] && `${kind === 'undo' ? 'Undo' : 'Redo'}: ${state[kind]}`}
              onClick={() => void act({ kind })}
            >
              {kind === 'undo' ? 'Undo' : 'Redo'}
            </button>
          ))}
          <button disabled={!isIdle} onClick={() => (isReporting.value = true)}>
            Report a failure
          </button>
          <button
            class={isBroken ? 'primary' : ''}
            disabled={!canEdit.value || state.problems.length > 0}
            onClick={() => void act({ kind: 'replan' })}
          >
            Replan
          </button>
          <button
            class={state.isDraft && !isBroken ? 'primary' : ''}
            disabled={!isIdle || isBroken}
            title={
              isBroken
                ? 'A schedule that breaks a rule cannot be accepted.'
                : 'Write this as the next revision'
            }
            onClick={() => void act({ kind: 'accept' })}
          >
            Accept
          </button>
        </div>
      </div>
      {isReporting.value && view && <FailureDialog view={view} onClose={() => (isReporting.value = false)} />}
    </header>
  );
}

function Totals({ view: { figures, acceptedFigures, currency } }: { view: View }) {
  // A schedule that breaks rules, or lacks jobs, is cheap for the wrong reason.
  const isFair = acceptedFigures?.brokenRuleCount === 0 && figures.brokenRuleCount === 0;
  const was = isFair ? acceptedFigures : undefined;
  const title = 'Against the accepted schedule';
  return (
    <dl class="totals">
      <div>
        <dt>Lost energy</dt>
        <dd>
          <b id="lost-energy">{mwh(figures.lostEnergyMwh)}</b>
          {was && <small title={title}>{signedMwh(figures.lostEnergyMwh - was.lostEnergyMwh)}</small>}
        </dd>
      </div>
      {figures.cost !== undefined && (
        <div>
          <dt>Cost</dt>
          <dd>
            <b id="cost">{money(figures.cost, currency)}</b>
            {was?.cost !== undefined && (
              <small title={title}>{signedMoney(figures.cost - was.cost, currency)}</small>
            )}
          </dd>
        </div>
      )}
    </dl>
  );
}
