/** Seeded problems that are small enough for brute force. Days count from 1 and hours from 0, as in by-hand.ts. */
import { Random } from '@lull/foundation';
import { day, type Case } from './by-hand';

export const [SHIFT_START, SHIFT_END] = [8, 12];
export const RATED_MW = 2;
export const PORT = { x: -9000, y: 0 };
export const CURVE = [
  [3, 0, 0.85],
  [7, 500, 0.8],
  [12, 2000, 0.6],
  [25, 2000, 0.1],
];

export interface SmallJob {
  campaign: string;
  turbine: number;
  firstDay: number;
  lastDay: number;
  days?: number;
  workHours?: number;
  downtime: string;
  interruptible?: boolean;
  downSinceHour?: number;
  partsDay?: number;
  pinnedDay?: number;
  maxWindMps?: number;
  technicians: number;
}

export interface SmallVessel {
  seats: number;
  dayRate: number;
  speedKn: number;
  maxWaveM: number;
  maxSailingHours: number;
}

export interface SmallProblem {
  model: string;
  layout: { id: string; x: number; y: number }[];
  hours: { wind: number | null; from: number; wave: number | null; price: number }[];
  maxWaveM: number;
  jobs: SmallJob[];
  maxConcurrent: number;
  technicians?: number;
  maxOfflineMw?: number;
  blackout?: number;
  /** Day 1 is a Monday. */
  isWednesdayOff?: boolean;
  outage?: { turbine: number; fromHour: number; untilHour: number };
  vessels: SmallVessel[];
  objective: 'energy' | 'cost';
}

export interface Shape {
  model: string;
  dayCount: number;
  jobCount: number;
  /** With the keys of the contract's operations, each in some problems. */
  objective?: 'energy' | 'cost';
  /** The share of days with a rough spell. */
  roughShare?: number;
}

export function smallProblem(
  seed: number,
  { model, dayCount, jobCount, objective, roughShare = 0.25 }: Shape,
): SmallProblem {
  const random = new Random(seed);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const sometimes = <T>(share: number, make: () => T) =>
    objective && random.next() < share ? make() : undefined;
  const layout = ['A', 'B', 'C', 'D'].map((id, i) => ({ id, x: 420 * i, y: between(-70, 70) }));
  const hours = Array.from({ length: dayCount }).flatMap(() => {
    const [wind, from, price] = [between(4, 12), random.pick([90, 270, 270]), between(-30, 90)];
    const roughFrom = random.next() < roughShare ? between(5, 12) : 24;
    return Array.from({ length: 24 }, (_, hour) => ({
      wind: random.below(400) === 0 ? null : wind + between(-10, 10) / 10,
      from: from + between(-12, 12),
      wave:
        random.below(200) === 0
          ? null
          : hour >= roughFrom && hour < roughFrom + 3
            ? random.pick([1.4, 2.5])
            : 1,
      price: price + between(-20, 20),
    }));
  });
  const jobs = Array.from({ length: jobCount }, (_, i): SmallJob => {
    const [firstDay, lastDay] = [between(1, 2), between(dayCount - 2, dayCount)];
    const turbine = random.below(layout.length);
    const length: Pick<SmallJob, 'days' | 'workHours'> =
      random.below(2) === 0 ? { days: between(1, 2) } : { workHours: between(1, 6) };
    return {
      campaign: `c${i}`,
      turbine,
      firstDay,
      lastDay,
      ...length,
      downtime: random.pick(['whole-days', 'continuous', 'shift-only']),
      // Part days are the matter of site-problems.ts.
      interruptible: sometimes(0.2, () => length.days !== undefined),
      downSinceHour: sometimes(0.15, () => between(0, 40)),
      partsDay: sometimes(0.15, () => between(1, lastDay)),
      pinnedDay: sometimes(0.05, () => lastDay),
      maxWindMps: sometimes(0.15, () => between(9, 12)),
      technicians: sometimes(0.7, () => between(2, 3)) ?? 1,
    };
  });
  const vessel = (): SmallVessel => ({
    seats: between(3, 6),
    dayRate: between(1, 8) * 100,
    speedKn: random.pick([6, 12]),
    maxWaveM: random.pick([1.2, 2]),
    maxSailingHours: random.pick([1.8, 4, 4]),
  });
  return {
    model,
    layout,
    hours,
    maxWaveM: 1.5,
    // Jobs that differ only in their turbine take other paths through the solver.
    jobs: jobs.map((job, i) =>
      i > 0 && random.below(3) === 0 ? { ...jobs[0], campaign: job.campaign, turbine: job.turbine } : job,
    ),
    maxConcurrent: between(1, 3),
    technicians: sometimes(0.4, () => between(3, 6)),
    maxOfflineMw: sometimes(0.3, () => RATED_MW * between(2, 3)),
    blackout: sometimes(0.3, () => between(1, dayCount)),
    isWednesdayOff: sometimes(0.2, () => true),
    outage: sometimes(0.3, () => ({
      turbine: random.below(4),
      fromHour: between(0, 50),
      untilHour: between(60, 110),
    })),
    vessels: sometimes(0.5, () => Array.from({ length: between(1, 2) }, vessel)) ?? [],
    objective: objective ?? 'energy',
  };
}

const timeOf = (hour: number) => day(1 + Math.floor(hour / 24), `${String(hour % 24).padStart(2, '0')}:00`);

/** The problem as a plan file. */
export function caseOf(problem: SmallProblem): Case {
  const { layout, hours, jobs, outage, vessels, blackout } = problem;
  const [job, ...others] = jobs.map((own) => ({
    name: own.campaign,
    turbines: [layout[own.turbine].id],
    earliestStart: day(own.firstDay),
    latestStart: day(own.lastDay),
    ...(own.days ? { days: own.days } : { workHours: own.workHours }),
    downtime: own.downtime,
    interruptible: own.interruptible,
    downSince: own.downSinceHour === undefined ? undefined : timeOf(own.downSinceHour),
    partsAvailable: own.partsDay && day(own.partsDay),
    limits: own.maxWindMps && { hubWindSpeedMps: { max: own.maxWindMps } },
    technicians: own.technicians,
  }));
  return {
    days: Array.from({ length: hours.length / 24 }, (_, i) => ({
      at: hours.slice(24 * i, 24 * i + 24).map(({ wind, from, wave }) => ({ wind, from, wave })),
    })),
    job,
    others: Object.fromEntries(others.map((other) => [other.name, other])),
    farm: {
      layout,
      turbine: { curve: CURVE, rotorDiameterM: 80, hubHeightM: 80 },
      wake: { model: problem.model },
    },
    limits: { waveHeightM: { max: problem.maxWaveM } },
    crew: {
      shift: { start: `0${SHIFT_START}:00`, end: `${SHIFT_END}:00` },
      maxConcurrent: problem.maxConcurrent,
      technicians: problem.technicians,
      blackouts: blackout && [day(blackout)],
      workdays: problem.isWednesdayOff && ['mon', 'tue', 'thu', 'fri', 'sat', 'sun'],
    },
    grid: problem.maxOfflineMw && { maxOfflineMw: problem.maxOfflineMw },
    outages: outage && [
      { turbine: layout[outage.turbine].id, from: timeOf(outage.fromHour), until: timeOf(outage.untilHour) },
    ],
    pinned: jobs.flatMap(({ campaign, turbine, pinnedDay }) =>
      pinnedDay ? { campaign, turbine: layout[turbine].id, start: day(pinnedDay) } : [],
    ),
    ...(vessels.length > 0 && {
      port: PORT,
      vessels: vessels.map(({ maxWaveM, ...vessel }, i) => ({
        name: `v${i}`,
        ...vessel,
        transferMinutes: 0,
        limits: { waveHeightM: { max: maxWaveM } },
      })),
    }),
    objective: problem.objective,
    price: { file: 'prices.csv', currency: 'EUR' },
    files: {
      'prices.csv': ['time,pricePerMwh', ...hours.map(({ price }, hour) => `${timeOf(hour)},${price}`)].join(
        '\n',
      ),
    },
  };
}
