import { tidy } from '@lull/tables';
import { bearingDeg, type Quantity } from './quantities';

/** One quantity, hour by hour. */
export interface Series {
  /** NaN is unknown. */
  values: Float64Array;
  /** 1 where the value was filled from its neighbours. */
  filled: Uint8Array;
  /** Where readings for one time differ and `values` is a mean: the same from the lowest of them, and the highest. */
  lowest?: Float64Array;
  highest?: Float64Array;
}

/** The hours [from, to) of a series, which had no reading. */
export interface Gap {
  from: number;
  to: number;
  filled: boolean;
}

/** Fills, in place, each run of at most `maxGapHours` missing hours that lies between two known ones. */
export function fillGaps(quantity: Quantity, values: Float64Array, maxGapHours: number): Series {
  const filled = new Uint8Array(values.length);
  const between = quantity === 'windDirectionDeg' ? alongShorterArc : alongLine;
  let before = -1;
  for (let after = 0; after < values.length; after++) {
    if (Number.isNaN(values[after])) continue;
    if (before >= 0 && after - before - 1 <= maxGapHours) {
      for (let hour = before + 1; hour < after; hour++) {
        values[hour] = between(values[before], values[after], (hour - before) / (after - before));
        filled[hour] = 1;
      }
    }
    before = after;
  }
  return { values, filled };
}

const alongLine = (from: number, to: number, share: number): number =>
  from === to ? from : tidy(from + (to - from) * share);

/** Between opposite directions, the wind is taken to back (turn anticlockwise). */
const alongShorterArc = (fromDeg: number, toDeg: number, share: number): number =>
  bearingDeg(fromDeg + (((toDeg - fromDeg + 540) % 360) - 180) * share);

/** The filled and the unknown runs of a series, in order. */
export function gapsOf({ values, filled }: Series): Gap[] {
  const gaps: Gap[] = [];
  for (let hour = 0; hour < values.length; hour++) {
    if (filled[hour] === 0 && !Number.isNaN(values[hour])) continue;
    const last = gaps.at(-1);
    if (last?.to === hour) last.to++;
    else gaps.push({ from: hour, to: hour + 1, filled: filled[hour] === 1 });
  }
  return gaps;
}
