import type { Interval } from '@lull/contracts';
import { parseIsoTime, TimeZone, toInstantMs } from '@lull/foundation';
import type { Span } from '../protocol';

/** Turns a schedule's instants into the wall times that the page draws. */
export class WallClock {
  readonly zone: TimeZone;

  constructor(timeZone: string) {
    this.zone = TimeZone.named(timeZone);
  }

  ms = (time: Date | undefined): number => (time ? this.zone.wallMs(time.getTime()) : NaN);

  /** The wall time of a time as a plan writes it. */
  ofText(text: string | undefined): number | undefined {
    const written = parseIsoTime(text ?? '');
    return written && this.zone.wallMs(toInstantMs(written, this.zone));
  }

  /** A time as a plan writes it: with its offset only in the hour that a clock change repeats. */
  text(time: Date): string {
    const isRepeated = this.zone.instantsMs(this.ms(time)).length > 1;
    return this.zone.formatIso(time.getTime()).slice(0, isRepeated ? undefined : 16);
  }

  span = ({ start, end }: Interval): Span => ({ startMs: this.ms(start), endMs: this.ms(end) });
}
