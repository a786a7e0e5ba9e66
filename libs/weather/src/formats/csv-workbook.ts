import { InputError, listSome, suggest } from '@lull/foundation';
import { findTable, workbookSheets } from '@lull/tables';
import { hasReadings } from '../screen';
import type { Context, Track, WeatherSource } from '../source';
import { openWeatherTable, readWeatherTable, weatherSpec } from './csv';

/** A sheet with no table may say what zone and units the others are in; a long one is data of another kind. */
const MAX_NOTE_LINES = 50;

/**
 * Reads every visible sheet that holds weather, or the one that `where.sheet` names. Hidden ones count only if there is
 * no other. Sheets may not give one thing twice.
 */
export async function readWeatherWorkbook(source: WeatherSource, context: Context): Promise<Track[]> {
  const { name: file } = source;
  const { sheet: wanted, ...where } = source.where ?? {};
  const all = await workbookSheets(source.bytes, file);
  const tables = all.filter(({ text }) => findTable(text, file, weatherSpec(source)) !== undefined);
  const visible = tables.filter(({ isHidden }) => !isHidden);
  const unnamed = [visible, tables].find((some) => some.length > 0) ?? all.slice(0, 1);
  const sheets = wanted === undefined ? unnamed : all.filter(({ name }) => name === wanted);
  if (wanted !== undefined && sheets.length === 0) {
    const cure = suggest(
      wanted,
      all.map(({ name }) => name),
    );
    throw new InputError({ reason: 'NO_SUCH_ROWS', file, problem: `there is no sheet "${wanted}"`, cure });
  }
  const notes = all
    .filter((it) => !tables.includes(it) && !it.isHidden)
    .map(({ text }) => text.split('\n'))
    .filter((it) => it.length <= MAX_NOTE_LINES)
    .flat();
  const read = sheets.map(({ name, text }) => {
    const table = openWeatherTable(text, source, context);
    for (const note of notes) table.addNote(note);
    return { name, tracks: readWeatherTable(table, { ...source, where }, context) };
  });
  refuseOverlap(read, file);
  const others = all.filter((it) => !sheets.includes(it)).map(({ name }) => name);
  context.describe(file, {
    format: 'workbook',
    notes: [`sheet ${listSome(sheets.map(({ name }) => name))}`],
    leftOut: others.length > 0 ? [`sheet ${listSome(others)}`] : [],
  });
  return read.flatMap(({ tracks }) => tracks);
}

function refuseOverlap(sheets: { name: string; tracks: Track[] }[], file: string): void {
  const spans = sheets.flatMap(({ name, tracks }) =>
    tracks.filter(hasReadings).map(({ quantity, heightM, issuedMs, timesMs }) => ({
      name,
      key: `${quantity} ${heightM} ${issuedMs}`,
      quantity,
      firstMs: timesMs.reduce((a, b) => Math.min(a, b)),
      lastMs: timesMs.reduce((a, b) => Math.max(a, b)),
    })),
  );
  for (const one of spans) {
    const other = spans.find(
      (it) =>
        it.name !== one.name && it.key === one.key && it.firstMs <= one.lastMs && one.firstMs <= it.lastMs,
    );
    if (other === undefined) continue;
    throw new InputError({
      reason: 'SEVERAL_SERIES',
      file,
      problem: `the sheets "${one.name}" and "${other.name}" both give ${one.quantity} for the same time`,
      cure: `Choose one with where: { sheet: ${one.name} } in the file's entry, or with --where.`,
    });
  }
}
