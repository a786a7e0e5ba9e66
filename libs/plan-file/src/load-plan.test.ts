import { formatProblem, LIMITS } from '@lull/foundation';
import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { inspectPlan, loadFarm, loadPlan } from '.';
import { FILES, planPath, planText, problemsOf, TURBINE, withoutFolders } from './test-support/plans';

const load = (sections?, files?) => loadPlan(planPath(sections, files));
const containing = (...parts) => parts.map((part) => expect.stringContaining(part));
const DEGREES = { 'layout.csv': 'id,lat,lon\nA,55,7\nB,55.02,7\n' };

describe('a sound plan', () => {
  test('maps every key of operations to the message', async () => {
    const { plan } = await load({
      crew: '{ shift: { start: 7, end: "19:00" }, technicians: 12, workdays: [Monday, tue], blackouts: [2019-04-19] }',
      campaigns: `[{ name: r, turbines: [02], downSince: 2019-05-02T14:00, interruptible: true, workHours: 5,
        partsAvailable: 2019-05-09, technicians: 3, limits: { gustMps: { max: 0 } }, overrides: { 02: { technicians: 2 } } }]`,
      outages: '[{ turbine: 01, from: 2019-05-01, until: 2019-06-01 }]',
      pinned: '[{ campaign: r, turbine: 02, start: 2019-05-10 09:00 +02:00 }]',
      progress: '[{ campaign: r, turbine: 02, remainingHours: 4 }, { campaign: r, turbine: 01, done: yes }]',
      replanning: '{ minSavingCost: 50 }',
      grid: '{ maxOfflineMw: 40 }',
      vessels:
        '[{ name: v, seats: 12, dayRate: 3200, speedKn: 20, maxSailingHours: 4, transferMinutes: 10 }]',
      port: '{ x: -5, y: 9e3 }',
      price: '{ perMwh: 0, currency: EUR }',
      objective: 'cost',
    });
    expect(plan).toMatchObject({
      farm: { wake: { model: 'jensen' } },
      crew: {
        shift: { start: '07:00', end: '19:00' },
        technicianCount: 12,
        workdays: ['mon', 'tue'],
        blackouts: ['2019-04-19'],
      },
      campaigns: [
        {
          turbines: ['02'],
          job: {
            downSince: '2019-05-02T14:00',
            interruptible: true,
            workHours: 5,
            partsAvailable: '2019-05-09',
            technicianCount: 3,
            limits: { gustMps: { max: 0 } },
          },
        },
      ],
      outages: [{ turbine: '01', from: '2019-05-01', until: '2019-06-01' }],
      pinned: [{ campaign: 'r', turbine: '02', start: '2019-05-10T09:00+02:00' }],
      progress: [{ done: false, remainingHours: 4 }, { done: true }],
      replanning: { minSavingCost: 50 },
      grid: { maxOfflineMw: 40 },
      vessels: [
        { name: 'v', seatCount: 12, dayRate: 3200, speedKn: 20, maxSailingHours: 4, transferMinutes: 10 },
      ],
      port: { xM: -5, yM: 9000 },
      price: { perMwh: 0, currency: 'EUR' },
      objective: 'OBJECTIVE_COST',
    });
    expect(plan.campaigns[0].overrides.get('02')?.technicianCount).toBe(2);
  });

  test('ids keep their spelling', async () => {
    const ids = ['01', '1', '1e3', '1.10', 'no', '0x1F', '2019-01-01'];
    const layout = ids.map((id, i) => `{ id: ${id}, x: ${i}e3, y: 0 }`);
    const { plan } = await load({
      farm: `{ layout: [${layout}], turbine: ${TURBINE} }`,
      campaigns: `[{ name: 007, turbines: [${ids}] }]`,
    });
    expect(plan.farm?.turbines.map(({ id }) => id)).toEqual(ids);
    expect(plan.campaigns[0]).toMatchObject({ name: '007', turbines: ids });
  });

  test('ids find a layout whose zeros a spreadsheet dropped', async () => {
    const campaigns = '[{ name: a, turbines: [01, 02, 03], overrides: { 02: { days: 2 } } }]';
    const { plan } = await load({ campaigns }, { 'layout.csv': 'id,x,y\n1,0,0\n2,500,0' });
    expect([plan.campaigns[0].turbines, [...plan.campaigns[0].overrides.keys()]]).toEqual([
      ['1', '2', '03'],
      ['2'],
    ]);
  });

  test.each([
    ['JSON', JSON.stringify(parse(planText()), null, '\t')],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${planText().replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['CR', planText().replaceAll('\n', '\r')],
    ['an empty section', planText({ outages: '# none' })],
    [
      'other date spellings',
      planText().replace('2019-03-01', '1 March 2019').replace('2019-03-09', '09.03.2019'),
    ],
    ['a Windows path', planText().replace('layout.csv', '.\\layout.csv')],
  ])('reads the same as %s', async (_, text) =>
    expect((await load({}, { 'plan.yaml': text })).plan).toEqual((await load()).plan),
  );

  test('anchors and merges work', async () => {
    const { plan } = await load({ campaigns: '[&a { name: a, days: 2 }, { <<: *a, name: b }]' });
    expect(plan.campaigns[1]).toMatchObject({ name: 'b', job: { days: 2 } });
  });

  test('says how to read the weather', async () => {
    const { weather, history } = await load(
      {
        timeZone: '+05:45',
        weather: `{ windHeightM: 10, historyWindHeightM: 100, maxGapHours: 0, history: [wind.csv], files: [{ path: wind.csv,
          columns: { time: When, windSpeedMps: { column: W, unit: kn }, waveHeightM: Hs },
          timeZone: UTC, dateOrder: day-first, member: 01, model: gfs, missingValues: [-999] }] }`,
      },
      DEGREES,
    );
    expect(weather?.files[0].header).toEqual({
      name: expect.stringMatching(/wind.csv$/),
      timeColumn: 'When',
      issued: '',
      columns: [
        { quantity: 'QUANTITY_WIND_SPEED', column: 'W', unit: 'kn' },
        { quantity: 'QUANTITY_WAVE_HEIGHT', column: 'Hs', unit: '' },
      ],
      timeZone: 'UTC',
      dateOrder: 'day-first',
      member: '01',
      model: 'gfs',
      missingValues: [-999],
      where: new Map(),
    });
    // 06:00 in Kathmandu is 00:15 UTC.
    const location = { latitudeDeg: expect.closeTo(55.01), longitudeDeg: expect.closeTo(7) };
    const options = {
      timeZone: '+05:45',
      maxGapHours: 0,
      preferredHeightM: 80,
      hourOffsetMinutes: 15,
      areForecasts: false,
      location,
    };
    expect([weather?.options, history?.options]).toEqual([
      { ...options, windHeightM: 10 },
      { ...options, windHeightM: 100 },
    ]);
  });

  test('history can stand alone', async () =>
    expect(await load({ weather: '{ history: [wind.csv] }' })).toMatchObject({
      weather: undefined,
      history: { files: [{}] },
    }));

  test('a port in degrees lies on the plane of the layout', async () => {
    const { plan } = await load({ port: '{ latitude: 55.11, longitude: 7 }' }, DEGREES);
    // A degree of latitude is 111,324 m at 55° north.
    expect(plan.port).toEqual({ xM: expect.closeTo(0), yM: expect.closeTo(11_132.4, 0) });
  });

  test('loadFarm needs only the farm', async () => {
    const text = `farm: { layout: layout.csv, turbine: ${TURBINE} }\ncrew: 5\nweather: { files: [gone] }`;
    expect((await loadFarm(planPath({}, { 'plan.yaml': text }))).farm.turbines).toHaveLength(3);
  });
});

describe('problems', () => {
  test('all come at once, with those of the named files', async () => {
    const sections = {
      timeZone: 'Mars/Olympus',
      weather: '{ files: [wnid.csv] }',
      limits: '\n  waveHieghtM: { max: 2 }\n  gustMps: { max: fast }',
      price: '{ file: prices.csv }',
    };
    const files = {
      'layout.csv': 'id,x,y\nA,0,0\nB,east,0',
      'curve.csv': 'speedMps,powerKw\n3,0',
      'prices.csv': 'time,price\nsoon,3',
    };
    expect(await problemsOf(sections, files)).toEqual(
      containing(
        'plan.yaml:7: limits.waveHieghtM: unknown key "waveHieghtM". Did you mean "waveHeightM"?',
        'plan.yaml:8: limits.gustMps.max: "fast" will not do. Give a number',
        'plan.yaml:1: timeZone: unknown time zone',
        'layout.csv:3: x: "east" is not a number',
        'curve.csv:1: there is no column ct',
        'plan.yaml:3: weather.files[0]: there is no file wnid.csv. Did you mean "wind.csv"?',
        'prices.csv:2: time: "soon" is not a date',
      ),
    );
  });

  test('what is in order is still loaded for further checks, but never for planning', async () => {
    const path = planPath({ limts: '{}', grid: '{ maxOfflineMw: lots }' });
    const { problems, loaded } = await inspectPlan(path);
    expect([problems.length, loaded?.plan.campaigns.length, loaded?.plan.grid?.maxOfflineMw]).toEqual([
      2,
      1,
      undefined,
    ]);
    await expect(loadPlan(path)).rejects.toMatchObject({ problems });
  });

  test.each([
    [
      { campaigns: '[{ name: a, turbines: [] }]' },
      '5: campaigns[0].turbines: an empty list will not do. List some ids',
    ],
    [{ campaigns: '\n  - name: a\n    turbines:' }, '7: campaigns[0].turbines: no value is given'],
    [{ campaigns: '[{ name: a, turbines: T01 }]' }, 'Give a list of ids'],
    [{ campaigns: '[{ days: 1 }]' }, '5: campaigns[0].name: this key is missing'],
    [{ campaigns: '[{ name: a, days: 1.5 }]' }, 'Give a whole number'],
    [{ campaigns: '[{ name: a, downtime: shift }]' }, 'Did you mean "shift-only"?'],
    [{ campaigns: '[{ name: a, earliestStart: 2019-02-30 }]' }, 'Give a date'],
    [{ campaigns: '[{ name: a, earliestStart: 01/03/2019 }]' }, 'write 2019-03-01 or 2019-01-03'],
    [
      { campaigns: '[{ name: a, overrides: { 01: { dayz: 1 } } }]' },
      'overrides.01.dayz: unknown key "dayz". Did you mean "days"?',
    ],
    [{ limits: '{ waveHeightM: { max: } }' }, 'limits.waveHeightM.max: no value is given'],
    [{ limits: '{ waveHeightM: {} }' }, 'Give min, max or both'],
    [{ limits: '{ waveHeightM: 1.5 }' }, 'Give keys with values (min, max)'],
    [{ limits: '{ waveHeightM: { max: 1,5 } }' }, 'decimal point'],
    [{ limits: '{ waveHeightM: { max: .inf } }' }, 'Give a number'],
    [
      { limits: '\n  gustMps: { max: 1 }\n  gustMps: { max: 2 }' },
      '8: the key "gustMps" is given twice, first on line 7',
    ],
    [{ crew: '{ shift: { start: 9am, end: 17:00 } }' }, 'Give a time of day'],
    [{ crew: '{ shift: { start: 9, end: 17 }, workdays: [] }' }, 'List at least 1'],
    [{ crew: '\n\tshift: 1' }, 'Indent with spaces'],
    [{ weather: '{ windHeightM: 5 }' }, 'no weather file is named'],
    [{ weather: '{ files: wind.csv }' }, 'Give a list of files'],
    [{ weather: '{ files: [{ path: wind.csv, colums: {} }] }' }, 'Did you mean "columns"?'],
    [
      { weather: '{ files: [{ path: wind.csv, timeZone: Moon }] }' },
      'weather.files[0].timeZone: unknown time zone',
    ],
    [
      { farm: '{ layout: layout.csv, turbine: { curve: curve.csv, hubHeightM: 80 } }' },
      'farm.turbine.rotorDiameterM: this key is missing',
    ],
    [{ farm: `{ layout: layout.csv, turbine: ${TURBINE.replace('100', '-1')} }` }, 'Give more than 0'],
    [{ farm: '{ layout: layout.csv }' }, '01 has no power curve'],
    [{ price: '{ perMwh: 1, file: wind.csv }' }, 'both perMwh and file'],
    [{ port: '{ x: 1 }' }, 'Give x and y'],
    [{ port: '{ latitude: 55, longitude: 7 }' }, 'the port is in degrees, but the layout is not'],
    [{ name: '*gone' }, 'Set each anchor'],
    [{ name: 'a\n---\nb: c' }, 'a second document'],
  ])('%j', async (sections, message) => expect(await problemsOf(sections)).toEqual(containing(message)));

  test.each([
    ['', 'the file is empty'],
    ['- a\n- b', 'Give keys with values'],
    ['// mine\n{\n"name": "a"\n}', 'has // comments'],
    ['{"name": "a",', 'not valid YAML or JSON'],
  ])('a file of %j', async (text, message) =>
    expect(await problemsOf({}, { 'plan.yaml': text })).toEqual(containing(message)),
  );

  test('a port or a weather point shows up a swapped layout', async () => {
    const sections = {
      port: '{ latitude: 7.5, longitude: 55 }',
      weather: '{ files: [wind.csv], location: { latitude: 7, longitude: 55 } }',
    };
    expect(await problemsOf(sections, DEGREES)).toEqual(containing('seem swapped', 'seem swapped'));
  });

  test('so does the time zone, with a warning', async () => {
    expect((await load({}, { 'layout.csv': 'id,lat,lon\nA,7,55' })).warnings).toEqual(
      containing('are swapped'),
    );
    expect((await load({}, DEGREES)).warnings).toEqual([]);
  });
});

describe('limits', () => {
  const doubling = (line) =>
    Array.from({ length: 40 }, (_, i) => `\n  k${i + 1}: &k${i + 1} ${line(`*k${i}`)}`).join('');

  test.each([
    ['aliases', `[&a x, ${'*a, '.repeat(LIMITS.yamlAliases + 1)}]`, '101 YAML aliases'],
    ['aliases of aliases', `\n  k0: &k0 [x]${doubling((alias) => `[${alias}, ${alias}]`)}`, 'alias'],
    [
      'merges of merges',
      `\n  k0: &k0 { a: b }${doubling((alias) => `{ <<: [${alias}, ${alias}] }`)}`,
      'alias',
    ],
    ['an alias of itself', '&a [*a]', 'alias'],
    ['nesting', `${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'nests too deeply'],
    ['nested lists', `\n  ${'- '.repeat(20_000)}a`, 'nests too deeply'],
    ['size', 'x'.repeat(LIMITS.documentBytes), 'more than the limit'],
  ])('%s', async (_, name, message) => expect(await problemsOf({ name })).toEqual(containing(message)));

  test('turbines', async () => {
    const layout = (count) =>
      `id,x,y\n${Array.from({ length: count }, (_, i) => `T${i},${i}00,0`).join('\n')}`;
    expect(await problemsOf({}, { 'layout.csv': layout(LIMITS.turbines) })).toEqual([]);
    expect(await problemsOf({}, { 'layout.csv': layout(LIMITS.turbines + 1) })).toEqual(
      containing('limit of 2,000'),
    );
  });

  test('a huge file is refused by its size', async () => {
    const path = planPath();
    for (const name of Object.keys(FILES)) truncateSync(join(dirname(path), name), 2 ** 33);
    expect((await inspectPlan(path)).problems.map(({ reason }) => reason)).toEqual(
      Array(3).fill('LIMIT_EXCEEDED'),
    );
  });

  test('folders, devices and pipes are not read', async () => {
    const path = planPath({ weather: '{ files: [., /dev/zero, pipe] }' });
    execFileSync('mkfifo', [join(dirname(path), 'pipe')]);
    expect((await inspectPlan(path)).problems.map(({ reason }) => reason)).toEqual(
      Array(3).fill('NOT_A_FILE'),
    );
  });
});

describe('locate', () => {
  const campaigns = '\n  - name: a\n    days: 1\n    overrides:\n      T.3:\n        technicians: 2';
  test.each([
    ['campaigns[0].job.days', 'plan.yaml:7: campaigns[0].days'],
    ['campaigns[0].job.latestStart', 'plan.yaml:6: campaigns[0].latestStart'],
    ['weather.datasetId', 'plan.yaml:3: weather.files'],
    ['farm.turbines[1].xM', 'layout.csv:3: x'],
    ['farm.types[0].curve[2].speedMps', 'curve.csv:4: speedMps'],
    ['farm.types[0].hubHeightM', 'plan.yaml:2: farm.turbine.hubHeightM'],
    ['farm.wake.model', 'plan.yaml:2: farm.wake.model'],
    ['price', 'plan.yaml: price'],
    ['now', 'now'],
  ])('%s', async (field, place) => {
    const { locate } = await load({ campaigns });
    const located = locate({ reason: 'R', field, problem: 'p', cure: 'C.' });
    expect(withoutFolders(formatProblem(located))).toBe(`${place}: p. C.`);
  });

  test.each(['T.3', 'job', 'hours', 'a[0]'])('a path leads past the id %s', async (id) => {
    const { locate } = await load({ campaigns: campaigns.replace('T.3', `"${id}"`) });
    const path = ['campaigns', 0, 'overrides', id, 'technicianCount'];
    expect(locate({ reason: 'R', field: 'f', path, problem: 'p', cure: 'C.' })).toMatchObject({
      line: 10,
      field: `campaigns[0].overrides.${id}.technicians`,
    });
  });
});
