import { sumOf } from '@lull/foundation/browser';
import { money, mwh } from '@lull/report/numbers';
import { signedMoney, signedMwh } from '../amounts';
import { DAY_MS, dayAndClock } from '../dates';
import type { State, View } from '../protocol';
import { FileButton } from './files/file-button';
import { acceptedName } from './format';
import { ActionButton } from './parts';
import { anchorOf, canEdit, needsReplan, newJobs, openForm, shortJobs, tab, TABS, todayMs } from './store';

/** What is on the board, what it loses, and what can be done with it. */
export function Header({ state, view }: { state: State; view?: View }) {
  const isIdle = canEdit.value && view !== undefined;
  const firmChangeCount = view?.changes.filter((change) => !change.isProvisional).length;
  const [standing, standingText] = needsReplan.value
    ? ['stale', 'Needs a replan']
    : state.isDraft
      ? ['draft', 'Draft, not accepted']
      : ['accepted', `Accepted, ${acceptedName(state)}`];
  return (
    <header>
      <div class="masthead">
        <h1>{view?.name || 'Lull'}</h1>
        {view && <span class={`chip ${standing}`}>{standingText}</span>}
        {view && (
          <span class="muted" id="clock" title={view.zoneName}>
            {dayAndClock(state.nowMs)}
          </span>
        )}
        {view && <Totals view={view} />}
      </div>
      {!state.firstPlan && (
        <div class="bar">
          <nav aria-label="Views">
            {TABS.map((one) => (
              <a key={one} href={anchorOf(one)} aria-current={tab.value === one ? 'page' : undefined}>
                {one}
                {one === 'Changes' && !!firmChangeCount && <span class="count">{firmChangeCount}</span>}
              </a>
            ))}
          </nav>
          <div class="buttons">
            <FileButton label="Add a file" />
            <button disabled={!isIdle} onClick={() => (openForm.value = { kind: 'overrule' })}>
              Overrule
            </button>
            <button disabled={!isIdle} onClick={() => (openForm.value = { kind: 'failure' })}>
              Report a failure
            </button>
          </div>
          <div class="buttons">
            <ActionButton
              action={{ kind: 'undo' }}
              isOff={!state.undo}
              title={state.undo && `Undo: ${state.undo}`}
            >
              Undo
            </ActionButton>
            <ActionButton
              action={{ kind: 'redo' }}
              isOff={!state.redo}
              title={state.redo && `Redo: ${state.redo}`}
            >
              Redo
            </ActionButton>
            <ActionButton
              action={{ kind: 'replan' }}
              look={needsReplan.value ? 'primary' : ''}
              isOff={state.problems.length > 0}
            >
              Replan
            </ActionButton>
            <ActionButton
              action={{ kind: 'accept' }}
              look={state.whyNoAccept ? '' : 'primary'}
              isOff={state.whyNoAccept !== undefined}
              title={state.whyNoAccept ?? 'Write this as the next revision'}
            >
              Accept
            </ActionButton>
          </div>
        </div>
      )}
    </header>
  );
}

/** The energy that today and the week lose, and then the whole plan's figures. */
function Totals({ view: { figures, acceptedFigures, currency, farm, changes, lostWork } }: { view: View }) {
  const lostWithin = (dayCount: number): string =>
    mwh(
      sumOf(
        farm.days.filter(
          ({ startMs }) => startMs >= todayMs.value && startMs < todayMs.value + dayCount * DAY_MS,
        ),
        (day) => day.lostEnergyMwh,
      ),
    );
  // With no repair in the schedule, a failed turbine counts as down to the plan's end.
  if ([...newJobs.value, ...shortJobs.value].some((job) => job.downSinceMs !== undefined))
    return <p class="totals muted">The figures follow once every repair is planned.</p>;
  // A schedule that breaks rules, or lacks jobs, is cheap for the wrong reason.
  const isFair =
    changes.length > 0 &&
    !needsReplan.value &&
    lostWork.length === 0 &&
    acceptedFigures?.brokenRuleCount === 0 &&
    figures.brokenRuleCount === 0 &&
    acceptedFigures.unplacedCount === figures.unplacedCount;
  const was = isFair ? acceptedFigures : undefined;
  return (
    <dl class="totals">
      <div>
        <dt>Lost today</dt>
        <dd>
          <b id="lost-today">{lostWithin(1)}</b>
        </dd>
      </div>
      <div>
        <dt>In 7 days</dt>
        <dd>
          <b id="lost-week">{lostWithin(7)}</b>
        </dd>
      </div>
      <div class="whole">
        <dt>Whole plan</dt>
        <dd>
          <span id="lost-energy">{mwh(figures.lostEnergyMwh)}</span>
          {figures.cost !== undefined && (
            <>
              , <span id="cost">{money(figures.cost, currency)}</span>
            </>
          )}
          {was && (
            <span title="Against the accepted schedule">
              {' '}
              (
              {figures.cost === undefined || was.cost === undefined
                ? signedMwh(figures.lostEnergyMwh - was.lostEnergyMwh)
                : signedMoney(figures.cost - was.cost, currency)}
              )
            </span>
          )}
        </dd>
      </div>
    </dl>
  );
}
