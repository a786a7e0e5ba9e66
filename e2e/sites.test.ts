// Each key for teams and sites, from a YAML file to a schedule, embedded and served. Without wakes a turbine makes
// 1 MW in the steady wind, worth 100 an hour. The week runs from Monday 3 May 2027, with shifts from 08:00 to 16:00.
import { lullJson, runLull, scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { sharedServer } from './test-support/shared-server';
import { smallPlan } from './test-support/small-plans';

const day = (date: number, time = '') => `2027-05-0${date}${time && `T${time}`}`;
const dates = (from: number, until: number) => ({ from: day(from), until: day(until) });

/** There is fog on the 3rd, and a long swell on the 4th. */
const WEATHER = Array.from({ length: 24 * 7 }, (_, hour) => {
  const time = new Date(Date.UTC(2027, 4, 3, hour)).toISOString();
  return [time, 8, 270, hour < 24 ? 200 : 9000, hour >= 24 && hour < 48 ? 12 : 6].join();
});

const job = (name: string, turbine: string, workHours: number, keys = {}) => ({
  name,
  turbines: [turbine],
  workHours,
  downtime: 'shift-only',
  earliestStart: day(3),
  latestFinish: day(8),
  ...keys,
});

function planFile({ crew = {}, files = {}, ...keys }) {
  const plan = {
    timeZone: 'UTC',
    farm: { ...smallPlan.farm, wake: { model: 'none' } },
    weather: { files: ['weather.csv'], windHeightM: 80 },
    crew: { shift: { start: '08:00', end: '16:00' }, ...crew },
    price: { perMwh: 100, currency: 'EUR' },
    objective: 'cost',
    ...keys,
  };
  const weather = ['time,windSpeedMps,windDirectionDeg,visibilityM,wavePeriodS', ...WEATHER].join('\n');
  return join(scratchFolder({ 'plan.yaml': stringify(plan), 'weather.csv': weather, ...files }), 'plan.yaml');
}

let server;
beforeAll(async () => {
  server = await sharedServer();
});

/** The schedule, once the served one has equalled it and its sheet has scored the same. */
async function planned(keys, flags: string[] = []) {
  const path = planFile(keys);
  const [args, out] = [['plan', path, ...flags], join(path, '../out')];
  const [embedded, served] = await Promise.all([
    lullJson([...args, '--out', out]),
    lullJson([...args, ...server]),
  ]);
  expect(served).toEqual(embedded);
  expect(await lullJson(['evaluate', path, join(out, 'schedule.csv')])).toMatchObject({
    cost: { total: expect.closeTo(embedded.cost.total) },
    unplannedJobs: embedded.unplannedJobs.map(({ campaign }) => ({ campaign })),
  });
  const hours = ({ start, end }) => `${start.slice(9, 13)}-${end.slice(11, 13)}`;
  const visits = Object.fromEntries(
    embedded.jobs.map((one) => [one.campaign, one.visits.map(hours).join(' ')]),
  );
  return { ...embedded, visits, out, path };
}

test('maxJobsPerDay, after and latestFinish: one team does two jobs in a shift, in order', async () => {
  const today = { latestFinish: day(3), technicians: 2 };
  const { visits, jobs } = await planned({
    crew: { technicians: 2, maxJobsPerDay: 2 },
    campaigns: [job('second', 'T1', 5, { ...today, after: ['first'] }), job('first', 'T2', 3, today)],
  });
  expect(visits).toEqual({ first: '3T08-11', second: '3T11-16' });
  expect(new Set(jobs.map((one) => one.visits[0].team)).size).toBe(1);
});

test('setupHours, minVisitHours and closures from a file', async () => {
  // Open are 08-10 and 11-16 on the 3rd, and 08-12 on the 4th. Seven hours and two set-ups fill the longer two.
  const closures = `from,until,turbines\n${day(3, '10:00')},${day(3, '10:30')},T1\n${day(4, '12:00')},${day(9)},`;
  const { visits, lostEnergyMwh } = await planned({
    files: { 'closures.csv': closures },
    closures: { file: 'closures.csv' },
    campaigns: [job('long', 'T1', 7, { interruptible: true, setupHours: 1, minVisitHours: 3 })],
  });
  expect([visits.long, lostEnergyMwh]).toEqual(['3T11-16 4T08-12', expect.closeTo(9)]);
});

test('skills, availability, visibility, wave period and daylight', async () => {
  // At 60° south, the sun is up from about 07:50 to 16:00 in the first days of May.
  const limits = { visibilityM: { min: 500 }, wavePeriodS: { max: 9 }, daylight: true };
  const { visits } = await planned({
    position: { latitude: -60, longitude: 0 },
    crew: {
      shift: { start: '02:00', end: '15:00' },
      skills: { rope: 2 },
      availability: [
        { ...dates(5, 6), skills: { rope: 1 } },
        { ...dates(7, 9), technicians: 1 },
      ],
    },
    campaigns: [job('blade', 'T1', 6, { limits, technicians: 2, skills: { rope: 2 }, latestFinish: day(8) })],
  });
  expect(visits.blade).toMatch(/^6T(08-14|09-15)$/);
});

test('vessel kinds, dates, payments, mobilisation, staying offshore and a closed port', async () => {
  const lift = { vessel: 'jack-up', downtime: 'none' };
  const { cost, visits, daySheets, lostEnergyMwh } = await planned({
    port: { x: -9000, y: 0 },
    vessels: [
      { name: 'boat', seats: 12, speedKn: 20, dayRate: 10, payment: 'charter', available: [dates(3, 6)] },
      {
        name: 'lifter',
        kind: 'jack-up',
        seats: 12,
        dayRate: 1000,
        payment: 'hire',
        mobilisationCost: 5000,
        staysOffshore: true,
      },
    ],
    closures: [{ ...dates(3, 5), port: true }],
    campaigns: [
      job('gearbox', 'T1', 8, { ...lift, latestFinish: day(3) }),
      job('bearing', 'T2', 8, { ...lift, earliestStart: day(5) }),
      job('service', 'T3', 8),
    ],
  });
  expect(visits).toEqual({ gearbox: '3T08-16', bearing: '5T08-16', service: '5T08-16' });
  expect(lostEnergyMwh).toBeCloseTo(8);
  expect(cost.total).toBeCloseTo(800 + 3 * 10 + 3 * 1000 + 5000);
  expect(daySheets.filter((sheet) => sheet.staysOffshore)).toMatchObject([
    { vessel: 'lifter' },
    { vessel: 'lifter' },
  ]);
});

test('stops, export limits and lateCostPerDay: a string is stopped in curtailment, a day late', async () => {
  // With three of six turbines off, a limit of 4 MW loses 1 MW. Eight hours lose 800, against 2,400 on time.
  const { visits, cost, lateJobs, offline } = await planned({
    files: { 'limits.csv': `from,until,maxMw\n${day(5)},${day(6)},4` },
    grid: { exportLimits: { file: 'limits.csv' } },
    campaigns: [job('cable', 'T1', 8, { stops: ['T2', 'T3'], latestFinish: day(4), lateCostPerDay: 500 })],
  });
  expect([visits.cable, cost.total]).toEqual(['5T08-16', expect.closeTo(1300)]);
  expect(lateJobs).toMatchObject([{ campaign: 'cable', lateDayCount: 1 }]);
  expect(offline).toMatchObject([{ offlineMw: 9, turbines: ['T1', 'T2', 'T3'] }]);
});

test('work orders with no dates, priorities and best effort; then a replan from the next export', async () => {
  const header = 'WONUM,DESCRIPTION,LOCATION,WOPRIORITY,STATUS,ESTDUR,TARGCOMPDATE\n';
  const orders = `${header}001,=1+1,X-T1,3,APPR,8,\n002,<script>,X-T2,1,APPR,8,${day(3)}\n003,Lift,X-T3,2,APPR,8,${day(3)}\n`;
  const keys = {
    bestEffort: true,
    crew: { technicians: 1 },
    closures: [{ from: day(5), until: '2027-12-01' }],
    replanning: { freezeDays: 1 },
    workOrders: [{ file: 'orders.csv', defaults: { downtime: 'shift-only' } }],
  };
  const first = await planned({ ...keys, files: { 'orders.csv': orders } });
  expect(first).toMatchObject({
    visits: { '002': '3T08-16', '003': '4T08-16' },
    unplannedJobs: [
      { campaign: '001', turbine: 'T1', description: '=1+1', reason: expect.stringMatching(/\w/) },
    ],
    lateJobs: [{ campaign: '003', lateDayCount: 1 }],
  });

  const next = orders.replace('1,APPR', '1,COMP').replace('3,APPR', '3,CAN');
  const second = await planned({ ...keys, files: { 'orders.csv': next } }, [
    '--previous',
    join(first.out, 'schedule.csv'),
    '--now',
    day(4, '06:00'),
  ]);
  expect([second.visits, second.unplannedJobs]).toEqual([{ '003': '4T08-16' }, []]);
});

test('a replan takes an order from years ago, and warns of one that is done but still open', async () => {
  const orders = `id,turbine,workHours,reported\nold,T1,4,2021-02-01\nopen,T2,4,${day(1)}\n`;
  const previous = `campaign,turbine,start,work\nopen,T2,${day(3)},\n`;
  const path = planFile({
    workOrders: [{ file: 'orders.csv' }],
    files: { 'orders.csv': orders, 'previous.csv': previous },
  });
  const { jobs, warnings } = await lullJson([
    'plan',
    path,
    '--previous',
    join(path, '../previous.csv'),
    '--now',
    day(4),
  ]);
  expect(jobs).toMatchObject([
    { status: 'JOB_STATUS_PLANNED' },
    { status: 'JOB_STATUS_DONE', previousVisitCount: 1 },
  ]);
  expect(warnings).toContainEqual(expect.stringContaining('still open in the export: open.'));
});

test('one run names every bad row, whichever check finds it', async () => {
  const orders = 'id,turbine,workHours,after,vessel\n1,T9,2\n2,T1,2,3\n3,T1,2,2\n4,T1,2,,sov\n5,T1,two\n';
  const path = planFile({ workOrders: [{ file: 'orders.csv' }], files: { 'orders.csv': orders } });
  const { status, stderr } = await runLull(['plan', path, ...server]);
  expect([status, stderr.match(/orders\.csv:\d: \w+/g)]).toEqual([
    2,
    ['2: turbine', '3: after', '5: vessel', '6: workHours'].map((place) => `orders.csv:${place}`),
  ]);
});
