import { HOUR_MS, InputError, parseIsoTime } from '@lull/foundation';
import { conversion } from '@lull/tables';
import { FACTS, isWind, QUANTITIES } from '../quantities';
import type { Context, Track } from '../source';
import { checkTime } from './checks';
import { asNumber, asObject, type JsonObject } from './json-values';
import { chooseStation } from './points';

/** By MET Norway's documentation; its answers do not say so. */
const WIND_HEIGHT_M = 10;

/** True of the GeoJSON feature that MET Norway's Locationforecast, Oceanforecast and Nowcast answer with. */
export function isMetNorway({ properties }: JsonObject): boolean {
  const { timeseries, meta } = asObject(properties);
  return Array.isArray(timeseries) || 'error' in asObject(meta);
}

/** Reads the instant values of such a forecast, whose keys are CF standard names. */
export function readMetNorway(features: JsonObject[], file: string, context: Context): Track[] {
  const points = features.map(({ geometry }) => {
    const [longitudeDeg = NaN, latitudeDeg = NaN] = [asObject(geometry).coordinates].flat().map(asNumber);
    return { latitudeDeg, longitudeDeg };
  });
  const { meta, timeseries } = asObject(
    features[chooseStation(file, points, 'features', context)].properties,
  );
  const { units, error } = asObject(meta);
  const steps = Array.isArray(timeseries) ? timeseries.map(asObject) : [];
  if (steps.length === 0 && typeof error === 'string') {
    const problem = `the file holds an error from MET Norway ("${error.slice(0, 300)}")`;
    throw new InputError({
      reason: 'PROVIDER_ERROR',
      file,
      problem,
      cure: 'Ask for a point at sea, within its model.',
    });
  }
  const timesMs = Float64Array.from(steps, ({ time }, row) => timeMsOf(time, row, file));
  const rows = steps.map(({ data }) => asObject(asObject(asObject(data).instant).details));
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const tracks = QUANTITIES.flatMap((quantity) =>
    names
      .filter((name) => FACTS[quantity].names.cf?.includes(name))
      .map((name): Track => {
        const unit = asObject(units)[name];
        if (typeof unit !== 'string') throw malformed(file, `meta.units.${name}`, 'no unit is stated');
        const convert = conversion(FACTS[quantity].measure, unit, { file, field: name });
        const values = Float64Array.from(rows, ({ [name]: value = null }, row) => {
          if (value === null || typeof value === 'number') return convert(asNumber(value));
          throw malformed(file, `timeseries[${row}].data.instant.details.${name}`, 'this is not a number');
        });
        const height = isWind(quantity) && { heightM: WIND_HEIGHT_M, isHeightAssumed: true };
        return { file, quantity, timesMs, values, column: name, unit, isModelled: true, ...height };
      }),
  );
  context.describe(file, {
    format: 'MET Norway JSON',
    time: { column: 'time', timeZone: 'UTC' },
    unusedColumns: names.filter((name) => !tracks.some(({ column }) => column === name)),
  });
  warnOfLongSteps(timesMs, file, context);
  return tracks;
}

function timeMsOf(time: unknown, row: number, file: string): number {
  const written = typeof time === 'string' ? parseIsoTime(time) : undefined;
  if (written?.offsetMs === undefined)
    throw malformed(file, `timeseries[${row}].time`, 'this is not a time with a zone');
  checkTime(written.wallMs, file);
  return written.wallMs - written.offsetMs;
}

/** After some two days the forecast has a value only every six hours. */
function warnOfLongSteps(timesMs: Float64Array, file: string, context: Context): void {
  const row = timesMs.findIndex((timeMs, i) => timesMs[i + 1] - timeMs > (context.maxGapHours + 1) * HOUR_MS);
  if (row < 0) return;
  const stepHours = Math.ceil((timesMs[row + 1] - timesMs[row]) / HOUR_MS);
  context.warn(
    file,
    `from ${context.timeZone.formatIso(timesMs[row])} its times are ${stepHours} hours apart, and the hours between are unknown; ` +
      `a maxGapHours (--max-gap-hours) of ${stepHours - 1} would fill them`,
  );
}

const malformed = (file: string, field: string, problem: string): InputError =>
  new InputError({
    reason: 'BAD_VALUE',
    file,
    field: `properties.${field}`,
    problem,
    cure: 'Keep the answer as MET Norway gives it.',
  });
