// A served command gives what the embedded one gives.
import { lullJson, runLull, until } from '@lull/testing';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { batchesOf, requestFor, scheduleIn, startSystem, subscribe } from './test-support/services';
import { history, long, operations, planFile, smallPlan, tiny } from './test-support/small-plans';

const plan = planFile();
let system;
beforeAll(async () => {
  system = await startSystem({ env: { LULL_PATIENCE_SECONDS: '3600' } });
});

/** Runs a command both ways, and gives the embedded outcome once the served one has equalled it. */
async function bothWays(args: string[], status = 0) {
  const [embedded, served] = await Promise.all([runLull(args), runLull([...args, ...system.server])]);
  const withoutProgress = (outcome) => ({
    ...outcome,
    stderr: outcome.stderr.replace(/^[A-Z][\w :]+….*\n/gm, ''),
  });
  expect(withoutProgress(served)).toEqual(withoutProgress(embedded));
  expect(embedded).toMatchObject({ status });
  return embedded;
}

const jsonBothWays = async (args: string[], status = 0) =>
  JSON.parse((await bothWays([...args, '--json'], status)).stdout);

function beside(path: string, name: string, content: string) {
  writeFileSync(join(path, '..', name), content);
  return join(path, '..', name);
}

describe('one seed, one schedule', () => {
  const argsOf = (solver) => ['plan', plan, '--solver', solver, '--seed', '7'];
  const embedded = {};
  beforeAll(async () => {
    for (const solver of ['search', 'genetic'])
      embedded[solver] = await lullJson(argsOf(solver), { env: { LULL_THREADS: '3' } });
  });

  test.each([1, 3])('on %i replicas, which each do a share, and it is announced once', async (replicas) => {
    const { server, readyLine, startedRuns } = replicas === 1 ? system : await startSystem({ replicas });
    const events = await subscribe(readyLine.nats.address);
    for (const solver of ['search', 'genetic']) {
      const before = await Promise.all(readyLine.power.map(batchesOf));
      expect(await lullJson([...argsOf(solver), ...server])).toEqual(embedded[solver]);
      expect(embedded[solver].jobs).toHaveLength(6);
      const after = await Promise.all(readyLine.power.map(batchesOf));
      expect(after.map((count, i) => count > before[i])).toEqual(Array(replicas).fill(true));

      const { runId } = startedRuns().at(-1);
      const heard = await events.heard(runId);
      expect(heard.map(scheduleIn)).toEqual([embedded[solver]]);
      expect(heard[0].header.get('Lull-Type')).toBe('lull.optimizer.v1.Schedule');
      expect(await events.stored(runId)).toHaveLength(1);
    }
  });
});

test('evaluate scores a schedule that breaks a rule', async () => {
  const schedule = beside(
    plan,
    'short.csv',
    'campaign,turbine,start\nservice,T1,2027-05-03\nservice,T2,2027-05-20\n',
  );
  const { violations, lostEnergyMwh } = await jsonBothWays(['evaluate', plan, schedule], 3);
  expect([violations.length > 0, lostEnergyMwh > 0]).toEqual([true, true]);
});

test('an operations plan, and its replan', async () => {
  const path = planFile(operations);
  const first = await jsonBothWays(['plan', path]);
  expect([first.daySheets.length > 0, first.cost.currency, Boolean(first.uncertainty)]).toEqual([
    true,
    'EUR',
    true,
  ]);
  const previous = beside(path, 'previous.json', JSON.stringify(first));
  expect(
    await jsonBothWays(['plan', path, '--previous', previous, '--now', '2027-05-03T06:00']),
  ).toMatchObject({ revision: 1 });
});

test('a backtest', async () => {
  const path = planFile({ ...tiny, weather: { ...smallPlan.weather, history } });
  const backtest = await jsonBothWays([
    'backtest',
    path,
    '--forecast-days',
    '2',
    '--forecast-error',
    '0.1',
    '--seed',
    '0',
  ]);
  expect([backtest.jobs.length, backtest.unfinishedJobCount]).toEqual([3, 0]);
});

test.each([
  [
    'a broken weather file',
    planFile({}, { '2027.csv': 'time,windSpeedMps,windDirectionDeg\n2027-05-01T00:00Z,5,10\nsoon,5,10\n' }),
    [],
    2,
    /2027\.csv:3/,
  ],
  [
    'a problem that only the weather shows',
    planFile({ weather: { files: ['2027.csv'] } }),
    [],
    2,
    /windHeightM/,
  ],
  ['a bad flag', plan, ['--now', 'yesterday'], 2, /yesterday/],
  ['an infeasible plan', planFile({ limits: { waveHeightM: { max: 0.1 } } }), [], 3, /wave/],
])('%s gives the same message and exit status', async (_, path, flags, status, message) => {
  expect((await bothWays(['plan', path, ...flags], status)).stderr).toMatch(message);
});

describe('ending early', () => {
  const path = planFile(long);

  test('Ctrl-C prints the best schedule so far', async () => {
    const run = await system.holdMidRun(['plan', path]);
    run.child.kill('SIGINT');
    await until('the cancel', () =>
      system.log().some(({ msg, runId }) => msg === 'asked to cancel' && runId === run.runId),
    );
    run.release();
    const { status, stdout } = await run.done;
    const { jobs, violations, solver } = JSON.parse(stdout);
    expect([status, jobs.length, violations, solver.stoppedEarly]).toEqual([0, 12, [], true]);
    expect((await system.client.getRun(run.runId)).state).toBe('RUN_STATE_CANCELLED');
  });

  // Without their time limits, these would wait for an hour.
  test('--time-limit holds while the upload hangs', async () => {
    const { pid } = system.members().weather;
    process.kill(pid, 'SIGSTOP');
    const outcome = await runLull(['plan', path, '--time-limit', '1', ...system.server], {
      env: { LULL_PATIENCE_SECONDS: '3600' },
    });
    process.kill(pid, 'SIGCONT');
    expect(outcome).toMatchObject({ status: 4, stderr: expect.stringContaining('The time limit ran out') });
  });

  test('a time limit holds while every replica hangs', async () => {
    await system.settled();
    const request = await requestFor(path, system.address, { timeLimitSeconds: 0.5 });
    const [{ pid }] = system.members().power;
    process.kill(pid, 'SIGSTOP');
    const { failure } = await system.end((await system.client.createRun(request)).id);
    process.kill(pid, 'SIGCONT');
    expect(failure).toMatchObject({
      kind: 'FAILURE_KIND_UNAVAILABLE',
      message: expect.stringContaining('No replica of farm-power'),
    });
  });

  test('a run that reaches its time limit succeeds with the best schedule so far', async () => {
    await system.settled();
    const request = await requestFor(path, system.address, {
      solver: 'SOLVER_GENETIC',
      timeLimitSeconds: 0.05,
    });
    const { state, schedule } = await system.end((await system.client.createRun(request)).id);
    expect([state, schedule.jobs.length, schedule.solver.stoppedEarly]).toEqual([
      'RUN_STATE_SUCCEEDED',
      12,
      true,
    ]);
  });
});

test('a server that hangs up or says nothing gives exit status 4, and a bad address 2', async () => {
  const servers = [createServer((socket) => socket.destroy()), createServer((socket) => socket.resume())];
  await Promise.all(
    servers.map(async (server) => {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const address = `127.0.0.1:${server.address().port}`;
      const outcome = await runLull(['plan', plan, '--server', address, '--json']);
      server.close();
      expect(outcome).toEqual({
        status: 4,
        stdout: '',
        stderr: expect.stringContaining(`The optimizer at ${address}`),
      });
    }),
  );
  expect(await runLull(['plan', plan, '--server', 'no address'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('HOST:PORT'),
  });
});
