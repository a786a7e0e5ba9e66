import {
  forEachOf,
  LIMITED_QUANTITIES,
  meaningOf,
  MEASURED_QUANTITIES,
  PLAN_NUMBERS,
} from '@lull/foundation';
import * as z from 'zod';
import { column, timeColumn, where } from './table-keys';
import {
  amount,
  count,
  dateOrder,
  either,
  latitude,
  longitude,
  name,
  number,
  oneOf,
  path,
  positive,
  time,
} from './values';

const fileKeys = z.strictObject({
  path: path.describe('The file.'),
  columns: z
    .strictObject({
      time: timeColumn,
      ...forEachOf(MEASURED_QUANTITIES, (quantity) => column(meaningOf(quantity))),
    })
    .describe('For a table with names of its own: which column holds what.')
    .optional(),
  timeZone: z
    .string()
    .describe("The zone of times with no offset. Default: what it states, or the plan's.")
    .optional(),
  dateOrder: dateOrder.optional(),
  member: name.describe('Makes the whole file one member of an ensemble.').optional(),
  model: name.describe('The weather model to take from a file that holds several.').optional(),
  where,
  missingValues: z.array(number()).describe('Numbers that stand for "missing", such as -999.').optional(),
});

const files = z.array(either([path, fileKeys], 'Give a path, or keys such as { path, columns }.'), {
  error: 'Give a list of files, such as [weather.csv].',
});

const forecasts = z.array(
  either(
    [
      path,
      fileKeys.extend({
        path: path.describe('The file, or a folder of them.'),
        issued: time
          .describe('When it was issued, unless the file says. Default: its first hour.')
          .optional(),
      }),
    ],
    'Give a path, or keys such as { path, issued }.',
  ),
  { error: 'Give a list of files or folders, such as [forecasts/].' },
);

const byLeadDay = (figure: typeof positive, meaning: string) =>
  either([figure, z.array(figure)], 'Give a number, or a list of them by lead day.')
    .describe(meaning)
    .optional();

const margins = z.strictObject(
  forEachOf(LIMITED_QUANTITIES, (quantity) =>
    byLeadDay(amount(PLAN_NUMBERS.byLeadDay.margin), `The margin on ${meaningOf(quantity)}.`),
  ),
);

const error = amount(PLAN_NUMBERS.byLeadDay.error);

const errorTable = z.strictObject({
  hubWindSpeedMps: byLeadDay(error, 'The root mean square error in hub wind of 10 m/s.'),
  waveHeightM: byLeadDay(error, 'The root mean square error in a sea of 1.5 m.'),
  airTemperatureC: byLeadDay(error, 'The root mean square error in air temperature.'),
});

export const weather = z.strictObject({
  files: files.describe("Measured weather, a forecast or an ensemble's members, merged by time.").optional(),
  forecasts: forecasts
    .describe('Files or folders. For each hour and quantity that files lack, the newest issue wins.')
    .optional(),
  history: files
    .describe('Past years: each is one scenario for the hours that files do not cover.')
    .optional(),
  windHeightM: positive
    .describe(
      'The height of the wind in the files. Needed unless they state it; of several, the nearest to this is taken.',
    )
    .optional(),
  historyWindHeightM: positive
    .describe('The height of the wind in history. Default: windHeightM.')
    .optional(),
  forecastWindHeightM: positive
    .describe('The height of the wind in forecasts. Default: windHeightM.')
    .optional(),
  location: z
    .strictObject({ latitude, longitude })
    .describe('Selects the point of a file with several. Default: the centre of a layout in degrees.')
    .optional(),
  shear: z
    .strictObject({
      roughnessLengthM: positive.describe("The log law's roughness length.").optional(),
      exponent: number().describe("The power law's exponent, such as 0.11.").optional(),
    })
    .describe('How wind grows with height: give one of its keys. Default: the log law with 0.0002 m.')
    .optional(),
  maxGapHours: count(0).describe('The longest run of missing hours that is filled. Default 3.').optional(),
  minAccessProbability: amount(PLAN_NUMBERS.weather.minAccessProbability)
    .describe(
      "The share of an ensemble's members in which a job inside the forecast must be workable. Default 1.",
    )
    .optional(),
  margins: margins
    .describe('Multiplies a positive max in hours that come from forecasts: a number, or a list by lead day.')
    .optional(),
  forecastError: either(
    [oneOf(['none', 'typical']), errorTable],
    'Give none, typical, or a table by lead day.',
  )
    .describe(
      'Turns a single forecast into probabilities. Keys give errors by lead day; those left out are typical. Default: none.',
    )
    .optional(),
});

export type WeatherKeys = z.output<typeof weather>;
export type WeatherFileKeys = z.output<typeof fileKeys>;
