/** A site with every vessel term is replanned at odd hours as failures come and the weather turns. */
import { Effort, type Schedule } from '@lull/contracts';
import { DAY_MS, HOUR_MS, Random, range } from '@lull/foundation';
import { day, plan, ROUGH, type Day } from './test-support/by-hand';

/** Set `LULL_WEEK_COUNT` for a longer search for faults. */
const SEEDS = range(1, 1 + Number(process.env.LULL_WEEK_COUNT ?? 1));
const START_MS = Date.parse(day(1));
const [NOTICE_DAYS, MIN_HIRE_DAYS, LOW_WATER_HOUR] = [1, 2, 8];
const limits = { waveHeightM: { max: 1.5 } };
const text = (ms: number) => new Date(ms).toISOString().slice(0, 16);
const midnightOf = (ms: number) => Math.floor(ms / DAY_MS) * DAY_MS;

function faultsOf(next: Schedule, last: Schedule | undefined, nowMs: number): string[] {
  const faults: string[] = [];
  const expectThat = (holds: boolean, fault: string) => holds || faults.push(fault);
  const ordered = (last?.hires ?? []).filter(
    ({ orderedAt }) => Number(orderedAt) < midnightOf(nowMs) || Number(orderedAt) <= Number(last?.now),
  );
  const isSameOrder = (a: (typeof ordered)[number], b: (typeof ordered)[number]) =>
    Number(a.from) === Number(b.from);
  for (const hire of ordered)
    expectThat(
      next.hires.some((other) => isSameOrder(hire, other) && Number(other.until) >= Number(hire.until)),
      `the hire from ${text(Number(hire.from))} does not stand`,
    );
  for (const hire of next.hires.filter((one) => !ordered.some((other) => isSameOrder(one, other)))) {
    expectThat(Number(hire.from) >= midnightOf(nowMs) + NOTICE_DAYS * DAY_MS, 'a new hire lacks its notice');
    expectThat(Number(hire.until) - Number(hire.from) >= MIN_HIRE_DAYS * DAY_MS, 'a new hire is too short');
  }
  for (const { vessel, date, departure, arrival, calls } of [...next.pastDaySheets, ...next.daySheets]) {
    const dayMs = Date.parse(date);
    const [leaves, isBack] = [departure, arrival].map((time) => (Number(time) - dayMs) / HOUR_MS);
    const setDown = calls.filter(({ kind }) => kind === 'drop-off');
    expectThat(2 * setDown.length === calls.length, `${vessel} leaves a team out on ${date}`);
    if (vessel === 'ctv') {
      expectThat(leaves >= 7 && isBack <= 17, `ctv overruns the shift of ${date}`);
      expectThat(Math.floor(leaves) !== LOW_WATER_HOUR, `ctv leaves at low water on ${date}`);
      continue;
    }
    const isHired = next.hires.some(({ from, until }) => Number(from) <= dayMs && dayMs < Number(until));
    expectThat(isHired, `jack is not hired on ${date}`);
    expectThat(
      calls.every(({ kind }, i) => kind === (i % 2 ? 'pick-up' : 'drop-off')),
      `jack has two teams out on ${date}`,
    );
  }
  const lifts = next.jobs
    .filter(({ campaign }) => campaign.startsWith('lift'))
    .sort((a, b) => Number(a.start) - Number(b.start));
  lifts
    .slice(1)
    .forEach((lift, i) =>
      expectThat(Number(lift.start) >= Number(lifts[i].end), `jack leaves ${lifts[i].campaign} unfinished`),
    );
  return faults;
}

test.each(SEEDS)('orders stand, and each term is kept from replan to replan (seed %d)', async (seed) => {
  const random = new Random(seed);
  const days: Day[] = range(0, 12).map(() => 4 + random.below(8));
  const others: Record<string, object> = {};
  const keys = {
    days,
    others,
    bestEffort: true,
    objective: 'cost',
    price: { perMwh: 100, currency: 'EUR' },
    port: { x: -9000, y: 0 },
    crew: {
      shift: { start: '07:00', end: '17:00', includesSailing: true },
      technicians: 4,
      maxJobsPerDay: 2,
    },
    closures: days.map((_, i) => ({ from: day(i + 1, '08:00'), until: day(i + 1, '09:00'), port: true })),
    vessels: [
      { name: 'ctv', seats: 6, dayRate: 300, speedKn: 12, transferMinutes: 10, maxWaitHours: 1, limits },
      {
        name: 'jack',
        kind: 'jack-up',
        seats: 20,
        dayRate: 2000,
        mobilisationCost: 3000,
        speedKn: 5,
        transferMinutes: 15,
        limits,
        payment: 'spot',
        noticeDays: NOTICE_DAYS,
        minHireDays: MIN_HIRE_DAYS,
        staysOffshore: true,
        staysWithJob: true,
        shift: { start: '00:00', end: '00:00' },
      },
    ],
    job: { turbines: ['A', 'B'], workHours: 9, technicians: 2, downtime: 'shift-only', latestStart: day(3) },
  };
  let nowMs = START_MS + 5 * HOUR_MS;
  let previous: Schedule | undefined;
  for (const step of range(0, 7)) {
    const isLift = step === 0 || random.below(2) === 0;
    if (step % 2 === 0)
      others[`${isLift ? 'lift' : 'reset'} ${step}`] = {
        turbines: [random.pick(['A', 'B', 'C'])],
        downSince: text(nowMs - 60_000),
        latestStart: day(9),
        downtime: 'continuous',
        interruptible: random.below(2) === 0,
        ...(isLift
          ? { vessel: 'jack-up', technicians: 6, workHours: 5 + random.below(26) }
          : { workHours: 2 }),
      };
    if (step === 3) days[1 + Math.floor((nowMs - START_MS) / DAY_MS)] = ROUGH;
    const next = await plan(keys, {
      previous,
      now: text(nowMs),
      seed,
      effort: Effort.QUICK,
      skipsBaselines: true,
    });
    expect({ step, faults: faultsOf(next, previous, nowMs) }).toEqual({ step, faults: [] });
    expect(next.unplannedJobs).toEqual([]);
    previous = next;
    nowMs += (4 * 60 + random.below(16 * 60)) * 60_000;
  }
  expect(previous?.pastDaySheets.map(({ vessel }) => vessel)).toContain('jack');
});
