import { LIMITS, listSome, plural } from '@lull/foundation';
import { conversion } from '@lull/tables';
import * as z from 'zod';
import { refuse } from '../input/refuse';
import { nameMatcher } from '../input/names';
import { validate } from '../input/validate';
import { isContainer, valueAt } from '../input/yaml-file';
import { name, number } from '../schema/values';
import { broughtTurbine } from './brought-turbine';
import { madeUpId, type Layout, type Site, type TurbineData } from './model';
import { turbinesAmong } from './non-turbines';
import type { LayoutReading } from './reading';
import { chosen } from './rows';
import type { YamlNode } from './yaml-node';
import { readWindIoTurbine } from './windio-turbine';

const axis = z.array(number()).max(LIMITS.turbines);

const layoutSchema = z.object({
  coordinates: z.object({
    x: axis,
    y: axis,
    z: z.unknown().optional(),
    crs: z.unknown().optional(),
    units: z.string().nullish(),
  }),
  crs: z.unknown().optional(),
  turbine_identifiers: z.array(name).optional(),
  turbine_types: z.array(name).optional(),
});

interface Farm {
  name: string;
  node: YamlNode;
}

/** A windIO wind farm, or those of a list or a system file, with their turbines. */
export async function readWindIoFarm(root: YamlNode, reading: LayoutReading): Promise<Layout> {
  const farms = await farmsOf(root.has('wind_farm') ? await root.child('wind_farm') : root, reading);
  const layouts = [];
  for (const farm of farms) layouts.push(await sitesOf(farm.node, reading));
  const all = layouts.flatMap(({ sites }, i) => sites.map((site) => ({ ...site, farm: farms[i].name })));
  const given = all.flatMap(({ id }) => id || []);
  const clash = farms.length > 1 && new Set(given).size < given.length;
  if (clash) reading.warn("the farms share ids, so each id starts with its farm's name.");
  const sites = all.map(({ id, farm, ...site }, i) => ({
    ...site,
    id: id ? (clash ? `${farm} ${id}` : id) : madeUpId(i, all.length),
  }));
  const wakeModel = valueAt(root.data, ['attributes', 'analysis', 'wind_deficit_model', 'name']);
  if (root.has('wind_farm')) reading.leaveOut('the site, its wind and the settings for analysis');
  return {
    sites: turbinesAmong(sites, reading),
    at: layouts[0].at,
    wakeModel: typeof wakeModel === 'string' ? wakeModel : undefined,
  };
}

/** Farms in one list share a site, and so each other's wakes. */
async function farmsOf(node: YamlNode, reading: LayoutReading): Promise<Farm[]> {
  const nodes = [];
  for (const step of Array.isArray(node.data) ? node.steps() : []) nodes.push(await node.child(step));
  const all = (nodes.length > 0 ? nodes : [node]).map((farm, i) => ({
    name: String(valueAt(farm.data, ['name']) ?? i + 1),
    node: farm,
  }));
  const { name: wanted, ...others } = reading.keys.where ?? {};
  if (Object.keys(others).length > 0)
    refuse(
      {},
      'MISSING_COLUMN',
      'in a windIO file, where can only choose a farm by its name',
      `Write where: { name: ${all[0].name} }.`,
    );
  const farms = wanted === undefined ? all : chosen(all, (farm) => farm.name, wanted, node.at());
  reading.leaveOut(
    'the farms',
    all.filter((farm) => !farms.includes(farm)).map((farm) => farm.name),
  );
  if (farms.length > 1 && wanted === undefined)
    reading.warn(
      `${farms.length} farms are read as one: ${listSome(
        farms.map((farm) => farm.name),
        4,
      )}. Choose with the layout's where: { name: … }.`,
    );
  return farms;
}

/** An id is empty where the file has none. */
async function sitesOf(farm: YamlNode, reading: LayoutReading): Promise<Layout> {
  const source = await (await firstLayout(await farm.child('layouts'), reading)).resolved(2);
  const {
    coordinates,
    crs,
    turbine_identifiers: ids,
    turbine_types: typeNames,
  } = validate(layoutSchema, source);
  const { x, y, z: heights, units } = coordinates;
  for (const [key, list] of Object.entries({ y, turbine_identifiers: ids, turbine_types: typeNames })) {
    if (list === undefined || list.length === x.length) continue;
    refuse(
      source.at([]),
      'BAD_LAYOUT',
      `x has ${x.length} entries, but ${key} has ${list.length}`,
      'Give lists of one length.',
    );
  }
  if (Array.isArray(heights) && new Set(heights.map(Number)).size > 1)
    reading.warn(
      'the heights z differ, and are not used: all towers are taken to stand at one level.',
      source.at(['coordinates', 'z']),
    );
  const inDegrees = /^deg/i.test(units ?? '');
  const toMetres = conversion(
    'length',
    inDegrees ? undefined : (units ?? undefined),
    source.at(['coordinates', 'units']),
  );
  const system =
    systemText(coordinates.crs ?? crs ?? valueAt(farm.data, ['crs'])) ??
    (inDegrees ? 'EPSG:4326' : undefined);
  if (ids) reading.found('id', 'turbine_identifiers');
  for (const key of ['x', 'y']) reading.found(key, `coordinates.${key}`, units ?? undefined, 'm');
  const turbineOf = await turbineTypes(farm, reading);
  // A list that gives every turbine one type, which nothing describes, says no more than no list.
  const isRemark =
    new Set(typeNames).size === 1 && !farm.has('turbine_types') && reading.keys.typeNames.length === 0;
  const typeOf = (i: number) => (isRemark ? undefined : typeNames?.[i]);
  const sites = x.map((east, i): Site => ({
    id: ids?.[i] ?? '',
    grid: { x: toMetres(east), y: toMetres(y[i]), system, inMetres: Boolean(units) && !inDegrees },
    type: typeOf(i),
    turbine: turbineOf(typeOf(i)),
    at: source.at(['coordinates', 'x', i]),
  }));
  return { sites, at: source.at([]) };
}

/** Older files give the system as keys, such as `{ proj: utm, zone: 32 }` or `{ epsg: 25832 }`. */
function systemText(crs: unknown): string | undefined {
  if (!isContainer(crs)) return typeof crs === 'string' ? crs : undefined;
  return 'proj' in crs
    ? Object.entries(crs)
        .map(([key, value]) => `+${key}=${String(value)}`)
        .join(' ')
    : JSON.stringify(crs);
}

/** Versions of windIO give one layout, a list of them, or a map. */
async function firstLayout(layouts: YamlNode, reading: LayoutReading): Promise<YamlNode> {
  const steps = layouts.steps();
  if (steps.length === 0 || layouts.has('coordinates')) return layouts;
  const layout = await layouts.child(layouts.has('initial_layout') ? 'initial_layout' : steps[0]);
  if (steps.length > 1) {
    reading.warn(`of the ${steps.length} layouts, the one here is used.`, layout.at());
    reading.leaveOut(plural(steps.length - 1, 'other layout'));
  }
  return layout;
}

async function turbineTypes(farm: YamlNode, reading: LayoutReading) {
  const read = async (node: Promise<YamlNode>) =>
    broughtTurbine(await node, 'windIO', reading, readWindIoTurbine);
  const types = new Map<string, TurbineData>();
  const named = await farm.child('turbine_types');
  for (const step of named.steps()) types.set(String(step), await read(named.child(step)));
  const key = ['turbines', 'turbine'].find((one) => farm.has(one));
  const usual =
    key === undefined ? (types.size === 1 ? [...types.values()][0] : undefined) : await read(farm.child(key));
  const match = nameMatcher([...types.keys()]);
  return (type: string | undefined): TurbineData | undefined =>
    type === undefined ? usual : types.get(match(type));
}
