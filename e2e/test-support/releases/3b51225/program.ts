// A user's program, written against the API of 3b51225. Never change it: it must go on compiling and running.
import { backtest, check, evaluate, loadPlan, openSession, plan, priceMoves, writeOutputs } from 'lull';
import type { BacktestOptions, Plan, Progress, Schedule } from 'lull';

const loaded = await loadPlan('plan.yaml');
const boat: Plan['vessels'][number] = {
  ...{ name: 'by-hand', seatCount: 6, dayRate: 100, speedKn: 20, transferMinutes: 0, limits: undefined },
  ...{ kind: 'ctv', available: [], payment: 'PAYMENT_PER_TRIP', mobilisationCost: 0, staysOffshore: false },
};
loaded.plan.vessels = [...loaded.plan.vessels.filter((vessel) => vessel.available.length > 0), boat];
loaded.plan.crew = { shift: { start: '08:00', end: '16:00' }, workdays: [], blackouts: [], skills: new Map(), availability: [] };
loaded.plan.crew.skills.set('rope', 2);
loaded.plan.closures.push({ from: '2027-05-03', until: '2027-05-04', turbines: [], port: false, vessels: [], reason: 'survey' });
loaded.plan.grid = { exportLimits: [] };
loaded.plan.grid.exportLimits.push({ from: '2027-05-02', until: '2027-05-03', maxMw: 2 });
loaded.plan.progress.push({ campaign: 'repair', turbine: 'T2', done: false, remainingHours: 3 });
loaded.plan.campaigns[0].overrides.set('T3', {
  downtime: 'DOWNTIME_NONE',
  ...{ limits: undefined, after: undefined, skills: undefined, stops: undefined },
});
if (loaded.plan.limits) loaded.plan.limits.waveHeightM = { max: 2 };

const reasonsOf = (of: Plan): string[] => of.closures.map((closure) => closure.reason.toUpperCase());
const missedIn = ({ unplannedJobs, lateJobs }: Schedule): number => unplannedJobs.length + lateJobs.length;
const shown = (progress: Progress): string => `${progress.stepName.trim()} ${progress.step + 1}`;

const session = await openSession(loaded);
let latest = '';
const schedule = await plan(loaded, { session, effort: 'quick', onProgress: (progress) => (latest = shown(progress)) });
const scored = await evaluate(loaded, schedule, { session, withHours: true });
const moves = await priceMoves(loaded, schedule, { campaign: 'service', turbine: 'T1' }, { session });
await session.close();
const files = await writeOutputs(loaded, schedule, 'result');

const unused: BacktestOptions = { forecastErrorPerDay: 'typical', forecastDays: undefined };
const replayed = await backtest(loaded, { forecastDays: 3, seed: unused.seed });

console.log(
  JSON.stringify({
    jobCount: schedule.jobs.length - missedIn(schedule),
    vessels: [...new Set(schedule.jobs.flatMap((job) => job.visits.map((visit) => visit.vessel)))],
    worksInBlackout: schedule.daySheets.some((sheet) => sheet.date === '2027-05-03') || !reasonsOf(loaded.plan).includes('SURVEY'),
    violations: scored.violations,
    hasProgressed: latest !== '' && moves.length > 0 && scored.hours.length > 0,
    hasReport: files.some((path) => path.endsWith('report.html')),
    forecastDays: replayed.forecastDays,
    problems: (await check('plan.yaml')).problems,
  }),
);
