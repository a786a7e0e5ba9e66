import { groupBy, mean } from '@lull/foundation';

/** A visit in one morning's plan, and what became of the weather that it needed. */
export interface VisitOutcome {
  /** Days from that morning to the visit. */
  leadDay: number;
  /** The chance that the plan gave it. */
  probability: number;
  couldGoAhead: boolean;
}

/** What was said of some visits, beside what happened. */
export interface Tally {
  visitCount: number;
  statedShare: number;
  wentAheadShare: number;
}

const BAND_COUNT = 10;

/** Tallies by tenths of stated probability and by lead day, both rising, without the empty ones. */
export function calibrationOf(visits: readonly VisitOutcome[]): {
  bands: (Tally & { minProbability: number; maxProbability: number })[];
  leadDays: (Tally & { leadDay: number })[];
} {
  const talliesBy = (keyOf: (visit: VisitOutcome) => number): [number, Tally][] =>
    [...groupBy(visits, keyOf)]
      .sort(([a], [b]) => a - b)
      .map(([key, own]) => [
        key,
        {
          visitCount: own.length,
          statedShare: mean(own.map(({ probability }) => probability)),
          wentAheadShare: mean(own.map(({ couldGoAhead }) => Number(couldGoAhead))),
        },
      ]);
  return {
    bands: talliesBy(({ probability }) => Math.min(BAND_COUNT - 1, Math.floor(probability * BAND_COUNT))).map(
      ([band, tally]) => ({
        minProbability: band / BAND_COUNT,
        maxProbability: (band + 1) / BAND_COUNT,
        ...tally,
      }),
    ),
    leadDays: talliesBy(({ leadDay }) => leadDay).map(([leadDay, tally]) => ({ leadDay, ...tally })),
  };
}
