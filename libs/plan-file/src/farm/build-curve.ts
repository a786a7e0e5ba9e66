import type { CurvePoint } from '@lull/contracts';
import { brief, type Findings } from '@lull/foundation';
import { refuse } from '../input/refuse';
import {
  AIR_DENSITY_KG_M3,
  extended,
  joinCurve,
  sampled,
  steppedSpeeds,
  sweptAreaM2,
  tabulated,
  type Profile,
} from './curves';
import { genericThrust, NO_THRUST_CURE } from './generic-thrust';
import type { TurbineData } from './model';

/** A turbine's file, with what the plan adds to it. */
export type SizedTurbine = TurbineData & { rotorDiameterM: number };

/** A turbine's table of power and Ct. `rowAt` is kept where the table's rows are still the file's. */
export function buildCurve(
  turbine: SizedTurbine,
  isGeneric: boolean,
  findings: Findings,
): Pick<TurbineData, 'rowAt'> & { curve: CurvePoint[] } {
  const { power, thrust, rowAt, cutInMps, cutOutMps, airDensityKgM3 = AIR_DENSITY_KG_M3, at } = turbine;
  const note = (phrase: string) => turbine.notes?.includes(phrase) || turbine.notes?.push(phrase);
  if (cutInMps !== undefined && cutOutMps !== undefined && cutInMps >= cutOutMps)
    refuse(
      at,
      'BAD_CURVE',
      `the cut-in, ${cutInMps} m/s, is not below the cut-out, ${cutOutMps} m/s`,
      'Correct one of them.',
    );
  if (Math.abs(airDensityKgM3 - AIR_DENSITY_KG_M3) > 0.01)
    findings.warn(at, `the curve is for air of ${airDensityKgM3} kg/m³, and is used as it is.`);
  if (cutInMps !== undefined) note(`cut-in at ${brief(cutInMps)} m/s`);
  if (cutOutMps !== undefined) note(`cut-out at ${brief(cutOutMps)} m/s`);
  const powersKw = power && kilowatts(turbine, power);
  const ramp = power ? undefined : cubicRise(turbine, findings);
  if (thrust === undefined && !isGeneric)
    refuse(
      at,
      'MISSING_COLUMN',
      'there is no thrust coefficient (ct), which wakes depend on',
      NO_THRUST_CURE,
    );
  const cts = thrust?.values.map((value, row) =>
    thrust.kind === 'kN' && value !== 0
      ? value / windForceKn(turbine, thrust.speedsMps[row] || Infinity)
      : value,
  );

  const speedsMps = power && powersKw && rowAt ? steppedSpeeds(power.speedsMps, powersKw) : undefined;
  if (speedsMps && powersKw && cts && !isGeneric && (cutInMps ?? cutOutMps) === undefined)
    return {
      curve: speedsMps.map((speedMps, row) => ({ speedMps, powerKw: powersKw[row], ct: cts[row] })),
      rowAt,
    };
  if (power && power.speedsMps.length < 2)
    refuse(at, 'BAD_CURVE', 'the curve has fewer than two rows', 'Give at least two.');

  const given =
    power && powersKw
      ? power.kind === 'Cp' && !rowAt
        ? fromCp(turbine, power)
        : tabulated(power.speedsMps, powersKw, power.at)
      : (ramp as Profile);
  const powerKw = upToCutOut(given, turbine);
  if (powerKw !== given)
    note(`power carried on from ${brief(given.speedsMps[given.speedsMps.length - 1])} m/s to the cut-out`);
  if (isGeneric) note('a generic thrust curve');
  const ct =
    thrust && cts && !isGeneric
      ? thrustUpToCutOut(tabulated(speedsMps ?? thrust.speedsMps, cts, thrust.at), powerKw, cutOutMps)
      : genericThrust(powerKw);
  return { curve: joinCurve(powerKw, ct, turbine) };
}

/** The wind's dynamic pressure over the rotor. */
const windForceKn = (
  { rotorDiameterM, airDensityKgM3 = AIR_DENSITY_KG_M3 }: SizedTurbine,
  speedMps: number,
): number => (0.5 * airDensityKgM3 * sweptAreaM2(rotorDiameterM) * speedMps ** 2) / 1000;

function kwAtCp(turbine: SizedTurbine, speedMps: number, cp: number): number {
  const {
    rotorDiameterM,
    airDensityKgM3 = AIR_DENSITY_KG_M3,
    generatorEfficiency = 1,
    ratedPowerKw = Infinity,
  } = turbine;
  const factor = 0.5 * airDensityKgM3 * sweptAreaM2(rotorDiameterM) * generatorEfficiency;
  return Math.min((factor * speedMps ** 3 * cp) / 1000, ratedPowerKw);
}

type Power = NonNullable<TurbineData['power']>;

function kilowatts(turbine: SizedTurbine, { kind, speedsMps, values, at }: Power): readonly number[] {
  if (kind === 'kW') return values;
  if (kind === 'Cp') {
    const peak = Math.max(...values);
    if (peak > 2)
      refuse(
        at,
        'POWER_UNIT',
        `Cp reaches ${peak}`,
        'Give the power coefficient as a fraction, such as 0.45.',
      );
    return values.map((cp, row) => kwAtCp(turbine, speedsMps[row], cp));
  }
  const { ratedPowerKw } = turbine;
  if (ratedPowerKw === undefined)
    refuse(
      at,
      'POWER_UNIT',
      'power is given as a share of the rated power',
      "Set the turbine's ratedPowerKw.",
    );
  return values.map((share) => share * ratedPowerKw);
}

/** Cp is linear between its rows. Above rated speed that would bulge, so power never passes both rows' own. */
function fromCp(turbine: SizedTurbine, power: Power): Profile {
  const cp = tabulated(power.speedsMps, power.values, power.at);
  const kwAt = (speedMps: number) => kwAtCp(turbine, speedMps, cp.at(speedMps));
  return sampled(cp.speedsMps, (speedMps) => {
    const above = cp.speedsMps.findIndex((speed) => speed >= speedMps);
    return Math.min(
      kwAt(speedMps),
      Math.max(kwAt(cp.speedsMps[above]), kwAt(cp.speedsMps[Math.max(0, above - 1)])),
    );
  });
}

function cubicRise(
  { ratedPowerKw, cutInMps, ratedMps, cutOutMps, at }: SizedTurbine,
  findings: Findings,
): Profile {
  if (
    !ratedPowerKw ||
    !ratedMps ||
    cutInMps === undefined ||
    !cutOutMps ||
    cutInMps >= ratedMps ||
    ratedMps > cutOutMps
  ) {
    const cure =
      ratedPowerKw && ratedMps && (cutInMps === undefined || !cutOutMps)
        ? "Give a power curve, or set the turbine's cutInMps and cutOutMps to have one estimated."
        : 'Give a curve of power or Cp, or else the rated power with the cut-in, rated and cut-out speeds in rising order.';
    return refuse(at, 'BAD_CURVE', "the turbine's power is not fully given", cure);
  }
  findings.warn(
    at,
    'there is no power curve, so power is taken to rise as a cube from cut-in to rated speed.',
  );
  const ramp = sampled(
    [cutInMps, ratedMps],
    (speed) => ratedPowerKw * ((speed - cutInMps) / (ratedMps - cutInMps)) ** 3,
  );
  return extended(ramp, [cutOutMps], () => ratedPowerKw);
}

/** A table that ends early runs on to a stated cut-out, by way of a stated rating that it has not reached. */
function upToCutOut(powerKw: Profile, { cutOutMps, ratedMps = 0, ratedPowerKw = 0 }: SizedTurbine): Profile {
  if (cutOutMps === undefined) return powerKw;
  return extended(powerKw, [Math.min(ratedMps, cutOutMps), cutOutMps], (speedMps, last) => {
    if (ratedMps <= last.speedMps || ratedPowerKw <= last.value) return last.value;
    return (
      last.value +
      (ratedPowerKw - last.value) * Math.min(1, (speedMps - last.speedMps) / (ratedMps - last.speedMps))
    );
  });
}

/** At constant power, Ct falls about as the cube of the speed. */
function thrustUpToCutOut(ct: Profile, powerKw: Profile, cutOutMps = 0): Profile {
  const corners = [
    ...Array.from({ length: 80 }, (_, i) => i / 2).filter((speed) => speed < cutOutMps),
    cutOutMps,
  ];
  return extended(
    ct,
    corners.filter((speed) => powerKw.at(speed) > 0),
    (speedMps, last) => last.value * (last.speedMps / speedMps) ** 3,
  );
}
