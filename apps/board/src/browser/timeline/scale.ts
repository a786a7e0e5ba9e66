import { largest, smallest } from '@lull/foundation/browser';
import { DAY_MS, dayOf, HOUR_MS } from '../../dates';
import type { Span, View } from '../../protocol';

/** For each zoom: the days in sight, and the least share of a day's width that its shift takes. */
export const ZOOMS = {
  Day: { dayCount: 1, shiftShare: 0 },
  Week: { dayCount: 7, shiftShare: 0.74 },
  Month: { dayCount: 28, shiftShare: 0.88 },
  Season: { dayCount: Infinity, shiftShare: 0.98 },
};
export type Zoom = keyof typeof ZOOMS;

const MIN_DAY_PX = 3;

/** Wall time against pixels. Nights are squeezed, or a month's visits would be slivers. */
export class Scale {
  readonly dayPx: number;
  readonly widthPx: number;
  /** Hours of a day, and the shares of its width at which they lie. */
  private readonly knots: [hour: number, share: number][];

  constructor(
    readonly span: Span,
    zoom: Zoom,
    roomPx: number,
    { startHour, endHour }: View['shift'],
  ) {
    const { dayCount, shiftShare } = ZOOMS[zoom];
    const allDays = (span.endMs - span.startMs) / DAY_MS;
    this.dayPx = Math.max(MIN_DAY_PX, roomPx / Math.min(dayCount, allDays));
    this.widthPx = allDays * this.dayPx;
    const margin = (1 - shiftShare) / 2;
    const isSqueezed =
      0 < startHour && startHour < endHour && endHour < 24 && (endHour - startHour) / 24 < shiftShare;
    const shift: Scale['knots'] = [
      [startHour, margin],
      [endHour, 1 - margin],
    ];
    this.knots = [[0, 0], ...(isSqueezed ? shift : []), [24, 1]];
  }

  x(ms: number): number {
    const hour = (ms - dayOf(ms)) / HOUR_MS;
    const next = this.knots.findIndex(([knot]) => knot > hour);
    const [[fromHour, from], [toHour, to]] = [this.knots[next - 1], this.knots[next]];
    const share = from + ((to - from) * (hour - fromHour)) / (toHour - fromHour);
    return ((dayOf(ms) - this.span.startMs) / DAY_MS + share) * this.dayPx;
  }

  /** The style that lays something over a span. */
  place({ startMs, endMs }: Span, leastPx = 0): { left: string; width: string } {
    const left = this.x(startMs);
    return { left: `${left}px`, width: `${Math.max(leastPx, this.x(endMs) - left)}px` };
  }

  /** The midnight before a position, within the span. */
  dayAt(xPx: number): number {
    return this.clamp(this.span.startMs + Math.floor(xPx / this.dayPx) * DAY_MS);
  }

  clamp(dayMs: number): number {
    return Math.max(this.span.startMs, Math.min(this.span.endMs - DAY_MS, dayMs));
  }
}

/** What a part of the timeline draws, at which scale, and over which days. */
export interface Viewport {
  view: View;
  scale: Scale;
  shown: Span;
}

export const wholeDay = (startMs: number): Span => ({ startMs, endMs: startMs + DAY_MS });

/** The days of the plan that have weather, and those of all its work. */
export function spanOf({ farm, jobs }: View, todayMs: number): Span {
  const spans = [
    ...farm.days.filter((day) => day.windMps !== undefined),
    ...jobs.flatMap((job) => job.visits),
  ];
  if (spans.length === 0) return wholeDay(todayMs);
  return {
    startMs: dayOf(smallest(spans.map(({ startMs }) => startMs))),
    endMs: dayOf(largest(spans.map(({ endMs }) => endMs)) - 1) + DAY_MS,
  };
}
