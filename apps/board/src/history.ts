import type { ScheduleInput } from '@lull/contracts';

/** One edit: of the schedule on the board, or of the plan file's bytes. */
export type Step = { label: string } & (
  | { of: 'schedule'; before: ScheduleInput; after: ScheduleInput }
  | { of: 'plan'; before: Buffer; after: Buffer }
);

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
  forget(of: Step['of']): void {
    this.undo = this.undo.filter((step) => step.of !== of);
    this.redo = this.redo.filter((step) => step.of !== of);
  }
}
