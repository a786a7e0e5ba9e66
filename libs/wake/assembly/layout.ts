// A farm's turbines as flat lists, about its own centre so that map coordinates lose no digits.
import { Kind } from './kind';
import { allocate, list, List, unset } from './memory';

export let turbineCount = 0;
export let kindCount = 0;
export let kinds = unset<Kind>();
/** By turbine. */
export let kindOf = unset<Kind>();
export let xM = unset<f64>();
export let yM = unset<f64>();
/** By turbine: its place along the wind and across it. */
export let places = unset<v128>();

/** No two turbines are further apart. */
export let extentM: f64 = 0;
export let largestRadiusM: f64 = 0;
/** Whether all rotors have one size and one height. */
export let isUniform = true;

export function newNumbers(count: i32): List<f64> {
  return list<f64>(count);
}

export function beginLayout(mostKinds: i32, mostTurbines: i32): void {
  kinds = list<Kind>(mostKinds);
  kindOf = list<Kind>(mostTurbines);
  xM = list<f64>(mostTurbines);
  yM = list<f64>(mostTurbines);
  places = list<v128>(mostTurbines);
}

export function addKind(
  radiusM: f64,
  hubHeightM: f64,
  speedRatio: f64,
  table: List<f64>,
  rowCount: i32,
): void {
  const kind = changetype<Kind>(allocate(offsetof<Kind>()));
  kind.radiusM = radiusM;
  kind.hubHeightM = hubHeightM;
  kind.speedRatio = speedRatio;
  kind.setTable(table, rowCount);
  kinds[kindCount++] = kind;
  largestRadiusM = max(largestRadiusM, radiusM);
  if (radiusM !== kinds[0].radiusM || hubHeightM !== kinds[0].hubHeightM) isUniform = false;
}

export function addTurbine(eastM: f64, northM: f64, kind: i32): void {
  xM[turbineCount] = eastM;
  yM[turbineCount] = northM;
  kindOf[turbineCount++] = kinds[kind];
}

export function endLayout(): void {
  extentM = Math.hypot(centre(xM), centre(yM)) + 1;
}

/** Gives the distance from the least to the greatest. */
function centre(valuesM: List<f64>): f64 {
  let leastM = Infinity;
  let mostM = -Infinity;
  for (let turbine = 0; turbine < turbineCount; turbine++) {
    leastM = min(leastM, valuesM[turbine]);
    mostM = max(mostM, valuesM[turbine]);
  }
  for (let turbine = 0; turbine < turbineCount; turbine++) valuesM[turbine] -= (leastM + mostM) / 2;
  return mostM - leastM;
}

/** Writes `places` for a wind from this direction. */
export function project(directionDeg: f64): void {
  const sin = Math.sin((directionDeg * Math.PI) / 180);
  const cos = Math.cos((directionDeg * Math.PI) / 180);
  const east = f64x2(-sin, cos);
  const north = f64x2(-cos, -sin);
  for (let turbine = 0, count = turbineCount; turbine < count; turbine++)
    places[turbine] = f64x2.add(f64x2.mul(xM.splat(turbine), east), f64x2.mul(yM.splat(turbine), north));
}

export function distanceM(a: i32, b: i32): f64 {
  const eastM = xM[a] - xM[b];
  const northM = yM[a] - yM[b];
  return sqrt(eastM * eastM + northM * northM);
}

/** The distance between the two closest turbines. */
export function spacingM(): f64 {
  let leastM = extentM;
  for (let a = 0; a < turbineCount; a++) for (let b = 0; b < a; b++) leastM = min(leastM, distanceM(a, b));
  return leastM;
}

/** Whether a wind of this speed leaves every turbine without power or thrust, and so without wakes. */
export function isIdleAt(speedMps: f64): bool {
  for (let at = 0; at < kindCount; at++) {
    const ownMps = kinds[at].speedRatio * speedMps;
    const row = kinds[at].rowAt(ownMps);
    if (row.ctAt(ownMps) !== 0 || row.powerAt(ownMps) !== 0) return false;
  }
  return true;
}
