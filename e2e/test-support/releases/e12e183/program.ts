// A user's program, written against the API of e12e183. Never change it: it must go on compiling and running.
import { backtest, check, evaluate, loadPlan, plan, writeOutputs } from 'lull';
import type { BacktestOptions, LoadedPlan, Plan, Progress, Schedule } from 'lull';

interface Boat {
  name: string;
  seatCount: number;
  dayRate: number;
  speedKn: number;
  transferMinutes: number;
  limits: undefined;
}

const loaded = await loadPlan('plan.yaml');
const spare: Boat = { name: 'spare', seatCount: 6, dayRate: 9000, speedKn: 20, transferMinutes: 0, limits: undefined };
loaded.plan.vessels.push(spare);
loaded.plan.vessels[0] = { name: 'by-hand', seatCount: 6, dayRate: 100, speedKn: 20, transferMinutes: 0, limits: undefined };
loaded.plan.crew = { shift: { start: '08:00', end: '16:00' }, workdays: [], blackouts: [], technicianCount: 6 };
loaded.plan.crew.blackouts.push('2027-05-03');
const grid: Plan['grid'] = { maxOfflineMw: 9 };
loaded.plan.grid = grid;
loaded.plan.limits = {
  windSpeedMps: undefined,
  hubWindSpeedMps: undefined,
  gustMps: undefined,
  waveHeightM: { max: 2 },
  airTemperatureC: undefined,
  windChillC: undefined,
};
loaded.plan.weather = { datasetId: '', historyDatasetId: '', shear: undefined };
loaded.plan.campaigns[0].overrides.set('T3', { downtime: 'DOWNTIME_SHIFT_ONLY', limits: undefined });
for (const file of loaded.weather?.files ?? [])
  file.header = { name: 'mine.csv', columns: [], timeColumn: '', timeZone: '', dateOrder: '', member: '', model: '', missingValues: [] };

const { name, timeZone, farm, weather, limits, crew, campaigns, price, objective, vessels, port } = loaded.plan;
const rebuilt: Plan = {
  ...{ name, timeZone, farm, weather, limits, crew, campaigns, price, objective, vessels, port },
  ...{ outages: [], pinned: [], grid, progress: [], replanning: undefined },
};
const mine: LoadedPlan = { plan: rebuilt, warnings: [], locate: (problem) => problem };
if (loaded.weather) mine.weather = loaded.weather;

let latest: Progress = { stage: 'waiting', fraction: 0, time: undefined };
const schedule: Schedule = await plan(mine, { seed: 1, onProgress: (progress) => (latest = progress) });
const scored = await evaluate(loaded, schedule);
const files = await writeOutputs(mine, schedule, 'result');

const options: BacktestOptions = { forecastDays: 3 };
const forecastDays: number = options.forecastDays;
const error: number | undefined = options.forecastErrorPerDay;
const replayed = await backtest(loaded, { forecastDays, forecastErrorPerDay: error });

console.log(
  JSON.stringify({
    jobCount: schedule.jobs.length,
    vessels: [...new Set(schedule.daySheets.map((sheet) => sheet.vessel))],
    worksInBlackout: schedule.daySheets.some((sheet) => sheet.date === '2027-05-03'),
    violations: scored.violations,
    hasProgressed: latest.stage !== 'waiting',
    hasReport: files.some((path) => path.endsWith('report.html')),
    forecastDays: replayed.forecastDays,
    problems: (await check('plan.yaml')).problems,
  }),
);
