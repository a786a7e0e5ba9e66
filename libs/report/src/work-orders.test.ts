import { Plan, scheduleJson } from '@lull/contracts';
import { readSchedule } from '@lull/plan-file';
import { scratchFolder } from '@lull/testing';
import { parse } from 'csv-parse/sync';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reportHtml, scheduleIcs, scheduleText, writeOutputs } from '.';
import { AWKWARD_NAMES, job, madeUpOrders, madeUpSchedule, may, readCalendar } from './test-support';

const { schedule, plan } = madeUpOrders();
const rows = (text: string) => text.split('\n').map((line) => line.trim().replace(/ {2,}/g, ' | '));

async function written(description?: string) {
  const folder = scratchFolder();
  await writeOutputs(folder, madeUpOrders(description).schedule, plan);
  const text = (name: string) => readFileSync(join(folder, name), 'utf8');
  return {
    folder,
    text,
    sheet: (name: string) => parse<Record<string, string>>(text(name), { bom: true, columns: true }),
  };
}

describe('what is left out or late comes first, with reason and cure', () => {
  test('in the terminal', () =>
    expect(rows(scheduleText(schedule)).slice(0, 7)).toEqual([
      'Left out: 1 job',
      '- Priority 4: 0013 on B2 (Pitch fault)',
      'No seat is free. Add a vessel.',
      '',
      'Late: 1 job',
      '- Priority 1: 0012 on B1 (Pitch fault; 2 days late)',
      'Waves close its days. Move its latestFinish.',
    ]));

  test('in the sheet and the JSON', async () => {
    expect((await written()).sheet('schedule.csv')).toMatchObject([
      { campaign: '0013', start: '', status: 'unplanned', reason: 'No seat is free.', cure: 'Add a vessel.' },
      { campaign: '0012', lateDays: '2', cure: 'Move its latestFinish.', workType: 'CM', priority: '1' },
      {
        campaign: '0011',
        lateDays: '',
        description: 'Inspect lift',
        visits: '2024-05-06 08:00-11:00 team-1 Tern',
      },
    ]);
    expect(Object.keys(scheduleJson(schedule) as object).slice(0, 2)).toEqual(['unplannedJobs', 'lateJobs']);
  });

  test('in the calendar', async () =>
    expect(readCalendar(await scheduleIcs(schedule, plan)).events[0]).toMatchObject({
      SUMMARY: '1 job left out, 1 job late',
      'DTSTART;VALUE=DATE': '20240503',
      DESCRIPTION: expect.stringContaining('0013 on B2 (Pitch fault). No seat is free. Add a vessel.'),
    }));

  test('in the report', () => {
    const page = reportHtml(schedule, plan);
    expect(page.slice(page.indexOf('<body>'), page.indexOf('<dl class="tiles">'))).toMatch(
      /Waves close its days.*No seat is free. Add a vessel/s,
    );
  });
});

test('the terminal gives the costs, the headline saving, the search, calm changes and each team’s day', () => {
  const text = scheduleText(schedule);
  const flowing = text.replace(/\s+/g, ' ');
  expect(flowing).toContain(
    '17,600 EUR: 2,000 EUR of lost revenue, 9,600 EUR for 3 vessel days (1 idle), 5,000 EUR for mobilisation and 1,000 EUR for lateness',
  );
  expect(flowing).toContain(
    'Saving against most urgent first: 5.0 MWh (20.0%) less energy lost, 700 EUR saved',
  );
  expect(flowing).toContain('stopped early while searching, with 40% of the search done');
  expect(flowing).toContain('Earliest first: no figure. It leaves more jobs out.');
  expect(flowing).toContain(
    'No job moved within the forecast. 4 provisional jobs moved beyond the forecast.',
  );
  expect(flowing).toContain('90% likely to sail At worst: wave height 1.3 m (at most 1.5)');
  expect(rows(text)).toEqual(
    expect.arrayContaining([
      '11:00 | Pick up | A1 | 0011 | Team 1 | 3 | ___________',
      '11:40 | Drop off | B1 | 0012 | Team 1 | 3 | ___________',
      'Team 1 | 08:00 to 11:00 | A1 | 0011 | 3 | Inspect lift | ____________',
      'Team 1 | 12:00 to 16:00 | B1 | 0012 | 3 | Pitch fault, visit 1 of 2 | ____________',
      'Tern | 2 | 3 | 80 | 4.0 | 5,000 | 14,600',
    ]),
  );
});

test('an overbooked site leads with its shortfall, and says it once', () => {
  const message = 'The work is 12 team-days short by 2024-05-31.';
  const shortfall = { teamDayCount: 12, date: '2024-05-31', proven: true, message };
  const overbooked = { ...schedule, shortfall, warnings: [message] };
  expect(rows(scheduleText(overbooked)).slice(0, 2)).toEqual(['Overbooked', message]);
  const [before, ...after] = reportHtml(overbooked, plan).split(message);
  expect([before.includes('left out'), after.length]).toEqual([false, 1]);
});

test('random dates are never the headline', () => {
  const onlyRandom = { ...schedule, savings: schedule.savings.slice(0, 1) };
  expect(scheduleText(onlyRandom)).not.toContain('Saving  ');
  expect(reportHtml(onlyRandom, plan)).not.toContain('Saved vs');
});

test('without vessels, a team that changes jobs still gets its day', () => {
  const jobs = schedule.jobs.map((one) => ({
    ...one,
    visits: one.visits.map((visit) => ({ ...visit, vessel: '' })),
  }));
  expect(rows(scheduleText(madeUpSchedule(jobs)))).toContain('Day sheet for Mon 2024-05-06');
  expect(scheduleText(madeUpSchedule(jobs.slice(1)))).not.toContain('Day sheet');
});

test('a long list is cut short, and says so', () => {
  const jobs = Array.from({ length: 70 }, (_, i) => job('A1', 2, { campaign: `w${i}` }));
  expect(scheduleText(madeUpSchedule(jobs))).toMatch(/Work orders: 70 jobs.*w59 .*and 10 more/s);
});

test('the calendar has an event for each visit, and cancels the one that a replan made spare', async () => {
  const { events } = readCalendar(await scheduleIcs(schedule, plan));
  expect(
    events
      .filter(({ SUMMARY }) => SUMMARY.startsWith('B1'))
      .map((event) => [event.SUMMARY, event.DTSTART, event.DTEND, event.STATUS]),
  ).toEqual([
    ['B1: 0012 Pitch fault (2 days late; visit 1 of 2)', '20240506T100000Z', '20240506T140000Z', 'CONFIRMED'],
    ['B1: 0012 Pitch fault (2 days late; visit 2 of 2)', '20240507T060000Z', '20240507T080000Z', 'CONFIRMED'],
    ['B1: 0012 (removed)', '20240507T060000Z', '20240507T080000Z', 'CANCELLED'],
  ]);
  const [, late] = schedule.jobs;
  const before = {
    ...schedule,
    jobs: [{ ...late, visits: [...late.visits, { ...late.visits[1], start: may(8, 8), end: may(8, 9) }] }],
  };
  const third = readCalendar(await scheduleIcs(before, plan)).events.find(({ SUMMARY }) =>
    SUMMARY.includes('3 of 3'),
  );
  expect(events.find(({ STATUS }) => STATUS === 'CANCELLED')?.UID).toBe(third?.UID);
});

test('the sheets give each call, each visit and the power that is off', async () => {
  const { sheet } = await written();
  expect(
    sheet('day-sheets.csv').map(({ action, campaign, team }) => `${action} ${campaign} ${team}`.trim()),
  ).toEqual([
    'leave port',
    ...['drop off 0011', 'pick up 0011', 'drop off 0012', 'pick up 0012'].map((call) => `${call} team-1`),
    'back in port',
    'drop off 0012 team-1',
    'pick up 0012 team-1',
  ]);
  expect(sheet('visits.csv')[1]).toMatchObject({
    team: 'team-1',
    from: '2024-05-06T12:00+02:00',
    until: '2024-05-06T16:00+02:00',
    campaign: '0012',
  });
  expect(sheet('outages.csv')).toMatchObject([
    { from: '2024-05-06T08:00+02:00', until: '2024-05-06T11:00+02:00', offlineMw: '12', turbines: 'A1 A2' },
  ]);
});

test('schedule.csv is read back with its visits; a job that was left out counts once it has a start', async () => {
  const { folder, text } = await written();
  const read = () => readSchedule(join(folder, 'schedule.csv'), Plan.create(plan));
  const given = await read();
  expect(given).toMatchObject({
    digest: 'abc',
    revision: 1,
    jobs: [{ campaign: '0012' }, { campaign: '0011' }],
  });
  expect(given.jobs[0].work).toEqual([
    { start: may(6, 12), end: may(6, 16) },
    { start: may(7, 8), end: may(7, 10) },
  ]);
  const original = text('schedule.csv');
  writeFileSync(join(folder, 'schedule.csv'), original.replace('0013,B2,', '0013,B2,2024-05-09'));
  expect((await read()).jobs[0]).toMatchObject({ campaign: '0013', start: '2024-05-09' });
  writeFileSync(join(folder, 'schedule.csv'), original.replace('unplanned', ''));
  await expect(read()).rejects.toThrow('schedule.csv:2: start: the cell is empty');
});

test.each([...AWKWARD_NAMES, '\u001b[2Jwiped'])(
  'the description %j stays text everywhere',
  async (description) => {
    const { text, sheet } = await written(description);
    for (const name of ['schedule.csv', 'visits.csv', 'day-sheets.csv']) {
      const cells = sheet(name).map((row) => row.description);
      expect(cells).toContain(/^'*[=+\-@]/.test(description) ? `'${description}` : description);
    }
    expect(readCalendar(text('schedule.ics')).events).toHaveLength(7);
    const tags = (page: string) => page.match(/<[a-z!/]/g)?.length;
    expect(tags(text('report.html'))).toBe(tags(reportHtml(schedule, plan)));
    expect(scheduleText(madeUpOrders(description).schedule)).not.toMatch(/[^\P{Cc}\n]/u);
  },
);
