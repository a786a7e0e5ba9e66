import { remember } from '@lull/foundation';
import type { Shape, Stint } from '../model/shape';

/** Filling a timetable looks at every hour until it has been refused this often. From then on it takes short cuts. */
const PATIENCE = 300;
/** A day that has refused so many stints of alike jobs is then taken to have no room for one as long as them. */
const FULL_AT = 8;

/** The stints that did not fit a timetable. While it only fills, alike jobs need not try them again. */
export class Refusals {
  private readonly byShape = new Map<Shape, (Stint[] | undefined)[]>();
  private count = 0;

  get isImpatient(): boolean {
    return this.count > PATIENCE;
  }

  add(stint: Stint): void {
    const byDay = remember(this.byShape, stint.shape, (): (Stint[] | undefined)[] => []);
    (byDay[stint.day] ??= []).push(stint);
    this.count++;
  }

  has(stint: Stint): boolean {
    if (!this.isImpatient) return false;
    const refused = this.byShape.get(stint.shape)?.[stint.day] ?? [];
    return (
      refused.includes(stint) ||
      refused.filter(({ progress }) => progress <= stint.progress).length >= FULL_AT
    );
  }
}
