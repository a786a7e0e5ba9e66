import { range } from '@lull/foundation';
import type { Point, Vessel } from '../plan';

/** Up to here every order is compared; beyond, an order is built and then untangled. */
const MAX_EXACT_STOPS = 8;
const METRES_PER_NAUTICAL_MILE = 1852;

export const distanceM = (a: Point, b: Point): number => Math.sqrt((a.xM - b.xM) ** 2 + (a.yM - b.yM) ** 2);

/** How long a vessel takes to sail so far. */
export const hoursFor = ({ speedKn }: Vessel, lengthM: number): number =>
  lengthM / (speedKn * METRES_PER_NAUTICAL_MILE);

/** The order of calls, as indices, that makes the way from `origin`, or from anywhere, through all stops shortest. */
export function shortestOrder(origin: Point | undefined, stops: readonly Point[]): number[] {
  return stops.length <= MAX_EXACT_STOPS ? exactOrder(origin, stops) : untangled(origin ?? stops[0], stops);
}

/** Held and Karp's recursion over the sets of stops that are still to call at. */
function exactOrder(origin: Point | undefined, stops: readonly Point[]): number[] {
  const count = stops.length;
  const legsM = [...stops, origin].map((from) => stops.map((to) => (from ? distanceM(from, to) : 0)));
  const restM = new Float64Array((count + 1) << count);
  const next = new Int8Array(restM.length);
  for (let left = 1; left < 1 << count; left++) {
    for (let at = 0; at <= count; at++) {
      if (left & (1 << at)) continue;
      let bestM = Infinity;
      for (let stop = 0; stop < count; stop++) {
        if ((left & (1 << stop)) === 0) continue;
        const lengthM = legsM[at][stop] + restM[(left ^ (1 << stop)) * (count + 1) + stop];
        if (lengthM >= bestM) continue;
        bestM = lengthM;
        next[left * (count + 1) + at] = stop;
      }
      restM[left * (count + 1) + at] = bestM;
    }
  }
  const order: number[] = [];
  for (let left = (1 << count) - 1, at = count; left !== 0; left ^= 1 << at) {
    at = next[left * (count + 1) + at];
    order.push(at);
  }
  return order;
}

/** Nearest to the origin first, then stretches are reversed while that shortens the way (2-opt). */
function untangled(origin: Point, stops: readonly Point[]): number[] {
  const order = range(0, stops.length).sort(
    (a, b) => distanceM(origin, stops[a]) - distanceM(origin, stops[b]),
  );
  const legM = (from: number, to: number): number =>
    to === order.length ? 0 : distanceM(from < 0 ? origin : stops[order[from]], stops[order[to]]);
  for (let improved = true; improved;) {
    improved = false;
    for (let first = 0; first < order.length; first++) {
      for (let last = first + 1; last < order.length; last++) {
        const gainM =
          legM(first - 1, first) + legM(last, last + 1) - legM(first - 1, last) - legM(first, last + 1);
        if (gainM <= 1e-6) continue;
        order.splice(first, last - first + 1, ...order.slice(first, last + 1).reverse());
        improved = true;
      }
    }
  }
  return order;
}
