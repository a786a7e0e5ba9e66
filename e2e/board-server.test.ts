import { runLull, until } from '@lull/testing';
import { connect } from '@nats-io/transport-node';
import { existsSync, lstatSync, readdirSync, watch, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  boardSite,
  keyOf,
  NOW,
  PLAN,
  scheduleOn,
  startBoard,
  WAVES_M,
  weatherCsv,
} from './test-support/board';
import { stopAll } from './test-support/commands';
import { scheduleIn, startSystem } from './test-support/services';

const dayMs = (day: number) => Date.UTC(2027, 4, day);
const move = (turbine: string, day: number) => ({ kind: 'move', key: keyOf(turbine), dayMs: dayMs(day) });
const pin = (turbine: string) => ({ kind: 'pin', key: keyOf(turbine) });
const daysOf = ({ view }) => view.jobs.map(({ visits }) => new Date(visits[0].dayMs).getUTCDate());

async function acceptedBoard(files = {}, flags?: string[]) {
  const site = boardSite({ 'out/schedule.json': scheduleOn(3, 3, 4, 5), ...files });
  const board = await startBoard(site.plan, flags);
  return { site, board, first: await board.settled() };
}

describe('the guards', () => {
  let site, board, address;
  beforeAll(async () => {
    ({ site, board } = await acceptedBoard({
      'out/notes.txt': 'private',
      'out/revisions/notes/schedule.json': 'private',
    }));
    address = new URL(board.url);
  });
  afterAll(stopAll);

  /** Sends a path and headers just as they are given, always to the board of this test. */
  const ask = (path: string, headers = {}, body?: string) =>
    new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port: address.port, path, headers, method: body ? 'POST' : 'GET' };
      request(options, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
      )
        .on('error', reject)
        .end(body);
    });
  const pinning = async () =>
    JSON.stringify({ version: (await board.snapshot()).state.version, action: pin('T1') });

  test('it prints one line, with a loopback address and a long secret', () => {
    expect(board.output.stdout).toMatch(/^\{"url":"http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/"\}\n$/);
  });

  test('nothing is served without the secret', async () => {
    for (const prefix of ['/', '/wrong/', `${address.pathname.slice(0, -2)}/`])
      for (const name of ['', 'snapshot', 'events', 'board-page.js', 'exports/schedule.json'])
        expect(await ask(prefix + name)).toMatchObject({ status: 403 });
    expect(await ask('/wrong/actions', {}, await pinning())).toMatchObject({ status: 403 });
  });

  test('a foreign Host or Origin is refused, even with the secret', async () => {
    const { port, pathname, origin } = address;
    const foreign = [
      ...[`elsewhere.example:${port}`, `127.0.0.1.example:${port}`, '127.0.0.1:1'].map((host) => ({
        Host: host,
      })),
      ...['http://elsewhere.example', 'null', 'http://127.0.0.1:1', `${origin}0`].map((other) => ({
        Origin: other,
      })),
    ];
    for (const headers of foreign) {
      expect(await ask(`${pathname}snapshot`, headers)).toMatchObject({ status: 403 });
      expect(await ask(`${pathname}actions`, headers, await pinning())).toMatchObject({ status: 403 });
    }
    expect(site.read('plan.yaml')).toBe(PLAN);
    for (const headers of [{ Origin: origin }, { Host: `localhost:${port}` }])
      expect(await ask(`${pathname}snapshot`, headers)).toMatchObject({ status: 200 });
  });

  test('the page may load only its own files, and is neither framed nor cached', async () => {
    const { headers } = await ask(address.pathname);
    const policy = headers['content-security-policy'];
    expect(policy).toMatch(
      /default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/,
    );
    expect(policy).not.toMatch(/unsafe|\*|http/);
    expect(headers).toMatchObject({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
  });

  test('no other file is served', async () => {
    expect(await ask(`${address.pathname}exports/schedule.json`)).toMatchObject({
      status: 200,
      body: scheduleOn(3, 3, 4, 5),
    });
    const paths = [
      'plan.yaml',
      'lull.js',
      '../plan.yaml',
      'exports/notes.txt',
      'exports/../plan.yaml',
      'exports/..%2fplan.yaml',
    ];
    for (const path of [
      ...paths,
      'exports/schedule.json?revision=..',
      'exports/schedule.json?revision=notes',
    ])
      expect([403, 404]).toContain((await ask(address.pathname + path)).status);
    expect(await board.act({ kind: 'restore', revision: '..' })).toMatchObject({
      text: 'There is no such revision.',
    });
  });

  test('bad requests change nothing', async () => {
    const path = `${address.pathname}actions`;
    expect(await ask(path, {}, '{')).toMatchObject({ status: 400 });
    expect(await ask(path, {}, JSON.stringify({ version: 1, action: { kind: 'burn' } }))).toMatchObject({
      status: 400,
    });
    expect(await ask(path, {}, ' '.repeat(20_000))).toMatchObject({ status: 413 });
    expect(await board.act(pin('T9'))).toEqual({ tone: 'refused', text: 'The plan has no such job.' });
    const failure = { kind: 'failure', turbine: 'T9', downSince: '2027-05-03', workHours: 2, technicians: 2 };
    expect((await board.act(failure)).text).toMatch(/^The plan was not changed: .*T9/);
    expect(site.read('plan.yaml')).toBe(PLAN);
    expect(readdirSync(site.at()).sort()).toEqual(['forecast.csv', 'history.csv', 'out', 'plan.yaml']);
  });

  test('bad flags exit with 2, and say what to do', async () => {
    const cases = [
      [[site.at('none.yaml')], 'there is no file'],
      [[site.plan, '--now', 'dawn'], '"dawn" is not a time'],
      [[site.plan, '--out', site.plan], 'it is a file'],
      [[site.plan, '--port', address.port], 'Choose another'],
    ];
    for (const [args, words] of cases)
      expect(await runLull(['board', ...args])).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining(words),
      });
  });
});

describe("people's work", () => {
  afterEach(stopAll);

  test('of two edits of one version, one is made and the other is told so', async () => {
    const { site, board, first } = await acceptedBoard();
    const answers = await Promise.all(
      [pin('T1'), pin('T2')].map((action) => board.act(action, first.state.version)),
    );
    expect(answers.map(({ tone }) => tone).sort()).toEqual(['done', 'refused']);
    expect(site.read('plan.yaml').match(/campaign: service/g)).toHaveLength(1);
    await board.act(pin(answers[0].tone === 'done' ? 'T2' : 'T1'));
    expect(site.read('plan.yaml').match(/campaign: service/g)).toHaveLength(2);
  });

  test('a change on disk is never overwritten, by an edit or by an undo', async () => {
    const { site, board } = await acceptedBoard();
    await board.act(move('T4', 7));
    await board.act(pin('T1'));
    const { version } = (await board.snapshot()).state;
    const theirs = `${site.read('plan.yaml')}# A note from the office\n`;
    writeFileSync(site.plan, theirs);
    expect(await board.act({ kind: 'undo' }, version)).toMatchObject({ tone: 'refused' });
    expect(await board.act({ kind: 'undo' })).toMatchObject({
      text: 'Undone: move T4 service to Fri 7 May.',
    });
    expect(site.read('plan.yaml')).toBe(theirs);
    await board.act({ kind: 'unpin', key: keyOf('T1') });
    expect(site.read('plan.yaml')).toBe(`${PLAN}# A note from the office\n`);
  });

  test('beside work orders, an edit finds its own entry, and hours left are all that a job needs', async () => {
    const pins = ['007, turbine: T5', 'service, turbine: T1'].map(
      (job) => `  - { campaign: ${job}, start: 2027-05-03 }\n`,
    );
    const plan = `${PLAN}workOrders: [{ file: orders.csv, defaults: { interruptible: true } }]\npinned:\n${pins[0]}`;
    const site = boardSite({
      'plan.yaml': plan + pins[1],
      'orders.csv': 'id,turbine,status,workHours,remainingHours\n007,T5,COMP,2,\n008,T5,INPRG,8,3\n',
    });
    const board = await startBoard(site.plan);
    expect((await board.settled()).view.brokenRules).toEqual([]);
    await board.act({ kind: 'unpin', key: keyOf('T1') });
    await board.act({ kind: 'report', key: keyOf('T5', '008'), hoursLeft: 2 });
    expect(site.read('plan.yaml')).toBe(
      `${plan}\nprogress:\n  - { campaign: "008", turbine: T5, remainingHours: 2, asOf: ${NOW} }\n`,
    );
  });

  test("an accepted calendar cancels a closed order's visits, and those that a job no longer needs", async () => {
    const orders = (...rows: string[]) => ['id,turbine,status,workHours', ...rows].join('\n');
    const site = boardSite({
      'plan.yaml': `${PLAN}workOrders: [{ file: orders.csv, defaults: { downtime: shift-only } }]\n`,
      'orders.csv': orders('007,T5,APPR,12', '008,T4,APPR,12'),
    });
    const board = await startBoard(site.plan);
    await board.settled();
    await board.act({ kind: 'accept' });
    const visitIds = (status: string) =>
      [...site.read('out/schedule.ics').matchAll(/UID:(\S+)[^]*?SUMMARY:(.*)[^]*?STATUS:(\w+)/g)]
        .filter((event) => /: 00[78]/.test(event[2]) && event[3].match(status))
        .map((event) => event[1])
        .sort();
    const first = visitIds('CONFIRMED|TENTATIVE');
    expect(first).toHaveLength(4);

    writeFileSync(site.at('orders.csv'), orders('007,T5,CAN,12', '008,T4,APPR,2'));
    await board.settled(({ view }) => view?.jobs.length === 5);
    await board.act({ kind: 'replan' });
    await board.settled();
    expect((await board.act({ kind: 'accept' })).tone).toBe('done');
    expect(visitIds('CANCELLED')).toHaveLength(3);
    expect(visitIds('.')).toEqual(first);
  });

  test('a draft outlasts a kill, and a schedule that the command line writes meanwhile is kept', async () => {
    const { site, board } = await acceptedBoard();
    await board.act(move('T4', 7));
    board.child.kill('SIGKILL');
    await board.done;
    const theirs = await site.planByCommand();
    const again = await startBoard(site.plan);
    expect(daysOf(await again.settled())).toEqual([3, 3, 4, 7]);
    await again.act({ kind: 'accept' });
    expect(JSON.parse(site.read('out/revisions/0000/schedule.json'))).toEqual(theirs);
    expect(existsSync(site.at('out/draft.json'))).toBe(false);
    await again.act({ kind: 'restore', revision: '0000' });
    expect((await again.snapshot()).view.figures.lostEnergyMwh).toBeCloseTo(theirs.lostEnergyMwh, 6);
    expect(await again.stop()).toMatchObject({ status: 0, stderr: '' });
  });

  test('kill -9 during an accept leaves the old revision or the new one, whole', async () => {
    const { site, board: first } = await acceptedBoard();
    await first.act({ kind: 'accept' });
    let board = first;
    // The kill comes at the first, the tenth, and so on, of the changes that an accept makes in the folder.
    for (const [round, count] of [1, 10, 25, 40].entries()) {
      const old = JSON.parse(site.read('out/schedule.json')).revision;
      expect(await board.act(move('T4', [7, 8, 9, 10][round]))).toMatchObject({ tone: 'done' });
      let seen = 0;
      const watchers = ['out', 'out/revisions'].map((folder) =>
        watch(site.at(folder), () => ++seen === count && board.child.kill('SIGKILL')),
      );
      await board.act({ kind: 'accept' }).catch(() => undefined);
      board.child.kill('SIGKILL');
      await board.done;
      watchers.forEach((watcher) => watcher.close());

      const { revision } = JSON.parse(site.read('out/schedule.json'));
      const folder = `out/revisions/${String(revision).padStart(4, '0')}`;
      const expectWhole = () => {
        expect(readdirSync(site.at(folder))).toEqual(expect.arrayContaining(['schedule.csv', 'report.html']));
        for (const name of readdirSync(site.at(folder)))
          expect(site.read('out', name)).toBe(site.read(folder, name));
      };
      expect(revision).toBeGreaterThanOrEqual(old);
      expectWhole();
      board = await startBoard(site.plan);
      expect(daysOf(await board.settled())[3]).toBe([7, 8, 9, 10][round]);
      expectWhole();
      expect(
        readdirSync(site.at('out')).filter(
          (name) => name[0] === '.' || lstatSync(site.at('out', name)).isSymbolicLink(),
        ),
      ).toEqual([]);
    }
  });

  test("yesterday's schedule is held against a forecast that appears in a folder this morning", async () => {
    const issue = (issued, wavesM) =>
      weatherCsv(wavesM).replace(/^time/, 'issued,time').replace(/^2027/gm, `${issued},2027`);
    const { site, board, first } = await acceptedBoard({
      'plan.yaml': PLAN.replace('files: [forecast.csv]', 'forecasts: [forecasts/]'),
      'forecasts/sunday.csv': issue('2027-05-02T05:00', WAVES_M),
      'out/schedule.json': JSON.stringify({
        ...JSON.parse(scheduleOn(3, 3, 4, 5)),
        now: '2027-05-02T06:00Z',
      }),
    });
    expect(first.view.trips[0].verdict).toBe('go');
    writeFileSync(site.at('forecasts/monday.csv'), issue('2027-05-03T05:00', WAVES_M.with(0, 1.8)));
    await board.settled(({ view }) => view?.trips[0].verdict === 'no-go');
    expect(await board.act({ kind: 'accept' })).toMatchObject({ tone: 'refused' });
  });

  test("nothing moves into the hours since the schedule's last replan, nor out of them", async () => {
    const { board } = await acceptedBoard({ 'out/schedule.json': scheduleOn(3, 5, 7, 7) }, [
      '--now',
      '2027-05-04T10:00',
    ]);
    for (const action of [move('T2', 3), move('T1', 8)])
      expect(await board.act(action)).toMatchObject({
        tone: 'refused',
        text: expect.stringContaining('past'),
      });
    // The rest of today is still to be had, on a trip that leaves after now.
    const { trips } = await board.viewAfter(move('T2', 4));
    expect(trips.find((trip) => trip.dayMs === dayMs(4)).departureMs).toBeGreaterThanOrEqual(
      Date.UTC(2027, 4, 4, 10),
    );
  });

  test('with no schedule it makes one; a replan can be stopped, and bars edits until then', async () => {
    const site = boardSite();
    // A longer search leaves the time to stop it.
    const board = await startBoard(site.plan, ['--now', NOW, '--effort', 'normal']);
    expect((await board.settled()).state).toMatchObject({ isDraft: true, exports: [] });
    await board.act(move('T4', 9));
    await board.act({ kind: 'replan' });
    expect(await board.act(pin('T1'))).toMatchObject({
      text: expect.stringContaining('A replan is running'),
    });
    await board.post('stop', {});
    const { state, view } = await board.settled();
    expect(state.news.text).toMatch(/^Replanned.*before the stop/);
    expect(view.brokenRules).toEqual([]);
    // The stop was for that replan alone.
    await board.act({ kind: 'replan' });
    expect((await board.settled()).state.news.text).toMatch(/^Replanned(?!.*before the stop)/);
  });

  test('with --server, it gives what it gives embedded, and publishes only what is accepted', async () => {
    const { server, readyLine } = await startSystem();
    // With no second attempt, the connection ends with the system even if the test fails.
    const connection = await connect({ servers: readyLine.nats.address, reconnect: false });
    const events = [];
    connection.subscribe('lull.v1.schedules.completed', { callback: (_, event) => void events.push(event) });
    await connection.flush();
    const morning = async (flags: string[]) => {
      const { site, board, first } = await acceptedBoard({}, ['--now', NOW, ...flags]);
      const { prices } = await board.post('prices', { version: first.state.version, key: keyOf('T4') });
      const moved = await board.act(move('T4', 9));
      await board.act({ kind: 'replan' });
      const { view } = await board.settled(({ state }) => state.news);
      await board.viewAfter(move('T1', 9));
      expect(events).toEqual([]);
      await board.viewAfter({ kind: 'accept' });
      await board.viewAfter(pin('T1'));
      return { prices, moved, view, accepted: JSON.parse(site.read('out/schedule.json')) };
    };
    const embedded = await morning([]);
    expect(embedded.prices.filter(({ work }) => work).length).toBeGreaterThan(5);
    expect(await morning(server)).toEqual(embedded);
    await until('the event', () => events.length > 0);
    await connection.drain();
    expect(events.map(scheduleIn)).toEqual([embedded.accepted]);
  });
});
