import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { pathFrom } from '../input/files';
import { validate } from '../input/validate';
import { notNegative, positive } from '../schema/values';
import { readCurveFile } from './curve-table';
import { firstHeight, type TurbineData } from './model';
import type { TurbineReading } from './reading';
import type { YamlNode } from './yaml-node';

const size = positive.nullish();

const sheetSchema = z.object({
  name: z.string().nullish(),
  rotor_diameter: size,
  // A sheet may say "varies", and then the plan gives it.
  hub_height: z.union([z.array(positive), positive.transform((height) => [height])]).catch([]),
  rated_power: size,
  capacity_kw: size,
  turbine_rating: size,
  rated_wind_speed: size,
  rated_windspeed: size,
  cut_in_wind_speed: notNegative.nullish(),
  cut_out_wind_speed: size,
  power_curve_file: z.string().nullish(),
  power_curve: z.object({ file: z.string() }).nullish(),
});

/** A turbine's figures, and the name of its table, as NREL's turbine-models, WOMBAT and ORBIT give them. */
export async function readTurbineSheet(node: YamlNode, reading: TurbineReading): Promise<TurbineData> {
  const sheet = validate(sheetSchema, node);
  const name = sheet.power_curve_file ?? sheet.power_curve?.file;
  // turbine-models keeps specs/<group> beside data/<group>.
  const paths = name ? [name, join('../../data', name)].map((path) => pathFrom(reading.file, path)) : [];
  const table = name ? await readCurveFile(paths.find(existsSync) ?? paths[0], reading) : undefined;
  return {
    at: node.at(),
    ...table,
    name: sheet.name ?? undefined,
    rotorDiameterM: sheet.rotor_diameter ?? undefined,
    ...firstHeight(sheet.hub_height),
    ratedPowerKw:
      sheet.rated_power ??
      sheet.capacity_kw ??
      (sheet.turbine_rating ? 1000 * sheet.turbine_rating : undefined),
    ratedMps: sheet.rated_wind_speed ?? sheet.rated_windspeed ?? undefined,
    cutInMps: sheet.cut_in_wind_speed ?? table?.cutInMps,
    cutOutMps: sheet.cut_out_wind_speed ?? table?.cutOutMps,
  };
}
