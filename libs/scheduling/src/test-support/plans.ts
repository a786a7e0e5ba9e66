/**
 * Plans in the solvers' own terms, small enough to work by hand. Day 1 is Monday 1 July 2030, the shift is from
 * 09:00 to 17:00 UTC, and turbine i stands i + 1 nautical miles east of the port. Each makes 0.1 MW for each m/s.
 */
import { forEachOf, LIMITED_QUANTITIES, Random, range, TimeZone } from '@lull/foundation';

import type { Oracle, Period } from '../oracle';
import type { Job, PlacedJob, Vessel, WorkPlan } from '../plan';
import { Calendar, type Roster } from '../time/calendar';
import { Outlook, type WeatherSeries } from '../weather/outlook';

/** The hour of the calendar at a clock hour of a day. */
export const at = (day: number, clockHour: number) => 24 * day + clockHour;
export const hours = (day: number, from = 9, until = 17) => range(at(day, from), at(day, until));

export { UNHURRIED } from '../control';

export const vesselOf = (keys: Partial<Vessel> = {}): Vessel => ({
  name: 'ctv',
  kind: 'ctv',
  seats: 6,
  dayRate: 1000,
  payment: 'per-trip',
  mobilisationCost: 0,
  minHireDays: 0,
  noticeDays: 0,
  staysOffshore: false,
  speedKn: 10,
  limits: {},
  maxSailingHours: 8,
  transferMinutes: 0,
  needsDaylight: false,
  maxWaitHours: 0,
  staysWithJob: false,
  ...keys,
});

export interface Keys extends Partial<Omit<WorkPlan, 'jobs' | 'technicians'>> {
  jobs: Partial<Job>[];
  dayCount?: number;
  turbineCount?: number;
  technicians?: number;
  roster?: Partial<Roster>;
  /** By member, the wave height of each hour; 1 m by default. */
  waves?: ((hour: number) => number)[];
  wind?: (hour: number) => number;
  minAccessProbability?: number;
}

/** Unless it says otherwise, job i is two hours of one technician on turbine i, on any day. */
export function planOf({
  jobs,
  dayCount = 6,
  turbineCount = 4,
  technicians = Infinity,
  roster,
  waves = [() => 1],
  wind = () => 5,
  minAccessProbability = 1,
  ...keys
}: Keys): WorkPlan {
  const fullRoster = {
    shift: { startHour: 9, endHour: 17 },
    weekdays: new Set(range(0, 7)),
    blackouts: new Set<string>(),
    ...roster,
  };
  const calendar = new Calendar(TimeZone.named('UTC'), fullRoster, Date.UTC(2030, 5, 30), dayCount + 3);
  const column = (valueAt: (hour: number) => number) =>
    Float64Array.from(range(0, calendar.hourCount), (hour) =>
      hour < at(dayCount + 1, 0) ? valueAt(hour) : NaN,
    );
  const members = waves.map((wave): WeatherSeries => ({
    ...forEachOf(LIMITED_QUANTITIES, () => column(wind)),
    windDirectionDeg: column(() => 270),
    waveHeightM: column(wave),
  }));
  return {
    calendar,
    outlook: new Outlook({
      hourCount: calendar.hourCount,
      members,
      years: [],
      limited: ['waveHeightM'],
      minAccessProbability,
    }),
    turbines: range(0, turbineCount).map((i) => ({
      id: `T${i}`,
      xM: 1852 * (i + 1),
      yM: 0,
      type: 0,
      ratedMw: 2,
      hubSpeedRatio: 1,
    })),
    jobs: jobs.map((job, id) => ({
      id,
      campaign: `job-${id}`,
      turbine: id % turbineCount,
      stops: [],
      earliestHour: at(1, 0),
      latestHour: at(dayCount, 23),
      priority: 3,
      after: [],
      length: { unit: 'hours', count: 2 },
      setupHours: 0,
      minVisitHours: 1,
      downtime: 'shift-only',
      interruptible: false,
      limits: {},
      needsDaylight: false,
      technicians: 1,
      skills: {},
      ...job,
    })),
    limits: {},
    closures: [],
    maxConcurrent: Infinity,
    maxJobsPerDay: 1,
    technicians: calendar.days.map(() => technicians),
    skills: new Map(),
    maxOfflineMw: Infinity,
    outages: [],
    vessels: [],
    port: { xM: 0, yM: 0 },
    objective: 'energy',
    bestEffort: false,
    nowHour: 0,
    endHour: at(dayCount + 1, 0),
    freezeDays: 0,
    ...keys,
  };
}

export const scheduleOf = (plan: WorkPlan, ...works: number[][]): PlacedJob[] =>
  plan.jobs.map((job, i) => ({ job, work: works[i] }));

/** A made-up loss that is exactly quadratic: turbines differ, and neighbours that stop together lose more. */
export function quadraticOracle(): Oracle {
  const lossOf = ({ speedsMps, weights }: Period, off: number[]) =>
    speedsMps.reduce((total, speed, i) => total + 0.1 * speed * weights[i], 0) *
    off.reduce((total, turbine) => total + 1 - turbine / 50 + (off.includes(turbine + 1) ? 0.3 : 0), 0);
  const switched = (off: number[], ...turbines: number[]) => [
    ...off.filter((t) => !turbines.includes(t)),
    ...turbines.filter((t) => !off.includes(t)),
  ];
  return {
    losses: async (queries) =>
      queries.map(({ period, offSets }) => offSets.map((off) => lossOf(period, off))),
    sensitivities: async (queries, detail) =>
      queries.map(({ period, off, candidates }) => {
        const loss = lossOf(period, off);
        const singles = candidates.map((turbine) => lossOf(period, switched(off, turbine)) - loss);
        const firsts = [...candidates.keys()].filter(
          (i) => detail !== 'none' && candidates[i + 1] === candidates[i] + 1,
        );
        return {
          loss,
          singles,
          pairFirsts: firsts,
          pairSeconds: firsts.map((i) => i + 1),
          pairInteractions: firsts.map(
            (i) =>
              lossOf(period, switched(off, candidates[i], candidates[i + 1])) -
              loss -
              singles[i] -
              singles[i + 1],
          ),
        };
      }),
    yields: () => Promise.reject(new Error('The solvers ask for no yields.')),
  };
}

/** A seeded plan of 18 jobs of every kind, under most rules at once. */
export function mixedPlan(seed: number): WorkPlan {
  const random = new Random(seed);
  const maybe = <T>(share: number, value: T) => (random.next() < share ? value : undefined);
  const dayCount = 14;
  const [winds, seas] = [12, 20].map((top) => range(0, 24 * (dayCount + 3)).map(() => random.below(top)));
  const jobs = range(0, 18).map((id): Partial<Job> => {
    const isDays = random.below(4) === 0;
    const interruptible = random.below(2) === 0;
    const isFailure = random.below(7) === 0;
    return {
      turbine: random.below(8),
      length: isDays
        ? { unit: 'days', count: 1 + random.below(2) }
        : { unit: 'hours', count: random.pick([2, 3, 3, 10]) },
      interruptible,
      setupHours: isDays ? 0 : random.pick([0, 0, 1]),
      minVisitHours: isDays ? 1 : random.pick([1, 1, 3]),
      downtime: random.pick(['whole-days', 'continuous', 'shift-only', 'shift-only', 'none'] as const),
      technicians: 1 + random.below(3),
      skills: maybe(0.2, { rope: 1 }) ?? {},
      priority: 1 + random.below(3),
      after: id > 0 && random.below(8) === 0 ? [random.below(id)] : [],
      stops: maybe(0.1, [8, 9]) ?? [],
      downSinceHour: isFailure ? at(1, random.below(60)) : undefined,
      latestHour: at(4 + random.below(9), 23),
      finishHour: maybe(0.2, at(6 + random.below(6), 0)),
      lateCostPerDay: maybe(0.3, 40),
      previousWork:
        isDays && !interruptible && !isFailure ? maybe(0.5, hours(2 + random.below(3))) : undefined,
    };
  });
  const limits = { waveHeightM: { max: 1.5 } };
  const plan = planOf({
    jobs,
    dayCount,
    turbineCount: 10,
    wind: (hour) => 2 + winds[hour],
    waves: [(hour) => (seas[hour] === 0 ? 2 : 1)],
    technicians: 7,
    maxConcurrent: maybe(0.5, 3) ?? Infinity,
    maxJobsPerDay: random.pick([1, 3]),
    maxOfflineMw: maybe(0.3, 14) ?? Infinity,
    vessels: [
      vesselOf({ limits, seats: 4, dayRate: 100, transferMinutes: 10 }),
      vesselOf({
        name: 'large',
        dayRate: 150,
        transferMinutes: 10,
        payment: random.pick(['per-trip', 'hire'] as const),
        mobilisationCost: maybe(0.3, 200) ?? 0,
      }),
    ].slice(0, random.pick([0, 2, 2])),
    objective: random.pick(['energy', 'cost'] as const),
    bestEffort: true,
    freezeDays: random.pick([0, 3]),
  });
  return {
    ...plan,
    skills: new Map([['rope', plan.technicians.map(() => 1)]]),
    pricesPerMwh: new Float64Array(plan.calendar.hourCount).fill(50),
  };
}
