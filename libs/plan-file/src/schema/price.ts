import * as z from 'zod';
import { name, number, path } from './values';
import { column, timeColumn, timedTableKeys } from './table-keys';

export const price = z.strictObject({
  perMwh: number().describe('One price for all hours.').optional(),
  file: path
    .describe("In place of perMwh: a table of time,pricePerMwh, or a power market's export.")
    .optional(),
  currency: z.string().describe("That of all sums of money, such as EUR. Default: the file's.").optional(),
  area: name.describe('The price area to take from a file of several, such as DK1.').optional(),
  columns: z
    .strictObject({ time: timeColumn, pricePerMwh: column('prices', 'EUR/MWh or ct/kWh') })
    .describe('For a table with names of its own: which column holds what.')
    .optional(),
  ...timedTableKeys,
});

export type PriceKeys = z.output<typeof price>;
