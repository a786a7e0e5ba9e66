import type { Plan, WeatherHour } from '@lull/contracts';
import { listLimits, type Limits } from '@lull/scheduling';
import { windChillC } from '@lull/weather';
import { writtenSpecsOf } from './job-specs';

type Hours = (WeatherHour | undefined)[];

/**
 * Where readings for one time differ, the hours hold the worse of them in place of their mean, if the plan limits the
 * quantity. Only wind speed and air temperature need it: the others are pooled to their worst already.
 */
export function withWorseReadings(hours: Hours, plan: Plan): Hours {
  if (!hours.some((hour) => hour?.lowest)) return hours;
  const limits = tightestLimits(plan);
  const isWindCapped = [limits.windSpeedMps?.max, limits.hubWindSpeedMps?.max, limits.windChillC?.min].some(
    (it) => it !== undefined,
  );
  const needsWind = (limits.windSpeedMps ?? limits.hubWindSpeedMps) !== undefined;
  return hours.map((hour) => {
    if (hour?.lowest === undefined) return hour;
    const windSpeedMps =
      (isWindCapped ? hour.highest : needsWind ? hour.lowest : hour)?.windSpeedMps ?? hour.windSpeedMps;
    return { ...hour, windSpeedMps, airTemperatureC: worseTemperatureC(hour, windSpeedMps, limits) };
  });
}

/** The one that comes nearer to a limit. If one is too cold and the other too hot, neither stands for both. */
function worseTemperatureC(
  hour: WeatherHour,
  windMps = 0,
  { airTemperatureC: air, windChillC: chill }: Limits,
): number | undefined {
  const [lowestC, highestC] = [hour.lowest?.airTemperatureC, hour.highest?.airTemperatureC];
  if (lowestC === undefined || highestC === undefined || (air ?? chill) === undefined)
    return hour.airTemperatureC;
  const roomBelowC = Math.min(
    lowestC - (air?.min ?? -Infinity),
    windChillC(lowestC, windMps) - (chill?.min ?? -Infinity),
  );
  const roomAboveC = Math.min(
    (air?.max ?? Infinity) - highestC,
    (chill?.max ?? Infinity) - windChillC(highestC, windMps),
  );
  if (roomBelowC < 0 && roomAboveC < 0) return undefined;
  return roomBelowC <= roomAboveC ? lowestC : highestC;
}

/** For each quantity, the narrowest bounds that the plan, a job or a vessel sets. */
export function tightestLimits(plan: Plan): Limits {
  const sets = new Set([plan, ...writtenSpecsOf(plan), ...plan.vessels].map(({ limits }) => limits));
  const all = listLimits(...[...sets].flatMap((it) => it ?? []));
  return Object.fromEntries(all.map(({ quantity, ...bounds }) => [quantity, bounds]));
}
