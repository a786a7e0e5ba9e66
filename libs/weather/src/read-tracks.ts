import { InputError, listSome, type Problem } from '@lull/foundation';
import { checkReadingCount } from './formats/checks';
import { FileReader } from './formats/file-reader';
import { asMember } from './members';
import { screen } from './screen';
import type { Context, Track, WeatherSource } from './source';

const MAX_PROBLEMS = 50;

/** The tracks of all files. A faulty file does not hide the faults of the next, but a limit ends the reading. */
export async function readTracks(sources: readonly WeatherSource[], context: Context): Promise<Track[]> {
  let unusedColumns: string[] = [];
  const reader = new FileReader({
    ...context,
    describe(file, facts) {
      unusedColumns = facts.unusedColumns ?? unusedColumns;
      context.describe(file, facts);
    },
  });
  const files: Track[][] = [];
  const problems: Problem[] = [];
  let readingCount = 0;
  async function read(source: WeatherSource): Promise<void> {
    const countBefore = readingCount;
    unusedColumns = [];
    for await (const tracks of reader.read(source)) {
      if (tracks.every((track) => track.values.length === 0)) continue;
      for (const track of tracks) readingCount += track.values.length;
      checkReadingCount(readingCount, source.name);
      screen(tracks, context);
      const dated = tracks.map((track) => ({ ...track, issuedMs: track.issuedMs ?? source.issuedMs }));
      files.push(source.member === undefined ? dated : asMember(dated, source.member));
    }
    if (readingCount === countBefore) throw noWeather(source.name, unusedColumns);
  }
  try {
    for (const source of sources.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name))) {
      await read(source).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        problems.push(...error.problems);
      });
      if (problems.length >= MAX_PROBLEMS || problems.some(({ reason }) => reason === 'LIMIT_EXCEEDED'))
        break;
    }
  } finally {
    await reader.close();
  }
  if (problems.length > 0) throw new InputError(problems);
  return files.flat();
}

const noWeather = (file: string, unusedColumns: string[]): InputError =>
  new InputError({
    reason: 'NO_WEATHER_ROWS',
    file,
    problem: `the file holds no rows of wind, waves or air temperature${unusedColumns.length > 0 ? ` (it has ${listSome(unusedColumns, 12)})` : ''}`,
    cure:
      'Download it again; from ERA5, with u10 and v10 or u100 and v100, and swh for waves. ' +
      'Variables with other names can be mapped with columns (--column).',
  });
