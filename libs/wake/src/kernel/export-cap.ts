import type { Flow } from './flow';

/** What an export limit leaves of a change in the farm's power, in one condition. */
export class ExportCap {
  private limitKw = Infinity;
  /** The limit less the farm's power: negative where the farm is curtailed. */
  private headroomKw = Infinity;

  constructor(private readonly flow: Flow) {}

  get isSet(): boolean {
    return this.limitKw < Infinity;
  }

  /** A negative limit is none. */
  set(limitMw: number): void {
    this.limitKw = this.headroomKw = limitMw < 0 ? Infinity : 1000 * limitMw;
  }

  /** Must follow each sweep. */
  measure(): void {
    if (this.isSet) this.headroomKw = this.flow.powerKw.reduce((left, kw) => left - kw, this.limitKw);
  }

  exportedKw(changeKw: number): number {
    return Math.min(changeKw, this.headroomKw) - Math.min(0, this.headroomKw);
  }

  /** What two changes export together, with their interaction, beyond what they do apart. */
  interactionKw(firstKw: number, secondKw: number, extraKw: number): number {
    const bothKw = firstKw + secondKw + extraKw;
    if (Math.max(0, firstKw, secondKw, bothKw) <= this.headroomKw) return extraKw;
    return this.exportedKw(bothKw) - this.exportedKw(firstKw) - this.exportedKw(secondKw);
  }
}
