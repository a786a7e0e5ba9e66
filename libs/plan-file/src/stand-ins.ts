import { Farm, Price } from '@lull/contracts';
import { LIMITS } from '@lull/foundation';
import { DEFAULT_WAKE } from './schema/farm';
import type { PlanKeys } from './schema/plan';

// Sound parts that take the place of unreadable ones, so that the rest of a plan can still be checked.

export const STAND_IN_PRICE = Price.create({ perMwh: 0 });

const TYPE = {
  curve: [0, 1].map((speedMps) => ({ speedMps, powerKw: 0, ct: 0 })),
  rotorDiameterM: 100,
  hubHeightM: 100,
};

/** A farm with the plan's wake settings. Without the layout's ids, it has every turbine that the plan names. */
export function standInFarm(keys: Partial<PlanKeys>, ids = namedIds(keys)): Farm {
  const { wake = DEFAULT_WAKE, turbulenceIntensity } = typeof keys.farm === 'object' ? keys.farm : {};
  const turbines = ids.map((id, index) => ({ id, xM: 1000 * index }));
  return Farm.fromPartial({ turbines, types: [TYPE], wake, turbulenceIntensity });
}

/** With one more, for a campaign of all turbines. */
function namedIds({
  campaigns = [],
  outages = [],
  pinned = [],
  progress = [],
  closures = [],
}: Partial<PlanKeys>): string[] {
  const ids = [
    ...campaigns.flatMap(({ turbines, overrides = {}, stops = [] }) => [
      ...stops,
      ...Object.values(overrides).flatMap((job) => job.stops ?? []),
      ...(Array.isArray(turbines) ? turbines : []),
      ...Object.keys(overrides).filter(Boolean),
    ]),
    ...[closures].flat().flatMap((closure) => ('turbines' in closure && closure.turbines) || []),
    ...[...outages, ...pinned, ...progress].map(({ turbine }) => turbine),
  ];
  return [...new Set([...ids, 'any other'])].slice(0, LIMITS.turbines);
}
