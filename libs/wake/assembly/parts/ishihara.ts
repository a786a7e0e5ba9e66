// The Gaussian wake of Ishihara and Qian (2018), with its correction for the near wake, and its added turbulence.
import {
  all,
  atLeast,
  atMost,
  below,
  horner,
  line,
  log2,
  minus,
  ONE,
  only,
  over,
  plus,
  powerLaw,
  scaled,
  square,
  times,
} from '../lanes';
import { addedTurbulenceFactor, expansion, initialWidthFactor } from '../settings';
import { EDGE_CUT, gaussian } from './gaussian';
import { Wakes } from './wakes';

/**
 * The model is a fit of powers of the thrust coefficient and the turbulence intensity, and diverges as either
 * goes to 0. Smaller values count as these: the intensity everywhere, the thrust in the wake's width alone.
 */
const MIN_INTENSITY: f32 = 0.01;
const MIN_CT: f32 = 0.03;

export function widestM(ct: f64, radiusM: f64, intensity: f64, downwindM: f64): f64 {
  const logI = logIntensity(all(<f32>intensity));
  const start: f64 = f32x4.extract_lane(startingWidth(log2(all(MIN_CT)), logI), 0);
  const slope: f64 = f32x4.extract_lane(growth(log2(atLeast(all(<f32>ct), MIN_CT)), logI), 0);
  return 2 * radiusM * start + slope * downwindM;
}

/** `thrust` is the near wake's term in the recovery. */
export function cast(wakes: Wakes, ct: v128, radiusM: v128, intensity: v128): void {
  const logCt = log2(ct);
  const logI = logIntensity(intensity);
  const logWideningCt = f32x4.pmax(logCt, log2(all(MIN_CT)));
  wakes.radiusM = radiusM;
  wakes.start = times(scaled(2, radiusM), startingWidth(logWideningCt, logI));
  wakes.growth = growth(logWideningCt, logI);
  wakes.recoveryStart = powerLaw(0.93, logCt, -0.75, logI, 0.17);
  wakes.recoverySlope = powerLaw(0.42, logCt, 0.6, logI, 0.2);
  wakes.thrust = powerLaw(0.15, logCt, -0.25, logI, -0.7);
}

export function depth(wakes: Wakes, downwindM: v128): v128 {
  const diameters = over(downwindM, scaled(2, wakes.radiusM));
  const recovered = withNearWake(wakes.recoveryStart, wakes.recoverySlope, wakes.thrust, diameters);
  return atMost(over(ONE, square(recovered)), 1);
}

export function mostAdded(ct: f64, radiusM: f64, downwindM: f64): f64 {
  return (
    addedTurbulenceFactor / (2.3 * ct ** -1.2 + (Math.pow(MIN_INTENSITY, 0.1) * downwindM) / (2 * radiusM))
  );
}

/** Gives `stirring`. */
export function stir(wakes: Wakes, ct: v128, radiusM: v128, intensity: v128): v128 {
  const logCt = log2(ct);
  const logI = logIntensity(intensity);
  wakes.radiusM = radiusM;
  wakes.intensity = atLeast(intensity, MIN_INTENSITY);
  wakes.fadingStart = powerLaw(2.3, logCt, -1.2, logI, 0);
  wakes.fadingSlope = powerLaw(1, logCt, 0, logI, 0.1);
  wakes.fadingNear = powerLaw(0.7, logCt, -3.2, logI, -0.45);
  return all(<f32>addedTurbulenceFactor);
}

/** The share of a source's turbulence intensity that is taken off what it adds at a lower hub. */
export function damping(sourceHeightM: f64, targetHeightM: f64): f32 {
  if (targetHeightM >= sourceHeightM) return 0;
  const sine = Math.sin(Math.PI * (1 - targetHeightM / sourceHeightM));
  return <f32>(sine * sine);
}

/** A Gaussian on each of the two blade tips, which blend between them, taken at the target's hub. */
export function added(wakes: Wakes, sigmaM: v128, downwindM: v128, offsetM: v128, damped: v128): v128 {
  const radiusM = wakes.radiusM;
  const toNear = over(minus(offsetM, radiusM), sigmaM);
  let ring = only(below(toNear, all(EDGE_CUT)), gaussian(square(toNear)));
  const between = below(offsetM, radiusM);
  if (v128.any_true(between)) {
    const far = gaussian(square(over(plus(offsetM, radiusM), sigmaM)));
    const farShare = square(sine(scaled(Mathf.PI / 4, minus(ONE, over(offsetM, radiusM)))));
    ring = plus(ring, only(between, times(farShare, minus(far, ring))));
  }
  const diameters = over(downwindM, scaled(2, radiusM));
  const faded = withNearWake(wakes.fadingStart, wakes.fadingSlope, wakes.fadingNear, diameters);
  return times(wakes.stirring, atLeast(minus(over(ring, faded), times(wakes.intensity, damped)), 0));
}

/** A line in the distance downwind, with a term for the near wake. */
function withNearWake(start: v128, slope: v128, near: v128, diameters: v128): v128 {
  return plus(line(start, slope, diameters), over(near, square(plus(ONE, diameters))));
}

function logIntensity(intensity: v128): v128 {
  return log2(atLeast(intensity, MIN_INTENSITY));
}

function growth(logCt: v128, logI: v128): v128 {
  return powerLaw(<f32>expansion, logCt, 1.07, logI, 0.2);
}

/** In diameters. */
function startingWidth(logCt: v128, logI: v128): v128 {
  return powerLaw(<f32>initialWidthFactor, logCt, -0.25, logI, 0.17);
}

/** Up to an eighth of a turn. */
function sine(x: v128): v128 {
  const x2 = square(x);
  return times(x, horner(1, x2, horner(-1 / 6, x2, horner(1 / 120, x2, all(-1 / 5040)))));
}
