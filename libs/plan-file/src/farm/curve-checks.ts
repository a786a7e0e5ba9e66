import type { CurvePoint, TurbineType } from '@lull/contracts';
import { brief, type Findings } from '@lull/foundation';
import { refuse } from '../input/refuse';
import { AIR_DENSITY_KG_M3, STEP_MPS, sweptAreaM2 } from './curves';
import type { TurbineData } from './model';

/** Betz's limit, and some room for rounding and dense air. */
const MAX_CP = 0.62;
/** Few turbines cut out below the first speed, and none of a farm's below the second. */
const USUAL_CUT_OUT_MPS = 20;
const LOWEST_CUT_OUT_MPS = 15;
const HIGHEST_RATED_MPS = 26;

/** Refuses a curve that is in a wrong unit, and warns of one that no turbine could have. */
export function checkCurve(
  { curve, rotorDiameterM }: TurbineType,
  data: TurbineData,
  findings: Findings,
): void {
  const peakKw = Math.max(0, ...curve.map((point) => point.powerKw));
  checkThousands(curve, peakKw, data);
  const isUsual = checkUnits(curve, peakKw, rotorDiameterM, data, findings);
  const inOrder = curve.every((point, row) => row === 0 || point.speedMps > curve[row - 1].speedMps);
  if (peakKw === 0 || !inOrder) return;
  const warnAt = (row: number, text: (point: CurvePoint) => string) =>
    row >= 0 &&
    findings.warn(data.rowAt?.(row) ?? data.at, `at ${brief(curve[row].speedMps)} m/s ${text(curve[row])}`);
  const cpOf = ({ speedMps, powerKw }: CurvePoint) =>
    (1000 * powerKw) / (0.5 * AIR_DENSITY_KG_M3 * sweptAreaM2(rotorDiameterM) * speedMps ** 3);
  const isLoaded = ({ powerKw }: CurvePoint) => powerKw >= 0.2 * peakKw;
  const rowWhere = (test: (point: CurvePoint, row: number) => boolean) => curve.findIndex(test);

  // A joined table has rows between the file's, where a straight line may pass the limit.
  const isGiven = ({ speedMps }: CurvePoint) => data.power?.speedsMps.includes(speedMps) ?? true;
  if (isUsual)
    warnAt(
      rowWhere((point) => isLoaded(point) && isGiven(point) && cpOf(point) > MAX_CP),
      ({ powerKw }) =>
        `the curve gives ${brief(powerKw)} kW, more than a rotor of ${rotorDiameterM} m can take from the wind. Check the diameter and the units.`,
    );
  warnAt(
    rowWhere(
      (point) =>
        isLoaded(point) &&
        point.speedMps > 0 &&
        (point.ct === 0
          ? data.rowAt !== undefined || !isTail(point, curve)
          : cpOf(point) <= MAX_CP && point.ct < 0.9 * cpOf(point)),
    ),
    ({ ct, powerKw }) =>
      `ct is ${Number(ct.toPrecision(3))}, too little for ${brief(powerKw)} kW, so wakes are understated. Correct it, or set the turbine's thrust: generic.`,
  );
  warnAt(
    rowWhere(({ ct, powerKw }) => ct > 1.5 && powerKw >= 0.5 * peakKw),
    ({ ct }) =>
      `ct is ${brief(ct)}, more than any rotor has under load. Check that it is the thrust coefficient.`,
  );
  warnAt(
    rowWhere(({ powerKw }) => powerKw < -0.1 * peakKw),
    ({ powerKw }) => `the power is ${brief(powerKw)} kW. If that stands for "missing", remove the row.`,
  );
  warnAt(
    dipIn(curve, peakKw),
    ({ powerKw }) =>
      `the power dips to ${brief(powerKw)} kW, and then rises again. Check this row and those beside it.`,
  );
  const rated = rowWhere(({ powerKw }) => powerKw >= 0.9 * peakKw);
  if (curve[rated].speedMps > HIGHEST_RATED_MPS)
    warnAt(rated, () => 'the curve first nears its peak. Check that its speeds are not km/h, mph or knots.');

  const last = curve.findLastIndex(({ powerKw }) => powerKw > 0);
  const fallsToZero =
    last + 1 < curve.length &&
    (data.rowAt !== undefined || curve[last + 1].speedMps - curve[last].speedMps > 2 * STEP_MPS);
  if (
    data.cutOutMps === undefined &&
    curve[last].speedMps < (fallsToZero ? LOWEST_CUT_OUT_MPS : USUAL_CUT_OUT_MPS)
  )
    warnAt(
      last,
      ({ powerKw }) =>
        `the power curve ends, at ${brief(powerKw)} kW, so a stop in any stronger wind counts as free. If the turbine runs on, set its cutOutMps.`,
    );
}

/** Power and thrust may end a little apart. */
const isTail = (point: CurvePoint, curve: readonly CurvePoint[]): boolean =>
  point.speedMps >= USUAL_CUT_OUT_MPS && curve.some(({ ct }) => ct > 0);

/** The first row that lies well below both an earlier and a later one. */
function dipIn(curve: readonly CurvePoint[], peakKw: number): number {
  const running = (powersKw: number[], most = 0) =>
    powersKw.map((powerKw) => (most = Math.max(most, powerKw)));
  const powersKw = curve.map(({ powerKw }) => powerKw);
  const [before, after] = [running(powersKw), running(powersKw.toReversed()).reverse()];
  return powersKw.findIndex((powerKw, row) => {
    const rimKw = Math.min(before[row], after[row]);
    return rimKw > 0.05 * peakKw && powerKw < 0.7 * rimKw;
  });
}

/** `500`, then `2.200`: from 1,000 on, a thousands mark has been read as a decimal point. */
function checkThousands(curve: readonly CurvePoint[], peakKw: number, data: TurbineData): void {
  const row = curve.findIndex(
    ({ powerKw }, i) => i > 0 && curve[i - 1].powerKw === peakKw && powerKw < peakKw,
  );
  const rest = curve.slice(row).filter(({ powerKw }) => powerKw > 0);
  if (
    row < 0 ||
    peakKw >= 1000 ||
    peakKw < 40 ||
    rest.length < 2 ||
    !rest.every(({ powerKw }) => powerKw >= 1 && powerKw < 30)
  )
    return;
  const problem = `the power falls from ${peakKw} to ${rest[0].powerKw} kW, as if a thousands mark had been taken for a decimal point`;
  refuse(
    data.rowAt?.(row) ?? data.at,
    'AMBIGUOUS_NUMBER',
    problem,
    `Write ${Math.round(1000 * rest[0].powerKw)}, with no mark.`,
  );
}

/** Real turbines peak at 0.2 to 0.6 kW for each square metre of rotor; a wrong unit is a thousand times off. */
function checkUnits(
  curve: readonly CurvePoint[],
  peakKw: number,
  rotorDiameterM: number,
  { at, powerUnit }: TurbineData,
  findings: Findings,
): boolean {
  const kwPerM2 = peakKw / sweptAreaM2(rotorDiameterM);
  const peak = `the curve peaks at ${Number(peakKw.toPrecision(7))} kW`;
  if (kwPerM2 > 50 || (peakKw > 0 && kwPerM2 < 0.001)) {
    const absurd = `which is absurd for a rotor of ${rotorDiameterM} m`;
    if (powerUnit === 'W' && kwPerM2 < 0.001) {
      const [guess, factor] = kwPerM2 > 1e-5 ? ['kilowatts', '1,000'] : ['megawatts', '1,000,000'];
      const problem = `this format counts power in watts, so the curve peaks at ${Number((1000 * peakKw).toPrecision(7))} W, ${absurd} and looks like ${guess}`;
      refuse(at, 'POWER_UNIT', problem, `Multiply the powers by ${factor}.`);
    }
    const guess = kwPerM2 > 50 ? 'watts' : peakKw < 0.6 ? 'a power coefficient (Cp)' : 'megawatts';
    const cure = `Give power in ${powerUnit ?? 'kW, or state its unit'}, and check rotorDiameterM.`;
    refuse(at, 'POWER_UNIT', `${peak}, ${absurd} and looks like ${guess}`, cure);
  }
  const isUsual = kwPerM2 <= 2 && kwPerM2 >= 0.02;
  if (curve.length > 0 && !isUsual)
    findings.warn(at, `${peak}, which is unusual for a rotor of ${rotorDiameterM} m.`);
  const peakCt = Math.max(...curve.map((point) => point.ct));
  if (peakCt > 10)
    refuse(
      at,
      'THRUST_UNIT',
      `ct reaches ${peakCt}`,
      'Give the thrust coefficient as a fraction, such as 0.8.',
    );
  return isUsual;
}
