import { scratchFolder } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { faultsOf, type Revision } from './test-support/follow-people';
import { liveWeek } from './test-support/live-week';
import { MadeUpWeek } from './test-support/made-up-week';

/** Set `LULL_WEEK_COUNT` for a longer search for faults. */
const SEEDS = Array.from({ length: Number(process.env.LULL_WEEK_COUNT ?? 4) }, (_, i) => i + 1);
const REPLAN_COUNT = 9;

test(
  'through made-up weeks of replans, the past stands and everybody comes home',
  async () => {
    const tally = { underWayCount: 0, divertedCount: 0 };
    for (const seed of SEEDS) {
      const { faults, story, underWayCount, divertedCount } = await liveWeek(
        seed,
        REPLAN_COUNT,
        scratchFolder(),
      );
      expect({ seed, story, faults }).toEqual({ seed, story, faults: [] });
      tally.underWayCount += underWayCount;
      tally.divertedCount += divertedCount;
    }
    expect(tally.underWayCount).toBeGreaterThan(SEEDS.length);
    expect(tally.divertedCount).toBeGreaterThan(0);
  },
  150_000 * SEEDS.length,
);

test('the checker finds the faults of release 3b51225 in such a week', () => {
  // That release's schedules for the week of seed 2, cut down to the fields that the checker reads.
  const lines = readFileSync(join(__dirname, 'test-support/3b51225-seed-2.jsonl'), 'utf8').trim().split('\n');
  const revisions: Revision[] = lines.map((line) => JSON.parse(line));
  const week = new MadeUpWeek(2, false);
  const kinds = revisions.flatMap((revision, i) => {
    if (i > 0) week.goOn(revisions[i - 1]);
    expect(Date.parse(revision.now)).toBe(week.now);
    return faultsOf(week.site, revisions[i - 1], revision).map((fault) => fault.split(':')[0]);
  });
  expect([...new Set(kinds)].sort()).toEqual(['no team', 'past changed', 'stranded', 'unmended']);
});
