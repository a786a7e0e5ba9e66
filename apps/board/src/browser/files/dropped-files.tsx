import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { DroppedFile } from '../../protocol';
import { ActionButton, Head, Some } from '../parts';
import { act, upload } from '../server';
import { canEdit } from '../store';

/** True while files are held over the page. */
export const isFileOverPage = signal(false);

/** Lets files be dropped anywhere on the page. */
export function takeDrops(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') === true;
  addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    isFileOverPage.value = true;
  });
  addEventListener('dragleave', (event) => event.relatedTarget ?? (isFileOverPage.value = false));
  addEventListener('drop', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    isFileOverPage.value = false;
    void upload([...(event.dataTransfer?.files ?? [])]);
  });
}

/** A file, and how it was read. `children` are what can be done with it. */
export function FileCard({
  file,
  isFolded,
  children,
}: {
  file: DroppedFile;
  isFolded?: boolean;
  children: ComponentChildren;
}) {
  const { name, kind, readings, effects, warnings, problems } = file;
  return (
    <section class={`card file ${problems.length > 0 ? 'no-go' : ''}`} aria-label={name}>
      <div class="heading">
        <h3>
          {name} <span class="muted">{[kind, readings.at(0)?.format].filter(Boolean).join(', ')}</span>
        </h3>
        <div class="buttons">{children}</div>
      </div>
      <Some items={problems} most={3}>
        {(problem) => <span class="wrong lines">{problem}</span>}
      </Some>
      {effects.length > 0 && <p class="effects">{effects.join(' ')}</p>}
      <Some items={warnings} most={2}>
        {(warning) => <span class="doubt">{warning}</span>}
      </Some>
      {readings.length > 0 && (
        <details open={!isFolded}>
          <summary>How it was read</summary>
          {readings.map(({ titles, rows, remarks }) => (
            <>
              <table class="reading" aria-label={`How ${name} was read`}>
                <Head words={titles} />
                <tbody>
                  {rows.map((cells) => (
                    <tr>
                      {cells.map((cell) => (
                        <td class={cell.endsWith('(assumed)') ? 'doubt' : ''}>{cell}</td>
                      ))}
                    </tr>
                  ))}
                </tbody>
              </table>
              {remarks.map((remark) => (
                <p class="muted">{remark}</p>
              ))}
            </>
          ))}
        </details>
      )}
    </section>
  );
}

/** The files that wait for the planner's word. */
export function DroppedFiles({ files }: { files: DroppedFile[] }) {
  if (files.length === 0) return null;
  return (
    <div class="page dropped">
      {files.map((file) => {
        const { name, use, uses, issued } = file;
        return (
          <FileCard key={name} file={file}>
            {uses.length > 0 && (
              <select
                aria-label={`Use of ${name}`}
                value={use}
                disabled={!canEdit.value}
                onChange={(event) => void act({ kind: 'try-file', name, use: event.currentTarget.value })}
              >
                {uses.map(({ label }) => (
                  <option key={label}>{label}</option>
                ))}
              </select>
            )}
            {uses.find(({ label }) => label === use)?.isIssue && (
              <label>
                Issued{' '}
                <input
                  type="datetime-local"
                  defaultValue={issued}
                  onBlur={({ currentTarget: { value } }) =>
                    value !== (issued ?? '') &&
                    void act({ kind: 'try-file', name, use, issued: value || undefined })
                  }
                />
              </label>
            )}
            <ActionButton action={{ kind: 'leave-file', name }}>Leave it</ActionButton>
            <ActionButton action={{ kind: 'use-file', name }} look="primary" isOff={file.problems.length > 0}>
              Use it
            </ActionButton>
          </FileCard>
        );
      })}
    </div>
  );
}
