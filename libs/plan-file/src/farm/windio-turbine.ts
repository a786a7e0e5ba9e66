import { MAX_CURVE_ROWS } from '@lull/foundation';
import * as z from 'zod';
import { validate } from '../input/validate';
import { notNegative, number, positive } from '../schema/values';
import type { TurbineData } from './model';
import type { TurbineReading } from './reading';
import type { YamlNode } from './yaml-node';

const values = z.array(number()).min(2).max(MAX_CURVE_ROWS);

/** These belong under `performance`, but some files have them beside it, or spelt as in the detailed turbine format. */
const ratings = z
  .object({
    generator_efficiency: positive,
    air_density: positive,
    rated_power: positive,
    rated_wind_speed: positive,
    cutin_wind_speed: notNegative,
    cut_in_wind_speed: notNegative,
    cutout_wind_speed: positive,
    cut_out_wind_speed: positive,
  })
  .partial();

const turbineSchema = ratings.extend({
  name: z.string().nullish(),
  hub_height: positive.optional(),
  rotor_diameter: positive.optional(),
  performance: ratings.extend({
    Ct_curve: z.object({ Ct_values: values, Ct_wind_speeds: values }).optional(),
    power_curve: z.object({ power_values: values, power_wind_speeds: values }).optional(),
    Cp_curve: z.object({ Cp_values: values, Cp_wind_speeds: values }).optional(),
  }),
});

/** A turbine of a windIO plant, whose power is in W. */
export async function readWindIoTurbine(node: YamlNode, reading: TurbineReading): Promise<TurbineData> {
  const source = await node.resolved(2);
  const { performance, ...turbine } = validate(turbineSchema, source);
  const { Ct_curve: ct, power_curve: watts, Cp_curve: cp, ...stated } = { ...turbine, ...performance };
  const at = source.at(['performance']);
  reading.found(
    'powerKw',
    watts ? 'power_curve' : cp ? 'Cp_curve' : 'rated_power',
    watts || !cp ? 'W' : 'Cp',
  );
  if (ct) reading.found('ct', 'Ct_curve');
  if (watts && cp) reading.leaveOut('Cp_curve');
  return {
    name: turbine.name ?? undefined,
    power: watts
      ? {
          kind: 'kW',
          speedsMps: watts.power_wind_speeds,
          values: watts.power_values.map((value) => value / 1000),
          at,
        }
      : cp && { kind: 'Cp', speedsMps: cp.Cp_wind_speeds, values: cp.Cp_values, at },
    thrust: ct && {
      kind: 'Ct',
      speedsMps: ct.Ct_wind_speeds,
      values: ct.Ct_values,
      at: source.at(['performance', 'Ct_curve']),
    },
    rotorDiameterM: turbine.rotor_diameter,
    hubHeightM: turbine.hub_height,
    ratedPowerKw: stated.rated_power && stated.rated_power / 1000,
    ratedMps: stated.rated_wind_speed,
    cutInMps: stated.cutin_wind_speed ?? stated.cut_in_wind_speed,
    cutOutMps: stated.cutout_wind_speed ?? stated.cut_out_wind_speed,
    airDensityKgM3: stated.air_density,
    generatorEfficiency: stated.generator_efficiency,
    powerUnit: 'W',
    at,
  };
}
