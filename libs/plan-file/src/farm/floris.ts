import { LIMITS, MAX_CURVE_ROWS } from '@lull/foundation';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { pathFrom } from '../input/files';
import { refuse } from '../input/refuse';
import { validate } from '../input/validate';
import { valueAt } from '../input/yaml-file';
import { flag, notNegative, number, positive } from '../schema/values';
import { broughtTurbine } from './brought-turbine';
import { readContent } from './content';
import { readCurveFile } from './curve-table';
import { madeUpId, type Layout, type Site, type TurbineData } from './model';
import { turbinesAmong } from './non-turbines';
import type { LayoutReading, TurbineReading } from './reading';
import { YamlNode } from './yaml-node';

const values = z.array(number()).max(MAX_CURVE_ROWS);

const turbineSchema = z.object({
  turbine_type: z.string().nullish(),
  hub_height: positive.optional(),
  rotor_diameter: positive.optional(),
  multi_dimensional_cp_ct: flag.optional(),
  generator_efficiency: positive.optional(),
  ref_density_cp_ct: positive.optional(),
  cut_in_wind_speed: notNegative.optional(),
  cut_out_wind_speed: positive.optional(),
  power_thrust_data_file: z.string().optional(),
  power_thrust_table: z.object({
    ref_air_density: positive.optional(),
    power_thrust_data_file: z.string().optional(),
  }),
});

/** A FLORIS turbine. In version 4 its power is in kW. Version 3, known by the key `thrust`, gives Cp. */
export async function readFlorisTurbine(
  node: YamlNode,
  reading: TurbineReading,
  near?: Record<string, number>,
): Promise<TurbineData> {
  const source = await node.resolved(1);
  const at = source.at(['power_thrust_table']);
  const turbine = validate(turbineSchema, source);
  const facts = {
    name: turbine.turbine_type ?? undefined,
    rotorDiameterM: turbine.rotor_diameter,
    hubHeightM: turbine.hub_height,
    cutInMps: turbine.cut_in_wind_speed,
    cutOutMps: turbine.cut_out_wind_speed,
    airDensityKgM3: turbine.power_thrust_table.ref_air_density ?? turbine.ref_density_cp_ct,
    powerUnit: 'kW',
  } as const;
  if (turbine.multi_dimensional_cp_ct) {
    const file = turbine.power_thrust_table.power_thrust_data_file;
    if (file === undefined)
      refuse(
        at,
        'BAD_CURVE',
        'this turbine has many curves, and names no file of them',
        'Give its power_thrust_data_file.',
      );
    return { ...(await readCurveFile(pathFrom(node.fileName, file), reading, near)), ...facts };
  }
  const isOld = valueAt(source.data, ['power_thrust_table', 'thrust']) !== undefined;
  const thrustKey = isOld ? 'thrust' : 'thrust_coefficient';
  const schema = z.object({
    power_thrust_table: z.object({ wind_speed: values, power: values, [thrustKey]: values }),
  });
  const {
    wind_speed: speedsMps,
    power,
    [thrustKey]: thrust,
  } = validate(schema, source).power_thrust_table as Record<string, number[]>;
  if (power.length !== speedsMps.length || thrust.length !== speedsMps.length) {
    const problem = `there are ${speedsMps.length} speeds, ${power.length} powers and ${thrust.length} thrust coefficients`;
    refuse(at, 'BAD_CURVE', problem, 'Give lists of one length.');
  }
  if (isOld && power.some((cp) => cp > 2))
    refuse(
      at,
      'OLD_FLORIS',
      'the key thrust marks a FLORIS v3 file, whose power is Cp, but this power is none',
      'For power in kW, name the key thrust_coefficient.',
    );
  reading.found('speedMps', 'wind_speed', 'm/s');
  reading.found('powerKw', 'power', isOld ? 'Cp' : 'kW');
  reading.found('ct', thrustKey);
  if (valueAt(source.data, ['floating_tilt_table'])) reading.leaveOut("the floating platform's tilt");
  return {
    ...facts,
    power: { kind: isOld ? 'Cp' : 'kW', speedsMps, values: power, at },
    thrust: { kind: 'Ct', speedsMps, values: thrust, at },
    generatorEfficiency: turbine.generator_efficiency,
    at,
    rowAt: (row) => source.at(['power_thrust_table', 'wind_speed', row]),
  };
}

const axis = z.array(number()).max(LIMITS.turbines);
const farmSchema = z.object({ layout_x: axis, layout_y: axis, turbine_library_path: z.string().nullish() });
const conditionsSchema = z.object({
  flow_field: z.object({ multidim_conditions: z.record(z.string(), number()).nullish() }).nullish(),
});

/**
 * The farm of a FLORIS input file. A turbine that it only names is looked for in its `turbine_library_path`, or else
 * beside it. FLORIS's own library is not at hand, so the plan must describe those of that.
 */
export async function readFlorisFarm(root: YamlNode, reading: LayoutReading): Promise<Layout> {
  if (reading.keys.where)
    refuse({}, 'CONFLICTING_KEYS', `${reading.file} has no columns`, 'Remove the key where.');
  const farm = root.has('farm') ? await root.child('farm') : root;
  const {
    layout_x: x,
    layout_y: y,
    turbine_library_path: library,
  } = validate(farmSchema, await farm.resolved(1));
  const listed = await farm.child('turbine_type');
  const entries = Array.isArray(listed.data)
    ? listed.steps().map((step) => () => listed.child(step))
    : listed.data
      ? [async () => listed]
      : [];
  if (y.length !== x.length || (entries.length > 1 && entries.length !== x.length))
    refuse(
      farm.at(),
      'BAD_LAYOUT',
      `there are ${x.length} x, ${y.length} y and ${entries.length} turbine types`,
      'Give lists of one length, or one type for all.',
    );
  const near = validate(conditionsSchema, root).flow_field?.multidim_conditions ?? undefined;
  const read = (node: YamlNode) =>
    broughtTurbine(node, 'FLORIS', reading, (one, own) => readFlorisTurbine(one, own, near));

  const kinds: Pick<Site, 'type' | 'turbine'>[] = [];
  const known = new Map<string, (typeof kinds)[number]>();
  for (const entry of entries) {
    const node = await entry();
    const key = JSON.stringify(node.data);
    if (!known.has(key) && typeof node.data === 'string') {
      const file = pathFrom(farm.fileName, join(library ?? '.', `${node.data}.yaml`));
      const turbine = existsSync(file)
        ? await read(await YamlNode.root(file, (await readContent(file)).text))
        : undefined;
      known.set(key, { type: node.data, turbine });
    } else if (!known.has(key)) {
      const turbine = await read(node);
      known.set(key, { type: turbine.name, turbine });
    }
    kinds.push(known.get(key) ?? {});
  }
  for (const key of ['x', 'y']) reading.found(key, `layout_${key}`, 'm');
  if (root.has('farm')) reading.leaveOut('the flow field, and the settings of wakes and solver');
  const sites = x.map((east, i): Site => {
    const { type, turbine } = kinds[kinds.length > 1 ? i : 0] ?? {};
    // A farm of one kind takes the plan's `turbine`, whatever the kind is called.
    const names = known.size > 1 ? { type } : { model: type };
    return {
      id: madeUpId(i, x.length),
      grid: { x: east, y: y[i] },
      ...names,
      turbine,
      at: farm.at(['layout_x', i]),
    };
  });
  const wakeModel = valueAt(root.data, ['wake', 'model_strings', 'velocity_model']);
  return {
    sites: turbinesAmong(sites, reading),
    at: farm.at(),
    wakeModel: typeof wakeModel === 'string' ? wakeModel : undefined,
  };
}
