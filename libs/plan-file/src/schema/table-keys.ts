import * as z from 'zod';
import { dateOrder, either, name, path } from './values';

const mapping = (units: string) =>
  either(
    [
      name,
      z.strictObject({
        column: name.describe("The column's name in the header."),
        unit: z.string().describe(`Its unit, such as ${units}.`).optional(),
      }),
    ],
    "Give the column's name, or { column, unit }.",
  );

/** The key that names the column of something, and perhaps its unit. */
export const column = (what: string, units = 'km/h, kn, ft or K') =>
  mapping(units).describe(`The column of ${what}.`).optional();

export const timeColumn = name.describe('The column of times; or several, as "Day + Clock".').optional();

export const where = z
  .record(z.string(), name, 'Give columns and their values, such as { station: North }.')
  .describe('For a table of several series: takes the rows that have these values in these columns.')
  .optional();

export type MappedColumn = NonNullable<z.output<ReturnType<typeof column>>>;

export const columnName = (mapping: MappedColumn): string =>
  typeof mapping === 'string' ? mapping : mapping.column;
export const mappedUnit = (mapping: MappedColumn | undefined): string | undefined =>
  typeof mapping === 'object' ? mapping.unit : undefined;

/** The keys that choose a part of a file, which every list takes. */
export const tableKeys = {
  ignoreColumns: z
    .array(name)
    .describe('Headings of columns that Lull should neither read nor ask about.')
    .optional(),
  where: z
    .record(z.string(), either([name, z.array(name).min(1)], 'Give a value, or a list of them.'))
    .describe(
      'For a file that holds more: only the rows with these values, by column. A star stands for any text.',
    )
    .optional(),
  sheet: name
    .describe("In a workbook: the sheet's name. Default: the first visible one with such a table.")
    .optional(),
};

export type TableKeys = z.output<z.ZodObject<typeof tableKeys>>;
export type Where = NonNullable<TableKeys['where']>;

/** Those of a list with times. */
export const timedTableKeys = {
  ...tableKeys,
  timeZone: z
    .string()
    .describe("The zone of the file's times that have no offset. Default: what it states, or the plan's.")
    .optional(),
  dateOrder: dateOrder.optional(),
};

/** The `columns` of a list with these keys. One that has examples of `units` may be given as `{ column, unit }`. */
export function listColumns(keys: readonly string[], units: Partial<Record<string, string>> = {}) {
  const shape = keys.map((key) => [key, (units[key] ? mapping(units[key]) : name).optional()]);
  return z
    .strictObject(Object.fromEntries(shape) as Record<string, ReturnType<typeof column>>)
    .describe('For headings that Lull does not know: which column holds what.')
    .optional();
}

const listFile = (columns: ReturnType<typeof listColumns>) =>
  z.strictObject({
    file: path.describe('In place of an entry or the list: a table with a column for each key of an entry.'),
    columns,
    ...timedTableKeys,
  });

export type ListKeys = z.output<ReturnType<typeof listFile>>;

/** A list of entries and files of them, or one such file. */
export function listOrFile<Entry extends z.ZodObject>(
  entry: Entry,
  columns = listColumns(Object.keys(entry.shape)),
) {
  const cure = `Give keys such as { ${Object.keys(entry.shape).slice(0, 2).join(', ')} }, or { file }.`;
  return either(
    [z.array(either([entry, listFile(columns)], cure)), listFile(columns)],
    'Give a list, or { file: path }.',
  );
}
