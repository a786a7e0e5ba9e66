import * as z from 'zod';
import { dateOrder, either, name, path } from './values';

/** The key that names the column of something, and perhaps its unit. */
export const column = (what: string, units = 'km/h, kn, ft or K') =>
  either(
    [
      name,
      z.strictObject({
        column: name.describe("The column's name in the header."),
        unit: z.string().describe(`Its unit, such as ${units}.`).optional(),
      }),
    ],
    "Give the column's name, or { column, unit }.",
  )
    .describe(`The column of ${what}.`)
    .optional();

export const timeColumn = name.describe('The column of times; or several, as "Day + Clock".').optional();

export const where = z
  .record(z.string(), name, 'Give columns and their values, such as { station: North }.')
  .describe('For a table of several series: takes the rows that have these values in these columns.')
  .optional();

const tableFile = z.strictObject({
  file: path.describe('In place of an entry or the list: a table with a column for each key of an entry.'),
  dateOrder: dateOrder.optional(),
});

/** A list of entries and files of them, or one such file. */
export const listOrFile = <Entry extends z.ZodObject>(entry: Entry) =>
  either(
    [z.array(either([entry, tableFile], 'Give keys such as { from, until }, or { file }.')), tableFile],
    'Give a list, or { file: path }.',
  );

export type TableFileKeys = z.output<typeof tableFile>;
