import { HOUR_MS, InputError, TimeZone } from '@lull/foundation';
import { sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { QUANTITIES, readWeather, type WeatherOptions, type WeatherSource } from '..';

type Content = string | Uint8Array;
export type TestFile = Content | (Partial<WeatherSource> & { content: Content });
type Options = Omit<WeatherOptions, 'timeZone'> & { zone?: string };

export const PLAIN_HEADER = 'time,windSpeedMps,windDirectionDeg,gustMps,waveHeightM,airTemperatureC';

/** A plain CSV of these rows. */
export const plain = (...rows: string[]) => [PLAIN_HEADER, ...rows, ''].join('\n');

/** A sample of real data. */
export const sample = (path: string) => readFileSync(sharedPath('data', path));

/** Reads files, named a, b, c…, and gives each member's hours as objects that leave out what is unknown. */
export async function read(files: TestFile | TestFile[], { zone = 'UTC', ...options }: Options = {}) {
  const sources = [files].flat().map((file, i) => {
    const { content, ...settings } = typeof file === 'object' && 'content' in file ? file : { content: file };
    return { name: String.fromCharCode(97 + i), bytes: Buffer.from(content), ...settings };
  });
  const weather = await readWeather(sources, { timeZone: TimeZone.named(zone), ...options });
  const byMember = weather.members.map(({ series }) =>
    Array.from({ length: weather.hourCount }, (_, hour) => {
      const known = QUANTITIES.map((name) => [name, series[name].values[hour]]).filter(
        ([, it]) => !Number.isNaN(it),
      );
      const time = new Date(weather.startMs + hour * HOUR_MS).toISOString().slice(0, 16);
      return { time, ...Object.fromEntries(known) };
    }),
  );
  const column = (name: string, member = 0) => byMember[member].map((hour) => hour[name]);
  return { ...weather, names: weather.members.map(({ name }) => name), hours: byMember[0], byMember, column };
}

/** The message with which files are refused. Fails if they are read, or if anything but an InputError is thrown. */
export async function refusal(...args: Parameters<typeof read>) {
  const error = await read(...args).then(
    () => new Error('The files were read.'),
    (thrown) => thrown,
  );
  if (error instanceof InputError) return error.message;
  throw error;
}

/** An answer of Open-Meteo's, with hours from 2019-01-15T12:00 on. A column is its unit followed by its values. */
export function openMeteo(columns: Record<string, [string, ...unknown[]]>, facts = {}) {
  const entries = Object.entries(columns);
  const time = entries[0][1].slice(1).map((_, i) => `2019-01-15T${12 + i}:00`);
  return JSON.stringify({
    latitude: 55,
    longitude: 7,
    utc_offset_seconds: 0,
    hourly_units: { time: 'iso8601', ...Object.fromEntries(entries.map(([key, [unit]]) => [key, unit])) },
    hourly: { time, ...Object.fromEntries(entries.map(([key, [, ...values]]) => [key, values])) },
    ...facts,
  });
}
