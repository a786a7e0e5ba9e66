import { Schedule } from '@lull/contracts';
import { readTable, textColumn } from '@lull/tables';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { AWKWARD_NAMES, job, madeUpMorning, madeUpReplan, madeUpSchedule } from '../test-support/made-up';
import { daySheetsCsv, scheduleCsv } from './sheets';

const read = (text: string) => parse<Record<string, string>>(text, { bom: true, columns: true });

test('a sheet has a byte-order mark, CRLF, local times with offsets and unguarded negative numbers', () => {
  expect(scheduleCsv(madeUpSchedule([job('A1', 2, { lostEnergyMwh: -1.234567 })]))).toBe(
    '\uFEFFcampaign,turbine,start,end,lostEnergyMwh,freeWindMwh,wakeLossMwh,neighbourGainMwh,lostRevenue,' +
      'category,status,provisional,accessProbability,brokenRules,vessel,work,' +
      'description,workType,priority,visits,lateDays,reason,cure,digest\r\n' +
      'service,A1,2024-05-02T08:00+02:00,2024-05-02T16:00+02:00,-1.2346,14,3,1,,I,planned,false,1,,,' +
      '2024-05-02T08:00+02:00/2024-05-02T16:00+02:00,,,,2024-05-02 08:00-16:00,,,,\r\n',
  );
});

test('a replan adds its time and revision', () => {
  expect(read(scheduleCsv(madeUpReplan().schedule))[3]).toMatchObject({
    provisional: 'true',
    accessProbability: '0.625',
    vessel: 'Tern',
    now: '2024-05-03T06:00+02:00',
    revision: '2',
  });
});

test('no name starts a formula, and the reader of tables gives it back', () => {
  // The reader trims cells, so a name ends in a letter and starts with no space or line feed.
  const hostile = fc
    .string({ unit: fc.constantFrom(...'=+-@\t\r\n\'",; a') })
    .map((text) => `${text.replace(/^[ \n]+/, '')}z`);
  const isReversible = fc.property(fc.oneof(fc.constantFrom(...AWKWARD_NAMES), hostile), (name) => {
    const text = scheduleCsv(madeUpSchedule([job(name, 2, { campaign: name })]));
    for (const cell of Object.values(read(text)[0])) expect(cell).not.toMatch(/^[=+\-@\t\r]/);
    const table = readTable(Buffer.from(text), 'schedule.csv', {
      columns: { turbine: [] },
      required: [['turbine']],
    });
    expect(table.read({ names: textColumn(table, table.index.turbine) }).columns.names).toEqual([name]);
  });
  fc.assert(isReversible, { seed: 1, numRuns: 200 });
});

test('both sheets say when the schedule breaks a rule', () => {
  const violations = ['gust', 'gust', 'wave-height'].map((rule) => ({
    rule,
    campaign: 'service',
    turbine: 'A2',
  }));
  const schedule = Schedule.fromPartial({ ...madeUpReplan().schedule, violations });
  expect(read(scheduleCsv(schedule)).map((row) => row.brokenRules)).toEqual(['', 'gust wave-height', '', '']);
  expect(new Set(read(daySheetsCsv(schedule)).map((row) => row.feasible))).toEqual(new Set(['false']));
});

test('day sheets list each trip from port to port', () => {
  const rows = read(daySheetsCsv(madeUpReplan().schedule)).filter((row) => row.date === '2024-05-06');
  expect(rows.map((row) => Object.values(row).slice(1, 9).join('|'))).toEqual([
    'Tern|2024-05-06T07:00+02:00|leave port|||6|false|true',
    'Tern|2024-05-06T07:50+02:00|drop off|service|A2|3|false|true',
    'Tern|2024-05-06T07:51+02:00|drop off|repair|B2|3|false|true',
    'Tern|2024-05-06T16:00+02:00|pick up|repair|B2|3|false|true',
    'Tern|2024-05-06T16:01+02:00|pick up|service|A2|3|false|true',
    'Tern|2024-05-06T17:00+02:00|back in port|||6|false|true',
  ]);
});

test('day sheets give their forecast and its age, and leave names and actual times to the crew', () => {
  const rows = read(daySheetsCsv(madeUpMorning().schedule));
  const blanks = { names: '', actualTime: '' };
  expect([rows[0], rows.at(-1)]).toMatchObject([
    { forecastIssued: '2024-05-01T06:00+02:00', forecastIsOld: 'true', underWay: 'true', ...blanks },
    { forecastIssued: '', forecastIsOld: '', underWay: 'false', provisional: 'true', ...blanks },
  ]);
});
