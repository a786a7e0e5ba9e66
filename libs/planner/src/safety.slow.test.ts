/** Random plans are replanned as their weather changes, and each schedule is held against the raw weather. */
import type { Interval, Schedule } from '@lull/contracts';
import { HOUR_MS, NoScheduleError, Random } from '@lull/foundation';
import { day, plan, WAVE_LIMIT, type Hour } from './test-support/by-hand';

const DAY_COUNT = 8;
const SEED_COUNT = 20;
const START_MS = Date.parse(day(1));
const VESSELS = [
  { name: 'small', seats: 3, dayRate: 100, speedKn: 2, limits: { waveHeightM: { max: 1.2 } } },
  { name: 'large', seats: 4, dayRate: 300, speedKn: 5, limits: { waveHeightM: { max: 2 } } },
];

const randomHour = (random: Random): Hour => ({
  wind: 1 + random.below(12),
  wave: random.below(25) > 0 ? 1 : random.pick([1.4, 1.8, 3, null]),
});

function randomKeys(random: Random) {
  const maybe = (keys: object) => (random.below(3) === 0 ? keys : {});
  const work = () => ({
    ...random.pick<object>([
      { days: 1 },
      { days: 2, workHours: undefined },
      { workHours: 3 },
      { workHours: 10 },
    ]),
    downtime: random.pick(['whole-days', 'continuous', 'shift-only']),
    technicians: random.pick([1, 2, 3]),
    ...maybe({ interruptible: true }),
  });
  return {
    limits: WAVE_LIMIT,
    job: { turbines: ['A', 'B'], ...work() },
    others: {
      other: { turbines: [random.pick(['A', 'C'])], ...work(), ...maybe({ downSince: day(1, '05:20') }) },
    },
    crew: {
      ...maybe({ shift: { start: '21:00', end: '04:00' } }),
      ...maybe({ maxConcurrent: 2 }),
      ...maybe({ technicians: 5 }),
      ...maybe({ blackouts: [day(3)] }),
    },
    ...random.pick<object>([{}, { vessels: VESSELS, port: { x: 0, y: 0 } }]),
    ...maybe({ grid: { maxOfflineMw: 4 } }),
    ...maybe({ outages: [{ turbine: 'C', from: day(2, '12:00'), until: day(4) }] }),
    ...maybe({ objective: 'cost', price: { perMwh: 40 } }),
    ...maybe({ years: [3, 6].map((wind) => Array<number>(DAY_COUNT + 4).fill(wind)) }),
  };
}

/** The hours, counted from day 1, of which some part lies both in an interval and after `fromMs`. */
function hoursTouched({ start, end }: Interval, fromMs: number) {
  const [first, last] = [Math.max(Number(start), fromMs), Number(end)].map((ms) => (ms - START_MS) / HOUR_MS);
  return first < last
    ? Array.from({ length: Math.ceil(last) - Math.floor(first) }, (_, i) => Math.floor(first) + i)
    : [];
}

function expectSafe({ jobs, daySheets }: Schedule, hours: Hour[], nowMs: number) {
  const expectWithin = (maxM: number, interval: Interval, fromMs: number, provisional: boolean) => {
    for (const hour of hoursTouched(interval, fromMs)) {
      const wave = hours[hour]?.wave ?? undefined;
      if (wave !== undefined) expect(wave).toBeLessThanOrEqual(maxM);
      // Only beyond the last wave height may history stand in.
      else expect(provisional && hours.slice(hour).every((later) => later.wave === null)).toBe(true);
    }
  };
  for (const { work, provisional } of jobs) {
    for (const interval of work)
      expectWithin(1.5, interval, Math.ceil(nowMs / HOUR_MS) * HOUR_MS, provisional);
  }
  for (const { vessel, departure, arrival, technicianCount, provisional } of daySheets) {
    const [{ limits, seats }] = VESSELS.filter(({ name }) => name === vessel);
    expectWithin(limits.waveHeightM.max, { start: departure, end: arrival }, nowMs, provisional);
    expect(technicianCount).toBeLessThanOrEqual(seats);
  }
}

test('no hour of work or at sea is rough or unknown, and what is past stays as it was', async () => {
  let scheduleCount = 0;
  for (let seed = 1; seed <= SEED_COUNT; seed++) {
    const random = new Random(seed);
    const keys = randomKeys(random);
    let hours = Array.from({ length: 24 * DAY_COUNT }, () => randomHour(random));
    let previous: Schedule | undefined;
    for (let nowMs = START_MS, round = 0; round < 4; round++, nowMs += (60 + random.below(200)) * 600_000) {
      hours = hours.map((hour, i) =>
        START_MS + i * HOUR_MS > nowMs - 12 * HOUR_MS && random.below(4) === 0 ? randomHour(random) : hour,
      );
      const days = Array.from({ length: DAY_COUNT }, (_, i) => ({
        at: { ...hours.slice(24 * i, 24 * i + 24) },
      }));
      const now = new Date(nowMs).toISOString();
      // With no time to search, jobs go as early as the rules allow, which tries the edge of the present.
      const schedule = await plan({ ...keys, days }, { previous, now, timeLimitSeconds: 0 }).catch(
        (error) => {
          if (!(error instanceof NoScheduleError))
            throw new Error(`Seed ${seed}, at ${now}: ${error.message}`, { cause: error });
        },
      );
      if (!schedule) break;
      expectSafe(schedule, hours, nowMs);
      const past = (given: Schedule | undefined, job: number) =>
        (given?.jobs[job].work ?? [])
          .flatMap((interval) => hoursTouched(interval, START_MS))
          .filter((hour) => START_MS + hour * HOUR_MS < nowMs);
      schedule.jobs.forEach((_, job) =>
        expect(past(previous, job)).toEqual(expect.arrayContaining(past(schedule, job))),
      );
      previous = schedule;
      scheduleCount++;
    }
  }
  expect(scheduleCount).toBeGreaterThan(2 * SEED_COUNT);
});
