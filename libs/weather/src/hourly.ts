import { HOUR_MS, sumOf, type Measurement } from '@lull/foundation';
import { tidy } from '@lull/tables';
import { bearingDeg, FACTS, type Quantity } from './quantities';
import { hasReadings } from './screen';
import type { Track } from './source';

/** Consecutive clock hours. */
export interface HourGrid {
  startMs: number;
  hourCount: number;
}

interface Readings {
  timesMs: Float64Array;
  values: Float64Array;
}

/** Sums up `values[from..to)`, which are at least two. */
type Summary = (values: Float64Array, from: number, to: number) => number;

const mean: Summary = (values, from, to) => {
  let excess = 0;
  for (let i = from + 1; i < to; i++) excess += values[i] - values[from];
  return excess === 0 ? values[from] : tidy(values[from] + excess / (to - from));
};

const largest: Summary = (values, from, to) => {
  let most = values[from];
  for (let i = from + 1; i < to; i++) most = Math.max(most, values[i]);
  return most;
};

const smallest: Summary = (values, from, to) => {
  let least = values[from];
  for (let i = from + 1; i < to; i++) least = Math.min(least, values[i]);
  return least;
};

const RADIANS_PER_DEG = Math.PI / 180;

/** Directions that cancel have no mean, so their hour counts as missing. */
const meanDirection: Summary = (values, from, to) => {
  let east = 0;
  let north = 0;
  for (let i = from; i < to; i++) {
    east += Math.sin(values[i] * RADIANS_PER_DEG);
    north += Math.cos(values[i] * RADIANS_PER_DEG);
  }
  return east * east + north * north < 1e-18 ? NaN : bearingDeg(Math.atan2(east, north) / RADIANS_PER_DEG);
};

const SUMMARIES: Record<Measurement['pooling'], Summary> = {
  mean,
  direction: meanDirection,
  largest,
  smallest,
};

/**
 * One value for each hour, NaN where there is no reading, from all tracks of one quantity. The order of
 * tracks and rows makes no difference. `clashesMs` are the stamps at which readings differ; all of them count.
 * A mean would hide the worse of them, so it then comes with the means of each stamp's lowest and highest.
 */
export function hourlyValues(
  quantity: Quantity,
  tracks: readonly Track[],
  grid: HourGrid,
): { values: Float64Array; clashesMs: number[]; lowest?: Float64Array; highest?: Float64Array } {
  const readings = distinct(sorted(known(quantity, tracks)));
  const { pooling } = FACTS[quantity];
  const all = pooled(readings, SUMMARIES[pooling], grid);
  if (pooling !== 'mean' || all.clashesMs.length === 0) return all;
  // Readings are in order of time and then value, so a stamp's first is its lowest.
  const [lowest, highest] = [-1, 1].map((side) => {
    const isOutermost = (_: number, i: number): boolean => readings.timesMs[i] !== readings.timesMs[i + side];
    const own = {
      timesMs: readings.timesMs.filter(isOutermost),
      values: readings.values.filter(isOutermost),
    };
    return pooled(own, mean, grid).values;
  });
  return { ...all, lowest, highest };
}

function pooled({ timesMs, values }: Readings, pool: Summary, { startMs, hourCount }: HourGrid) {
  const hourly = new Float64Array(hourCount).fill(NaN);
  const clashesMs: number[] = [];
  for (let from = 0, to = 1; from < values.length; from = to++) {
    const hour = Math.floor((timesMs[from] - startMs) / HOUR_MS);
    const endMs = startMs + (hour + 1) * HOUR_MS;
    for (; to < values.length && timesMs[to] < endMs; to++) {
      if (timesMs[to] === timesMs[to - 1]) clashesMs.push(timesMs[to]);
    }
    hourly[hour] = to - from === 1 ? values[from] : pool(values, from, to);
  }
  return { values: hourly, clashesMs };
}

function known(quantity: Quantity, all: readonly Track[]): Readings {
  const tracks = all.filter(hasReadings);
  const most = sumOf(tracks, (track) => track.values.length);
  const [timesMs, values] = [new Float64Array(most), new Float64Array(most)];
  const fullCircle = quantity === 'windDirectionDeg' ? 360 : NaN;
  let count = 0;
  for (const track of tracks.toSorted((a, b) => a.timesMs[0] - b.timesMs[0])) {
    const { timesMs: ownTimesMs, values: own } = track;
    for (let i = 0; i < own.length; i++) {
      const value = own[i];
      if (Number.isNaN(value)) continue;
      timesMs[count] = ownTimesMs[i];
      values[count++] = value === fullCircle ? 0 : value + 0;
    }
  }
  return { timesMs: timesMs.subarray(0, count), values: values.subarray(0, count) };
}

/** By time and then value, so that every sum is taken in one order. */
function sorted({ timesMs, values }: Readings): Readings {
  const compare = (a: number, b: number): number => timesMs[a] - timesMs[b] || values[a] - values[b];
  let inOrder = 1;
  while (
    inOrder < values.length &&
    (timesMs[inOrder - 1] < timesMs[inOrder] || compare(inOrder - 1, inOrder) <= 0)
  )
    inOrder++;
  if (inOrder >= values.length) return { timesMs, values };
  // A plain array's sort is quick on long rising or falling runs, which files are made of.
  const order = Array.from(values.keys()).sort(compare);
  return {
    timesMs: timesMs.map((_, i) => timesMs[order[i]]),
    values: values.map((_, i) => values[order[i]]),
  };
}

function distinct({ timesMs, values }: Readings): Readings {
  let count = Math.min(1, values.length);
  for (let i = 1; i < values.length; i++) {
    if (timesMs[i] === timesMs[count - 1] && values[i] === values[count - 1]) continue;
    timesMs[count] = timesMs[i];
    values[count++] = values[i];
  }
  return { timesMs: timesMs.subarray(0, count), values: values.subarray(0, count) };
}
