// Hands each question about a wake to the part that the farm's model has for it.
import { Average, Deficit, Turbulence } from '../src/parts';
import { Kind } from './kind';
import { all, atLeast, below, minus, ONE, only, over, plus, root, square, times } from './lanes';
import * as bastankhah from './parts/bastankhah';
import * as crespo from './parts/crespo-hernandez';
import * as frandsen from './parts/frandsen';
import { EDGE_CUT, gaussian, HUB_CUT, overRotor } from './parts/gaussian';
import * as ishihara from './parts/ishihara';
import * as jensen from './parts/jensen';
import * as larsen from './parts/larsen';
import { momentumDeficits } from './parts/momentum';
import { overlapShare } from './parts/overlap';
import * as turbopark from './parts/turbopark';
import { GROUP, Wakes } from './parts/wakes';
import { average, deficit, sumsSquares, turbulence } from './settings';

/** Some formulas divide by the thrust coefficient. */
const LEAST_CT: f32 = 1e-9;
/** Adding this and taking it away again leaves a multiple of 2^-48. */
const GRID = all(1 / 33554432);

let ambient: f64 = NaN;
let crespoStrength: f32 = 0;

export function setAmbientIntensity(intensity: f64): void {
  if (intensity === ambient) return;
  ambient = intensity;
  crespoStrength = <f32>crespo.strength(intensity);
}

/** How much of `Wakes` the model uses. */
export function wakesBytes(): usize {
  if (deficit === Deficit.Ishihara || turbulence === Turbulence.Ishihara) return 3 * GROUP;
  return turbulence === Turbulence.None ? GROUP : 2 * GROUP;
}

/** Describes the wakes of four sources. `added` is the turbulence that other wakes add at each. */
export function cast(wakes: Wakes, ownCt: v128, scale: v128, radiusM: v128, added: v128): void {
  const ct = atLeast(ownCt, LEAST_CT);
  let intensity = all(<f32>ambient);
  wakes.scale = scale;
  if (turbulence !== Turbulence.None) {
    intensity = root(plus(square(intensity), square(added)));
    const stirring =
      turbulence === Turbulence.Ishihara
        ? ishihara.stir(wakes, ct, radiusM, intensity)
        : crespo.stir(ct, radiusM, crespoStrength);
    wakes.stirring = only(below(all(0), ownCt), stirring);
  }
  if (deficit === Deficit.Bastankhah) bastankhah.cast(wakes, ct, radiusM, intensity);
  else if (deficit === Deficit.TurbOPark) turbopark.cast(wakes, ct, radiusM);
  else if (deficit === Deficit.Ishihara) ishihara.cast(wakes, ct, radiusM, intensity);
  else if (deficit === Deficit.Larsen) larsen.cast(wakes, ct, radiusM, intensity);
  else frandsen.cast(wakes, ct, radiusM);
}

/** A top hat's radius, or a Gaussian's standard deviation. */
export function widthsM(wakes: Wakes, downwindM: v128): v128 {
  if (deficit === Deficit.Bastankhah || deficit === Deficit.Ishihara)
    return bastankhah.widthM(wakes, downwindM);
  if (deficit === Deficit.TurbOPark) return turbopark.widthM(wakes, downwindM, <f32>ambient);
  return deficit === Deficit.Larsen ? larsen.widthM(wakes, downwindM) : frandsen.widthM(wakes, downwindM);
}

/** What each wake adds to the load of a rotor. */
export function termsOf(
  wakes: Wakes,
  widthM: v128,
  downwindM: v128,
  offsetM: v128,
  rotorM: v128,
  heightsM2: v128,
): v128 {
  const perWidth2 = over(ONE, square(widthM));
  const onAxis = times(wakes.scale, depth(wakes, perWidth2, downwindM));
  const lost = times(onAxis, felt(widthM, perWidth2, offsetM, rotorM, heightsM2));
  return minus(plus(sumsSquares ? square(lost) : lost, GRID), GRID);
}

/** The turbulence intensity that each wake adds. `memo` is the link's, from `memos`. */
export function addedBy(
  wakes: Wakes,
  widthM: v128,
  downwindM: v128,
  offsetM: v128,
  rotorM: v128,
  memo: v128,
): v128 {
  if (turbulence === Turbulence.Ishihara) return ishihara.added(wakes, widthM, downwindM, offsetM, memo);
  return crespo.added(wakes, widthM, offsetM, rotorM, memo);
}

/** The fraction of the wind that is lost on the wake's axis. */
function depth(wakes: Wakes, perWidth2: v128, downwindM: v128): v128 {
  if (deficit === Deficit.Bastankhah || deficit === Deficit.TurbOPark)
    return momentumDeficits(times(wakes.thrust, perWidth2));
  if (deficit === Deficit.Ishihara) return ishihara.depth(wakes, downwindM);
  return deficit === Deficit.Larsen ? larsen.depth(wakes, perWidth2) : frandsen.depth(wakes, perWidth2);
}

/** The share of that which a rotor feels. */
function felt(widthM: v128, perWidth2: v128, offsetM: v128, rotorM: v128, heightsM2: v128): v128 {
  if (average === Average.GaussianAtHub) return gaussian(times(square(offsetM), perWidth2));
  if (average === Average.LarsenAtHub) return larsen.atHub(widthM, offsetM);
  if (average === Average.Overlap) return overlapShare(widthM, rotorM, offsetM);
  return overRotor(
    widthM,
    perWidth2,
    offsetM,
    rotorM,
    average === Average.MirroredGaussianOverRotor,
    heightsM2,
  );
}

/** No wake of this kind is wider at this distance. It must not fall as the distance grows. */
export function widestM(kind: Kind, intensity: f64, downwindM: f64): f64 {
  const ct = max<f64>(kind.mostCt, LEAST_CT);
  if (deficit === Deficit.Jensen) return jensen.widestM(kind.radiusM, kind.hubHeightM, downwindM);
  if (deficit === Deficit.Bastankhah) return bastankhah.widestM(ct, kind.radiusM, intensity, downwindM);
  if (deficit === Deficit.TurbOPark) return turbopark.widestM(ct, kind.radiusM, intensity, downwindM);
  if (deficit === Deficit.Ishihara) return ishihara.widestM(ct, kind.radiusM, intensity, downwindM);
  if (deficit === Deficit.Larsen) return larsen.widestM(ct, kind.radiusM, intensity, downwindM);
  return frandsen.widestM(ct, kind.radiusM, downwindM);
}

/** A rotor whose hub is further than this from the axis feels no deficit. */
export function deficitReachM(widthM: f64, rotorM: f64): f64 {
  if (average === Average.GaussianAtHub) return widthM * HUB_CUT;
  if (average === Average.LarsenAtHub) return widthM;
  return rotorM + (average === Average.Overlap ? widthM : widthM * EDGE_CUT);
}

/** The same for added turbulence. */
export function turbulenceReachM(widthM: f64, rotorM: f64): f64 {
  if (turbulence === Turbulence.None) return 0;
  return rotorM + widthM * (turbulence === Turbulence.Ishihara ? EDGE_CUT : 2);
}

/** The most turbulence that a wake of this kind adds at this distance or beyond. */
export function mostAdded(kind: Kind, ambientIntensity: f64, downwindM: f64): f64 {
  if (turbulence === Turbulence.Ishihara) return ishihara.mostAdded(kind.mostCt, kind.radiusM, downwindM);
  return crespo.mostAdded(kind.mostCt, kind.radiusM, ambientIntensity, downwindM);
}
