import type { State } from '../../protocol';
import { ActionButton } from '../parts';
import { act, tell } from '../server';
import { canEdit } from '../store';
import { FileCard } from './dropped-files';
import { FileButton } from './file-button';

const answersIn = (form: HTMLFormElement): Record<string, string> =>
  Object.fromEntries([...new FormData(form)].map(([key, value]) => [key, String(value)]));

/** In place of the views, on a folder with no plan: a site's files, and then what no file says. */
export function FirstPlan({
  firstPlan: { files, needs, questions },
}: {
  firstPlan: NonNullable<State['firstPlan']>;
}) {
  return (
    <div class="page narrow">
      <h2>Set up a plan from your own files</h2>
      <section class="drop-zone">
        <p>
          Drop your layout, your turbine’s power curve, a forecast and an export of work orders here. Past
          years of weather, prices and closures are welcome too. Lull tells them apart by their content.
        </p>
        <FileButton label="Choose files" look={files.length === 0 ? 'primary' : ''} />
      </section>
      {files.map((file) => (
        <FileCard key={file.name} file={file} isFolded>
          <ActionButton action={{ kind: 'leave-file', name: file.name }}>Leave it</ActionButton>
        </FileCard>
      ))}
      {files.length > 0 && needs.map((need) => <p class="doubt">{need[0].toUpperCase() + need.slice(1)}</p>)}
      {questions && (
        <form
          class="card questions"
          onChange={(event) => tell({ kind: 'answer', answers: answersIn(event.currentTarget) })}
          onSubmit={(event) => {
            event.preventDefault();
            void act({ kind: 'set-up', answers: answersIn(event.currentTarget) });
          }}
        >
          <h3 class="wide">What no file says</h3>
          <p class="muted wide">
            A field that you leave empty takes the usual value shown in it, and is marked for you to check.
          </p>
          {questions.map(({ key, label, usual, hint }) => (
            <label key={key}>
              {label}
              <input name={key} placeholder={usual} maxLength={500} />
              <small class="muted">{hint}</small>
            </label>
          ))}
          <div class="buttons wide">
            <button class="primary" disabled={!canEdit.value}>
              Write the plan
            </button>
          </div>
        </form>
      )}
    </div>
  );
}
