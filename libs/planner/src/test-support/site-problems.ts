/** Seeded problems with teams, part days and the rules of sites. Days count from 1 and hours from 0, as in by-hand.ts. */
import { Random } from '@lull/foundation';
import { day, type Case } from './by-hand';

export const SHIFT_START = 8;
/** Turbine i stands at this many metres times i east of the first, and makes 0.1 MW for each m/s, with no wakes. */
export const SPACING_M = 1852;
export const PORT_X_M = -9000;
export const MAX_WAVE_M = 1.5;
export const TRANSFER_MINUTES = 10;
/** On the equator at 22.5° west, the sun rises at about 07:30 UTC and sets at about 19:37. */
const POSITION = { latitude: 0, longitude: -22.5 };
export const LIGHT_HOURS = { from: 8, until: 19 };

export interface SiteJob {
  campaign: string;
  turbine: number;
  firstDay: number;
  lastDay?: number;
  finishDay?: number;
  lateCostPerDay?: number;
  workHours: number;
  interruptible: boolean;
  setupHours: number;
  minVisitHours: number;
  downtime: string;
  downSinceHour?: number;
  technicians: number;
  rope: number;
  priority: number;
  after?: number;
  stops: number[];
  kind?: string;
}

export interface SiteVessel {
  name: string;
  kind: string;
  seats: number;
  dayRate: number;
  payment: string;
  mobilisationCost: number;
  speedKn: number;
  maxWaveM: number;
  staysOffshore: boolean;
  /** Its first day, and the day after its last. */
  days: [number, number];
  needsDaylight?: boolean;
  maxWaitHours?: number;
  staysWithJob?: boolean;
  minHireDays?: number;
  noticeDays?: number;
  /** When its own shift starts. That is as long as the crew's, and does not include sailing. */
  shiftStart?: number;
}

export interface SiteProblem {
  shiftHours: number;
  includesSailing?: boolean;
  turbineCount: number;
  hours: { wind: number; wave: number | null; price: number; exportMw?: number }[];
  jobs: SiteJob[];
  vessels: SiteVessel[];
  /** By day, from day 1. */
  technicians: number[];
  /** Hours with another number of technicians than their day's. */
  crewChanges: { hour: number; technicians: number }[];
  rope: number;
  maxJobsPerDay: number;
  closures: { hour: number; turbine?: number; port?: boolean; vessel?: string }[];
  objective: 'energy' | 'cost';
  bestEffort: boolean;
}

export interface SiteShape {
  dayCount: number;
  jobCount: number;
  shiftHours: number;
  objective: 'energy' | 'cost';
  /** Without this, only teams, vessels and part days. */
  hasSiteRules?: boolean;
  /** Adds vessels that need daylight, changes of crew during a shift, and closures around it. */
  hasSafetyKeys?: boolean;
  /** Adds spot hires, notice, vessels that stay with a job or have their own shift, tides, and sailing within the shift. */
  hasVesselTerms?: boolean;
  bestEffort?: boolean;
  turbineCount?: number;
  /** Multiplies the crew and the seats. */
  scale?: number;
}

export function siteProblem(seed: number, shape: SiteShape): SiteProblem {
  const {
    dayCount,
    jobCount,
    shiftHours,
    objective,
    hasSiteRules = false,
    bestEffort = false,
    turbineCount = 3,
    scale = 1,
  } = shape;
  const random = new Random(seed);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const sometimes = <T>(share: number, make: () => T) =>
    hasSiteRules && random.next() < share ? make() : undefined;
  const shiftHour = (from = 0) =>
    24 * between(0, dayCount - 1) + SHIFT_START + between(from, shiftHours - from - 1);
  const hours = Array.from({ length: 24 * dayCount }, () => ({
    wind: between(2, 14),
    wave: random.below(14) > 0 ? 1 : random.pick([1.3, 1.3, 2, null]),
    price: between(-10, 90),
    exportMw: sometimes(0.1, () => between(0, 25) / 10),
  }));
  const vessel = (name: string, kind: string): SiteVessel => ({
    name,
    kind,
    seats: scale * between(3, 5),
    dayRate: between(1, 6) * 20,
    payment: sometimes(0.5, () => random.pick(['hire', 'hire', 'charter'])) ?? 'per-trip',
    mobilisationCost: sometimes(0.3, () => between(1, 5) * 30) ?? 0,
    speedKn: random.pick([6, 12]),
    maxWaveM: random.pick([1.2, 2.5]),
    staysOffshore: sometimes(0.2, () => true) ?? false,
    days: sometimes(0.3, (): [number, number] => [
      between(1, 2),
      between(Math.max(3, dayCount), dayCount + 1),
    ]) ?? [1, dayCount + 1],
  });
  const vessels = ['a', 'b'].slice(0, between(0, 2)).map((name) => vessel(name, 'ctv'));
  if (vessels.length > 0) vessels.push(...(sometimes(0.4, () => [vessel('c', 'jack-up')]) ?? []));
  const jobs = Array.from({ length: jobCount }, (_, i): SiteJob => {
    const interruptible = random.below(2) === 0;
    const technicians = between(1, 3);
    const firstDay = between(1, Math.ceil(dayCount / 3));
    const turbine = random.below(turbineCount);
    const finishDay = sometimes(0.3, () => between(firstDay, dayCount));
    return {
      campaign: `c${i}`,
      turbine,
      firstDay,
      finishDay,
      lastDay: finishDay && random.below(2) ? undefined : between(firstDay, finishDay ?? dayCount),
      lateCostPerDay: finishDay && objective === 'cost' ? sometimes(0.5, () => between(5, 60)) : undefined,
      workHours: between(1, interruptible ? shiftHours : shiftHours + 1),
      interruptible,
      setupHours: random.pick([0, 0, 0, 1]),
      minVisitHours: interruptible ? random.pick([1, 1, 2]) : 1,
      downtime:
        sometimes(0.15, () => 'none') ??
        random.pick(['whole-days', 'continuous', 'shift-only', 'shift-only']),
      downSinceHour: random.below(7) === 0 ? 24 * (firstDay - 1) + between(0, 9) : undefined,
      technicians,
      rope: sometimes(0.3, () => between(1, technicians)) ?? 0,
      priority: bestEffort ? between(1, 3) : 3,
      after: i > 0 ? sometimes(0.2, () => random.below(i)) : undefined,
      stops: sometimes(0.15, () => [(turbine + 1) % turbineCount]) ?? [],
      kind: vessels.some(({ kind }) => kind === 'jack-up') ? sometimes(0.3, () => 'jack-up') : undefined,
    };
  }).map((job) =>
    job.downSinceHour !== undefined && job.downtime === 'none' ? { ...job, downtime: 'continuous' } : job,
  );
  const usual = scale * between(3, 5);
  const problem: SiteProblem = {
    shiftHours,
    turbineCount,
    hours,
    jobs,
    vessels,
    technicians: Array.from({ length: dayCount }, () => sometimes(0.2, () => between(0, 6)) ?? usual),
    crewChanges: [],
    rope: 3,
    maxJobsPerDay: between(1, 3),
    closures: [
      sometimes(0.4, () => ({
        hour: shiftHour(),
        turbine: random.pick([undefined, random.below(turbineCount)]),
      })),
      sometimes(vessels.length > 0 ? 0.3 : 0, () => ({ hour: shiftHour(-2), port: true })),
      sometimes(vessels.length > 0 ? 0.3 : 0, () => ({ hour: shiftHour(), vessel: 'a' })),
    ].filter((closure) => closure !== undefined),
    objective,
    bestEffort,
  };
  if (shape.hasVesselTerms)
    return withVesselTerms(
      problem,
      [vessel('a', 'ctv'), vessel('b', 'jack-up'), vessel('c', 'jack-up')],
      random,
    );
  return shape.hasSafetyKeys ? withSafetyKeys(problem, random) : problem;
}

function withVesselTerms(problem: SiteProblem, fleet: SiteVessel[], random: Random): SiteProblem {
  const { hours, shiftHours, jobs } = problem;
  const oneIn = (count: number) => random.below(count) === 0;
  const vessels = fleet.slice(0, 2 + random.below(2)).map((vessel, i): SiteVessel => {
    const payment = random.pick(['per-trip', 'hire', 'spot', 'spot']);
    const isHired = payment !== 'per-trip';
    return {
      ...vessel,
      kind: i > 0 && oneIn(3) ? 'ctv' : vessel.kind,
      payment,
      mobilisationCost: 30 * random.below(4),
      minHireDays: isHired ? random.pick([0, 2, 3]) : undefined,
      noticeDays: isHired && oneIn(3) ? 1 : undefined,
      staysWithJob: oneIn(i === 0 ? 5 : 2),
      staysOffshore: i > 0 && oneIn(2),
      maxWaitHours: random.pick([0, 1, 2]),
      shiftStart: oneIn(4) ? SHIFT_START + random.pick([-2, 0, 2]) : undefined,
    };
  });
  const tideAt = (hour: number) => ({ hour: 24 * random.below(hours.length / 24) + hour, port: true });
  const hasJackUp = vessels.some(({ kind }) => kind === 'jack-up');
  return {
    ...problem,
    vessels,
    includesSailing: oneIn(3),
    jobs: jobs.map((job) => ({
      ...job,
      workHours: Math.ceil(job.workHours / 2) + random.below(2),
      lastDay: hours.length / 24 - random.below(2),
      kind: hasJackUp && oneIn(2) ? 'jack-up' : undefined,
    })),
    closures: oneIn(2)
      ? [tideAt(SHIFT_START - 1), tideAt(SHIFT_START + shiftHours), tideAt(SHIFT_START)]
      : [],
  };
}

function withSafetyKeys(problem: SiteProblem, random: Random): SiteProblem {
  const { hours, shiftHours, turbineCount, vessels } = problem;
  const nearShift = (margin: number) =>
    24 * random.below(hours.length / 24) + SHIFT_START - margin + random.below(shiftHours + 2 * margin);
  const some = <T>(most: number, make: () => T) => Array.from({ length: random.below(most + 1) }, make);
  return {
    ...problem,
    vessels: vessels.map((vessel) => ({ ...vessel, needsDaylight: random.below(4) === 0 })),
    crewChanges: some(4, () => ({ hour: nearShift(0), technicians: random.below(7) })),
    closures: [
      ...problem.closures,
      ...some(4, () => ({
        hour: nearShift(1),
        turbine: random.pick([undefined, random.below(turbineCount), random.below(turbineCount)]),
        vessel: vessels.length > 0 ? random.pick([undefined, undefined, 'a']) : undefined,
      })),
    ],
  };
}

const timeOf = (hour: number) => day(1 + Math.floor(hour / 24), `${String(hour % 24).padStart(2, '0')}:00`);
const hourOf = (hour: number) => ({ from: timeOf(hour), until: timeOf(hour + 1) });
export const turbineId = (turbine: number) => `T${turbine}`;

/** The problem as a plan file. */
export function siteCase(problem: SiteProblem): Case {
  const { hours, jobs, vessels, closures } = problem;
  const [job, ...others] = jobs.map((own) => ({
    name: own.campaign,
    turbines: [turbineId(own.turbine)],
    earliestStart: day(own.firstDay),
    latestStart: own.lastDay && day(own.lastDay),
    latestFinish: own.finishDay && day(own.finishDay),
    lateCostPerDay: own.lateCostPerDay,
    workHours: own.workHours,
    interruptible: own.interruptible,
    setupHours: own.setupHours,
    minVisitHours: own.interruptible ? own.minVisitHours : undefined,
    downtime: own.downtime,
    downSince: own.downSinceHour === undefined ? undefined : timeOf(own.downSinceHour),
    technicians: own.technicians,
    skills: own.rope > 0 ? { rope: own.rope } : undefined,
    priority: own.priority,
    after: own.after === undefined ? undefined : [jobs[own.after].campaign],
    stops: own.stops.length > 0 && own.downtime !== 'none' ? own.stops.map(turbineId) : undefined,
    vessel: own.kind,
  }));
  const shiftFrom = (hour: number) => ({
    start: timeOf(hour).slice(11),
    end: timeOf(hour + problem.shiftHours).slice(11),
  });
  const exportLimits = hours.flatMap(({ exportMw }, hour) =>
    exportMw === undefined ? [] : { ...hourOf(hour), maxMw: exportMw },
  );
  return {
    days: Array.from({ length: hours.length / 24 }, (_, i) => ({
      at: hours.slice(24 * i, 24 * i + 24).map(({ wind, wave }) => ({ wind, wave })),
    })),
    job,
    others: Object.fromEntries(others.map((other) => [other.name, other])),
    farm: {
      layout: Array.from({ length: problem.turbineCount }, (_, i) => ({
        id: turbineId(i),
        x: SPACING_M * i,
        y: 0,
      })),
    },
    limits: { waveHeightM: { max: MAX_WAVE_M } },
    crew: {
      shift: { ...shiftFrom(SHIFT_START), includesSailing: problem.includesSailing },
      maxJobsPerDay: problem.maxJobsPerDay,
      skills: { rope: problem.rope },
      technicians: 1,
      availability: [
        ...problem.technicians.map((technicians, i) => ({
          from: day(i + 1),
          until: day(i + 2),
          technicians,
        })),
        ...problem.crewChanges.map(({ hour, technicians }) => ({ ...hourOf(hour), technicians })),
      ],
    },
    position: POSITION,
    ...(vessels.length > 0 && {
      port: { x: PORT_X_M, y: 0 },
      vessels: vessels.map(({ maxWaveM, days, needsDaylight, shiftStart, ...vessel }) => ({
        ...vessel,
        shift: shiftStart === undefined ? undefined : shiftFrom(shiftStart),
        transferMinutes: TRANSFER_MINUTES,
        maxSailingHours: 12,
        limits: { waveHeightM: { max: maxWaveM }, daylight: needsDaylight },
        available: [{ from: day(days[0]), until: day(days[1]) }],
      })),
    }),
    closures:
      closures.length > 0
        ? closures.map(({ hour, turbine, port, vessel }) => ({
            ...hourOf(hour),
            port,
            turbines: turbine === undefined ? undefined : [turbineId(turbine)],
            vessels: vessel && [vessel],
          }))
        : undefined,
    grid: exportLimits.length > 0 ? { exportLimits } : undefined,
    objective: problem.objective,
    bestEffort: problem.bestEffort,
    price: { file: 'prices.csv', currency: 'EUR' },
    files: {
      'prices.csv': ['time,pricePerMwh', ...hours.map(({ price }, hour) => `${timeOf(hour)},${price}`)].join(
        '\n',
      ),
    },
  };
}
