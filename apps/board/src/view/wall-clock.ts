import type { Interval } from '@lull/contracts';
import { TimeZone } from '@lull/foundation';
import type { Span } from '../protocol';

/** Turns a schedule's instants into the wall times that the page draws. */
export class WallClock {
  readonly zone: TimeZone;

  constructor(timeZone: string) {
    this.zone = TimeZone.named(timeZone);
  }

  ms = (time: Date | undefined): number => (time ? this.zone.wallMs(time.getTime()) : NaN);

  span = ({ start, end }: Interval): Span => ({ startMs: this.ms(start), endMs: this.ms(end) });
}
