import {
  backtest,
  check,
  evaluate,
  InputError,
  loadPlan,
  NoScheduleError,
  plan,
  writeOutputs,
} from '@lull/api';
import { backtestJson, scheduleJson } from '@lull/contracts';
import { lullJson, scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { history, long, planFile, smallPlan, tiny } from './test-support/small-plans';

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );

test('a schedule gives the same score and the same replan as an object and as its file', async () => {
  const loaded = await loadPlan(planFile());
  const stages = new Set();
  const schedule = await plan(loaded, { seed: 7, onProgress: ({ stage }) => stages.add(stage) });
  expect(schedule.solver.seed).toBe(7);
  expect(stages.size).toBeGreaterThan(1);
  const [file] = await writeOutputs(loaded, schedule, join(scratchFolder(), 'out'));

  const scored = await evaluate(loaded, schedule);
  expect(scored).toEqual(await evaluate(loaded, file));
  expect(scored.lostEnergyMwh).toBeCloseTo(schedule.lostEnergyMwh, 9);
  const replanned = await plan(loaded, { previous: schedule, now: new Date('2027-05-06T06:00Z') });
  expect(replanned).toEqual(await plan(loaded, { previous: file, now: '2027-05-06T06:00' }));
  expect(replanned.revision).toBe(1);
});

test('a schedule of starts alone is scored, and its broken rules are a result', async () => {
  const jobs = ['T1', 'T2', 'T3'].map((turbine) => ({ campaign: 'service', turbine, start: '2027-05-03' }));
  const scored = await evaluate(await loadPlan(planFile(tiny)), { jobs });
  expect(scored.jobs[0].start).toEqual(new Date('2027-05-03T08:00Z'));
  expect(new Set(scored.violations.map(({ rule }) => rule))).toEqual(new Set(['max-concurrent']));
});

test('a plan that was changed in code is planned as its file would be, and is checked again', async () => {
  const loaded = await loadPlan(planFile(tiny));
  loaded.plan.crew.maxConcurrent = 1;
  const edited = planFile({ ...tiny, crew: { ...smallPlan.crew, maxConcurrent: 1 } });
  expect(scheduleJson(await plan(loaded))).toEqual(await lullJson(['plan', edited]));

  loaded.plan.campaigns[0].job.latestStart = '2027-05-03';
  const tooTight = await failureOf(plan(loaded));
  expect([tooTight instanceof NoScheduleError, tooTight.proven]).toEqual([true, true]);
  loaded.plan.campaigns[0].turbines.push('T9');
  expect((await failureOf(plan(loaded))).problems).toMatchObject([{ reason: 'UNKNOWN_TURBINE' }]);
});

test('backtest gives what the command prints', async () => {
  const path = planFile({ ...tiny, weather: { ...smallPlan.weather, history } });
  const result = await backtest(await loadPlan(path), { forecastDays: 2, forecastErrorPerDay: 0.1, seed: 3 });
  const flags = ['--forecast-days', '2', '--forecast-error', '0.1', '--seed', '3'];
  expect(backtestJson(result)).toEqual(await lullJson(['backtest', path, ...flags]));
  expect(result).toMatchObject({ forecastDays: 2, forecastErrorPerDay: 0.1 });
});

test('check gives problems as a result, and a survey', async () => {
  const { problems, survey } = await check(planFile({ limts: {} }));
  expect([problems, survey]).toMatchObject([
    [{ reason: 'UNKNOWN_KEY', line: expect.any(Number) }],
    { campaigns: [] },
  ]);
  expect(await check(planFile(tiny))).toMatchObject({
    problems: [],
    survey: { turbineCount: 6, campaigns: [{ jobCount: 3, workableDayCount: 3 }] },
  });
});

test('`stop` gives the best schedule so far, and `signal` rejects with its reason', async () => {
  const loaded = await loadPlan(planFile(long));
  const midSearch = (name: string) => {
    const controller = new AbortController();
    const onProgress = ({ best }) => best !== undefined && controller.abort('enough');
    return plan(loaded, { solver: 'genetic', onProgress, [name]: controller.signal });
  };
  const stopped = await midSearch('stop');
  expect([stopped.solver.stoppedEarly, stopped.jobs.length, stopped.violations]).toEqual([true, 12, []]);
  expect(await failureOf(midSearch('signal'))).toBe('enough');
  expect(await failureOf(plan(loaded, { signal: AbortSignal.abort('early') }))).toBe('early');
});

test.each([
  [(loaded) => plan(loaded, { timeLimit: 5 }), /options\.timeLimit: unknown key.*"timeLimitSeconds"/],
  [(loaded) => plan(loaded, { solver: 'genetik' }), /options\.solver.*Did you mean "genetic"/],
  [(loaded) => plan(loaded, { seed: -1 }), /options\.seed.*at least 0/],
  [(loaded) => plan(loaded, { timeLimitSeconds: NaN }), /options\.timeLimitSeconds/],
  [(loaded) => plan(loaded, { now: new Date('never') }), /options\.now.*valid Date/],
  [(loaded) => plan(loaded, { server: 'no port' }), /not a server's address/],
  [(loaded) => backtest(loaded, {}), /forecastDays: a backtest needs forecasts/],
  [
    (loaded) => evaluate(loaded, { jobs: [{ campaign: 'service', turbine: 'T1' }] }),
    /schedule\.jobs\[0\]\.start/,
  ],
  [() => plan('plan.yaml'), /not a loaded plan.*loadPlan/],
])('a wrong argument is an InputError (%#)', async (call, message) => {
  const error = await failureOf(call(await loadPlan(planFile(tiny))));
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
