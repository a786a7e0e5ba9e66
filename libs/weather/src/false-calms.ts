import { groupBy, plural, smallest } from '@lull/foundation';
import { FACTS } from './quantities';
import type { Context, Track } from './source';

/** No sea falls from above this height to exactly 0 in one step. */
const MOST_SUDDEN_FALL_M = 0.5;

type Waves = Pick<Track, 'timesMs' | 'values'>;

/** True of wave heights of which some are above 0. */
export const hasWaves = ({ values }: Pick<Track, 'values'>): boolean => values.some((value) => value > 0);

/**
 * The rows of a model's wave heights that only look calm, since models write 0 over land and ice and past their
 * last hour: the zeros that end it after a sudden fall, or all its zeros if it has nothing else but others have waves.
 */
export function falseCalmRows({ timesMs, values }: Waves, othersHaveWaves: boolean): number[] {
  let [lastMs, lastM] = [-Infinity, 0];
  values.forEach((heightM, row) => {
    if (heightM > 0 && timesMs[row] >= lastMs) [lastMs, lastM] = [timesMs[row], heightM];
  });
  if (lastM === 0 ? !othersHaveWaves : lastM <= MOST_SUDDEN_FALL_M) return [];
  return [...values.keys()].filter((row) => values[row] === 0 && timesMs[row] > lastMs);
}

/** Makes false calms missing, in place, with the model's other values for the sea at those times. */
export function dropFalseCalms(tracks: readonly Track[], context: Context): void {
  const waves = tracks.filter(({ quantity }) => quantity === 'waveHeightM');
  const othersHaveWaves = waves.some(hasWaves);
  for (const [file, own] of groupBy(waves, (track) => track.file)) {
    for (const track of own) if (track.isModelled) dropFalseCalm(track, othersHaveWaves, tracks, context);
    if (own.some(({ values }) => values.includes(0)) && !own.some(hasWaves))
      context.warn(file, 'every wave height is zero; the point may be on land, so check its position');
  }
}

/** The same for one track of wave heights; `tracks` hold what else its model says. */
export function dropFalseCalm(
  waves: Track,
  othersHaveWaves: boolean,
  tracks: readonly Track[],
  context: Context,
): void {
  const { file, member, previousDay, timesMs } = waves;
  const rows = falseCalmRows(waves, othersHaveWaves);
  if (rows.length === 0) return;
  const why = hasWaves(waves)
    ? `fall to exactly 0 at ${context.timeZone.formatIso(smallest(rows.map((row) => timesMs[row])))} and stay there`
    : 'are 0 throughout, while others have waves';
  context.warn(file, `the model's wave heights ${why}; took those zeros as unknown`);
  context.describe(file, { leftOut: [`${plural(rows.length, 'wave height')} of exactly 0`] });
  for (const other of tracks) {
    const isSameRun =
      other.timesMs === timesMs && other.member === member && other.previousDay === previousDay;
    if (other === waves || (isSameRun && FACTS[other.quantity].isOfSea && other.quantity !== waves.quantity))
      for (const row of rows) other.values[row] = NaN;
  }
}
