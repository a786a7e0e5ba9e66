import type { Random } from '@lull/foundation';
import type { Erring, Parts } from './error-model';

export type PathName = Erring | 'windDirectionDeg';

/**
 * What each of two smoothings in a row keeps from hour to hour. After 6 hours the floor's correlation is 0.2 for wind
 * and 0.5 for waves, as at buoy E05. Drift is a weather system misplaced, and lasts about a day.
 */
const MEMORY: Parts<Record<PathName, number>> = {
  floor: { hubWindSpeedMps: 0.6, waveHeightM: 0.755, airTemperatureC: 0.755, windDirectionDeg: 0.6 },
  drift: { hubWindSpeedMps: 0.85, waveHeightM: 0.88, airTemperatureC: 0.88, windDirectionDeg: 0.85 },
};

/** The correlation of the shocks behind the errors in wind and in waves. */
const WAVES_FOLLOW_WIND = 0.5;

/** After this many hours a path has forgotten how it began. */
const WARM_UP_HOURS = 96;

/** One part of the error of each quantity, hour by hour, with a variance of 1. A path's end leads on to its start. */
export function drawPaths(
  part: keyof Parts<unknown>,
  hourCount: number,
  random: Random,
): Record<PathName, Float64Array> {
  const shocks = (): Float64Array => new Float64Array(hourCount).map(() => random.normal());
  const wind = shocks();
  const ownShare = Math.sqrt(1 - WAVES_FOLLOW_WIND * WAVES_FOLLOW_WIND);
  const waves = shocks().map((own, hour) => ownShare * own + WAVES_FOLLOW_WIND * wind[hour]);
  const memory = MEMORY[part];
  return {
    hubWindSpeedMps: smoothed(wind, memory.hubWindSpeedMps),
    waveHeightM: smoothed(waves, memory.waveHeightM),
    airTemperatureC: smoothed(shocks(), memory.airTemperatureC),
    windDirectionDeg: smoothed(shocks(), memory.windDirectionDeg),
  };
}

/** The variance of an error's mean over some hours, given the sizes of its parts. */
export const varianceOver = (name: PathName, { floor, drift }: Parts<number>, hourCount: number): number =>
  floor ** 2 * varianceOfMean('floor', name, hourCount) +
  drift ** 2 * varianceOfMean('drift', name, hourCount);

function varianceOfMean(part: keyof Parts<unknown>, name: PathName, hourCount: number): number {
  const memory = MEMORY[part][name];
  const slope = (1 - memory * memory) / (1 + memory * memory);
  let total = hourCount;
  for (let lag = 1, kept = memory; lag < hourCount; lag++, kept *= memory)
    total += 2 * (hourCount - lag) * kept * (1 + slope * lag);
  return total / (hourCount * hourCount);
}

function smoothed(shocks: Float64Array, memory: number): Float64Array {
  const { length } = shocks;
  const path = new Float64Array(length);
  const fading = 1 - memory * memory;
  const scale = Math.sqrt((fading * fading * fading) / (2 - fading));
  let [once, twice] = [0, 0];
  for (let step = 0; step < WARM_UP_HOURS + length; step++) {
    once = memory * once + shocks[step % length];
    twice = memory * twice + once;
    path[step % length] = scale * twice;
  }
  return path;
}
