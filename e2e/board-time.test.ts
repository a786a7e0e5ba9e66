// The board as time passes. Each test moves the clock of one running board, and speaks to it as its page does.
import { repoPath, scratchFolder } from '@lull/testing';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import {
  boardSite,
  keyOf,
  NOW,
  PLAN,
  scheduleOn,
  siteIn,
  startBoard,
  startBoardAt,
  WAVES_M,
  weatherCsv,
} from './test-support/board';
import { stopAll } from './test-support/commands';

afterEach(stopAll);

const dayMs = (day: number) => Date.UTC(2027, 4, day);
const clock = (ms: number) => new Date(ms).toISOString().slice(11, 16);
const tripOn = (view, day: number) => view.trips.find((trip) => trip.dayMs === dayMs(day));
const callsOf = ({ calls }) =>
  calls.map((call) => [clock(call.timeMs), call.action, call.turbine, call.team]);
const jobOn = (view, turbine: string, campaign = 'service') =>
  view.jobs.find(({ key }) => key === keyOf(turbine, campaign));
const hoursOf = ({ visits }, fromDay = 1) =>
  visits
    .filter((visit) => visit.dayMs >= dayMs(fromDay))
    .reduce((sum, { startMs, endMs }) => sum + (endMs - startMs) / 3_600_000, 0);

const WITH_ORDERS = `${PLAN}workOrders:
  - { file: orders.csv, defaults: { downtime: shift-only, technicians: 2 }, types: { CM: { downSince: reported } } }
`;
const orders = (...rows: string[]) =>
  ['id,turbine,type,status,workHours,remainingHours,reported', ...rows].join('\n');

/** A board on Monday morning that has accepted T1 and T2 for today, T3 for Tuesday and T4 for Wednesday. */
async function monday(files = {}) {
  const site = boardSite({ 'out/schedule.json': scheduleOn(3, 3, 4, 5), ...files });
  const board = await startBoardAt(site.plan, NOW);
  const { view } = await board.settled();
  if (view.jobs.some(({ status }) => status === 'new')) await board.viewAfter({ kind: 'replan' });
  const first = await board.viewAfter({ kind: 'accept' });
  const change = async (name: string, content: string) => {
    const { version } = (await board.snapshot()).state;
    writeFileSync(site.at(name), content);
    return board.settled(({ state }) => state.version > version);
  };
  return { site, board, first, change };
}

test('a trip that has left keeps its calls and fetches a team whose job is marked done, and the past stays', async () => {
  const { board, first } = await monday();
  const planned = tripOn(first, 3);
  expect(tripOn((await board.goTo('2027-05-03T13:00')).view, 3).verdict).toBe('under-way');
  const hasHappened = ([time]) => time < '13:00';
  for (const action of [{ kind: 'report', key: keyOf('T1'), hoursLeft: 0 }, { kind: 'replan' }]) {
    const trip = tripOn(await board.viewAfter(action), 3);
    expect(trip).toMatchObject({ verdict: 'under-way', vessel: 'Tern', departureMs: planned.departureMs });
    expect(callsOf(trip).filter(hasHappened)).toEqual(callsOf(planned).filter(hasHappened));
    expect(trip.calls.filter(({ action }) => action === 'Pick up').map(({ turbine }) => turbine)).toEqual(
      expect.arrayContaining(['T1', 'T2']),
    );
  }
  const sailed = tripOn(await board.viewAfter({ kind: 'accept' }), 3);

  await board.goTo('2027-05-04T06:00');
  const past = tripOn(await board.viewAfter({ kind: 'replan' }), 3);
  expect(past).toMatchObject({ verdict: 'past', vessel: 'Tern', technicianCount: 4, teams: sailed.teams });
  expect(callsOf(past)).toEqual(callsOf(sailed));
});

test('another vessel for an accepted trip is a draft and a change, and the revision’s files stay', async () => {
  const spare =
    '  - { name: Skua, seats: 6, dayRate: 900, speedKn: 20, limits: { waveHeightM: { max: 2 } } }\n';
  const { site, board, first, change } = await monday({ 'plan.yaml': PLAN.replace('port:', `${spare}$&`) });
  const sheets = site.read('out/day-sheets.csv');
  expect(tripOn(first, 4).vessel).toBe('Tern');
  expect(await board.act({ kind: 'accept' })).toEqual({
    tone: 'refused',
    text: 'Nothing has changed since the last accept.',
  });

  const { state, view } = await change('forecast.csv', weatherCsv(WAVES_M.with(1, 1.8)));
  expect(state).toMatchObject({ isDraft: true, acceptedRevision: 1 });
  expect(view.changes).toEqual([
    expect.objectContaining({ dayMs: dayMs(4), name: 'T3 service', what: 'Skua in place of Tern' }),
  ]);
  expect(site.read('out/day-sheets.csv')).toBe(sheets);

  // With no vessel left, the crew's own sheet is the one that says no-go.
  const stopped = await change('forecast.csv', weatherCsv(WAVES_M.with(1, 2.2)));
  expect(tripOn(stopped.view, 4)).toMatchObject({
    verdict: 'no-go',
    vessel: 'Tern',
    calls: tripOn(first, 4).calls,
  });
  expect(tripOn(stopped.view, 4).reasons[0]).toBe('Waves reach 2.2 m on Tue 4 May.');
  expect(tripOn(stopped.view, 5).verdict).toBe('go');
});

test('a day that was weathered off says so, and today’s trip is judged by today', async () => {
  const { site, board, change } = await monday();
  await board.goTo('2027-05-04T06:00');
  const { view } = await change('forecast.csv', weatherCsv(WAVES_M.with(0, 1.8)));
  expect(view.lostWork).toEqual(['Yesterday was weathered off: 2 jobs lost hours.']);
  expect(tripOn(view, 4)).toMatchObject({ verdict: 'go', reasons: [] });
  expect(view.dayToClose.work.map(({ turbine, reckoned, why }) => [turbine, reckoned.kind, why])).toEqual([
    ['T1', 'did-not-go', 'Weathered off'],
    ['T2', 'did-not-go', 'Weathered off'],
  ]);

  expect((await board.act({ kind: 'accept' })).text).toContain('has no new place yet');
  expect(view.jobs.map(({ status }) => status)).toEqual(['unplaced', 'unplaced', 'planned', 'planned']);

  // One team went after all.
  const outcomes = [{ key: keyOf('T2'), outcome: { kind: 'as-planned' } }];
  expect(
    (await board.viewAfter({ kind: 'close-day', dayMs: dayMs(3), outcomes })).dayToClose,
  ).toBeUndefined();
  const after = await board.viewAfter({ kind: 'replan' });
  expect([jobOn(after, 'T1'), jobOn(after, 'T2')].map((job) => hoursOf(job, 4))).toEqual([8, 0]);
  expect(after.changes).toContainEqual(
    expect.objectContaining({ name: 'T1 service', kind: 'added', cause: 'Weathered off on Mon 3 May.' }),
  );

  // Back past the replan and the closing.
  await board.viewAfter({ kind: 'undo' });
  await board.viewAfter({ kind: 'undo' });
  expect((await board.snapshot()).view.dayToClose.dayMs).toBe(dayMs(3));
  expect(site.read('plan.yaml')).toBe(PLAN);
});

test('a move that the replan chose says how that day’s forecast has changed', async () => {
  const { board, change } = await monday({ 'out/schedule.json': scheduleOn(3, 3, 5, 5) });
  await change('forecast.csv', weatherCsv().replace(/^(2027-05-05T.*Z),7,/gm, '$1,11.5,'));
  const { changes } = await board.viewAfter({ kind: 'replan' });
  expect(changes).toContainEqual(
    expect.objectContaining({
      dayMs: dayMs(5),
      kind: 'removed',
      cause: 'The replan’s choice, now that the wind is to reach 11.5 m/s, not 7.0.',
    }),
  );
});

test('a draft and the accepted schedule are scored from the same moment', async () => {
  const { site, board } = await monday();
  const now = '2027-05-04T06:00';
  await board.goTo(now);
  // A replan that finds nothing to change makes no draft, and so no revision.
  await board.viewAfter({ kind: 'pin', key: keyOf('T3') });
  await board.viewAfter({ kind: 'pin', key: keyOf('T4') });
  await board.viewAfter({ kind: 'replan' });
  expect(await board.act({ kind: 'accept' })).toMatchObject({ tone: 'refused' });

  await board.viewAfter({ kind: 'unpin', key: keyOf('T4') });
  const { figures, acceptedFigures } = await board.viewAfter({
    kind: 'move',
    key: keyOf('T4'),
    dayMs: dayMs(7),
  });
  // Each has two trips to come, and Monday's is in neither.
  expect([acceptedFigures.vesselCost, figures.vesselCost]).toEqual([200, 200]);
  expect(acceptedFigures.cost).toBeCloseTo((await site.evaluate('schedule.json', now)).cost.total, 6);
  expect(figures.cost).toBeCloseTo((await site.evaluate('draft.json', now)).cost.total, 6);
});

test('nothing is moved into the minutes since the board last scored', async () => {
  const { board } = await monday({ 'out/schedule.json': scheduleOn(4, 4, 5, 5) });
  // A trip for work at 08:00 leaves at about 07:35.
  await board.goTo('2027-05-03T07:00');
  board.setClock('2027-05-03T07:55');
  expect((await board.act({ kind: 'move', key: keyOf('T1'), dayMs: dayMs(3) })).text).toContain(
    'start by now',
  );
});

describe('hours left that are reported in the evening', () => {
  /** Order 7 takes 8 hours on Monday, and then has 5 left. */
  async function reported() {
    const start = { campaign: '7', turbine: 'T5', start: '2027-05-03' };
    const { jobs } = JSON.parse(scheduleOn(5, 5, 7, 7));
    const all = await monday({
      'plan.yaml': WITH_ORDERS,
      'orders.csv': orders('7,T5,PM,APPR,8,,'),
      'out/schedule.json': JSON.stringify({ jobs: [...jobs, start] }),
    });
    await all.board.goTo('2027-05-03T23:00');
    await all.board.viewAfter({ kind: 'report', key: keyOf('T5', '7'), hoursLeft: 5 });
    return all;
  }

  test('run down, and are not booked again each morning', async () => {
    const { board } = await reported();
    for (const day of [4, 5, 6]) {
      await board.goTo(`2027-05-0${day}T06:00`);
      expect(hoursOf(jobOn(await board.viewAfter({ kind: 'replan' }), 'T5', '7'), 4)).toBe(5);
      await board.act({ kind: 'accept' });
    }
  });

  test('give way to a newer export, and lapse with the pins of an order that has left it', async () => {
    const { board, change } = await reported();
    await board.goTo('2027-05-04T06:00');
    await change('orders.csv', orders('7,T5,PM,INPRG,8,2,'));
    expect(hoursOf(jobOn(await board.viewAfter({ kind: 'replan' }), 'T5', '7'), 4)).toBe(2);

    await board.viewAfter({ kind: 'pin-visit', key: keyOf('T5', '7'), dayMs: dayMs(4) });
    const { state, view } = await change('orders.csv', orders('8,T5,PM,APPR,2,,'));
    expect([state.problems, view.brokenRules]).toEqual([[], []]);
    expect(jobOn(view, 'T5', '7')).toBeUndefined();
    expect(view.warnings.filter((warning) => /\b7\b/.test(warning))).toHaveLength(1);
  });
});

test('a reported failure can be edited, removed, and merged with the order that comes for it', async () => {
  const { site, board, change } = await monday({
    'plan.yaml': WITH_ORDERS,
    'orders.csv': orders('7,T4,PM,APPR,2,,'),
  });
  const repair = {
    kind: 'failure',
    turbine: 'T5',
    downSince: '2027-05-03T22:40',
    workHours: 6,
    technicians: 2,
  };
  const key = keyOf('T5', 'repair');
  await board.goTo('2027-05-03T23:00');
  expect(jobOn(await board.viewAfter(repair), 'T5', 'repair').status).toBe('new');
  expect(await board.act({ kind: 'accept' })).toMatchObject({ tone: 'refused' });
  for (const kind of ['replan', 'accept']) await board.viewAfter({ kind });

  await board.viewAfter({ ...repair, key, workHours: 4, description: 'Pitch fault' });
  expect(site.read('plan.yaml')).toContain(
    '{ name: repair, turbines: [T5], downSince: 2027-05-03T22:40, workHours: 4, technicians: 2, downtime: continuous, priority: 1, description: "Pitch fault" }',
  );
  await board.viewAfter({ kind: 'undo' });
  await board.viewAfter({ kind: 'pin', key });
  expect((await board.viewAfter({ kind: 'remove-failure', key })).brokenRules).toEqual([]);
  expect(site.read('plan.yaml')).toBe(WITH_ORDERS);
  const { visits } = jobOn(await board.viewAfter({ kind: 'undo' }), 'T5', 'repair');

  await board.goTo('2027-05-04T06:00');
  const { view } = await change('orders.csv', orders('7,T4,PM,APPR,2,,', '9,T5,CM,APPR,6,,2027-05-03 22:45'));
  const twin = { key, orderKey: keyOf('T5', '9') };
  expect(view.twins).toEqual([twin]);
  expect((await board.viewAfter({ kind: 'keep-apart', ...twin })).twins).toEqual([]);
  await board.viewAfter({ kind: 'undo' });
  const merged = await board.viewAfter({ kind: 'merge', ...twin });
  expect(merged.jobs.filter(({ turbine }) => turbine === 'T5')).toEqual([
    expect.objectContaining({ campaign: '9', visits, pins: [{ dayMs: dayMs(4), isVisit: false }] }),
  ]);
  expect(merged.brokenRules).toEqual([]);
});

test('each overrule stops its trips, and can be changed and removed', async () => {
  const { site, board } = await monday();
  const tuesday = { from: '2027-05-04T00:00', until: '2027-05-05T00:00' };
  const wednesday = { from: '2027-05-05T00:00', until: '2027-05-06T00:00' };
  const verdicts = (view) => [4, 5].map((day) => tripOn(view, day).verdict);
  for (const [overrule, changes] of [
    [{ kind: 'vessel-out', vessel: 'Tern', ...tuesday, reason: 'engine' }, wednesday],
    [{ kind: 'short-crew', technicians: 1, ...tuesday }, wednesday],
    [{ kind: 'no-sailing', date: '2027-05-04', vessel: 'Tern', reason: 'swell' }, { date: '2027-05-05' }],
    [{ kind: 'area-closed', turbines: ['T3', 'T4'], ...tuesday }, wednesday],
  ]) {
    const added = await board.viewAfter({ kind: 'overrule', overrule });
    expect(added.overrules).toEqual([{ id: expect.any(String), overrule }]);
    expect(verdicts(added)).toEqual(['no-go', 'go']);
    const { id } = added.overrules[0];
    const changed = await board.viewAfter({ kind: 'overrule', id, overrule: { ...overrule, ...changes } });
    expect(verdicts(changed)).toEqual(['go', 'no-go']);
    expect(verdicts(await board.viewAfter({ kind: 'remove-overrule', id }))).toEqual(['go', 'go']);
  }
  expect(site.read('plan.yaml')).toBe(PLAN.replace('technicians: 4 }', 'technicians: 4, availability: [] }'));
});

test('each trip says which forecast it rests on', async () => {
  const issue = weatherCsv().replace(/^time/, 'issued,time').replace(/^2027/gm, '2027-05-03T04:30,2027');
  const { board, first, change } = await monday();
  const received = { receivedMs: Date.parse(`${NOW}Z`) };
  expect(tripOn(first, 5).forecast).toEqual(received);
  await board.goTo('2027-05-05T06:00');
  expect(tripOn((await change('forecast.csv', `${weatherCsv()}\n`)).view, 5).forecast).not.toEqual(received);
  expect(tripOn((await change('forecast.csv', weatherCsv())).view, 5).forecast).toEqual(received);

  await change('forecast.csv', issue);
  const { view } = await change('plan.yaml', PLAN.replace('files:', 'forecasts:'));
  expect(tripOn(view, 5).forecast).toEqual({ issuedMs: Date.parse('2027-05-03T04:30Z') });
});

test('the accepted report keeps its changes and baselines through edits that follow a replan', async () => {
  const { site, board } = await monday();
  await board.viewAfter({ kind: 'replan' });
  await board.viewAfter({ kind: 'move', key: keyOf('T4'), dayMs: dayMs(8) });
  await board.viewAfter({ kind: 'pin', key: keyOf('T4') });
  await board.stop();
  const again = await startBoard(site.plan);
  expect((await again.settled()).view.changes).toContainEqual(
    expect.objectContaining({ dayMs: dayMs(8), name: 'T4 service', cause: 'Moved by hand.' }),
  );
  await again.viewAfter({ kind: 'accept' });
  const { baselines, savings, lostEnergyMwh, changes } = JSON.parse(site.read('out/schedule.json'));
  expect(savings.find(({ baseline }) => baseline === 'earliest-first').energyMwh).toBeCloseTo(
    baselines.earliestFirstMwh - lostEnergyMwh,
    6,
  );
  expect(changes).toContainEqual(expect.objectContaining({ turbine: 'T4', kind: 'moved' }));
  expect(site.read('out/report.html')).toContain('What changed');
});

test('a folder that the last release’s board wrote carries on, with its draft and its revisions', async () => {
  // The sample lacks only its reports, for their size, and the copies of revision 1 at its top.
  const site = siteIn(scratchFolder());
  const sample = repoPath('e2e/test-support/releases/3b51225/board');
  cpSync(sample, site.at(), { recursive: true });
  cpSync(site.at('result/revisions/0001'), site.at('result'), { recursive: true });
  const board = await startBoard(site.plan, ['--now', '2027-06-08T06:00', '--out', site.at('result')]);
  const { state, view } = await board.settled();
  expect(state).toMatchObject({ isDraft: true, acceptedRevision: 1, problems: [] });
  expect(view.brokenRules).toEqual([]);
  // As that release showed them.
  expect(view.figures.cost).toBeCloseTo(27_532.877, 2);
  expect(view.acceptedFigures.cost).toBeCloseTo(23_327.846, 2);
  expect(view.changes).toContainEqual(
    expect.objectContaining({ name: 'A3 004103', what: 'Moved to Mon 21 Jun' }),
  );
  expect(jobOn(view, 'B3', '004150').pins).toHaveLength(1);
  expect(jobOn(view, 'B1', 'repair').repair).toMatchObject({ workHours: 3 });
  expect(view.warnings).toContainEqual(expect.stringContaining('A2 004102 were reported with no time'));

  await board.viewAfter({ kind: 'accept' });
  expect(readdirSync(site.at('result/revisions'))).toEqual(['0000', '0001', '0002']);
  for (const name of ['0000/schedule.json', '0001/schedule.json', '0001/day-sheets.csv'])
    expect(site.read('result/revisions', name)).toBe(
      readFileSync(`${sample}/result/revisions/${name}`, 'utf8'),
    );
  await board.viewAfter({ kind: 'restore', revision: '0000' });
  expect((await board.viewAfter({ kind: 'replan' })).brokenRules).toEqual([]);
});
