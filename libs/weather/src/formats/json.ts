import { checkLimit, InputError, listSome, messageOf } from '@lull/foundation';
import type { Context, Track, WeatherSource } from '../source';
import { withJsonIssueTime } from './issued';
import { asObject } from './json-values';
import { isMetNorway, readMetNorway } from './met-norway';
import { isOpenMeteoJson, readOpenMeteoJson } from './open-meteo/json';

/** Parsed JSON takes many times the room of its text, and most of all when it is made of small objects. */
const MAX_CHARACTERS = 64 * 2 ** 20;
const MAX_KEYS_AND_LISTS = 200_000;

/** True of the start of a JSON object, or of a list of them. */
export const isJson = (opening: string): boolean => /^(\{|\[\s*[{\]])/.test(opening);

/** Reads a provider's JSON: one answer, or a list of them for several places. */
export function readJson(text: string, source: WeatherSource, context: Context): Track[] {
  const parsed = parse(text, source.name);
  const { features } = asObject(parsed);
  const answers = [Array.isArray(features) ? features : parsed].flat().map(asObject);
  const dated = (tracks: Track[]): Track[] => withJsonIssueTime(tracks, answers[0], source, context);
  if (answers.some(isMetNorway)) return dated(readMetNorway(answers, source.name, context));
  if (answers.some(isOpenMeteoJson)) return dated(readOpenMeteoJson(answers, source, context));
  const keys = Object.keys(answers[0] ?? {}).map((key) => key.slice(0, 40));
  throw new InputError({
    reason: 'NO_WEATHER_COLUMNS',
    file: source.name,
    problem: `this JSON is no forecast of Open-Meteo's or MET Norway's${keys.length > 0 ? ` (its keys are ${listSome(keys)})` : ''}`,
    cure: 'Download it as CSV or NetCDF, or save its values as a table with a row for each time.',
  });
}

function parse(text: string, file: string): unknown {
  const at = { file, cure: 'Download fewer years, places or variables at a time.' };
  checkLimit(text.length, MAX_CHARACTERS, 'characters of JSON', at);
  const structure = /[[{]|"\s*:/g;
  for (let count = 1; structure.test(text); count++) {
    if (count > MAX_KEYS_AND_LISTS) checkLimit(count, MAX_KEYS_AND_LISTS, 'keys and lists', at);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = `the JSON is damaged or cut short (${messageOf(error)})`;
    throw new InputError({ reason: 'DAMAGED_FILE', file, problem, cure: 'Download it again.' });
  }
}
