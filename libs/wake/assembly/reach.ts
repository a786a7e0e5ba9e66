// How far from its axis any wake in the farm can be felt. It errs on the wide side.
import { Deficit, Turbulence } from '../src/parts';
import { extentM, kindCount, kinds, largestRadiusM, spacingM } from './layout';
import { list } from './memory';
import { deficitReachM, mostAdded, turbulenceReachM, widestM } from './model';
import { deficit, turbulence } from './settings';

/** Distances are tabled in steps that grow with their square root, so that near ones are the finest. */
const STEPS = 256;
const HALVINGS = 12;
/** Keeps rounding, to single precision too, from dropping a pair on the very edge of a wake. */
const MARGIN_TURNS = 1e-5;

const asideM = list<f64>(STEPS + 1);
const turns = list<f64>(STEPS + 1);
let metresPerSquare: f64 = 0;

/** Holds for any ambient turbulence intensity up to this. */
export function tableReach(ambientIntensity: f64): void {
  metresPerSquare = extentM / (STEPS * STEPS);
  if (deficit === Deficit.None) return;
  const intensity = mostIntensity(ambientIntensity);
  for (let step = 0; step <= STEPS; step++) {
    const widthM = intensity < Infinity ? widestOfAllM(intensity, startM(step + 1)) : Infinity;
    asideM[step] = max(deficitReachM(widthM, largestRadiusM), turbulenceReachM(widthM, largestRadiusM));
    turns[step] = widestTurns(step);
  }
}

/** How far the wind can turn from the line between two turbines this far apart, with one still waked. */
export function turnsAside(distanceM: f64): f64 {
  return turns[stepOf(distanceM)];
}

function stepOf(distanceM: f64): i32 {
  return min(STEPS, <i32>sqrt(distanceM / metresPerSquare));
}

function startM(step: i32): f64 {
  return metresPerSquare * step * step;
}

/** As the wind turns, a target moves away from the axis and into a narrower part of the wake. */
function widestTurns(step: i32): f64 {
  let missedSine = 1.0;
  for (let halving = 0, change = 0.5; halving < HALVINGS; halving++, change /= 2) {
    const sine = missedSine - change;
    const downwindM = startM(step + 1) * sqrt(1 - sine * sine);
    if (startM(step) * sine > asideM[min(step, stepOf(downwindM))]) missedSine = sine;
  }
  return Math.asin(missedSine) / (2 * Math.PI) + MARGIN_TURNS;
}

function widestOfAllM(intensity: f64, downwindM: f64): f64 {
  let widthM = 0.0;
  for (let at = 0; at < kindCount; at++) widthM = max(widthM, widestM(kinds[at], intensity, downwindM));
  return widthM;
}

/**
 * The most turbulence that any turbine can see. Added turbulence fades downwind, so the bound comes from
 * the shortest distance at which a wake can touch a neighbour; there is none if it can touch one abreast.
 */
function mostIntensity(ambient: f64): f64 {
  if (turbulence === Turbulence.None) return ambient;
  const nearestM = spacingM();
  for (let share = 0.8; share > 0; share -= 0.3) {
    const downwindM = share * nearestM;
    let added = 0.0;
    for (let at = 0; at < kindCount; at++) added = max(added, mostAdded(kinds[at], ambient, downwindM));
    const intensity = Math.hypot(ambient, added);
    const sidewaysM = sqrt(1 - share * share) * nearestM;
    if (turbulenceReachM(widestOfAllM(intensity, downwindM), largestRadiusM) < sidewaysM) return intensity;
  }
  return Infinity;
}
