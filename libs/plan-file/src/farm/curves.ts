import type { CurvePoint } from '@lull/contracts';
import type { Place } from '@lull/foundation';
import { refuse } from '../input/refuse';
import type { Ratings } from './model';

/** Standard air at sea level. */
export const AIR_DENSITY_KG_M3 = 1.225;

/** A curve is linear between its rows, so a jump takes two rows this far apart. */
export const STEP_MPS = 1e-6;

export const sweptAreaM2 = (rotorDiameterM: number): number => (Math.PI * rotorDiameterM ** 2) / 4;

/** A quantity against wind speed. It may bend at `speedsMps`, and jump at the first and the last of them. */
export interface Profile {
  speedsMps: readonly number[];
  at(speedMps: number): number;
}

/** Tables write a cut-in or a cut-out as two rows of one speed. This moves the one with the zero just outside. */
export function steppedSpeeds(speedsMps: readonly number[], values: readonly number[]): number[] {
  const jumpsTo = (row: number, other: number) =>
    values[row] === 0 && values[other] > 0 && speedsMps[row] === speedsMps[other];
  return speedsMps.map((speed, row) =>
    jumpsTo(row, row + 1) ? speed - STEP_MPS : jumpsTo(row, row - 1) ? speed + STEP_MPS : speed,
  );
}

/** Linear between the given values, and zero outside. */
export function tabulated(givenMps: readonly number[], values: readonly number[], at: Place): Profile {
  const speedsMps = steppedSpeeds(givenMps, values);
  if (values.length !== speedsMps.length)
    refuse(
      at,
      'BAD_CURVE',
      `there are ${values.length} values for ${speedsMps.length} speeds`,
      'Give one for each speed.',
    );
  const fall = speedsMps.findIndex((speed, i) => i > 0 && speed <= speedsMps[i - 1]);
  if (fall >= 0)
    refuse(
      at,
      'BAD_CURVE',
      `${speedsMps[fall]} m/s comes after ${speedsMps[fall - 1]} m/s`,
      'List the speeds in rising order.',
    );
  return {
    speedsMps,
    at(speedMps) {
      const above = speedsMps.findIndex((speed) => speed >= speedMps);
      if (speedsMps[above] === speedMps) return values[above];
      if (above <= 0) return 0;
      const share = (speedMps - speedsMps[above - 1]) / (speedsMps[above] - speedsMps[above - 1]);
      return values[above - 1] + share * (values[above] - values[above - 1]);
    },
  };
}

/** A smooth function between two speeds, in steps fine enough to be linear; zero outside. */
export function sampled(cornersMps: readonly number[], valueAt: (speedMps: number) => number): Profile {
  const [from, to] = [Math.min(...cornersMps), Math.max(...cornersMps)];
  const steps = Array.from({ length: 1000 }, (_, i) => i / 20).filter((speed) => speed > from && speed < to);
  return {
    speedsMps: rising([...cornersMps, ...steps]),
    at: (speedMps) => (speedMps < from || speedMps > to ? 0 : valueAt(speedMps)),
  };
}

/** A profile that runs on from its last value up to a speed, by `valueAt`. One that has fallen to zero stays there. */
export function extended(
  profile: Profile,
  cornersMps: readonly number[],
  valueAt: (speedMps: number, last: { speedMps: number; value: number }) => number,
): Profile {
  const speedMps = profile.speedsMps[profile.speedsMps.length - 1];
  const last = { speedMps, value: profile.at(speedMps) };
  const further = rising(cornersMps.filter((speed) => speed > speedMps));
  if (further.length === 0 || last.value <= 0) return profile;
  return {
    speedsMps: [...profile.speedsMps, ...further],
    at: (speed) =>
      speed <= speedMps || speed > further[further.length - 1] ? profile.at(speed) : valueAt(speed, last),
  };
}

/** One table from power and thrust that are given at different speeds. */
export function joinCurve(powerKw: Profile, ct: Profile, operation: Ratings): CurvePoint[] {
  const given = rising([...powerKw.speedsMps, ...ct.speedsMps]);
  const { cutInMps = given[0], cutOutMps = given[given.length - 1], standingCt = 0 } = operation;
  const runs = (speedMps: number) => speedMps >= cutInMps && speedMps <= cutOutMps;
  const jumps = [powerKw, ct].flatMap(({ speedsMps }) => [
    speedsMps[0] - STEP_MPS,
    speedsMps[speedsMps.length - 1] + STEP_MPS,
  ]);
  const standing = standingCt > 0 ? [0, cutInMps - STEP_MPS, cutOutMps + STEP_MPS, 100] : [];
  return rising([...[...given, ...jumps, cutInMps, cutOutMps].filter(runs), ...standing])
    .filter((speedMps) => speedMps >= 0)
    .map((speedMps) =>
      runs(speedMps)
        ? { speedMps, powerKw: powerKw.at(speedMps), ct: ct.at(speedMps) }
        : { speedMps, powerKw: 0, ct: standingCt },
    );
}

export const rising = (speedsMps: number[]): number[] => [...new Set(speedsMps)].sort((a, b) => a - b);
