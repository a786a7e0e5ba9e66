import type { Notes } from './files/notebook';
import type { FileChange } from './files/whole-file';
import type { Draft } from './schedules';

/** One edit: of the plan's files, of the schedule on the board, of the board's notes, or of several at once. */
export interface Step {
  label: string;
  files?: FileChange[];
  draft?: { before: Draft; after: Draft };
  notes?: { before: Notes; after: Notes };
}

/** The step that takes another back. */
export function reversed({ label, files, draft, notes }: Step): Step {
  const back = <T extends { before?: unknown; after?: unknown }>(change: T): T => ({
    ...change,
    before: change.after,
    after: change.before,
  });
  return {
    label,
    files: files?.map(back).reverse(),
    draft: draft && back(draft),
    notes: notes && back(notes),
  };
}

const MAX_STEPS = 100;

/** What undo and redo would take, the next one last. All tabs share it. */
export class History {
  undo: Step[] = [];
  redo: Step[] = [];

  add(step: Step): void {
    this.undo = [...this.undo, step].slice(-MAX_STEPS);
    this.redo = [];
  }

  /** Notes that the next step in one direction has been taken. */
  took(direction: 'undo' | 'redo'): void {
    this[direction === 'undo' ? 'redo' : 'undo'].push(...this[direction].splice(-1));
  }

  /** Someone else has written a file, and going through these steps would overwrite their work. */
  forget(of: 'files' | 'draft'): void {
    this.undo = this.undo.filter((step) => !step[of]);
    this.redo = this.redo.filter((step) => !step[of]);
  }
}
