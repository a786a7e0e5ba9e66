import { LIMITS } from '@lull/foundation';
import { WAKE_PRESETS } from '@lull/wake';
import * as z from 'zod';
import { either, latitude, longitude, name, notNegative, number, oneOf, path, positive } from './values';
import { column, tableKeys } from './table-keys';

const curveRow = z.tuple(
  [number(), number(), number().optional()],
  'Give three numbers: speed in m/s, power in kW and Ct.',
);

const turbineKeys = z.strictObject({
  curve: either([path, z.array(curveRow)], 'Give a file, or rows such as [8, 1400, 0.8].')
    .describe('A table of speedMps,powerKw,ct, a turbine file, or rows [speed, kW, Ct].')
    .optional(),
  file: path.describe('A FLORIS, windIO or WAsP turbine file, in place of curve.').optional(),
  columns: z
    .strictObject({
      speedMps: column('wind speed at the hub', 'km/h or kn'),
      powerKw: column('power', 'W, MW or %'),
      ct: column('thrust coefficients', '% or kN'),
    })
    .describe('For a table with names of its own: which column holds what.')
    .optional(),
  where: tableKeys.where,
  sheet: tableKeys.sheet,
  thrust: oneOf(['generic']).describe('Estimates a thrust curve from the power curve.').optional(),
  rotorDiameterM: positive
    .describe("The rotor's diameter. Needed with a bare curve. Default: the turbine file's.")
    .optional(),
  hubHeightM: positive
    .describe("The hub's height above the sea. Needed with a bare curve. Default: the turbine file's.")
    .optional(),
  ratedPowerKw: positive
    .describe("For power given as a share; it also caps power from Cp. Default: the turbine file's.")
    .optional(),
  cutInMps: notNegative.describe("It stands below this speed. Default: the turbine file's.").optional(),
  cutOutMps: positive
    .describe("It runs up to this speed, even where its curve ends sooner. Default: the turbine file's.")
    .optional(),
});

const turbine = either(
  [path, turbineKeys],
  'Give a turbine file, or the keys curve, rotorDiameterM and hubHeightM.',
);

/** A place in metres or in degrees. */
export const position = {
  x: number().describe('Metres east.').optional(),
  y: number().describe('Metres north.').optional(),
  latitude: latitude.optional(),
  longitude: longitude.optional(),
};

const site = z.strictObject({
  id: name.describe("The turbine's id, unique within the farm."),
  ...position,
  type: name.describe('A name from turbineTypes. Default: farm.turbine.').optional(),
  hubHeightM: positive.describe("Replaces the type's hub height.").optional(),
});

const layoutKeys = z.strictObject({
  file: path.describe('The layout file.'),
  columns: z
    .strictObject({
      id: name.describe('The column of ids.').optional(),
      x: column('eastings', 'km or ft'),
      y: column('northings', 'km or ft'),
      latitude: column('latitudes', 'deg S or rad'),
      longitude: column('longitudes', 'deg W or rad'),
      type: name.describe('The column of names from turbineTypes.').optional(),
      hubHeightM: column('hub heights', 'ft'),
    })
    .describe('For a file with names of its own: which column holds what.')
    .optional(),
  crs: name
    .describe(
      "The system of x and y: an EPSG code, a PROJ string, or local for true metres. Default: the file's.",
    )
    .optional(),
  ...tableKeys,
  keep: z.array(name).describe('Ids that are turbines, though they look like something else.').optional(),
  leaveOut: z.array(name).describe('Ids that are not to be read.').optional(),
});

export const DEFAULT_WAKE = { model: 'jensen' };

const wake = z.strictObject({
  model: z
    .string()
    .trim()
    .toLowerCase()
    .meta({ enum: [...WAKE_PRESETS.keys()] })
    .describe('The wake model; none for no wakes.'),
  expansion: number()
    .describe("Growth of a wake's radius or σ per metre, from 0 to 1. Default: the model's, 0.04 for jensen.")
    .optional(),
  expansionPerTurbulence: number()
    .describe(
      'For niayifar2016 and turbopark2022: growth of σ per metre and unit of turbulence, from 0 to 2.',
    )
    .optional(),
  initialWidthFactor: number()
    .describe('For the Gaussian models: the factor in σ at the rotor, from 0.05 to 1.')
    .optional(),
  addedTurbulenceFactor: number()
    .describe(
      'For niayifar2016 and ishihara2018: the factor in the turbulence that a wake adds, from 0 to 2.',
    )
    .optional(),
  roughnessLengthM: number()
    .describe(
      "For zhang2023: the sea's roughness length, above 0 and below the lowest hub. It is separate from weather.shear. Default 0.0002.",
    )
    .optional(),
});

const farmKeys = z.strictObject({
  layout: either(
    [path, z.array(site).min(1).max(LIMITS.turbines), layoutKeys],
    'Give a file, a list of { id, x, y }, or keys such as { file, columns }.',
  ).describe(
    'Where the turbines stand: a layout file, keys that name one, or a list, all in metres or all in degrees.',
  ),
  turbine: turbine
    .describe(
      "The type of each turbine that names no other: a turbine file, or keys. Default: the layout's own.",
    )
    .optional(),
  turbineTypes: z
    .record(z.string(), turbine)
    .describe("For a mixed farm: types of turbine, by the names in the layout's type column.")
    .optional(),
  wake: wake
    .describe(
      'The wake model and its constants; one that the model does not take is an error. Default: jensen.',
    )
    .optional(),
  turbulenceIntensity: number().describe('Ambient turbulence, as a fraction. Default 0.06.').optional(),
});

export const farm = either([path, farmKeys], 'Give the keys layout and turbine, or a windIO file.').describe(
  'The turbines and the wake model, or a windIO wind farm file.',
);

export type FarmKeys = z.output<typeof farmKeys>;
export type LayoutKeys = z.output<typeof layoutKeys>;
export type TurbineKeys = z.output<typeof turbineKeys>;
export type Position = Pick<z.output<typeof site>, keyof typeof position>;
