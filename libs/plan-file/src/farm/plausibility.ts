import { SAME_SPOT_M, type Findings, type Problem } from '@lull/foundation';
import type { Turbine, TurbineType } from '@lull/contracts';
import { refuse, refuseAll } from '../input/refuse';
import type { Layout, Site } from './model';
import { couldBeDegrees } from './systems';

/** No two towers could stand this close; a whole farm that does is in another unit. */
const TOWER_WIDTH_M = 5;
const SPARSE_M = 20_000;
const STRAY_M = 100_000;

/** Refuses ids that are given twice. */
export function checkIds(sites: Site[]): void {
  const firsts = new Map<string, Site>();
  const problems: Problem[] = [];
  for (const site of sites) {
    const first = firsts.get(site.id);
    if (first === undefined) firsts.set(site.id, site);
    else {
      const problem = `the id "${site.id}" is given twice, first on line ${first.at.line}`;
      problems.push({
        reason: 'DUPLICATE_ID',
        ...site.at,
        problem,
        cure: 'Give each turbine an id of its own.',
      });
    }
  }
  refuseAll(problems);
}

/** Each turbine's nearest neighbour. */
function neighbours(turbines: Pick<Turbine, 'xM' | 'yM'>[]): { other: number; distanceM: number }[] {
  return turbines.map(({ xM, yM }, index) => {
    let [other, leastM2] = [index, Infinity];
    turbines.forEach((turbine, i) => {
      const squareM2 = (turbine.xM - xM) ** 2 + (turbine.yM - yM) ** 2;
      if (i !== index && squareM2 < leastM2) [other, leastM2] = [i, squareM2];
    });
    return { other, distanceM: Math.sqrt(leastM2) };
  });
}

/** Refuses degrees or kilometres read as metres, and two turbines on one spot. */
export function checkSpacing(
  layout: Layout,
  points: Pick<Turbine, 'xM' | 'yM'>[],
  isAsWritten: boolean,
  findings: Findings,
): void {
  const { sites } = layout;
  if (sites.length < 2) return;
  const nearest = neighbours(points);
  const widestM = Math.max(...nearest.map(({ distanceM }) => distanceM));
  if (sites.length > 2 && points.every(({ xM, yM }) => xM === points[0].xM && yM === points[0].yM))
    refuse(
      layout.at,
      'SAME_POSITION',
      `all ${sites.length} turbines stand on the same spot`,
      'Fill in their positions: wakes depend on them.',
    );
  if (isAsWritten && widestM > 0 && widestM < TOWER_WIDTH_M) {
    const isSmall = points.every(({ xM, yM }) => couldBeDegrees({ x: xM, y: yM }));
    const problem = `every turbine is within ${widestM.toPrecision(2)} m of another, so x and y look like ${isSmall ? 'degrees or ' : ''}kilometres`;
    refuse(
      layout.at,
      'NOT_METRES',
      problem,
      "Give x and y in metres, state their unit, or for degrees set the layout's crs to EPSG:4326.",
    );
  }
  refuseAll(
    nearest.flatMap(({ other, distanceM }, index) => {
      if (distanceM >= SAME_SPOT_M || other > index) return [];
      const problem = `${sites[index].id} stands on the same spot as ${sites[other].id}`;
      return [
        { reason: 'SAME_POSITION', ...sites[index].at, problem, cure: 'Correct its position, or remove it.' },
      ];
    }),
  );
  const stray = nearest.findIndex(({ distanceM }) => distanceM > STRAY_M);
  if (stray >= 0)
    findings.warn(
      sites[stray].at,
      `${sites[stray].id} is over 100 km from any other turbine. Check its position.`,
    );
  else if (nearest.every(({ distanceM }) => distanceM > SPARSE_M))
    findings.warn(layout.at, 'no turbine is within 20 km of another. Check the unit of the positions.');
}

/** Warns of rotors that could touch. Wake studies use such farms, so they are not refused. */
export function warnOfOverlap(
  sites: Site[],
  turbines: Turbine[],
  types: TurbineType[],
  findings: Findings,
): void {
  const radiusM = (index: number) => types[turbines[index].typeIndex].rotorDiameterM / 2;
  const nearest = neighbours(turbines);
  const index = nearest.findIndex(
    ({ other, distanceM }, i) => distanceM < 0.99 * (radiusM(i) + radiusM(other)),
  );
  if (index < 0) return;
  const { other, distanceM } = nearest[index];
  const pair = `${sites[index].id} and ${sites[other].id}`;
  findings.warn(
    sites[index].at,
    `${pair} are ${Math.round(distanceM)} m apart, so their rotors could touch.`,
  );
}
