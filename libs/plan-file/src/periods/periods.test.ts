import { loadPlan } from '..';
import { planPath, problemsOf, workbook } from '../test-support/plans';

const FILES = { 'layout.csv': 'id,x,y\nT01,0,0\nT02,600,0\nT07,1200,0\n' };
const VESSELS = '[{ name: Sea Hare, seats: 12 }]';
const closing = (keys) => ({ closures: `{ file: list, ${keys} }`, vessels: VESSELS });
const limiting = (keys) => ({ grid: `{ exportLimits: { file: list, ${keys} } }` });
const containing = (...parts) => parts.map((part) => expect.stringContaining(part));

async function closures(list, keys = '') {
  const { plan, warnings } = await loadPlan(planPath(closing(keys), { ...FILES, list }));
  const read = plan.closures.map(({ from, until, turbines, vessels }) =>
    [from, until, ...turbines, ...vessels].join(' '),
  );
  return { read, warnings };
}

async function limits(list, keys = '') {
  const { plan, warnings } = await loadPlan(planPath(limiting(keys), { ...FILES, list }));
  return { read: plan.grid?.exportLimits.map(({ maxMw }) => maxMw), warnings };
}

const DAY = '2027-05-13T10:00 2027-05-14T14:00';
const TIMES = '2027-05-13 10:00,2027-05-14 14:00';

describe('a closure', () => {
  test.each([
    ['From,From time,To,To time\n2027-05-13,10:00,2027-05-14,14:00'],
    ['Start Date,End Date,Start Time,End Time\n5/13/2027,5/14/2027,10:00 AM,2:00 PM'],
    ['Start,Time,End,Time\n2027-05-13,1000,2027-05-14,1400'],
    ['Gültig von;Uhrzeit von;Gültig bis;Uhrzeit bis\n13.05.2027;10:00 Uhr;14.05.2027;14 Uhr'],
    ['Startdato;Starttid;Slutdato;Sluttid\n13-05-2027;10.00;14-05-2027;14.00'],
    ['Date de début;Heure de début;Date de fin;Heure de fin\n13/05/2027;10h00;14/05/2027;14h00'],
    ['From,,To,\nDate,Time,Date,Time\n2027-05-13,10:00,2027-05-14,14:00'],
    ['From,From time,To,To time\n46520,10:00,46521,14:00'],
    ['From,From hour,To,To hour\n2027-05-13,10,2027-05-14,14'],
    [
      workbook({
        rows: [
          ['From', null, 'To'],
          [{ days: 46520 }, { days: 10 / 24 }, { days: 46521 }, { days: 14 / 24 }],
        ],
        merged: ['A1:B1'],
      }),
    ],
    ['A,B,C,D\n2027-05-13,10:00,2027-05-14,14:00', 'columns: { from: A + B, until: C + D }'],
  ])('takes its times of day from their own columns: %#', async (list, keys = '') =>
    expect(await closures(list, keys)).toEqual({ read: [DAY], warnings: [] }),
  );

  test.each(['Date,From,To', 'Tag,Beginn,Ende', 'When,Start time,End time'])(
    'under %s has one date for both ends',
    async (head) =>
      expect(
        await closures(
          `${head}\n2027-05-13,06:00,12:00\n2027-05-13,22:00,02:00\n2027-05-15,,\n2027-05-17,18:00,24:00`,
        ),
      ).toEqual({
        read: [
          '2027-05-13T06:00 2027-05-13T12:00',
          '2027-05-13T22:00 2027-05-14T02:00',
          '2027-05-15 2027-05-16',
          '2027-05-17T18:00 2027-05-18T00:00',
        ],
        warnings: [],
      }),
  );

  test.each([
    [`From,To,Time zone\n${TIMES},UTC`, 'Z'],
    [`From,To,Basis\n${TIMES},GMT+1`, '+01:00'],
    [`From,To,Clocks\n${TIMES},Europe/Helsinki`, '+03:00'],
    [`From,To,UTC offset\n${TIMES},-4`, '-04:00'],
    [`From,To,TZ\n${TIMES},local`, ''],
    [`From (UTC),To\n${TIMES}`, 'Z'],
    [`start,end_utc\n${TIMES}`, 'Z'],
    [`From (UTC),To (UTC),Site time zone\n${TIMES},CET`, 'Z'],
    [`From (local),To (local),From (UTC),To (UTC)\n2027-05-13 12:00,2027-05-14 16:00,${TIMES}`, 'Z'],
    [`From,To,Side\n${TIMES},WEST`, ''],
    [`From,To\n${TIMES}`, '+01:00', 'timeZone: Europe/London'],
  ])('is in the zone that %j gives', async (list, offset, keys = '') =>
    expect(await closures(list, keys)).toEqual({
      read: [`2027-05-13T10:00${offset} 2027-05-14T14:00${offset}`],
      warnings: [],
    }),
  );

  test('at midnight keeps its zone in a workbook, which writes that as a date', async () =>
    expect(
      (
        await closures(
          workbook([
            ['from (UTC)', 'until (UTC)'],
            [{ days: 46520 }, { days: 46520.5 }],
          ]),
        )
      ).read,
    ).toEqual(['2027-05-13T00:00Z 2027-05-13T12:00Z']));

  test.each([
    ['WTG', 'T07', ' T07'],
    ['Location', '"HR1-T01, HR1-T02-NAC"', ' T01 T02'],
    ['Anlage', 't 7', ' T07'],
    ['Location', 'Whole farm', ''],
    ['Boat', 'sea hare', ' Sea Hare'],
  ])('holds where %s says %s', async (heading, cell, where) =>
    expect(await closures(`From,To,${heading}\n${TIMES},${cell}`)).toEqual({
      read: [DAY + where],
      warnings: [],
    }),
  );

  test.each([
    ['Status', 'Cancelled', 'Closed'],
    ['Zustand', 'storniert', 'bestätigt'],
    ['Active', 'no', 'yes'],
    ['Cancelled', 'x', ''],
  ])('is left out if its %s is %s', async (heading, off, on) =>
    expect(await closures(`From,To,${heading}\n2027-05-01 10:00,soon,${off}\n${TIMES},${on}`)).toEqual({
      read: [DAY],
      warnings: [],
    }),
  );

  test('holds on its last day, under a heading that says so', async () =>
    expect(await closures('From,Last day\n2027-05-13,2027-05-14', 'columns: { until: Last day }')).toEqual({
      read: ['2027-05-13 2027-05-15'],
      warnings: [],
    }));

  test('stays quiet about columns that change nothing', async () => {
    const list = `No,Issued,Day,Weekday,From,To,Low water (m),Contact,Remarks\n1,2027-04-30 09:12,2027-05-13,Thu,${TIMES},0.4,VHF 16,Divers work near T07 all day\nTotal,,,,,,,,`;
    expect(await closures(list)).toEqual({ read: [DAY], warnings: [] });
  });

  test.each([
    ['From,Alpha,To,Beta\n2027-05-13,10:00,2027-05-14,14:00', ['Alpha: ', 'Beta: ']],
    [`From,To,Except\n${TIMES},T01 T02`, [`"Except" is not read, but holds this farm's turbines`]],
    [`From,To,Who\n${TIMES},Sea Hare`, ['columns: { vessels: Who }']],
    [`From,To,Extended\n${TIMES},2027-05-16 10:00`, ['"Extended" is not read, but holds other dates']],
    [`From,To,Pattern\n${TIMES},Mon-Fri`, ['a rule for repeating']],
    [`From,To,Repeat (days)\n${TIMES},7`, ['a rule for repeating']],
    [`From,To,Outcome\n${TIMES},withdrawn`, ['columns: { status: Outcome }']],
    [`From,To,Time zone\n${TIMES},ship time`, ['list:2: Time zone: "ship time" is no time zone']],
    [
      'From,To\n2027-05-13 10:00Z,2027-05-14 14:00',
      ['list:2: To: only one of "From", "To" says which time zone'],
    ],
    ['Date,From,To\n2027-05-13,06:00,12:00\n2027-05-14,06:00,noon', ['list:3: To: "noon" is no time of day']],
  ])('is refused in %j', async (list, problems) =>
    expect(await problemsOf(closing(''), { ...FILES, list })).toEqual(containing(...problems)),
  );

  test.each([
    [
      `From,To,Status\n${TIMES},Lifted`,
      'the status "Lifted" are taken as in force',
      'where: { Status: Lifted }',
    ],
    [`From,To,Remarks\n${TIMES},times are UTC`, 'may name a time zone', 'timeZone: UTC'],
    [`From,To,Location\n${TIMES},Cable route`, 'each row closes the whole farm', 'ignoreColumns: [location]'],
    [`From,To,Farm\n${TIMES},North\n${TIMES},South`, 'several farms', 'where: { Farm: North }'],
    [`From,To,WTG\n${TIMES},HR1-T01\n${TIMES},HR2-T01`, 'may be of several farms', 'where: { WTG: "HR1-*" }'],
    ['From,To\n2027-05-13,2027-05-14', 'ends the period as that day begins', 'columns: { until: To }'],
  ])('in %j gets a warning, which the plan can answer', async (list, warning, keys) => {
    expect((await closures(list)).warnings).toEqual(containing(warning));
    expect(await closures(list, keys)).toEqual({ read: [expect.any(String)], warnings: [] });
  });

  test('a list with no row for this farm closes nothing, unless the name looks mistyped', async () => {
    const list = `From,To,Farm\n${TIMES},South Bank`;
    expect(await closures(list, 'where: { Farm: Outer Reef }')).toEqual({
      read: [],
      warnings: containing('no row has "Outer Reef"'),
    });
    await expect(closures(list, 'where: { Farm: South Bnak }')).rejects.toThrow('Did you mean "South Bank"?');
  });

  test('on a second sheet is not passed over, and a sheet of limits is none', async () => {
    const sheet = (name, day) => ({
      name,
      rows: [
        ['From', 'To'],
        [`2027-05-${day} 10:00`, '2027-05-14 14:00'],
      ],
    });
    const limitSheet = {
      name: 'Grid',
      rows: [
        ['From', 'To', 'Limit'],
        ['2027-05-01 10:00', '2027-05-02 10:00', 3],
      ],
    };
    const book = workbook(sheet('Tides', 12), sheet('Navy', 13));
    await expect(closures(book)).rejects.toThrow('the sheet "Tides" is read, but not "Navy"');
    expect(await closures(book, 'sheet: Navy')).toEqual({ read: [DAY], warnings: [] });
    const mixed = workbook(limitSheet, sheet('Navy', 13));
    expect([await closures(mixed), await limits(mixed)]).toEqual([
      { read: [DAY], warnings: [] },
      { read: [3], warnings: [] },
    ]);
  });
});

describe('an export limit', () => {
  test.each([
    [`From,To,Limit,Unit\n${TIMES},1500,kW`],
    [`From,To,Maß,Limit\n${TIMES},GW,0.0015`],
    [`From,To,Installed,Unit,Limit,Unit\n${TIMES},9,MW,1500000,W`],
    [`From,To,Limit\n${TIMES},1500 kW`],
    [`From,To,limit_kW\n${TIMES},1500`],
    [`From,To,Grenzwert in kW\n${TIMES},1500`],
    [`All values in kW\nFrom,To,Limit\n${TIMES},1500`],
    [`From,To,Limit,Unit\n${TIMES},1.5,North Bank 1`],
    [`From,To,Allowance\n${TIMES},1500`, 'columns: { maxMw: { column: Allowance, unit: kW } }'],
  ])('of 1.5 MW is read from %j', async (list, keys = '') =>
    expect(await limits(list, keys)).toEqual({ read: [1.5], warnings: [] }),
  );

  test.each([
    [`From,To,Limit,Unit\n${TIMES},50,%`, 'list:2: Unit: unknown unit "%"'],
    [`From,To,Limit %\n${TIMES},50`, 'unknown unit "%"'],
    [`From,To,Limit (MW),Unit\n${TIMES},1500,kW`, 'both kW and MW'],
    [`From,To,Limit,Unit\n${TIMES},600,kW\n${TIMES},600,`, 'list:3: Unit: the row gives no unit'],
    [`From,To,Limit,Basis\n${TIMES},60,% of capacity`, 'unknown unit "% of capacity"'],
    [`From,To,Limit,WTG\n${TIMES},1,T01`, 'A limit holds for the whole farm'],
    [`From,To,Reduction (MW)\n${TIMES},1`, 'there is no column maxMw'],
  ])('is refused in %j', async (list, problem) =>
    expect(await problemsOf(limiting(''), { ...FILES, list })).toEqual(containing(problem)),
  );

  test.each([
    [`From,To,Limit\n${TIMES},150000`, 'states no unit, and is read as MW'],
    [`From,To,Limit,Node\n${TIMES},100,North\n${TIMES},40,South`, 'where: { Node: … }'],
  ])('gets a warning in %j', async (list, warning) =>
    expect((await limits(list)).warnings).toEqual(containing(warning)),
  );
});
