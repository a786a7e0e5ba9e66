/** A turbine makes 0.1 MW for each m/s, so at a steady 5 m/s each hour that it stands still loses 0.5 MWh. */
import { SimulationTask } from '@lull/contracts';
import { range } from '@lull/foundation';
import { loadPlan } from '@lull/plan-file';
import { inlinePower } from '@lull/power-service';
import { scratchFolder } from '@lull/testing';
import { DatasetService } from '@lull/weather-service';
import { join } from 'node:path';
import { checkedPlan, compareOptions, createPlanner, locating } from '..';
import { ROUGH, TURBINE, WAVE_LIMIT, weatherCsv, type Day } from '../test-support/by-hand';

const planner = createPlanner({ weather: new DatasetService(), power: inlinePower });
const steady = (dayCount: number): Day[] => range(0, dayCount).map(() => 5);

/** The weather begins on 1 January 2030, and the turbines stand in a row from west to east. */
function write({ days = steady(365), turbineCount = 2, farm = {}, crew = {}, files = {}, ...keys }) {
  const layout = range(0, turbineCount).map((i) => ({ id: `T${i}`, x: 500 * i, y: 0 }));
  const plan = {
    timeZone: 'UTC',
    farm: { layout, turbine: TURBINE, wake: { model: 'none' }, ...farm },
    weather: { files: ['weather.csv'], windHeightM: 80, maxGapHours: 0 },
    crew: { shift: { start: '09:00', end: '17:00' }, ...crew },
    ...keys,
  };
  const all = {
    ...files,
    'weather.csv': weatherCsv(days, '2030-01-01'),
    'plan.json': JSON.stringify(plan, null, 1),
  };
  return join(scratchFolder(all), 'plan.json');
}

async function live(loaded, task = {}) {
  return locating(loaded, async () =>
    planner.simulate({ ...SimulationTask.create(task), plan: await checkedPlan(loaded, planner) }),
  );
}

const simulate = async (keys, task = {}) => live(await loadPlan(write(keys)), task);

async function compare(keys) {
  const loaded = await loadPlan(write(keys));
  const lived = [];
  for (const option of [{ name: 'plan', loaded }, ...(await loaded.loadOptions())])
    lived.push({ name: option.name, draws: [await live(option.loaded)] });
  return compareOptions('', lived);
}

const service = { name: 'service', earliestStart: '2030-06-03', latestStart: '2030-06-03', days: 2 };

describe('by hand', () => {
  test('a stop that needs nobody takes its hours, and a stopped turbine does not fail', async () => {
    const failures = [{ name: 'trip', perTurbineYear: 300, downHours: 20, partsCost: 7 }];
    const [year] = (await simulate({ turbineCount: 20, failures, price: { perMwh: 100, currency: 'EUR' } }))
      .years;
    // A running hour begins a stop with a chance of p. So between two stops a turbine runs for (1 - p) / p hours.
    const chance = 1 - Math.exp(-300 / 8760);
    const runningHours = (1 - chance) / chance;
    expect(Math.abs(year.availabilityByTime - runningHours / (runningHours + 20))).toBeLessThan(0.012);
    expect(year.availabilityByEnergy).toBeCloseTo(year.availabilityByTime, 9);
    const [{ count, downDays, workDays }] = year.downtime;
    const downHours = 24 * 20 * downDays;
    // Each turbine's last stop may reach past the year's end.
    expect(20 * count - downHours).toBeGreaterThanOrEqual(0);
    expect(20 * count - downHours).toBeLessThan(20 * 20);
    expect(workDays).toBe(downDays);
    expect(year.lostEnergyMwh).toBeCloseTo(0.5 * downHours);
    expect(year.cost).toMatchObject({ lostRevenue: expect.closeTo(50 * downHours), parts: 7 * count });
    expect(year.crew.technicianDayCount).toBe(0);
  });

  test('with ample crew, a failure waits for the next morning and takes its hours', async () => {
    const failures = [{ name: 'reset', perTurbineYear: 6, workHours: 3, technicians: 2 }];
    const [year] = (await simulate({ turbineCount: 40, failures }, { forecastDays: 2 })).years;
    // A failure at 10:00 waits 23 hours, and one at 09:00 none: 11.5 on average. Of those, 28 / 24 lie in the shift.
    const [cause] = year.downtime;
    const hoursEach = (days) => (24 * 40 * days) / cause.count;
    const luckHours = (4 * 6.92) / Math.sqrt(cause.count);
    expect(Math.abs(cause.count - 240)).toBeLessThan(4 * Math.sqrt(240));
    expect(Math.abs(hoursEach(cause.downDays) - 14.5)).toBeLessThan(luckHours);
    expect(hoursEach(cause.workDays)).toBeCloseTo(3, 1);
    expect(Math.abs(hoursEach(cause.queueDays) - 28 / 24)).toBeLessThan(luckHours / 3);
    expect(cause).toMatchObject({ partsDays: 0, vesselDays: 0, weatherDays: 0 });
    expect(year.crew.technicianDayCount).toBe(2 * (cause.count - year.backlogJobCount));
  });

  test('a yearly campaign costs its downtime, parts, boat and people in each year', async () => {
    const { years } = await simulate({
      days: steady(730),
      campaigns: [{ ...service, repeat: 'yearly', technicians: 3, partsCost: 1000 }],
      crew: { technicians: 12, costPerTechnicianYear: 50_000 },
      vessels: [{ name: 'boat', seats: 8, dayRate: 10, payment: 'charter' }],
      price: { perMwh: 100, currency: 'EUR' },
    });
    expect(years.map(({ year }) => year)).toEqual([2030, 2031]);
    for (const year of years)
      expect(year).toMatchObject({
        availabilityByTime: expect.closeTo(1 - 2 / 365, 9),
        lostEnergyMwh: expect.closeTo(48),
        potentialEnergyMwh: expect.closeTo(8760),
        cost: {
          lostRevenue: expect.closeTo(4800),
          parts: 2000,
          vessels: 3650,
          technicians: 600_000,
          total: expect.closeTo(610_450),
        },
        downtime: [{ count: 2, workDays: expect.closeTo(16 / 24), offShiftDays: expect.closeTo(32 / 24) }],
        vessels: [{ tripCount: 2, paidDayCount: 365, takenSeatShare: 0.75 }],
        crew: { technicianDayCount: 12, busyShare: expect.closeTo(1 / 365, 9) },
      });
  });

  test('availability by energy counts what the neighbour gains', async () => {
    const keys = { farm: { wake: { model: 'jensen' } }, campaigns: [{ ...service, turbines: ['T0'] }] };
    const [year] = (await simulate(keys)).years;
    // With Ct 0.75 the deficit is 0.5, thinned over 500 m by (100 / 140) squared. Stopping T0 gives T1 free wind.
    const wakedMw = 0.5 * (1 - 0.5 * (100 / 140) ** 2);
    expect(year.lostEnergyMwh).toBeCloseTo(48 * wakedMw, 1);
    expect(year.potentialEnergyMwh / 8760).toBeCloseTo(0.5 + wakedMw, 3);
    expect(year.availabilityByTime).toBeCloseTo(1 - 1 / 365, 9);
  });

  test('a vessel whose notice is far longer than the forecast is ordered at once', async () => {
    // The turbine fails again about a day after each repair, and then waits at most 40 days for the vessel.
    const failures = [{ name: 'gearbox', turbines: ['T0'], perTurbineYear: 366, workHours: 4 }];
    const vessels = [{ name: 'lifter', seats: 8, dayRate: 10, payment: 'spot', noticeDays: 40 }];
    const [year] = (await simulate({ days: steady(730), failures, vessels }, { lastYear: 2030 })).years;
    expect(year.vessels[0].tripCount).toBeGreaterThanOrEqual(Math.floor(365 / 43));
  });

  test('a repair that the winter holds up is carried into the next year, however long it waits', async () => {
    // The turbine fails in the first days, its parts take 200, and the sea is rough until 4 January.
    const days = range(0, 730).map((i) => (i < 369 ? ROUGH : 5));
    const gearbox = { name: 'gearbox', turbines: ['T0'], perTurbineYear: 366, workHours: 8 };
    const failures = [{ ...gearbox, partsCost: 100, partsLeadDays: 200 }];
    const { years } = await simulate({ days, limits: WAVE_LIMIT, failures }, { forecastDays: 1 });
    const [first, second] = years;
    expect(first).toMatchObject({
      backlogJobCount: 1,
      downtime: [{ count: 1, workDays: 0 }],
      cost: { parts: 0 },
    });
    expect(first.downtime[0].partsDays).toBeCloseTo(200 / 2);
    // It is mended on 5 January, fails again at once, and is mended once more 200 days later.
    expect(second.downtime[0]).toMatchObject({
      count: 2,
      weatherDays: expect.closeTo((4 * 8) / 24 / 2),
      workDays: expect.closeTo(16 / 24 / 2),
    });
    expect(second.cost.parts).toBe(200);
  });

  test('a hire that is ordered in December stands in January, and each year pays for its own days', async () => {
    const terms = { payment: 'spot', noticeDays: 10, minHireDays: 20, dayRate: 100, mobilisationCost: 5000 };
    const repair = {
      name: 'gearbox',
      turbines: ['T0'],
      workHours: 8,
      downtime: 'continuous',
      vessel: 'jack',
    };
    const { years } = await simulate({
      days: steady(730),
      vessels: [{ name: 'jack', kind: 'jack-up', seats: 8, ...terms }],
      campaigns: [
        { ...repair, downSince: '2030-12-15' },
        { ...repair, name: 'blade', downSince: '2031-01-03' },
      ],
      objective: 'cost',
      price: { perMwh: 100, currency: 'EUR' },
    });
    // The hire runs from 25 December, so the second repair needs neither notice nor a hire of its own.
    expect(years.map(({ cost }) => cost.vessels)).toEqual([5000 + 700, 1300]);
    expect(years.map(({ lostEnergyMwh }) => lostEnergyMwh)).toEqual([0.5 * (240 + 17), 0.5 * 17]);
  });

  test('work that is under way at New Year goes on, and no hour of it is counted twice', async () => {
    const job = {
      ...service,
      turbines: ['T0'],
      earliestStart: '2030-12-30',
      latestStart: '2030-12-30',
      days: 5,
      partsCost: 9,
    };
    const { years } = await simulate({ days: steady(730), campaigns: [job] });
    expect(years.map(({ lostEnergyMwh }) => lostEnergyMwh)).toEqual([expect.closeTo(24), expect.closeTo(36)]);
    expect(years.map(({ cost }) => cost.parts)).toEqual([9, 0]);
    expect(years.map(({ downtime }) => downtime[0].count)).toEqual([0, 1]);
  });

  test('one year of prices serves every year', async () => {
    const hours = range(0, 8760).map((hour) => new Date(Date.UTC(2029, 0, 1, hour)));
    const rows = hours.map((time) => `${time.toISOString()},${time.getUTCMonth() === 5 ? 30 : 90}`);
    const files = { 'prices.csv': ['time,pricePerMwh', ...rows].join('\n') };
    const { years } = await simulate({
      files,
      price: { file: 'prices.csv', currency: 'EUR' },
      campaigns: [service],
    });
    expect(years[0].cost.lostRevenue).toBeCloseTo(48 * 30);
  });
});

describe('options', () => {
  const trip = { name: 'trip', perTurbineYear: 40, downHours: 1 };

  test('share their draws, so one that changes no stop differs by its money alone', async () => {
    const { options } = await compare({
      days: steady(730),
      failures: [trip],
      price: { perMwh: 100, currency: 'EUR' },
      crew: { technicians: 2, costPerTechnicianYear: 1000 },
      options: [
        { name: 'more people', crew: { technicians: 5 } },
        { name: 'the same', failures: [{ ...trip, name: 'never', perTurbineYear: 0 }, trip] },
        { name: 'unpaid', crew: { costPerTechnicianYear: null } },
      ],
    });
    expect(options[0].lostEnergyMwhPerYear).toBeGreaterThan(20);
    expect(options[1].difference).toMatchObject({
      lostEnergyMwhPerYear: { mean: 0, low: 0, high: 0 },
      costPerYear: { mean: 3000, low: 3000, high: 3000 },
    });
    expect(options.map(({ name, rank, tiedWith }) => [name, rank, tiedWith])).toEqual([
      ['plan', 2, ['the same']],
      ['more people', 4, []],
      ['the same', 2, ['plan']],
      ['unpaid', 1, []],
    ]);
  });

  test.each([
    [{ name: 'a', crew: { technicans: 3 } }, /options\[0\]\.crew\.technicans.*Did you mean "technicians"/s],
    [{ name: 'a', vessels: [{ name: 'b', seats: 0 }] }, /options\[0\]\.vessels\[0\]\.seats/],
    [{ name: 'plan' }, /the name "plan" is taken/],
    [{ name: 'a', weather: { files: ['other.csv'] } }, /options\[0\]\.weather\.files.*same weather/s],
  ])('%j is refused where it is written', async (option, message) => {
    await expect(compare({ failures: [trip], options: [option] })).rejects.toThrow(message);
  });
});

describe('what is refused', () => {
  test.each([
    [{ workHours: undefined }, /failures\[0\].*no length.*downHours/s],
    [{ downHours: 2 }, /failures\[0\]\.workHours.*needs nobody/s],
    [{ perTurbineYear: -1 }, /failures\[0\]\.perTurbineYear/],
    [{ vessel: 'crane' }, /failures\[0\]\.vessel.*unknown vessel/s],
  ])('a failure with %j', async (change, message) => {
    const failures = [{ name: 'reset', perTurbineYear: 1, workHours: 3, ...change }];
    await expect(simulate({ failures })).rejects.toThrow(message);
  });

  test('weather that holds no whole year, or not those asked for', async () => {
    await expect(simulate({ days: steady(100), campaigns: [service] })).rejects.toThrow(/no calendar year/);
    await expect(simulate({ campaigns: [service] }, { lastYear: 2031 })).rejects.toThrow(/within 2030/);
  });
});
