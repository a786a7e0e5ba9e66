import { forEachOf, meaningOf, MEASURED_QUANTITIES, PLAN_NUMBERS } from '@lull/foundation';
import * as z from 'zod';
import {
  amount,
  count,
  dateOrder,
  either,
  latitude,
  longitude,
  name,
  number,
  path,
  positive,
} from './values';

const column = (what: string) =>
  either(
    [
      name,
      z.strictObject({
        column: name.describe("The column's name in the header."),
        unit: z.string().describe('Its unit, such as km/h, kn, ft or K.').optional(),
      }),
    ],
    "Give the column's name, or { column, unit }.",
  )
    .describe(`The column of ${what}.`)
    .optional();

const fileKeys = z.strictObject({
  path: path.describe('The file.'),
  columns: z
    .strictObject({
      time: name.describe('The column of times.').optional(),
      ...forEachOf(MEASURED_QUANTITIES, (quantity) => column(meaningOf(quantity))),
    })
    .describe('For a table with names of its own: which column holds what.')
    .optional(),
  timeZone: z.string().describe("The zone of times with no offset. Default: the plan's.").optional(),
  dateOrder: dateOrder.optional(),
  member: name.describe('Makes the whole file one member of an ensemble.').optional(),
  model: name.describe('The weather model to take from a file that holds several.').optional(),
  missingValues: z.array(number()).describe('Numbers that stand for "missing", such as -999.').optional(),
});

const files = z.array(either([path, fileKeys], 'Give a path, or keys such as { path, columns }.'), {
  error: 'Give a list of files, such as [weather.csv].',
});

export const weather = z.strictObject({
  files: files.describe("Measured weather, a forecast or an ensemble's members, merged by time.").optional(),
  history: files
    .describe('Past years: each is one scenario for the hours that files do not cover.')
    .optional(),
  windHeightM: positive
    .describe('The height of the wind in the files. Needed unless they state it.')
    .optional(),
  historyWindHeightM: positive
    .describe('The height of the wind in history. Default: windHeightM.')
    .optional(),
  location: z
    .strictObject({ latitude, longitude })
    .describe('Selects the point of a gridded file. Default: the centre of a layout in degrees.')
    .optional(),
  shear: z
    .strictObject({
      roughnessLengthM: positive.describe("The log law's roughness length.").optional(),
      exponent: number().describe("The power law's exponent.").optional(),
    })
    .describe('How wind grows with height. Default: the log law with 0.0002 m.')
    .optional(),
  maxGapHours: count(0).describe('The longest run of missing hours that is filled. Default 3.').optional(),
  minAccessProbability: amount(PLAN_NUMBERS.weather.minAccessProbability)
    .describe("The share of an ensemble's members in which a job must be workable. Default 1.")
    .optional(),
});

export type WeatherKeys = z.output<typeof weather>;
export type WeatherFileKeys = z.output<typeof fileKeys>;
