// The wind through the farm in one condition, found in a single sweep downwind.
//
// Each wake adds a term to its target's load: the deficit as a fraction of the condition's speed, or the
// square of that. Terms are rounded to a fixed grid, on which sums are exact. So a load is the same to the
// last bit in any order of adding, and taking a wake away again leaves nothing behind.
import { Turbulence } from '../src/parts';
import { IDLE, Kind } from './kind';
import { transpose } from './lanes';
import { isIdleAt, kindOf, turbineCount } from './layout';
import {
  addedByLink,
  aim,
  downwindM,
  heightsM2,
  memos,
  offsetM,
  rotorM,
  sector,
  terms,
  weights,
} from './links';
import { allocate, list, List, unset } from './memory';
import { addedBy, cast, setAmbientIntensity, termsOf, wakesBytes, widthsM } from './model';
import { momentumDeficit } from './parts/momentum';
import { GROUP, Wakes } from './parts/wakes';
import { hasFixedShape, scalesByWaked, sumsSquares, turbulence } from './settings';

/** Adding this and taking it away again rounds a term to a multiple of 2^-48. */
export const GRIDS = changetype<List<f64>>(memory.data<f64>([16, 16]));

export let windMps: f64 = 0;
/** By turbine: 1 if it is stopped. */
export let off = unset<u8>();
/** By turbine: the sum of the terms that reach it, and the most turbulence that any wake adds there. */
export let loads = unset<f64>();
export let added = unset<f32>();
/** By turbine; 0 if it is stopped. */
export let powerKw = unset<f64>();
/** By turbine, for wakes of fixed shape: what the weights of its links are multiplied by. */
export let strengths = unset<f64>();
/** By rank, for the other wakes: all that they are cast from. */
export let castCt = unset<f32>();
export let castScale = unset<f32>();
export let castAdded = unset<f32>();
let castRadiusM = unset<f32>();

/** By turbine: its own lane of `Wakes`, with the fields side by side. */
let ownWakes: usize = 0;
let ownBytes: usize = 0;
const wakes = changetype<Wakes>(memory.data(offsetof<Wakes>(), 16));

export function prepareFlow(): void {
  off = list<u8>(turbineCount);
  loads = list<f64>(turbineCount);
  added = list<f32>(turbineCount);
  powerKw = list<f64>(turbineCount);
  strengths = list<f64>(turbineCount);
  castCt = list<f32>(turbineCount);
  castScale = list<f32>(turbineCount);
  castAdded = list<f32>(turbineCount);
  castRadiusM = list<f32>(turbineCount);
  ownBytes = wakesBytes() / 4;
  ownWakes = allocate(ownBytes * (turbineCount + 1));
}

/** Sets the wind for the sweeps that follow, unless it leaves the whole farm idle. */
export function setWind(speedMps: f64, directionDeg: f64, intensity: f64): bool {
  if (isIdleAt(speedMps)) return false;
  windMps = speedMps;
  setAmbientIntensity(intensity);
  aim(directionDeg);
  return true;
}

/** A turbine's wind under a load, as a fraction of the condition's speed. */
export function shareOfWind(kind: Kind, load: f64): f64 {
  const share = kind.speedRatio - (sumsSquares ? sqrt(load) : load);
  return share > 0 ? share : 0;
}

/** What a turbine would make under a load, if it ran. */
export function powerUnderKw(kind: Kind, load: f64): f64 {
  const speedMps = shareOfWind(kind, load) * windMps;
  return kind.rowAt(speedMps).powerAt(speedMps);
}

/** The share of the condition's speed that a turbine's deficits are fractions of. */
export function scaleOf(kind: Kind, share: f64): f64 {
  return scalesByWaked ? share : kind.speedRatio;
}

/** For a wake of fixed shape, exactly; the terms of another are roughly in proportion to it. */
export function strengthOf(scale: f64, ct: f64): f64 {
  const deficit = scale * (hasFixedShape ? momentumDeficit(ct) : ct);
  return sumsSquares ? deficit * deficit : deficit;
}

/** Works out every turbine afresh. */
export function sweep(): void {
  loads.clear(turbineCount);
  if (hasFixedShape) sweepFixed();
  else sweepCast();
}

function sweepFixed(): void {
  for (let first = 0; first < turbineCount;) {
    const end: i32 = sector.frontEnds[first];
    sumFixedLinks(sector.starts[first], sector.starts[end], loads, strengths, weights);
    settleFixed(first, end);
    first = end;
  }
}

/** The lists come as arguments, which stay in registers where globals would be read again after each write. */
function sumFixedLinks(first: i32, end: i32, sums: List<f64>, bySource: List<f64>, byLink: List<f64>): void {
  const sources = sector.sources;
  const targets = sector.targets;
  const grid = GRIDS[0];
  for (let link = first; link < end; link++) {
    const target = targets[link];
    sums[target] += byLink[link] * bySource[sources[link]] + grid - grid;
  }
}

function settleFixed(first: i32, end: i32): void {
  const order = sector.order;
  for (let rank = first; rank < end; rank++) {
    const turbine = order[rank];
    const kind = kindOf[turbine];
    const share = shareOfWind(kind, loads[turbine]);
    const speedMps = share * windMps;
    const row = off[turbine] === 0 ? kind.rowAt(speedMps) : IDLE;
    const ct = row.ctAt(speedMps);
    powerKw[turbine] = row.powerAt(speedMps);
    strengths[turbine] = strengthOf(scaleOf(kind, share), ct);
  }
}

function sweepCast(): void {
  if (turbulence !== Turbulence.None) added.clear(turbineCount);
  for (let first = 0; first < turbineCount;) {
    const end: i32 = sector.frontEnds[first];
    evaluateLinks(sector.starts[first], sector.starts[end]);
    sumLinks(sector.starts[first], sector.starts[end]);
    settle(first, end);
    if (end < turbineCount) castFront(first, end);
    first = end;
  }
}

/** Lanes past the end repeat the last source; what they write is written again with the next front. */
function evaluateLinks(first: i32, end: i32): void {
  const sources = sector.sources;
  const to = changetype<usize>(wakes);
  for (let link = first; link < end; link += 4) {
    const a = ownWakeOf(sources[link]);
    const b = ownWakeOf(sources[min(link + 1, end - 1)]);
    const c = ownWakeOf(sources[min(link + 2, end - 1)]);
    const d = ownWakeOf(sources[min(link + 3, end - 1)]);
    transpose(a, b, c, d, to, to + 16, to + 32, to + 48);
    for (let at: usize = 16, group = to + GROUP; at < ownBytes; at += 16, group += GROUP)
      transpose(a + at, b + at, c + at, d + at, group, group + 16, group + 32, group + 48);
    const behindM = downwindM.lanes(link);
    const asideM = offsetM.lanes(link);
    const widthM = widthsM(wakes, behindM);
    terms.setLanes(link, termsOf(wakes, widthM, behindM, asideM, rotorM.lanes(link), heightsM2.lanes(link)));
    if (turbulence !== Turbulence.None)
      addedByLink.setLanes(
        link,
        addedBy(wakes, widthM, behindM, asideM, rotorM.lanes(link), memos.lanes(link)),
      );
  }
}

function sumLinks(first: i32, end: i32): void {
  const targets = sector.targets;
  for (let link = first; link < end; link++) {
    const target = targets[link];
    loads[target] += <f64>terms[link];
    if (turbulence !== Turbulence.None) added[target] = larger(added[target], addedByLink[link]);
  }
}

/** Of two numbers that are not negative, by their bits, which needs no branch. */
export function larger(a: f32, b: f32): f32 {
  return reinterpret<f32>(max(reinterpret<i32>(a), reinterpret<i32>(b)));
}

function settle(first: i32, end: i32): void {
  for (let rank = first; rank < end; rank++) {
    const turbine = sector.order[rank];
    const kind = kindOf[turbine];
    const share = shareOfWind(kind, loads[turbine]);
    const speedMps = share * windMps;
    const row = off[turbine] === 0 ? kind.rowAt(speedMps) : IDLE;
    const ct = row.ctAt(speedMps);
    powerKw[turbine] = row.powerAt(speedMps);
    castCt[rank] = <f32>ct;
    castScale[rank] = ct > 0 ? <f32>scaleOf(kind, share) : 0;
    castAdded[rank] = ct > 0 ? added[turbine] : 0;
    castRadiusM[rank] = <f32>kind.radiusM;
  }
}

/** Lanes past the end write the wakes of later turbines, which are cast again before they are read. */
function castFront(first: i32, end: i32): void {
  const order = sector.order;
  for (let rank = first; rank < end; rank += 4) {
    cast(wakes, castCt.lanes(rank), castScale.lanes(rank), castRadiusM.lanes(rank), castAdded.lanes(rank));
    const a = ownWakeOf(order[rank]);
    const b = ownWakeOf(order[rank + 1]);
    const c = ownWakeOf(order[rank + 2]);
    const d = ownWakeOf(order[rank + 3]);
    for (let at: usize = 0, group = changetype<usize>(wakes); at < ownBytes; at += 16, group += GROUP)
      transpose(group, group + 16, group + 32, group + 48, a + at, b + at, c + at, d + at);
  }
}

function ownWakeOf(turbine: i32): usize {
  return ownWakes + ownBytes * turbine;
}
