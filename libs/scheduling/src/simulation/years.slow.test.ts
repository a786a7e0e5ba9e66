import { range } from '@lull/foundation';
import { byLull } from '../backtest/planning';
import { morningsOf } from '../forecast/mornings';
import { at, planOf, quadraticOracle, UNHURRIED } from '../test-support/plans';
import { failureHours } from './failure-draws';
import { Years } from './years';

const DAY_COUNT = 12;
const span = { start: at(1, 0), end: at(DAY_COUNT + 1, 0) };

/** Twelve days in which one team has four services to do, and turbines fail at some rate. Gives what each morning planned. */
async function plansAt(perTurbineYear: number, seed: number) {
  const service = { length: { unit: 'days', count: 2 }, downtime: 'whole-days' } as const;
  const plan = planOf({
    dayCount: DAY_COUNT,
    jobs: range(0, 4).map(() => service),
    maxConcurrent: 1,
    bestEffort: true,
    wind: (hour) => 4 + ((7 * Math.floor(hour / 24)) % 5),
  });
  const repairs = plan.jobs.map((job) => ({
    ...job,
    campaign: 'fault',
    length: { unit: 'hours', count: 3 } as const,
    downtime: 'continuous' as const,
    downSinceHour: job.earliestHour,
  }));
  const { calendar, outlook } = plan;
  const record = { ...outlook.sources, calendar, files: outlook.sources.members, issues: [], margins: {} };
  const mornings = morningsOf(
    { ...record, windChillC: () => 0 },
    { kind: 'made-up', days: DAY_COUNT, error: 0, seed },
  );
  const oracle = quadraticOracle();
  const policy = byLull(seed, { waked: oracle, blind: oracle }, new Map(), UNHURRIED);
  const plans = [];
  await new Years({ seed, draw: 0 }).live(
    { year: 2030, span, plan, mornings, failureModes: [{ name: 'fault', perTurbineYear, repairs }] },
    async (morning, day) => {
      const solution = await policy(morning, day);
      const planned = morning.scheduleOf(solution).map(({ job, work }) => [job.campaign, job.turbine, work]);
      plans.push({ nowHour: morning.plan.nowHour, planned });
      return solution;
    },
    { onMorning: () => Promise.resolve() },
  );
  return plans;
}

test('no morning knows of a later failure', async () => {
  let comparedCount = 0;
  for (const seed of [1, 2, 3, 4]) {
    const drawnAt = (rate: number) =>
      range(0, 4).flatMap((i) =>
        failureHours({ seed, draw: 0, year: 2030, failure: 'fault', turbine: `T${i}` }, rate, span),
      );
    const firstAdded = Math.min(...drawnAt(1).filter((hour) => !drawnAt(0.4).includes(hour)));
    const [few, many] = [await plansAt(0.4, seed), await plansAt(1, seed)];
    const before = (plans) => plans.filter(({ nowHour }) => nowHour < firstAdded);
    expect(before(many)).toEqual(before(few));
    if (JSON.stringify(many) !== JSON.stringify(few)) comparedCount += before(few).length;
  }
  // The added failures did change later mornings, and some mornings came before them.
  expect(comparedCount).toBeGreaterThan(3);
});
