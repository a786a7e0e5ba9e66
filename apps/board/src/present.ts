import type { Plan } from '@lull/contracts';
import { DAY_MS, largest, MINUTE_MS, parseIsoTime, smallest, TimeZone, toInstantMs } from '@lull/foundation';
import { specsOf } from '@lull/planner';
import { MAX_LATE_DAYS } from '@lull/scheduling';

/** A file that is older than this holds no forecast of today, whatever else it holds. */
const LONGEST_FORECAST_MS = 46 * DAY_MS;

/** The board's present: the time that it was given, or else the clock's. */
export class Present {
  zone = TimeZone.named('UTC');
  /** Set if the clock is no use, because all the plan's dates are long over. */
  warning?: string;
  private fixedMs?: number;

  constructor(private readonly given?: string) {}

  get now(): Date {
    return new Date(this.fixedMs ?? Date.now() - (Date.now() % MINUTE_MS));
  }

  /** When a forecast came, going by when its file was saved. The disk's times mean nothing to a clock that stands still. */
  timeOfReceipt(savedMs: number): Date {
    const isTelling = this.fixedMs === undefined && savedMs > Date.now() - LONGEST_FORECAST_MS;
    return isTelling ? new Date(Math.min(savedMs, Date.now())) : this.now;
  }

  follow(plan: Plan): void {
    const zone = (this.zone = TimeZone.named(plan.timeZone));
    const instantsMs = (...texts: (string | undefined)[]): number[] =>
      texts.flatMap((text) => parseIsoTime(text ?? '') ?? []).map((written) => toInstantMs(written, zone));
    const specs = specsOf(plan).map(({ spec }) => spec);
    const endsMs = specs.flatMap((spec) => instantsMs(spec.latestStart, spec.latestFinish));
    const startsMs = specs.flatMap((spec) => instantsMs(spec.earliestStart));
    const isOver =
      this.given === undefined &&
      endsMs.length > 0 &&
      startsMs.length > 0 &&
      largest(endsMs) + MAX_LATE_DAYS * DAY_MS < Date.now();
    this.fixedMs = isOver ? smallest(startsMs) : instantsMs(this.given).at(0);
    this.warning = isOver
      ? 'The plan’s dates are long over, so the board stands on its first day. Start it with --now to choose another.'
      : undefined;
  }
}
