import type { Farm } from '@lull/contracts';
import { checkLimit, LIMITS, plural, type Findings, type Place } from '@lull/foundation';
import { pathFrom } from '../input/files';
import { refuse } from '../input/refuse';
import type { PlanFile } from '../input/validate';
import { DEFAULT_WAKE, type FarmKeys, type Position } from '../schema/farm';
import type { Geography } from './geography';
import { layOut, type Plane } from './lay-out';
import { readLayoutFile } from './layout-formats';
import type { Layout, Site } from './model';
import { turbinesAmong } from './non-turbines';
import { checkIds, warnOfOverlap } from './plausibility';
import { Reading, type LayoutReading } from './reading';
import { readPlannedTypes, TypeTable } from './turbine-types';

export interface ReadFarm {
  farm: Farm;
  /** For a layout in degrees, or on a known grid. */
  geography?: Geography;
  /** Where fields such as `farm.turbines[3]` were written. */
  places: Map<string, () => Place>;
  /** Warnings where the plan's figures replace other ones in a turbine's file. */
  doubts: string[];
}

/** The plan's `farm`, with its files read in. If it cannot be made, `findings` says why; its ids may still be known. */
export async function readFarm(
  written: FarmKeys | string,
  plan: PlanFile,
  findings: Findings,
): Promise<{ read?: ReadFarm; ids?: string[] }> {
  const keys = typeof written === 'string' ? { layout: written } : written;
  const layoutAt = plan.at(typeof written === 'string' ? ['farm'] : ['farm', 'layout']);
  const { layout, reading } =
    (await findings.attempt(() => readLayout(keys, plan, findings), layoutAt)) ?? {};
  const plane = layout && reading && (await findings.attempt(() => planeOf(layout, reading), layoutAt));
  const planned = await readPlannedTypes(keys, plan, findings);
  const ids = plane && layout?.sites.map(({ id }) => id);
  if (!layout || !planned) return { ids };

  const table = new TypeTable(planned, layout, plan, findings);
  const typeIndices = await findings.attempt(() => layout.sites.map((site) => table.indexOf(site)));
  if (!plane || !typeIndices) return { ids };

  const turbines = layout.sites.map(({ id }, i) => ({ id, ...plane.points[i], typeIndex: typeIndices[i] }));
  warnOfOverlap(layout.sites, turbines, table.types, findings);
  table.compare(typeIndices);
  const { wake = DEFAULT_WAKE, turbulenceIntensity } = keys;
  if (layout.wakeModel && keys.wake === undefined && layout.wakeModel.toLowerCase() !== wake.model)
    reading?.warn(
      `the file's wake model, ${layout.wakeModel}, is not read, and ${wake.model} is used. Choose with farm.wake.`,
    );
  const places = new Map([...table.places, ['farm.turbines', () => layout.at]]);
  layout.sites.forEach((site, i) => places.set(`farm.turbines[${i}]`, () => site.at));
  const farm = { turbines, types: table.types, wake, turbulenceIntensity };
  return { read: { farm, geography: plane.geography, places, doubts: table.doubts.warnings }, ids };
}

/** The layout's sites, and the reading that goes on to lay them out. */
async function readLayout(
  { layout: written, turbineTypes = {} }: FarmKeys,
  plan: PlanFile,
  findings: Findings,
) {
  const typeNames = Object.keys(turbineTypes);
  if (!Array.isArray(written)) {
    const { file, ...keys } = typeof written === 'string' ? { file: written } : written;
    const reading = new Reading(pathFrom(plan.file, file), 'layout', { ...keys, typeNames }, findings);
    return { layout: await readLayoutFile(reading), reading };
  }
  const reading = new Reading(plan.file, 'layout', { typeNames }, findings);
  const sites = written.map(({ id, type, hubHeightM, ...position }, index) => {
    const at = plan.at(['farm', 'layout', index]);
    return { id, type, hubHeightM, ...positionOf(position, at), at };
  });
  const odd = sites.find(({ grid }) => !grid !== !sites[0].grid);
  if (odd)
    refuse(odd.at, 'MIXED_UNITS', 'the layout mixes metres and degrees', 'Use one of them throughout.');
  const layout: Layout = {
    sites: turbinesAmong(sites, reading, 'give it type: turbine'),
    at: plan.at(['farm', 'layout']),
  };
  return { layout, reading };
}

/** The one pair of coordinates that a position gives. */
export function positionOf(
  { x, y, latitude, longitude }: Position,
  at: Place,
): Pick<Site, 'grid' | 'location'> {
  if (x !== undefined && y !== undefined && (latitude ?? longitude) === undefined) return { grid: { x, y } };
  if (latitude !== undefined && longitude !== undefined && (x ?? y) === undefined)
    return { location: { latitudeDeg: latitude, longitudeDeg: longitude } };
  return refuse(
    at,
    'BAD_POSITION',
    'this is not one whole position',
    'Give x and y, or latitude and longitude.',
  );
}

function planeOf(layout: Layout, reading: LayoutReading): Promise<Plane> {
  const { sites, at } = layout;
  if (sites.length === 0) refuse(at, 'NO_TURBINES', 'the layout has no turbines', 'List at least one.');
  checkLimit(sites.length, LIMITS.turbines, 'turbines', { ...at, cure: 'Plan the farm in parts.' });
  checkIds(sites);
  reading.note(plural(sites.length, 'turbine'));
  return layOut(layout, reading);
}
