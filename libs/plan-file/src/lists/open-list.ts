import type { Findings } from '@lull/foundation';
import { doubtAboutSheet, openTables, type Table, type TableSpec } from '@lull/tables';
import { isNamed } from '../input/names';
import { refuse } from '../input/refuse';
import { columnName, type MappedColumn, type TableKeys } from '../schema/table-keys';

/** The keys that say which part of a file is a list. */
export type Choice = TableKeys & { columns?: Partial<Record<string, MappedColumn>> };

/** Whether the plan passes a column over. One that it also names under `columns` or `where` is read. */
export function isIgnored(
  heading: string,
  { ignoreColumns = [], columns = {}, where = {} }: Choice,
): boolean {
  const isAmong = (names: readonly string[]) => names.some((name) => isNamed(heading, name));
  if (!isAmong(ignoreColumns)) return false;
  const mapped = Object.values(columns).flatMap((mapping) => (mapping ? columnName(mapping) : []));
  const wanted = [...mapped, ...mapped.flatMap((name) => name.split('+')), ...Object.keys(where)];
  // "From (UTC)" may be read while "From (local)" is passed over.
  return ignoreColumns.includes(heading) ? !wanted.includes(heading) : !isAmong(wanted);
}

/**
 * Of the tables that a file's sheets hold, the one to read, without the columns that the plan passes over. Doubt about
 * the sheet is a warning, or with `isStrict` a refusal.
 */
export function chooseTable(
  tables: readonly Table[],
  keys: Choice,
  findings: Findings,
  isStrict = false,
): Table {
  const [table] = tables;
  const doubt = keys.sheet === undefined ? doubtAboutSheet(tables) : undefined;
  const cure = `Name the sheet in the plan, as sheet: ${table.sheet?.name}`;
  if (doubt !== undefined && isStrict && !table.sheet?.isHidden)
    refuse(
      { file: table.file },
      'SEVERAL_SHEETS',
      doubt,
      `${cure}. To read several, list the file once for each.`,
    );
  if (doubt !== undefined) findings.warn({ file: table.file }, `${doubt}. ${cure}.`);
  return table.without((heading) => isIgnored(heading, keys));
}

/** The table of a list in a text file or a workbook. */
export async function openList(
  content: Uint8Array | string,
  file: string,
  spec: TableSpec<string> & { isStrict?: boolean; isOtherKind?(table: Table): boolean },
  keys: Choice,
  findings: Findings,
): Promise<Table> {
  const tables = await openTables(content, file, { ...spec, keepsTabs: true }, keys.sheet);
  const alike = tables.filter((table) => !spec.isOtherKind?.(table));
  return chooseTable(alike.length > 0 ? alike : tables, keys, findings, spec.isStrict);
}

/** What a file's summary says of its sheet. */
export const sheetNotes = ({ sheet }: Table): string[] => (sheet ? [`sheet ${sheet.name}`] : []);
