/** Keeps rounding in a sum of legs from moving a time into another hour. */
export const TOLERANCE_HOURS = 1e-9;

/** The hours from `start` up to, not including, `end`, as indices into a calendar. */
export interface Span {
  start: number;
  end: number;
}

export function hoursOf(spans: readonly Span[]): number[] {
  const hours: number[] = [];
  for (const { start, end } of spans) for (let hour = start; hour < end; hour++) hours.push(hour);
  return hours;
}

/** From the first of some rising hours to the end of the last. */
export const extentOf = (hours: readonly number[]): Span => ({
  start: hours[0],
  end: hours[hours.length - 1] + 1,
});

/** The same hours as the fewest spans, in order. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last !== undefined && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** The unbroken runs of some rising hours. */
export function spansOf(hours: readonly number[]): Span[] {
  const spans: Span[] = [];
  for (const hour of hours) {
    const last = spans.at(-1);
    if (last?.end === hour) last.end++;
    else spans.push({ start: hour, end: hour + 1 });
  }
  return spans;
}

export const contains = (span: Span, hour: number): boolean => hour >= span.start && hour < span.end;

export function overlap(first: readonly Span[], second: readonly Span[]): boolean {
  for (const a of first) for (const b of second) if (a.start < b.end && b.start < a.end) return true;
  return false;
}

/** The hours that some spans cover, cut wherever one of them, or of `cuts`, starts or ends. */
export class Segments {
  readonly spans: Span[] = [];
  private readonly indexOfHour: Int32Array;

  constructor(hourCount: number, covering: readonly Span[], cuts: readonly Span[] = []) {
    const isCut = new Uint8Array(hourCount + 1);
    const depthChange = new Int32Array(hourCount + 1);
    for (const { start, end } of covering) {
      depthChange[start]++;
      depthChange[end]--;
    }
    for (const { start, end } of covering.concat(cuts)) isCut[start] = isCut[end] = 1;

    this.indexOfHour = new Int32Array(hourCount).fill(-1);
    for (let hour = 0, depth = 0; hour < hourCount; hour++) {
      depth += depthChange[hour];
      if (depth === 0) continue;
      if (isCut[hour]) this.spans.push({ start: hour, end: hour });
      this.spans[this.spans.length - 1].end++;
      this.indexOfHour[hour] = this.spans.length - 1;
    }
  }

  /** The segments that make up some of the covering spans. */
  within(spans: readonly Span[]): number[] {
    const segments: number[] = [];
    for (const { start, end } of spans)
      for (let i = this.indexOfHour[start]; i <= this.indexOfHour[end - 1]; i++) segments.push(i);
    return segments;
  }
}
