import { DAY_MS, InputError, parseIsoTime } from '@lull/foundation';
import type { Context, Track, WeatherSource } from '../../source';
import { checkReadingCount, checkRowCount, checkTime } from '../checks';
import { asNumber, asObject, type JsonObject } from '../json-values';
import { choosePoint } from '../points';
import { keyParser } from './keys';
import { noColumns, statedOffsetMs, toTracks, zoneOfOffset, type Column } from './tracks';

const SECTIONS = ['hourly', 'minutely_15', 'current', 'daily', 'weekly', 'monthly'];

/** True of what Open-Meteo answers for one place. */
export const isOpenMeteoJson = (answer: JsonObject): boolean =>
  answer.error === true ||
  'utc_offset_seconds' in answer ||
  'time' in asObject(answer.hourly ?? answer.minutely_15);

/** Reads an answer of Open-Meteo's forecast, archive, marine or ensemble API. */
export function readOpenMeteoJson(answers: JsonObject[], source: WeatherSource, context: Context): Track[] {
  const file = source.name;
  const points = answers.map((it) => ({
    latitudeDeg: asNumber(it.latitude),
    longitudeDeg: asNumber(it.longitude),
  }));
  const answer = answers[choosePoint(file, points, context)];
  if (answer.error === true) {
    const reason = typeof answer.reason === 'string' ? answer.reason.slice(0, 300) : '';
    const problem = `the file holds an error from Open-Meteo ("${reason}")`;
    throw new InputError({
      reason: 'PROVIDER_ERROR',
      file,
      problem,
      cure: 'Correct the request, and download it again.',
    });
  }
  const section = SECTIONS.slice(0, 2).find((name) =>
    Object.keys(asObject(answer[name])).some(keyParser(context)),
  );
  if (section === undefined) throw noColumns(file);
  const timesMs = readTimes(answer, section, file);
  const { time, ...lists } = asObject(answer[section]);
  const isUnixTime = typeof [time].flat()[0] === 'number';
  context.describe(file, {
    format: 'Open-Meteo JSON',
    time: {
      column: `${section}.time`,
      timeZone: zoneOfOffset(isUnixTime ? 0 : (asNumber(answer.utc_offset_seconds) * 1000) % DAY_MS || 0),
    },
    unusedColumns: Object.keys(lists).filter((name) => !keyParser(context)(name)),
    leftOut: SECTIONS.filter((name) => name !== section && name in answer).map(
      (name) => `the section ${name}`,
    ),
  });
  return toTracks(timesMs, readColumns(answer, section, timesMs.length, file, context), source, context);
}

function readTimes(answer: JsonObject, section: string, file: string): Float64Array {
  const field = `${section}.time`;
  const { time } = asObject(answer[section]);
  if (!Array.isArray(time)) throw malformed(file, field, 'there is no list of times');
  checkRowCount(time.length, file);
  const timesMs = Float64Array.from(time, (stamp: unknown, row) => {
    if (typeof stamp === 'number') return stamp * 1000;
    const written = typeof stamp === 'string' ? parseIsoTime(stamp) : undefined;
    if (written === undefined) throw malformed(file, `${field}[${row}]`, 'this is not a time');
    return written.wallMs - (written.offsetMs ?? statedOffsetMs(answer.utc_offset_seconds, file));
  });
  timesMs.forEach((timeMs) => checkTime(timeMs, file));
  return timesMs;
}

function readColumns(
  answer: JsonObject,
  section: string,
  rowCount: number,
  file: string,
  context: Context,
): Column[] {
  const units = asObject(answer[`${section}_units`]);
  const lists = asObject(answer[section]);
  checkReadingCount(Object.keys(lists).filter(keyParser(context)).length * rowCount, file);
  return Object.entries(lists).flatMap(([name, list]) => {
    const key = keyParser(context)(name);
    if (key === undefined) return [];
    if (!Array.isArray(list) || list.length !== rowCount) {
      throw malformed(file, `${section}.${name}`, `there is not one value for each of the ${rowCount} times`);
    }
    const row = list.findIndex((value) => value !== null && typeof value !== 'number');
    if (row >= 0) throw malformed(file, `${section}.${name}[${row}]`, 'this is neither a number nor null');
    const unit = units[name];
    return {
      ...key,
      name,
      unit: typeof unit === 'string' ? unit : undefined,
      values: Float64Array.from(list, asNumber),
    };
  });
}

const malformed = (file: string, field: string, problem: string): InputError =>
  new InputError({
    reason: 'BAD_VALUE',
    file,
    field,
    problem,
    cure: 'Keep the answer as Open-Meteo gives it.',
  });
