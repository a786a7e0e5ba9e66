import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { isoMinute } from '../dates';
import type { View } from '../protocol';
import { act, send } from './server';
import { canEdit, nowMs, toast } from './store';

/** Adds a repair to the plan. */
export function FailureDialog({ view, onClose }: { view: View; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const refusal = useSignal('');
  const openedMs = useRef(nowMs.peek()).current;
  useEffect(() => dialog.current?.showModal(), []);
  const kinds = [...new Set(view.vessels.map(({ kind }) => kind))];

  async function submit(form: HTMLFormElement): Promise<void> {
    const data = new FormData(form);
    const text = (name: string): string => String(data.get(name) ?? '');
    const message = await send({
      kind: 'failure',
      turbine: text('turbine'),
      description: text('description') || undefined,
      downSince: text('downSince'),
      partsAvailable: text('partsAvailable') || undefined,
      workHours: Number(text('workHours')),
      technicians: Number(text('technicians')),
      vessel: text('vessel') || undefined,
    });
    if (message.tone === 'refused') return void (refusal.value = message.text);
    toast.value = { ...message, next: { label: 'Replan now', run: () => void act({ kind: 'replan' }) } };
    dialog.current?.close();
  }

  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby="failure-title">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void submit(event.currentTarget);
        }}
      >
        <h2 id="failure-title">Report a failure</h2>
        <p class="muted wide">
          The turbine counts as stopped until its repair ends. The repair is added to the plan file.
        </p>
        <label>
          Turbine
          <select name="turbine" required>
            <option value="">Choose…</option>
            {view.farm.turbines.map(({ id }) => (
              <option key={id} value={id}>
                {id}
              </option>
            ))}
          </select>
        </label>
        <label>
          Down since
          <input name="downSince" type="datetime-local" required defaultValue={isoMinute(openedMs)} />
        </label>
        <label>
          Hours of work
          <input name="workHours" type="number" min={1} max={10_000} required defaultValue="6" />
        </label>
        <label>
          Technicians
          <input name="technicians" type="number" min={1} max={1000} required defaultValue="2" />
        </label>
        <label>
          Parts arrive (if not in stock)
          <input name="partsAvailable" type="date" />
        </label>
        {kinds.some((kind) => kind !== 'ctv') && (
          <label>
            Vessel
            <select name="vessel">
              {kinds.map((kind) => (
                <option key={kind} value={kind === 'ctv' ? '' : kind}>
                  {kind}
                </option>
              ))}
            </select>
          </label>
        )}
        <label class="wide">
          What is wrong (optional)
          <input name="description" maxLength={500} />
        </label>
        {refusal.value && (
          <p class="wide wrong" role="alert">
            {refusal.value}
          </p>
        )}
        <div class="buttons wide">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button class="primary" disabled={!canEdit.value}>
            Add the repair
          </button>
        </div>
      </form>
    </dialog>
  );
}
