// The geometry of each link, for one wind direction.
import { Turbulence } from '../src/parts';
import { firsts, seconds } from './lanes';
import { isUniform, kindOf, kinds, places, project, turbineCount } from './layout';
import { list, unset } from './memory';
import { fading } from './parts/crespo-hernandez';
import { damping } from './parts/ishihara';
import * as jensen from './parts/jensen';
import { Sector, sectorAt } from './sectors';
import { hasFixedShape, sumsSquares, turbulence } from './settings';

export let sector = changetype<Sector>(0);

/** For a wake of fixed shape: the term of a source whose strength is 1. */
export let weights = unset<f64>();

/** For the others. The offset runs from the wake's axis to the target's hub, the difference in height included. */
export let downwindM = unset<f32>();
export let offsetM = unset<f32>();
/** The target's radius, and four times the product of the two hub heights. */
export let rotorM = unset<f32>();
export let heightsM2 = unset<f32>();
/** What the layout alone decides of the added turbulence: Crespo's fading, or Ishihara's damping. */
export let memos = unset<f32>();
/** Written by a sweep: what the source adds to the target's load, and to its turbulence. */
export let terms = unset<f32>();
export let addedByLink = unset<f32>();

let room = -1;
/** By turbine: its radius, and the growth of a wake of fixed shape. */
let outlines = unset<v128>();

export function prepareLinks(): void {
  outlines = list<v128>(turbineCount);
  for (let turbine = 0; turbine < turbineCount; turbine++)
    outlines[turbine] = f64x2(kindOf[turbine].radiusM, jensen.growthAt(kindOf[turbine].hubHeightM));
}

/** Lays the links for a wind from this direction. */
export function aim(directionDeg: f64): void {
  const bearingDeg =
    directionDeg >= 0 && directionDeg < 360 ? directionDeg : ((directionDeg % 360) + 360) % 360;
  project(bearingDeg);
  sector = sectorAt(bearingDeg);
  const count = sector.starts[turbineCount];
  if (count > room) makeRoom(count + count / 2);
  if (hasFixedShape) weigh(count);
  else measure(count);
}

function makeRoom(count: i32): void {
  room = count;
  if (hasFixedShape) {
    weights = list<f64>(count);
    return;
  }
  downwindM = list<f32>(count);
  offsetM = list<f32>(count);
  rotorM = list<f32>(count);
  heightsM2 = list<f32>(count);
  memos = list<f32>(count);
  terms = list<f32>(count);
  addedByLink = list<f32>(count);
  for (let link = 0; link < count + 4; link++) {
    rotorM[link] = <f32>kinds[0].radiusM;
    heightsM2[link] = <f32>(4 * kinds[0].hubHeightM * kinds[0].hubHeightM);
  }
}

/** From a source to a target: along the wind, and from the axis to either side. */
function span(source: i32, target: i32): v128 {
  const level = f64x2.abs(f64x2.sub(places[target], places[source]));
  if (isUniform) return level;
  const asideM = f64x2.extract_lane(level, 1);
  const aboveM = kindOf[target].hubHeightM - kindOf[source].hubHeightM;
  return f64x2.replace_lane(level, 1, sqrt(asideM * asideM + aboveM * aboveM));
}

function weigh(count: i32): void {
  const sources = sector.sources;
  const targets = sector.targets;
  for (let link = 0; link < count; link += 2) {
    const sourceA = sources[link];
    const sourceB = sources[link + 1];
    const targetA = targets[link];
    const targetB = targets[link + 1];
    const a = span(sourceA, targetA);
    const b = span(sourceB, targetB);
    const outlineA = outlines[sourceA];
    const outlineB = outlines[sourceB];
    const rotors = firsts(outlines[targetA], outlines[targetB]);
    const shape = jensen.shape(
      firsts(outlineA, outlineB),
      seconds(outlineA, outlineB),
      firsts(a, b),
      seconds(a, b),
      rotors,
    );
    weights.setLanes(link, sumsSquares ? f64x2.mul(shape, shape) : shape);
  }
}

function measure(count: i32): void {
  const sources = sector.sources;
  const targets = sector.targets;
  for (let link = 0; link < count; link += 2) {
    const a = span(sources[link], targets[link]);
    const b = span(sources[link + 1], targets[link + 1]);
    downwindM.setLanes(link, f32x4.demote_f64x2_zero(firsts(a, b)));
    offsetM.setLanes(link, f32x4.demote_f64x2_zero(seconds(a, b)));
  }
  if (turbulence === Turbulence.CrespoHernandez)
    for (let link = 0; link < count; link += 4) memos.setLanes(link, fading(downwindM.lanes(link)));
  if (isUniform) return;
  for (let link = 0; link < count; link++) {
    const source = kindOf[sources[link]];
    const target = kindOf[targets[link]];
    rotorM[link] = <f32>target.radiusM;
    heightsM2[link] = <f32>(4 * source.hubHeightM * target.hubHeightM);
    if (turbulence === Turbulence.Ishihara) memos[link] = damping(source.hubHeightM, target.hubHeightM);
  }
}
