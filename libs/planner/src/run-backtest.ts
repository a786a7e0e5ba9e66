import { Backtest, JobStatus, type BacktestTask } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { accountsOf, backtest, calibrationOf, Outlook, Prospects, type Outcome } from '@lull/scheduling';
import { withKeptShares } from './backtests/pool';
import { backtestWeather } from './backtests/weather';
import { checkBacktestTask } from './check/tasks';
import { prepare } from './input/prepare';
import { scheduledJobsOf } from './output/jobs';
import { costOf, revenuesOf } from './output/money';
import { oraclesFor } from './power-oracle';
import { DEFAULT_SEED } from './run-plan';
import { SearchControl } from './search-control';

const UNFINISHED =
  'An unfinished job counts only up to its last hour worked, and one never begun counts as no loss, even a repair.';

/** Replans a season day by day. Half a season tells nothing, so a stop abandons it. */
export async function runBacktest(
  task: BacktestTask,
  { weather, power }: Ports,
  caller: RunControl,
): Promise<Backtest> {
  const plan = checkBacktestTask(task);
  const { seed = DEFAULT_SEED } = task;
  const prepared = await prepare(plan, weather, { signal: caller.abort });
  const { years, facts, ...mornings } = backtestWeather(task, prepared.weather, seed);
  const work = { ...prepared.work, outlook: new Outlook({ ...mornings.truth.sources, years }) };
  const control = new SearchControl(caller);
  try {
    const oracles = oraclesFor(prepared.farm, power, control.signal);
    const { truth, season, outcomes, promises, ruleOfThumbThresholdMps, ...others } = await backtest(
      work,
      mornings,
      oracles,
      seed,
      control,
    );
    const scored = async (outcome: Outcome) => {
      const energy = await accountsOf(truth, outcome.schedule, oracles.waked, 'energy');
      const revenues = await revenuesOf(truth, outcome.schedule, energy, oracles.waked);
      const cost = costOf(truth, plan.price?.currency, outcome, revenues);
      return { energy, revenues, cost, total: revenues && cost?.total };
    };
    const { energy, revenues, cost } = await scored(season);
    const [foresight, earliest, habit] = await Promise.all(
      [others.perfectForesight, others.earliestFirst, others.ruleOfThumb].map(
        async (outcome) => outcome && scored(outcome),
      ),
    );
    const { bands, leadDays } = calibrationOf(outcomes);
    const jobs = scheduledJobsOf(
      { plan, work: truth },
      season.schedule,
      new Prospects(truth, { teams: new Map(), trips: [] }),
      energy,
      revenues,
    );
    return withKeptShares(
      Backtest.create({
        ...facts,
        objective: plan.objective,
        lostEnergyMwh: energy.loss,
        jobs: jobs.map((job, i) => ({
          ...job,
          status: season.unfinished.has(season.schedule[i].job) ? JobStatus.STARTED : JobStatus.DONE,
          cutShort: season.cutShort.has(season.schedule[i].job),
        })),
        unfinishedJobCount: season.unfinished.size,
        wastedTripCount: season.wastedTripCount,
        weatheredOffVisitCount: season.weatheredOffVisitCount,
        promisedVisitCount: promises.promisedCount,
        keptVisitShare: promises.promisedCount > 0 ? promises.keptCount / promises.promisedCount : undefined,
        calibration: bands,
        leadDays,
        baselines: {
          perfectForesightMwh: foresight?.energy.loss,
          earliestFirstMwh: earliest?.energy.loss,
          ruleOfThumbMwh: habit?.energy.loss,
          ruleOfThumbThresholdMps,
          perfectForesightCost: foresight?.total,
          earliestFirstCost: earliest?.total,
          ruleOfThumbCost: habit?.total,
        },
        assumptions: [
          ...facts.assumptions,
          ...(work.pricesPerMwh && work.objective === 'cost' ? ['Prices were known in advance.'] : []),
          ...(season.unfinished.size > 0 ? [UNFINISHED] : []),
        ],
        planName: plan.name,
        timeZone: plan.timeZone,
        cost,
      }),
    );
  } finally {
    control.close();
  }
}
