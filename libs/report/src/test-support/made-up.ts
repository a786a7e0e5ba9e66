// A made-up plan and schedules for it. The figures are round, so that tests can check them by eye.
import { JobStatus, Plan, Quantity, Schedule, ScheduledJob, Solver, WakeCategory } from '@lull/contracts';

/** A time in Copenhagen in May 2024, which is two hours ahead of UTC. */
export const may = (day: number, hour = 0, minute = 0) => new Date(Date.UTC(2024, 4, day, hour - 2, minute));

/** Names that could turn into markup, formulas, separators or calendar lines. */
export const AWKWARD_NAMES = [
  '<script>',
  '</script><img src=x onerror=alert(1)>',
  '<!--<script>',
  '=1+1',
  'a,b;c"',
  'two\nlines',
  "'quoted",
  "'=1",
  '-7',
  '@home',
  'back\\slash',
  '$& Ærø 🌊',
];

export const madeUpPlan = (ids = ['A1', 'A2', 'A3', 'B1', 'B2', 'B3'], more = {}) =>
  Plan.fromPartial({
    name: 'Made-up Bank',
    timeZone: 'Europe/Copenhagen',
    farm: {
      turbines: ids.map((id, i) => ({ id, xM: 700 * (i % 3), yM: 700 * Math.floor(i / 3) })),
      types: [{ rotorDiameterM: 100, hubHeightM: 80 }],
    },
    limits: { waveHeightM: { max: 1.5 } },
    crew: { shift: { start: '08:00', end: '16:00' }, maxConcurrent: 2 },
    ...more,
  });

/** A job of one shift. */
export const job = (turbine: string, day: number, more = {}) =>
  ScheduledJob.fromPartial({
    campaign: 'service',
    turbine,
    start: may(day, 8),
    end: may(day, 16),
    work: [{ start: may(day, 8), end: may(day, 16) }],
    downtime: [{ start: may(day), end: may(day + 1) }],
    lostEnergyMwh: 10,
    freeWindMwh: 14,
    wakeLossMwh: 3,
    neighbourGainMwh: 1,
    category: WakeCategory.I,
    status: JobStatus.PLANNED,
    accessProbability: 1,
    technicianCount: 3,
    ...more,
  });

/** A schedule of the given jobs over 1 to 14 May. Waves close the 4th, and part of the 5th. */
export function madeUpSchedule(jobs = [job('A1', 2), job('A2', 2), job('B1', 6)], more = {}) {
  const days = Array.from({ length: 14 }, (_, i) => {
    const down = jobs.filter(({ downtime }) =>
      downtime.some(({ start, end }) => start < may(i + 2) && end > may(i + 1)),
    );
    const workableHourCount = { 3: 0, 4: 5 }[i] ?? 8;
    return {
      date: `2024-05-${String(i + 1).padStart(2, '0')}`,
      interval: { start: may(i + 1), end: may(i + 2) },
      meanHubWindSpeedMps: 12 - workableHourCount + (i % 4),
      windDirectionDeg: 250,
      maxWaveHeightM: workableHourCount < 8 ? 2.5 : 0.8,
      worstHubWindSpeedMps: workableHourCount < 8 ? 16.1 : 9,
      worstWaveHeightM: workableHourCount < 8 ? 2.5 : 0.8,
      closedBy: workableHourCount < 8 ? ['wave-height'] : [],
      shiftHourCount: 8,
      workableHourCount,
      turbinesDown: down.map(({ turbine }) => turbine),
      leastProducingTurbines: down.map(({ turbine }) => turbine),
      lostEnergyMwh: down.reduce((total, one) => total + one.lostEnergyMwh, 0),
      wakeLossShares: down.length > 0 ? [0, 0.12, 0.25, 0.01, 0.07, 0.4] : [],
      windRose: [
        { directionDeg: 247.5, minSpeedMps: 4, hours: 10 },
        { directionDeg: 247.5, minSpeedMps: 8, hours: 6 },
        { directionDeg: 270, minSpeedMps: 0, hours: 8 },
      ],
    };
  });
  return Schedule.fromPartial({
    planName: 'Made-up Bank',
    timeZone: 'Europe/Copenhagen',
    wakeModel: 'jensen',
    lostEnergyMwh: jobs.reduce((total, one) => total + one.lostEnergyMwh, 0),
    jobs,
    days,
    ...more,
  });
}

/** What the planner adds to the three default jobs, which lose 30 MWh. */
export const PLANNED = {
  baselines: { randomMwh: 120, earliestFirstMwh: 25, wakeBlindMwh: 32 },
  savings: [
    {
      baseline: 'random',
      energyMwh: 90,
      percent: 75,
      money: 9000,
      equivalentHours: 9,
      fullLoadHours: 4.5,
      annualProductionPercent: 0.1,
    },
    { baseline: 'earliest-first', energyMwh: -5, percent: -20, money: -500 },
    {
      baseline: 'wake-blind',
      energyMwh: 2,
      percent: 6.25,
      money: 200,
      equivalentHours: 0.2,
      annualProductionPercent: 0.002,
    },
  ],
  cost: { currency: 'EUR', lostRevenue: 3000, total: 3000 },
  annual: { energyMwh: 87_600, meanPowerMw: 10, knownShare: 0.98 },
  solver: {
    solver: Solver.SEARCH,
    seed: 1,
    convergence: [34, 31, 30].map((best, i) => ({ step: i + 1, evaluationCount: 4 * i + 1, best })),
  },
  weatherGaps: [
    { quantity: Quantity.WAVE_HEIGHT, start: may(9, 1), end: may(9, 3), filled: true },
    { quantity: Quantity.WAVE_HEIGHT, start: may(10, 0), end: may(10, 6), filled: false },
  ],
  assumptions: ['The weather is taken as known.'],
  warnings: ['The waves of 10 May are unknown.'],
};

/** A trip that serves the given jobs, and collects their teams in the opposite order. */
export const trip = (day: number, jobs: ScheduledJob[], more = {}) => ({
  date: `2024-05-${String(day).padStart(2, '0')}`,
  vessel: 'Tern',
  departure: may(day, 7),
  arrival: may(day, 17),
  dropOffs: jobs.map((one, i) => ({ ...one, time: may(day, 7, 50 + i) })),
  pickUps: jobs.toReversed().map((one, i) => ({ ...one, time: may(day, 16, i) })),
  technicianCount: 3 * jobs.length,
  distanceKm: 40,
  sailingHours: 2,
  cost: 3200,
  ...more,
});

/** A replan on the morning of 3 May, with everything that operations add. */
export function madeUpReplan() {
  const jobs = [
    job('A1', 2, { status: JobStatus.DONE }),
    job('A2', 6, { accessProbability: 0.9 }),
    job('B2', 6, { campaign: 'repair', downtime: [{ start: may(2, 14), end: may(6, 16) }], pinned: true }),
    job('B1', 12, { provisional: true, accessProbability: 0.625 }),
  ];
  const plan = madeUpPlan(undefined, {
    vessels: [{ name: 'Tern', seatCount: 12 }],
    outages: [{ turbine: 'B3', from: '2024-04-20', until: '2024-05-08T12:00' }],
  });
  const schedule = madeUpSchedule(jobs, {
    ...PLANNED,
    now: may(3, 6),
    revision: 2,
    cost: { currency: 'EUR', lostRevenue: 4000, vesselCost: 9600, vesselDayCount: 3, total: 13_600 },
    uncertainty: {
      memberCount: 10,
      historyYears: [2021, 2022],
      forecastEnd: may(10),
      p10Mwh: 31,
      p50Mwh: 39,
      p90Mwh: 52,
      weatherRiskMwh: 4,
    },
    daySheets: [trip(2, [jobs[0]]), trip(6, [jobs[1], jobs[2]]), trip(12, [jobs[3]], { provisional: true })],
    changes: [
      { campaign: 'service', turbine: 'A2', kind: 'moved', before: job('A2', 4), after: jobs[1] },
      { campaign: 'repair', turbine: 'B2', kind: 'added', after: jobs[2] },
      { campaign: 'service', turbine: 'A3', kind: 'removed', before: job('A3', 6) },
    ],
  });
  for (const day of schedule.days.slice(9)) day.provisional = true;
  return { plan, schedule };
}

/** Work orders on 6 and 7 May, with all that sites add. One team does two of them in a day. */
export function madeUpOrders(description = 'Pitch fault') {
  const order = (campaign: string, turbine: string, hours: number[][], more = {}) => {
    const visits = hours.map(([day, from, until]) => ({
      start: may(day, from),
      end: may(day, until),
      date: `2024-05-0${day}`,
      team: 'team-1',
      vessel: 'Tern',
      accessProbability: 1,
    }));
    const span = { start: visits[0].start, end: visits[visits.length - 1].end };
    return job(turbine, 0, {
      campaign,
      ...span,
      work: visits,
      downtime: visits,
      visits,
      priority: 3,
      ...more,
    });
  };
  const jobs = [
    order('0011', 'A1', [[6, 8, 11]], { workType: 'PM', description: 'Inspect lift', stops: ['A2'] }),
    order(
      '0012',
      'B1',
      [
        [6, 12, 16],
        [7, 8, 10],
      ],
      { workType: 'CM', description, priority: 1, previousVisitCount: 3 },
    ),
  ];
  const call = (kind: string, of: number, day: number, hour: number, minute = 0) => ({
    ...jobs[of],
    kind,
    team: 'team-1',
    time: may(day, hour, minute),
  });
  const calls = [
    call('drop-off', 0, 6, 7, 50),
    call('pick-up', 0, 6, 11),
    call('drop-off', 1, 6, 11, 40),
    call('pick-up', 1, 6, 16),
  ];
  const margins = [{ rule: 'wave-height', unit: 'm', limit: 1.5, worst: 1.3 }];
  const schedule = madeUpSchedule(jobs, {
    objective: 'OBJECTIVE_COST',
    now: may(3, 6),
    revision: 1,
    digest: 'abc',
    provisionalMoveCount: 4,
    solver: {
      solver: Solver.SEARCH,
      seed: 1,
      stoppedEarly: true,
      stoppedStage: 'searching',
      doneFraction: 0.4,
    },
    baselines: {
      urgentFirstMwh: 25,
      randomMwh: 50,
      missing: [{ baseline: 'earliest-first', reason: 'It leaves more jobs out.' }],
    },
    savings: [
      { baseline: 'random', energyMwh: 30, percent: 60, money: 9000 },
      { baseline: 'urgent-first', energyMwh: 5, percent: 20, money: 700, headline: true },
    ],
    cost: {
      currency: 'EUR',
      lostRevenue: 2000,
      vesselCost: 14_600,
      vesselDayCount: 2,
      lateCost: 1000,
      total: 17_600,
      vessels: [{ vessel: 'Tern', tripCount: 2, paidDayCount: 3, mobilisationCost: 5000, total: 14_600 }],
    },
    unplannedJobs: [
      {
        campaign: '0013',
        turbine: 'B2',
        priority: 4,
        description,
        reason: 'No seat is free.',
        cure: 'Add a vessel.',
      },
    ],
    lateJobs: [
      {
        ...jobs[1],
        lostEnergyMwh: 0,
        lateDayCount: 2,
        reason: 'Waves close its days.',
        cure: 'Move its latestFinish.',
      },
    ],
    offline: [{ start: may(6, 8), end: may(6, 11), offlineMw: 12, turbines: ['A1', 'A2'] }],
    daySheets: [
      trip(6, [jobs[0]], { calls, margins, accessProbability: 0.9 }),
      trip(7, [jobs[1]], {
        calls: [call('drop-off', 1, 7, 7, 50), call('pick-up', 1, 7, 10)],
        staysOffshore: true,
      }),
    ],
  });
  return {
    schedule,
    plan: madeUpPlan(undefined, { bestEffort: true, vessels: [{ name: 'Tern', seatCount: 12 }] }),
  };
}

/** Noon on 3 May, on a forecast that is two days old and ends with the 7th. One job has a visit on five days. */
export function madeUpMorning() {
  const visits = [2, 3, 6, 7, 9].map((day) => ({
    start: may(day, 8),
    end: may(day, 16),
    date: `2024-05-0${day}`,
    team: 'team-1',
    vessel: 'Tern',
    provisional: day > 7,
    accessProbability: day > 7 ? 0.75 : 1,
  }));
  const span = { start: may(2, 8), end: may(9, 16), work: visits, downtime: visits };
  const service = job('A1', 2, { ...span, visits, provisional: true, accessProbability: 0.75 });
  const forecastIssued = may(1, 6);
  const schedule = madeUpSchedule([service], {
    now: may(3, 12),
    revision: 1,
    uncertainty: { memberCount: 1, historyYears: [2022], forecastEnd: may(8) },
    pastDaySheets: [trip(2, [service], { forecastIssued })],
    daySheets: [
      trip(3, [service], { forecastIssued, underWay: true }),
      ...[6, 7].map((day) => trip(day, [service], { forecastIssued })),
      trip(9, [service], { provisional: true }),
    ],
    heldJobs: [{ campaign: '0014', turbine: 'B3', priority: 3, reason: 'It waits for material.' }],
    lostVisits: [{ campaign: 'service', turbine: 'B1', date: '2024-05-01', hourCount: 8, cause: 'weather' }],
  });
  for (const day of schedule.days.slice(7)) day.provisional = true;
  return { schedule, plan: madeUpPlan(undefined, { vessels: [{ name: 'Tern', seatCount: 12 }] }) };
}
