import { rising, type Profile } from './curves';

export const NO_THRUST_CURE = "Add it, or set the turbine's thrust: generic to have it estimated.";

/** Where a modern rotor is at its most efficient. */
const DESIGN_CT = 0.8;

const inductionOf = (ct: number) => (1 - Math.sqrt(1 - ct)) / 2;
const idealCp = (ct: number) => ct * (1 - inductionOf(ct));

/**
 * A thrust curve that suits a power curve. Up to the speed of best efficiency Ct is 0.8. Beyond it, Ct is that of an
 * actuator disc (Cp = 4a(1 − a)², Ct = 4a(1 − a)) whose efficiency has fallen by the same share.
 */
export function genericThrust(powerKw: Profile): Profile {
  const given = powerKw.speedsMps;
  const peakKw = Math.max(...given.map((speed) => powerKw.at(speed)));
  const efficiency = (speedMps: number) => powerKw.at(speedMps) / speedMps ** 3;
  // The first rows of a measured curve are mostly noise.
  const [bestMps = Infinity] = given
    .filter((speed) => speed > 0 && powerKw.at(speed) >= 0.1 * peakKw)
    .sort((a, b) => efficiency(b) - efficiency(a));
  const [fromMps, toMps] = [given[0], given[given.length - 1]];
  const steps = Array.from({ length: 80 }, (_, i) => i / 2).filter(
    (speed) => speed > bestMps && speed < toMps,
  );
  const runs = (speedMps: number) => speedMps >= fromMps && speedMps <= toMps && powerKw.at(speedMps) > 0;
  // The row from which power sets out is the cut-in.
  const cutInMps = given[given.findIndex(runs) - 1];
  return {
    speedsMps: rising([...given, ...steps]),
    at(speedMps) {
      if (!runs(speedMps))
        return speedMps === cutInMps && cutInMps >= 2 && powerKw.at(cutInMps + 1e-3) < 0.001 * peakKw
          ? DESIGN_CT
          : 0;
      if (speedMps <= bestMps) return DESIGN_CT;
      const cp = idealCp(DESIGN_CT) * Math.min(1, efficiency(speedMps) / efficiency(bestMps));
      let ct = cp;
      for (let round = 0; round < 60; round++) ct = cp / (1 - inductionOf(ct));
      return ct;
    },
  };
}
