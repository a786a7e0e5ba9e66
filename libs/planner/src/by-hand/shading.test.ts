// The board shades each day by `scoreChange`. If that agrees with the search, it finds no better day for a job that
// the search has just placed, and it does find the way back from a clearly worse one.
import { Effort } from '@lull/contracts';
import { Random, range, smallest } from '@lull/foundation';
import { day, plan, priceMoves, WAVE_LIMIT, type Case } from '../test-support/by-hand';

const morning = { now: day(1, '06:00'), effort: Effort.QUICK, skipsBaselines: true };

/** Two forecast days, then four that only two past years tell of. */
function caseOf(seed: number): Case {
  const random = new Random(seed);
  const winds = (count: number) => range(0, count).map(() => 1 + Math.round(80 * random.next()) / 10);
  const byCost = {
    objective: 'cost',
    price: { perMwh: 100 },
    vessels: [{ name: 'ctv', seats: 4, dayRate: 100, limits: WAVE_LIMIT }],
  };
  return {
    days: winds(2).map((wind) => wind / 2 + 1),
    years: [winds(6), winds(6)],
    job: { workHours: 8, downtime: 'shift-only' },
    ...(seed % 2 === 0 && byCost),
  };
}

test('the shading prefers the day that the search chooses, whether the job goes now or waits', async () => {
  const seen = { firm: 0, waiting: 0, waysBack: 0, falseSavings: 0 };
  for (const seed of range(1, 17)) {
    const keys = caseOf(seed);
    const schedule = await plan(keys, morning);
    const moves = (await priceMoves(keys, schedule)).filter(({ work }) => work.length > 0);
    expect(smallest(moves.map(({ scoreChange }) => scoreChange))).toBeCloseTo(0, 6);

    const [{ provisional, visits }] = schedule.jobs;
    const other = moves.find(({ date }) => date === (provisional ? day(1) : day(3)));
    // Waiting less saves only 85% of its price, so that work is not moved in and out for a trifle. A shift
    // loses at most 7.2 MWh, or costs at most 820 with its trip.
    if (other.scoreChange > 0.15 * (keys.objective === 'cost' ? 820 : 7.2)) {
      const back = await priceMoves(keys, { A: Number(other.date.slice(8)) });
      expect(back.find(({ date }) => date === visits[0].date).scoreChange).toBeLessThan(0);
      seen.waysBack++;
    }

    seen[provisional ? 'waiting' : 'firm']++;
    seen.falseSavings += Number(moves.some(({ lostEnergyChangeMwh }) => lostEnergyChangeMwh < -1e-6));
  }
  // A false saving is a day that loses less by the mean of the years, and that the search passed over all the same.
  expect(smallest(Object.values(seen))).toBeGreaterThan(0);
});
