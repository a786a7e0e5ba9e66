import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Action } from '../../actions';
import { send } from '../server';
import { canEdit, openForm, toast } from '../store';

interface Props {
  title: string;
  submitLabel: string;
  /** The action for what was filled in, or why there is none. */
  actionOf(field: (name: string) => string, data: FormData): Action | string;
  /** Offered as "Remove". */
  removal?: Action;
  children: ComponentChildren;
}

/** A form over the board. It stays open, with what was typed, until the server has taken it. */
export function FormDialog({ title, submitLabel, actionOf, removal, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const refusal = useSignal('');
  useEffect(() => dialog.current?.showModal(), []);

  async function submit(action: Action | string): Promise<void> {
    const message =
      typeof action === 'string' ? ({ tone: 'refused', text: action } as const) : await send(action);
    if (message.tone === 'refused') return void (refusal.value = message.text);
    toast.value = message;
    dialog.current?.close();
  }

  return (
    <dialog ref={dialog} onClose={() => (openForm.value = undefined)} aria-labelledby="form-title">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const data = new FormData(event.currentTarget);
          void submit(actionOf((name) => String(data.get(name) ?? ''), data));
        }}
      >
        <h2 id="form-title">{title}</h2>
        {children}
        {refusal.value && (
          <p class="wide wrong" role="alert">
            {refusal.value}
          </p>
        )}
        <div class="buttons wide">
          {removal && (
            <button
              type="button"
              class="removal"
              disabled={!canEdit.value}
              onClick={() => void submit(removal)}
            >
              Remove
            </button>
          )}
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button class="primary" disabled={!canEdit.value}>
            {submitLabel}
          </button>
        </div>
      </form>
    </dialog>
  );
}

/** A choice of one among names. It keeps what is chosen when the board is drawn again. */
export function Pick(props: {
  name: string;
  choices: string[];
  first?: string;
  none?: string;
  isRequired?: boolean;
}) {
  const { name, choices, first = '', none, isRequired } = props;
  const chosen = useSignal(first || (none === undefined ? choices[0] : ''));
  return (
    <select
      name={name}
      required={isRequired}
      value={chosen.value}
      onChange={(event) => (chosen.value = event.currentTarget.value)}
    >
      {none !== undefined && <option value="">{none}</option>}
      {[...new Set([...choices, first].filter(Boolean))].map((choice) => (
        <option key={choice} value={choice}>
          {choice}
        </option>
      ))}
    </select>
  );
}
