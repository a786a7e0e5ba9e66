import type { Farm, Period } from '@lull/contracts';
import type { PowerPort } from '@lull/contracts/ports';
import type { WindFarm } from '@lull/wake';
import {
  checkLossesRequest,
  checkPowerRequest,
  checkSensitivitiesRequest,
  checkYieldsRequest,
} from './check-requests';
import { FarmCache } from './farm-cache';
import { PAIR_METHODS } from './pair-methods';

const farms = new FarmCache();

/** Only satisfies the types: a query with no period is refused. */
const NO_PERIOD: Period = { speedsMps: [], directionsDeg: [], weights: [], outages: [], exportLimitsMw: [] };

/** Evaluates wakes on the caller's own thread. */
export const inlinePower: PowerPort = {
  computePower: method(checkPowerRequest, (farm, { conditions }) => ({
    conditions: conditions.map(
      ({ speedMps, directionDeg, turbulenceIntensity = farm.turbulenceIntensity, off }) => ({
        powerKw: farm.powerKw({ speedMps, directionDeg, turbulenceIntensity }, off),
      }),
    ),
  })),

  computeLosses: method(checkLossesRequest, (farm, { queries }) => ({
    results: queries.map(({ period = NO_PERIOD, offSets }) => ({
      losses: farm.losses(
        period,
        offSets.map(({ turbines }) => turbines),
      ),
    })),
  })),

  computeSensitivities: method(checkSensitivitiesRequest, (farm, { queries, pairDetail }) => ({
    results: queries.map(({ period = NO_PERIOD, off, candidates }) =>
      farm.sensitivities(period, off, candidates, PAIR_METHODS.get(pairDetail) ?? 'none'),
    ),
  })),

  computeYields: method(checkYieldsRequest, (farm, { periods }) => ({
    results: periods.map((period) => farm.yields(period)),
  })),
};

function method<Request extends { farm: Farm | undefined }, Response>(
  check: (request: Request, turbineCount: number) => void,
  compute: (farm: WindFarm, request: Request) => Response,
): (request: Request, signal?: AbortSignal) => Promise<Response> {
  return async (request, signal) => {
    signal?.throwIfAborted();
    const farm = farms.get(request.farm);
    check(request, farm.turbineCount);
    return compute(farm, request);
  };
}
