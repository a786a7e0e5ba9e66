import { range, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import type { Vessel } from '../plan';
import type { Payments } from './payment';

/** Of the ways to reach one state, which differ in the days that are paid for already, so many are kept. */
const MAX_PATHS_A_STATE = 12;
const [FREE, ENGAGED, RELEASED] = [0, 1, 2];

/** One way to have engaged and released the vessels up to some day. */
interface Path {
  cost: number;
  /** For each vessel, the day until which its shortest hire is paid for. */
  paidUntil: readonly number[];
  /** The vessels that were engaged on that day, as bits. */
  engaged?: number;
  before?: Path;
}

/**
 * Chooses on which days to have some vessels whose cost ties the days together, by dynamic programming. Each is free
 * to be engaged, engaged, or released for good. A spot vessel that is released is free again.
 *
 * @param indices Those vessels. The bits of an engagement count in this list.
 * @param costOn What else a day costs with some of them engaged; Infinity if its work cannot be done so.
 */
export function cheapestEngagements(
  payments: Payments,
  fleet: readonly Vessel[],
  indices: readonly number[],
  workingDays: readonly number[],
  costOn: (day: number, engaged: number) => number,
): { engaged: number[]; isCheapest: boolean } | undefined {
  const vessels = indices.map((i) => fleet[i]);
  const terms = indices.map((i) => payments.hireTerms[i]);
  const states = range(0, 3 ** indices.length);
  const stageOf = (state: number, place: number): number => Math.floor(state / 3 ** place) % 3;
  const engagedIn = states.map((state) =>
    sumOf(range(0, vessels.length), (place) => (stageOf(state, place) === ENGAGED ? 1 << place : 0)),
  );
  let paths = states.map((state): Path[] =>
    state === 0 ? [{ cost: 0, paidUntil: vessels.map(() => 0) }] : [],
  );
  let isCheapest = true;

  /** Adds a path to a state, unless another is as good even after paying for the days that this one has in hand. */
  const offer = (state: number, path: Path, day: number): void => {
    const beats = (a: Path, b: Path): boolean =>
      a.cost +
        sumOf(
          membersOf(engagedIn[state]),
          (i) => vessels[i].dayRate * Math.max(0, b.paidUntil[i] - Math.max(day, a.paidUntil[i])),
        ) <=
      b.cost;
    if (paths[state].some((other) => beats(other, path))) return;
    const kept = [...paths[state].filter((other) => !beats(path, other)), path].sort(
      (a, b) => a.cost - b.cost,
    );
    isCheapest &&= kept.length <= MAX_PATHS_A_STATE;
    paths[state] = kept.slice(0, MAX_PATHS_A_STATE);
  };
  const eachPathAt = (stage: number, place: number, act: (state: number, path: Path) => void): void => {
    for (const state of states)
      if (stageOf(state, place) === stage) for (const path of paths[state]) act(state, path);
  };
  const hireCost = (state: number, { paidUntil }: Path, fromDay: number, untilDay: number): number =>
    sumOf(
      membersOf(engagedIn[state]),
      (i) =>
        vessels[i].dayRate * (terms[i]?.unpaidDayCountIn(Math.max(fromDay, paidUntil[i]), untilDay) ?? 0),
    );

  workingDays.forEach((day, i) => {
    const firstIdleDay = i === 0 ? day : workingDays[i - 1] + 1;
    vessels.forEach(({ payment }, place) => {
      const step = ((payment === 'spot' ? FREE : RELEASED) - ENGAGED) * 3 ** place;
      eachPathAt(ENGAGED, place, (state, path) => offer(state + step, path, firstIdleDay));
    });
    paths = paths.map((some, state) =>
      some.map((path) => ({ ...path, cost: path.cost + hireCost(state, path, firstIdleDay, day) })),
    );
    indices.forEach((index, place) => {
      const ways = terms[place]?.waysToEngageOn(day) ?? [
        { cost: payments.mobilisationCostOf(index), paidUntilDay: day },
      ];
      eachPathAt(FREE, place, (state, path) => {
        for (const { cost, paidUntilDay } of ways) {
          const paidUntil = path.paidUntil.with(place, paidUntilDay);
          offer(state + 3 ** place, { ...path, cost: path.cost + cost, paidUntil }, day);
        }
      });
    });
    const costs = range(0, 1 << indices.length).map((engaged) => costOn(day, engaged));
    paths = paths.map((some, state) =>
      (costs[engagedIn[state]] < Infinity ? some : []).map((before) => ({
        cost: before.cost + hireCost(state, before, day, day + 1) + costs[engagedIn[state]],
        paidUntil: before.paidUntil,
        engaged: engagedIn[state],
        before,
      })),
    );
  });
  const [best] = paths.flat().sort((a, b) => a.cost - b.cost) as (Path | undefined)[];
  const engaged: number[] = [];
  for (let path = best; path?.engaged !== undefined; path = path.before) engaged.push(path.engaged);
  return best && { engaged: engaged.reverse(), isCheapest };
}
