// Today's build against each release's own programs. `npm run test:upgrades` runs this; `npm test` does not.
import { evaluate, loadPlan, plan as planFromCode, publishSchedule } from '@lull/api';
import { OptimizerClient } from '@lull/clients';
import { scratchFolder, until } from '@lull/testing';
import { join } from 'node:path';
import { askAs, PROGRAM_OUTPUT, RELEASES, runReleasedPrograms, sampleOf } from '../test-support/releases';
import { batchesOf, requestFor, scheduleIn, subscribe } from '../test-support/services';
import { planFile, smallPlan, tiny } from '../test-support/small-plans';
import { releaseBuild, startAll, startMixed, today } from './builds';

const atSea = {
  vessels: [{ name: 'ctv-1', seats: 6, dayRate: 900, speedKn: 20 }],
  port: { x: 15_000, y: 0 },
};
const closure = { from: '2027-05-02', until: '2027-05-08' };
const position = { latitude: 55.5, longitude: 7.8 };

/** Plans that some release cannot do, by the key that it must be refused for. `since` is the first that can. */
const NEWER = [
  { key: 'closures', since: '3b51225', changes: { closures: [closure] } },
  { key: 'exportLimits', since: '3b51225', changes: { grid: { exportLimits: [{ ...closure, maxMw: 1 }] } } },
  { key: 'forecasts', since: '3b51225', changes: { weather: { forecasts: ['2027.csv'], windHeightM: 10 } } },
  {
    key: 'closures',
    changes: { ...atSea, closures: [{ from: '2027-05-03T12:00', until: '2027-05-03T14:00' }] },
  },
  {
    key: 'daylight',
    changes: { ...atSea, position, vessels: [{ ...atSea.vessels[0], limits: { daylight: true } }] },
  },
  {
    key: 'availability',
    changes: {
      crew: {
        ...smallPlan.crew,
        availability: [{ from: '2027-05-03T12:00', until: '2027-05-04', technicians: 0 }],
      },
    },
  },
  { key: 'cancelledTrips', changes: { ...atSea, cancelledTrips: [{ date: '2027-05-03' }] } },
];

/** No release can plan this one, and it has no work before 8 May. */
const CLOSED = { ...atSea, closures: [closure] };

/** A made-up week with a wave period. Each `version` is another file. */
const withPeriods = (version = 0) => ({
  '2027.csv': [
    'time,windSpeedMps,windDirectionDeg,waveHeightM,wavePeriodS',
    ...Array.from({ length: 7 * 24 }, (_, hour) => {
      const time = new Date(Date.UTC(2027, 4, 1, hour)).toISOString();
      // The swell is long on 2 May.
      return [time, 6 + (hour % 5) + version / 10, 270, 1, hour >= 24 && hour < 48 ? 14 : 6].join();
    }),
  ].join('\n'),
});

/** The kernels of two releases may differ in a loss's last digits. */
const workOf = ({ lostEnergyMwh, jobs }) => ({
  lostEnergyMwh: lostEnergyMwh.toFixed(6),
  jobs: jobs.map(({ turbine, start }) => [turbine, start]),
});
const runsStartedBy = ({ log }) => log().filter(({ msg }) => msg === 'run started').length;
const times = (count: number, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));

describe.each(RELEASES)('against %s', (commit) => {
  const release = releaseBuild(commit);
  const canPlan = ({ since }) => since !== undefined && RELEASES.indexOf(since) <= RELEASES.indexOf(commit);
  const sample = sampleOf(commit, 'plan.yaml');

  test("its program compiles strictly and runs, with its own package and with today's", async () => {
    for (const { folder } of [release, today])
      expect(await runReleasedPrograms([commit], folder)).toEqual([PROGRAM_OUTPUT]);
  });

  test("its command gets today's results from today's services", async () => {
    const system = await startAll(today);
    const out = scratchFolder();
    const schedule = await release.json('plan', sample, '--out', out, ...system.flag);
    expect(workOf(schedule)).toEqual(workOf(await today.json('plan', sample)));
    expect(await release.json('evaluate', sample, join(out, 'schedule.json'), ...system.flag)).toMatchObject({
      lostEnergyMwh: expect.closeTo(schedule.lostEnergyMwh, 6),
      violations: [],
    });
    const replan = ['plan', sample, '--previous', join(out, 'schedule.json'), '--now', '2027-05-03T06:00'];
    expect((await release.json(...replan, ...system.flag)).violations).toEqual([]);
    const backtest = ['backtest', sample, '--forecast-days', '3'];
    expect(workOf(await release.json(...backtest, ...system.flag))).toEqual(
      workOf(await today.json(...backtest)),
    );
    expect((await release.json('runs', 'list', ...system.flag)).runs).toHaveLength(3);
    await system.stop();
  });

  describe("today's command on its services", () => {
    let system;
    beforeAll(async () => (system = await startAll(release)));
    afterAll(() => system.stop());

    test('plans, scores and replans what they understand, as their own command does', async () => {
      const [ordinary, out] = [planFile({ position }), scratchFolder()];
      const schedule = await today.json('plan', ordinary, '--out', out, ...system.flag);
      expect(workOf(schedule)).toEqual(workOf(await release.json('plan', planFile())));
      expect(workOf(await today.json('plan', sample, ...system.flag))).toEqual(
        workOf(await release.json('plan', sample)),
      );
      await today.json('plan', ordinary, '--out', out);
      const previous = join(out, 'schedule.json');
      expect((await today.json('evaluate', ordinary, previous, ...system.flag)).violations).toEqual([]);
      const replan = await today.json(
        'plan',
        ordinary,
        '--previous',
        previous,
        '--now',
        '2027-05-04',
        ...system.flag,
      );
      expect(replan.jobs).toHaveLength(6);
    });

    test.each(NEWER.map((newer) => [newer.key, newer]))(
      'plans with %s, or refuses that key',
      async (_, newer) => {
        const [path, before] = [planFile(newer.changes), runsStartedBy(system)];
        if (canPlan(newer))
          return expect(workOf(await today.json('plan', path, ...system.flag))).toEqual(
            workOf(await release.json('plan', path)),
          );
        expect(await today.run('plan', path, ...system.flag)).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(
            new RegExp(`plan\\.json:\\d+: \\S*${newer.key}.* is too old .* Upgrade the server`),
          ),
        });
        expect(runsStartedBy(system)).toBe(before);
      },
    );

    test('is refused a draft, a replan with vessels, and the publishing of a schedule', async () => {
      const [loaded, server] = [await loadPlan(planFile({ ...tiny, ...atSea })), system.address];
      const previous = await planFromCode(loaded, { server });
      await expect(planFromCode(loaded, { server, draft: true })).rejects.toThrow(
        'too old to understand "draft"',
      );
      await expect(planFromCode(loaded, { server, previous, now: '2027-05-03T10:00' })).rejects.toThrow(
        'leave a team at sea',
      );
      await expect(evaluate(loaded, previous, { server, now: '2027-05-03T10:00' })).rejects.toThrow(
        'leave a team at sea',
      );
      await expect(publishSchedule(previous, { server })).rejects.toThrow(
        'too old to understand "PublishSchedule"',
      );
    });
  });

  test('of mixed optimizers, only the new one takes what the old would get wrong', async () => {
    const system = await startMixed({ weather: [today], power: [today], optimizers: [today, release] });
    const [newer, older] = system.optimizers;
    const events = await subscribe(system.nats.address);
    const path = planFile(CLOSED);
    const schedules = await times(4, () => today.json('plan', path, ...newer.flag));
    expect([runsStartedBy(newer), runsStartedBy(older)]).toEqual([4, 0]);
    const embedded = await today.json('plan', path);
    expect(embedded.jobs.filter(({ start }) => start < closure.until)).toEqual([]);
    expect(schedules).toEqual(Array(4).fill(embedded));
    // Either optimizer shows the runs, and each has its one event.
    for (const { id } of (await release.json('runs', 'list', ...older.flag)).runs)
      expect((await events.stored(id)).map(scheduleIn)).toEqual([embedded]);

    // The old one still does its share of ordinary plans.
    const ordinary = planFile(tiny);
    for (let round = 0; round < 10 && runsStartedBy(older) === 0; round++)
      await today.json('plan', ordinary, ...newer.flag);
    expect(runsStartedBy(older)).toBeGreaterThan(0);
    await system.stop();
  });

  test('of mixed farm-power replicas, only one that knows export limits answers a batch with them', async () => {
    const system = await startMixed({ weather: [today], power: [release, today], optimizers: [today] });
    const [{ flag }] = system.optimizers;
    const limited = NEWER.find(({ key }) => key === 'exportLimits');
    const path = planFile({
      grid: { exportLimits: [{ from: '2027-05-01', until: '2027-06-01', maxMw: 1 }] },
    });
    const embedded = workOf(await today.json('plan', path));
    expect(workOf(await today.json('plan', path, ...flag))).toEqual(embedded);
    expect((await batchesOf(system.powers[0])) > 0).toBe(canPlan(limited));
    expect(workOf(await today.json('plan', planFile(), ...flag))).toEqual(
      workOf(await today.json('plan', planFile())),
    );
    expect(await batchesOf(system.powers[0])).toBeGreaterThan(0);
    await system.stop();

    const allOld = await startMixed({ weather: [today], power: [release], optimizers: [today] });
    const outcome = await today.run('plan', path, '--json', ...allOld.optimizers[0].flag);
    if (canPlan(limited)) expect(workOf(JSON.parse(outcome.stdout))).toEqual(embedded);
    else
      expect(outcome).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/farm-power .* too old .*exportLimits/),
      });
    await allOld.stop();
  });

  test.each([
    ['the old', release],
    ["today's", today],
  ])('with mixed weather-ingest replicas, %s optimizer plans on every fresh upload', async (_, build) => {
    const system = await startMixed({ weather: [release, today], power: [today], optimizers: [build] });
    const limits = build === today ? { wavePeriodS: { max: 9 } } : {};
    const campaigns = [{ ...tiny.campaigns[0], latestStart: '2027-05-05' }];
    for (let version = 0; version < 4; version++) {
      const path = planFile({ campaigns, limits }, withPeriods(version));
      const { jobs } = await build.json('plan', path, ...system.optimizers[0].flag);
      expect(jobs.filter(({ start }) => build !== today || !start.startsWith('2027-05-02'))).toHaveLength(3);
    }
    await system.stop();
  });

  test("with only its weather-ingest, today's optimizer keeps a limit on the wave period or refuses it", async () => {
    const system = await startMixed({ weather: [release], power: [today], optimizers: [today] });
    const campaigns = [{ ...tiny.campaigns[0], latestStart: '2027-05-05' }];
    const path = planFile({ campaigns, limits: { wavePeriodS: { max: 9 } } }, withPeriods());
    const outcome = await today.run('plan', path, '--json', ...system.optimizers[0].flag);
    if (canPlan({ since: '3b51225' }))
      expect(workOf(JSON.parse(outcome.stdout))).toEqual(workOf(await today.json('plan', path)));
    else
      expect(outcome).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('limits.wavePeriodS: weather-ingest is too old'),
      });
    await system.stop();
  });

  test("its weather-ingest reads what today's has stored, as it would have read the files", async () => {
    const system = await startMixed({ weather: [release, today], power: [], optimizers: [] });
    const [older, newer] = system.weathers.map(
      ({ address }) =>
        (name: string, ...requests) =>
          askAs(commit, address, `lull.weather.v1.WeatherService/${name}`, ...requests),
    );
    const parts = [
      { options: { windHeightM: 10 } },
      { file: { name: 'a.csv' } },
      { chunk: btoa(withPeriods()['2027.csv']) },
    ];
    const [[{ dataset: byOlder }], [{ dataset: byNewer }]] = await Promise.all(
      [older, newer].map((ask) => ask('IngestDataset', ...parts)),
    );
    expect(byNewer.id).not.toBe(byOlder.id);
    const hours = await older('StreamHours', { datasetId: byNewer.id });
    expect(hours[0].hours).toHaveLength(7 * 24);
    expect(hours).toEqual(await older('StreamHours', { datasetId: byOlder.id }));
    await system.stop();
  });

  test('an upgrade, a rollback and a second upgrade lose nothing, and give no wrong schedule', async () => {
    const weather = withPeriods();
    const campaigns = [{ ...tiny.campaigns[0], latestStart: '2027-05-05' }];
    const ordinary = planFile({ campaigns }, weather);
    const idsOn = async (build, { flag }) =>
      (await build.json('runs', 'list', ...flag)).runs.map(({ id }) => id);

    const before = await startAll(release);
    const { nats } = before;
    const first = await release.json('plan', ordinary, ...before.flag);
    const [firstId] = await idsOn(release, before);
    await before.stop();

    const upgraded = await startAll(today, { nats });
    expect((await today.json('runs', 'show', firstId, ...upgraded.flag)).schedule).toMatchObject(first);
    const withSwell = planFile({ campaigns, limits: { wavePeriodS: { max: 9 } } }, weather);
    expect(await today.json('plan', withSwell, ...upgraded.flag)).toEqual(
      await today.json('plan', withSwell),
    );
    const freshWeather = planFile({ campaigns }, withPeriods(1));
    const second = await today.json('plan', freshWeather, ...upgraded.flag);
    // Two runs are still to be done when the services go back.
    const requests = [
      await requestFor(planFile(CLOSED), upgraded.address),
      await requestFor(freshWeather, upgraded.address),
    ];
    upgraded.powers[0].child.kill('SIGSTOP');
    const client = new OptimizerClient(upgraded.address);
    const [closed, open] = [await client.createRun(requests[0]), await client.createRun(requests[1])];
    client.close();
    const ids = await idsOn(today, upgraded);
    await upgraded.stop();

    const rolledBack = await startAll(release, { nats });
    const runOn = (build, { flag }, id: string) => build.json('runs', 'show', id, ...flag);
    expect(await idsOn(release, rolledBack)).toEqual(ids);
    expect(workOf((await runOn(release, rolledBack, ids[2])).schedule)).toEqual(workOf(second));
    await until('the ordinary run', async () => (await runOn(release, rolledBack, open.id)).endTime);
    expect((await runOn(release, rolledBack, open.id)).schedule.jobs).toHaveLength(3);
    for (const build of [release, today])
      expect((await build.json('plan', freshWeather, ...rolledBack.flag)).jobs).toHaveLength(3);
    await until('the other run to be passed over', () =>
      rolledBack.log().some(({ runId }) => runId === closed.id),
    );
    expect(await runOn(release, rolledBack, closed.id)).not.toHaveProperty('schedule');
    await rolledBack.stop();

    const again = await startAll(today, { nats });
    await until('the other run', async () => (await runOn(today, again, closed.id)).endTime);
    expect((await runOn(today, again, closed.id)).schedule).toEqual(
      await today.json('plan', planFile(CLOSED)),
    );
    await again.stop();
  });
});
