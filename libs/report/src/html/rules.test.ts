import { Plan } from '@lull/contracts';
import { rulesTable } from './rules';

test('each rule that a plan sets is in the table, in words', () => {
  const dates = { from: '2030-07-01T12:00', until: '2030-07-02' };
  const plan = Plan.fromPartial({
    limits: { waveHeightM: { max: 1.5 }, daylight: true },
    price: { perMwh: 50, currency: 'EUR' },
    grid: { maxOfflineMw: 8 },
    crew: {
      shift: { start: '07:00', end: '19:00' },
      workdays: ['mon', 'tue'],
      blackouts: ['2030-07-04'],
      maxConcurrent: 3,
      technicianCount: 6,
      maxJobsPerDay: 2,
      skills: new Map([['rope', 2]]),
      availability: [{ ...dates, technicianCount: 0 }],
    },
    closures: [{ ...dates, port: true, reason: 'tide' }],
    campaigns: [
      {
        name: 'service',
        job: {
          workHours: 9,
          interruptible: true,
          minVisitHours: 3,
          technicianCount: 2,
          skills: { counts: new Map([['rope', 1]]) },
          vessel: 'ctv',
          limits: { gustMps: { max: 18 } },
          earliestStart: '2030-07-01',
          latestFinish: '2030-07-09',
          lateCostPerDay: 1500,
          partsAvailable: '2030-07-02',
          downSince: '2030-06-30T08:00',
          after: { names: ['survey'] },
        },
      },
    ],
    vessels: [
      {
        name: 'one',
        kind: 'ctv',
        seatCount: 12,
        available: [dates],
        maxSailingHours: 5,
        limits: { waveHeightM: { max: 2 } },
      },
    ],
  });
  const when = 'from 2030-07-01 12:00 until 2030-07-02';
  expect(rulesTable(plan).rows).toEqual([
    ['Weather limits', 'wave height at most 1.5 m'],
    ['Shift', '07:00 to 19:00'],
    ['Workdays', 'mon, tue'],
    ['Days with no shift', '2030-07-04'],
    ['At work at once', 'up to 3 turbines'],
    ['Technicians', `up to 6 a day; ${when}: 0`],
    ['Teams', 'up to 2 jobs in a shift'],
    ['Skills', '2 with rope'],
    ['Grid', 'up to 8 MW stopped'],
    ['Daylight', 'needed in every working hour'],
    ['Closed: tide', `the port ${when}`],
    [
      'Campaign service',
      '9 working hours; may pause between visits; gust at most 18 m/s; needs the vessel ctv; 2 technicians; 1 with rope; ' +
        'earliest start 2030-07-01; latest finish 2030-07-09; 1,500 EUR for each day late; parts from 2030-07-02; ' +
        'down since 2030-06-30 08:00; after survey; visits of at least 3 h',
    ],
    ['Price', '50 EUR per MWh'],
    [
      'Vessel one',
      `ctv; 12 seats; available ${when}; up to 5 h of sailing and transfers a day; wave height at most 2 m`,
    ],
  ]);
});
