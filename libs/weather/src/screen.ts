import { DAY_MS, plural } from '@lull/foundation';
import { FACTS } from './quantities';
import type { Context, Track } from './source';

/** Makes absurd readings missing, in place, and warns of them and of what else looks wrong in one file. */
export function screen(tracks: readonly Track[], context: Context): void {
  for (const track of tracks) dropAbsurd(track, context);
  if (!tracks.some(hasReadings)) context.warn(tracks[0].file, 'every value is missing');
  warnOfStrayRow(tracks[0], context);
}

/** False of a column in which every value is missing. */
export function hasReadings({ values }: Pick<Track, 'values'>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) return true;
  return false;
}

function dropAbsurd({ file, quantity, timesMs, values }: Track, context: Context): void {
  const { noun, unit, min, max } = FACTS[quantity];
  let count = 0;
  let example = '';
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] < min || values[i] > max)) continue;
    if (count++ === 0) example = `${values[i]} ${unit} at ${context.timeZone.formatIso(timesMs[i])}`;
    values[i] = NaN;
  }
  if (count > 0)
    context.warn(file, `took ${plural(count, `impossible ${noun}`)} as missing, such as ${example}`);
}

/** A first or last row that lies most of a year from all the others has probably a mistyped year. */
function warnOfStrayRow({ file, timesMs }: Track, context: Context): void {
  if (timesMs.length < 3) return;
  for (const sign of [-1, 1]) {
    let [outermost, next] = [-Infinity, -Infinity];
    for (let i = 0; i < timesMs.length; i++) {
      next = Math.max(next, Math.min(outermost, sign * timesMs[i]));
      outermost = Math.max(outermost, sign * timesMs[i]);
    }
    if (outermost - next < 300 * DAY_MS) continue;
    context.warn(
      file,
      `the row of ${context.timeZone.formatIso(sign * outermost)} lies far from all others; check its year`,
    );
  }
}
