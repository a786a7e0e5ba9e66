import { remember } from '@lull/foundation';
import type { Shape, Stint } from '../model/shape';

/** A day that has refused so many stints of alike jobs is taken to be full for them. */
const FULL_AT = 12;

/** The stints that did not fit a timetable. While it only fills, alike jobs need not try them again. */
export class Refusals {
  private readonly byShape = new Map<Shape, (Set<Stint> | undefined)[]>();

  add(stint: Stint): void {
    const byDay = remember(this.byShape, stint.shape, (): (Set<Stint> | undefined)[] => []);
    (byDay[stint.day] ??= new Set()).add(stint);
  }

  has(stint: Stint): boolean {
    return this.byShape.get(stint.shape)?.[stint.day]?.has(stint) ?? false;
  }

  isFull(shape: Shape, day: number): boolean {
    return (this.byShape.get(shape)?.[day]?.size ?? 0) >= FULL_AT;
  }
}
