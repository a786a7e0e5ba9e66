import { useSignal } from '@preact/signals';
import { useRef } from 'preact/hooks';
import type { Overrule } from '../../actions';
import { DAY_MS, dayOf, isoDay, isoMinute } from '../../dates';
import type { View } from '../../protocol';
import { dayMs, nowMs } from '../store';
import { FormDialog, Pick } from './form-dialog';

const KINDS: Record<Overrule['kind'], string> = {
  'vessel-out': 'A vessel is out',
  'short-crew': 'People are sick',
  'no-sailing': 'The skipper says no',
  'area-closed': 'An area is closed',
};

function overruleOf(kind: Overrule['kind'], field: (name: string) => string, data: FormData): Overrule {
  const [during, reason] = [{ from: field('from'), until: field('until') }, field('reason') || undefined];
  switch (kind) {
    case 'vessel-out':
      return { kind, vessel: field('vessel'), ...during, reason };
    case 'short-crew':
      return { kind, technicians: Number(field('technicians')), ...during };
    case 'no-sailing':
      return { kind, date: field('date'), vessel: field('vessel') || undefined, reason };
    case 'area-closed':
      return { kind, turbines: data.getAll('turbines').map(String), ...during, reason };
  }
}

/** Adds an overrule for the chosen day, or changes `listed`. */
export function OverruleDialog({ view, listed }: { view: View; listed?: View['overrules'][number] }) {
  const vessels = view.vessels.map(({ name }) => name);
  const kinds = (Object.keys(KINDS) as Overrule['kind'][]).filter(
    (one) => vessels.length > 0 || one === 'short-crew' || one === 'area-closed',
  );
  const kind = useSignal(listed?.overrule.kind ?? kinds[0]);
  // What has already happened stays so, unless the planner sets an earlier time.
  const usual = useRef({
    from: isoMinute(dayOf(nowMs.peek()) === dayMs.peek() ? nowMs.peek() : dayMs.peek()),
    until: isoMinute(dayMs.peek() + DAY_MS),
    date: isoDay(dayMs.peek()),
  }).current;
  const old = {
    ...usual,
    vessel: '',
    reason: '',
    turbines: [] as string[],
    technicians: NaN,
    ...listed?.overrule,
  };
  const hasChanged = listed && !view.overrules.some((one) => JSON.stringify(one) === JSON.stringify(listed));
  return (
    <FormDialog
      title={listed ? KINDS[kind.value] : 'Overrule the day'}
      submitLabel={listed ? 'Save' : 'Add the overrule'}
      removal={listed && !hasChanged ? { kind: 'remove-overrule', id: listed.id } : undefined}
      actionOf={(field, data) =>
        hasChanged
          ? 'This has just been changed, on disk or in another tab. Cancel, and open it again.'
          : { kind: 'overrule', id: listed?.id, overrule: overruleOf(kind.value, field, data) }
      }
    >
      {!listed && (
        <div class="kinds wide" role="group" aria-label="What has happened">
          {kinds.map((one) => (
            <button
              key={one}
              type="button"
              aria-pressed={one === kind.value}
              onClick={() => (kind.value = one)}
            >
              {KINDS[one]}
            </button>
          ))}
        </div>
      )}
      {kind.value === 'no-sailing' ? (
        <label key="date">
          Day
          <input name="date" type="date" required defaultValue={old.date} />
        </label>
      ) : (
        <>
          <label>
            From
            <input name="from" type="datetime-local" required defaultValue={old.from} />
          </label>
          <label>
            Until
            <input name="until" type="datetime-local" required defaultValue={old.until} />
          </label>
        </>
      )}
      {(kind.value === 'vessel-out' || kind.value === 'no-sailing') && (
        <label key={kind.value}>
          Vessel
          <Pick
            name="vessel"
            choices={vessels}
            first={old.vessel}
            none={kind.value === 'no-sailing' ? 'All of them' : undefined}
          />
        </label>
      )}
      {kind.value === 'short-crew' && (
        <label class="wide">
          Technicians at work{view.technicianCount !== undefined && `, of the usual ${view.technicianCount}`}
          <input
            name="technicians"
            type="number"
            min={0}
            max={10_000}
            required
            defaultValue={listed && `${old.technicians}`}
          />
        </label>
      )}
      {kind.value === 'area-closed' && (
        <fieldset class="turbines wide">
          <legend>Turbines (with none ticked, the whole site)</legend>
          {[...new Set([...view.farm.turbines.map(({ id }) => id), ...old.turbines])].map((id) => (
            <label key={id}>
              <input type="checkbox" name="turbines" value={id} defaultChecked={old.turbines.includes(id)} />
              {id}
            </label>
          ))}
        </fieldset>
      )}
      {kind.value !== 'short-crew' && (
        <label key="reason" class={kind.value === 'vessel-out' ? '' : 'wide'}>
          Reason (optional)
          <input name="reason" maxLength={500} defaultValue={old.reason} />
        </label>
      )}
    </FormDialog>
  );
}
