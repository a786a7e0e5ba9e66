// For each target and source, the arc of wind directions in which the source may wake the target.
import { distanceM, turbineCount, xM, yM } from './layout';
import { list, List, unset } from './memory';
import { turnsAside } from './reach';

/** The compass has as many sectors as a byte has values, so that sums of bytes go round it. */
export const SECTORS = 256;

/** Whether a wake can touch a turbine that is nearly abreast, so that a sector has no one downwind order. */
export let isCrowded = false;

/** A row for each target, in whole vectors: each arc's first sector, and how many it meets. */
let firstSectors = unset<u8>();
let sectorCounts = unset<u8>();
let rowLength = 0;

export function findArcs(): void {
  rowLength = (turbineCount + 15) & ~15;
  firstSectors = list<u8>(turbineCount * rowLength);
  sectorCounts = list<u8>(turbineCount * rowLength);
  for (let a = 0; a < turbineCount; a++) {
    for (let b = 0; b < a; b++) {
      const half = SECTORS * turnsAside(distanceM(a, b));
      if (half === 0) continue;
      if (half > SECTORS / 4 - 2) isCrowded = true;
      const towardsA = SECTORS * (1 + Math.atan2(xM[a] - xM[b], yM[a] - yM[b]) / (2 * Math.PI));
      const first = <i32>(towardsA - half);
      const count = <u8>(<i32>(towardsA + half) - first + 1);
      firstSectors[b * rowLength + a] = <u8>first;
      firstSectors[a * rowLength + b] = <u8>(first + SECTORS / 2);
      sectorCounts[b * rowLength + a] = count;
      sectorCounts[a * rowLength + b] = count;
    }
  }
}

/** Appends the turbines that may wake a target in a sector to a list of this length, and gives the new length. */
export function listSources(target: i32, sector: i32, sources: List<u16>, length: i32): i32 {
  const row = target * rowLength;
  for (let first = 0; first < rowLength; first += 64) {
    let bits: u64 = 0;
    for (let part = first, end = min(first + 64, rowLength); part < end; part += 16) {
      const intoArc = i8x16.sub(i8x16.splat(<i8>sector), firstSectors.lanes(row + part));
      bits |= (<u64>i8x16.bitmask(i8x16.lt_u(intoArc, sectorCounts.lanes(row + part)))) << (part - first);
    }
    for (; bits !== 0; bits &= bits - 1) sources[length++] = <u16>(first + <i32>ctz(bits));
  }
  return length;
}
