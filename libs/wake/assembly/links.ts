// The geometry of each link, for one wind direction.
import { Turbulence } from '../src/parts';
import { firsts, seconds } from './lanes';
import { isUniform, kindOf, kinds, places, project, turbineCount } from './layout';
import { list, List, unset } from './memory';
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
/** The links whose rotor is partly in a wake of fixed shape, and each one's wake radius and offset. */
let partLinks = unset<i32>();
let partWakes = unset<v128>();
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
    partLinks = list<i32>(count);
    partWakes = list<v128>(count);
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
function span(at: List<v128>, source: i32, target: i32): v128 {
  return f64x2.abs(f64x2.sub(at[target], at[source]));
}

/** The same, for hubs that may differ in height. */
function slantedSpan(source: i32, target: i32): v128 {
  const level = span(places, source, target);
  const asideM = f64x2.extract_lane(level, 1);
  const aboveM = kindOf[target].hubHeightM - kindOf[source].hubHeightM;
  return f64x2.replace_lane(level, 1, sqrt(asideM * asideM + aboveM * aboveM));
}

/** Weighs the rotors that are wholly in a wake or out of it, and lists the others with no branch to mispredict. */
function weigh(count: i32): void {
  const sources = sector.sources;
  const targets = sector.targets;
  const at = places;
  let radiusM = firsts(outlines[0], outlines[0]);
  let growth = seconds(outlines[0], outlines[0]);
  let rotors = radiusM;
  let partCount = 0;
  for (let link = 0; link < count; link += 2) {
    let a = span(at, sources[link], targets[link]);
    let b = span(at, sources[link + 1], targets[link + 1]);
    if (!isUniform) {
      a = slantedSpan(sources[link], targets[link]);
      b = slantedSpan(sources[link + 1], targets[link + 1]);
      radiusM = radiiM(sources, link, link + 1);
      growth = seconds(outlines[sources[link]], outlines[sources[link + 1]]);
      rotors = radiiM(targets, link, link + 1);
    }
    const wakeM = jensen.widthM(radiusM, growth, firsts(a, b));
    const asideM = seconds(a, b);
    const beyondEdgeM = f64x2.sub(asideM, wakeM);
    weights.setLanes(link, v128.and(f64x2.lt(beyondEdgeM, rotors), weightOf(jensen.depth(radiusM, wakeM))));
    const inPart = i64x2.bitmask(f64x2.lt(f64x2.abs(beyondEdgeM), rotors));
    partLinks[partCount] = link;
    partWakes[partCount] = firsts(wakeM, asideM);
    partCount += inPart & 1;
    partLinks[partCount] = link + 1;
    partWakes[partCount] = seconds(wakeM, asideM);
    partCount += inPart >> 1;
  }
  weighParts(partCount);
}

/** An odd last one is worked out in both lanes. */
function weighParts(count: i32): void {
  let radiusM = firsts(outlines[0], outlines[0]);
  let rotors = radiusM;
  for (let first = 0; first < count; first += 2) {
    const second = min(first + 1, count - 1);
    const linkA = partLinks[first];
    const linkB = partLinks[second];
    const a = partWakes[first];
    const b = partWakes[second];
    if (!isUniform) {
      radiusM = radiiM(sector.sources, linkA, linkB);
      rotors = radiiM(sector.targets, linkA, linkB);
    }
    const pair = weightOf(jensen.inPart(radiusM, firsts(a, b), seconds(a, b), rotors));
    weights[linkA] = f64x2.extract_lane(pair, 0);
    weights[linkB] = f64x2.extract_lane(pair, 1);
  }
}

function radiiM(turbines: List<u16>, linkA: i32, linkB: i32): v128 {
  return firsts(outlines[turbines[linkA]], outlines[turbines[linkB]]);
}

function weightOf(deficit: v128): v128 {
  return sumsSquares ? f64x2.mul(deficit, deficit) : deficit;
}

function measure(count: i32): void {
  const sources = sector.sources;
  const targets = sector.targets;
  const at = places;
  for (let link = 0; link < count; link += 4) {
    const ab = singles(
      span(at, sources[link], targets[link]),
      span(at, sources[link + 1], targets[link + 1]),
    );
    const cd = singles(
      span(at, sources[link + 2], targets[link + 2]),
      span(at, sources[link + 3], targets[link + 3]),
    );
    downwindM.setLanes(link, firsts(ab, cd));
    offsetM.setLanes(link, seconds(ab, cd));
  }
  if (turbulence === Turbulence.CrespoHernandez)
    for (let link = 0; link < count; link += 4) memos.setLanes(link, fading(downwindM.lanes(link)));
  if (isUniform) return;
  for (let link = 0; link < count; link++) {
    const source = kindOf[sources[link]];
    const target = kindOf[targets[link]];
    offsetM[link] = <f32>f64x2.extract_lane(slantedSpan(sources[link], targets[link]), 1);
    rotorM[link] = <f32>target.radiusM;
    heightsM2[link] = <f32>(4 * source.hubHeightM * target.hubHeightM);
    if (turbulence === Turbulence.Ishihara) memos[link] = damping(source.hubHeightM, target.hubHeightM);
  }
}

/** Two spans in single precision: both distances downwind, then both offsets. */
function singles(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b), 0, 4, 1, 5);
}
