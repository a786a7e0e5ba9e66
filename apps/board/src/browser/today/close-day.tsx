import { plural } from '@lull/foundation/browser';
import { teamName } from '@lull/report/wording';
import { useSignal } from '@preact/signals';
import type { Outcome } from '../../actions';
import { DAY_MS, hoursOf, shortDay } from '../../dates';
import { jobName } from '../../job-name';
import type { DayToClose, PlannedWork } from '../../protocol';
import { act } from '../server';
import { canEdit, todayMs } from '../store';

const OUTCOMES: Record<Outcome['kind'], string> = {
  'as-planned': 'As planned',
  'hours-left': 'Hours left',
  'did-not-go': 'Did not go',
};

/** How a day went, in one list. It starts from Lull's own reckoning, so an ordinary day is one click. */
export function CloseDay({ day: { dayMs, work } }: { day: DayToClose }) {
  const said = useSignal<Record<string, Outcome>>({});
  const name = { [todayMs.value]: 'today', [todayMs.value - DAY_MS]: 'yesterday' }[dayMs] ?? shortDay(dayMs);
  return (
    <form
      class="card closing"
      aria-label={`Close ${name}`}
      onSubmit={(event) => {
        event.preventDefault();
        const outcomes = Object.entries(said.value).map(([key, outcome]) => ({ key, outcome }));
        void act({ kind: 'close-day', dayMs, outcomes });
      }}
    >
      <div class="heading">
        <h3>
          How did {name} go? <span class="muted">{`${shortDay(dayMs)}, ${plural(work.length, 'job')}`}</span>
        </h3>
        <button class="primary" disabled={!canEdit.value}>
          Close {name}
        </button>
      </div>
      <ul>
        {work.map((one) => (
          <Line
            key={one.key}
            work={one}
            outcome={said.value[one.key] ?? one.reckoned}
            onSay={(outcome) => (said.value = { ...said.value, [one.key]: outcome })}
          />
        ))}
      </ul>
    </form>
  );
}

function Line({
  work,
  outcome,
  onSay,
}: {
  work: PlannedWork;
  outcome: Outcome;
  onSay(outcome: Outcome): void;
}) {
  const { visits, hoursLeft, why, reckoned } = work;
  const facts = [
    visits.map(hoursOf).join(', '),
    visits[0].vessel,
    visits[0].team && teamName(visits[0].team),
  ];
  return (
    <li>
      <span>
        <b>{jobName(work)}</b> <span class="muted">{facts.filter(Boolean).join(', ')}</span>{' '}
        {why && outcome.kind === reckoned.kind && <span class="doubt">{why}</span>}
      </span>
      {outcome.kind === 'hours-left' && (
        <input
          type="number"
          aria-label={`Hours left on ${jobName(work)}`}
          title="On the whole job; 0 if it is done"
          min={0}
          max={10_000}
          required
          value={Number.isNaN(outcome.hoursLeft) ? '' : outcome.hoursLeft}
          onInput={(event) => onSay({ kind: 'hours-left', hoursLeft: event.currentTarget.valueAsNumber })}
        />
      )}
      <div class="choice" role="group" aria-label={jobName(work)}>
        {(Object.keys(OUTCOMES) as Outcome['kind'][]).map((kind) => (
          <button
            key={kind}
            type="button"
            aria-pressed={kind === outcome.kind}
            onClick={() => onSay(kind === 'hours-left' ? { kind, hoursLeft } : { kind })}
          >
            {OUTCOMES[kind]}
          </button>
        ))}
      </div>
    </li>
  );
}
