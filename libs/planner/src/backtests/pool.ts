import type { Backtest, LeadDayTally, PooledBacktests, PooledSaving } from '@lull/contracts';
import { groupBy, quantile, sumOf } from '@lull/foundation';

/** What each way of planning lost, in MWh or in money. One that did not finish every job is absent. */
interface Losses {
  lull?: number;
  perfectForesight?: number;
  earliestFirst?: number;
  ruleOfThumb?: number;
}

/** Less than this to save is rounding. */
const MIN_SAVING = 1e-6;

/** What a loss saves on earliest first, as a share of what perfect foresight saves. */
function keptShare(
  loss: number | undefined,
  { perfectForesight = NaN, earliestFirst = NaN }: Losses,
): number | undefined {
  const possible = earliestFirst - perfectForesight;
  return loss !== undefined && possible > MIN_SAVING ? (earliestFirst - loss) / possible : undefined;
}

const energyLosses = ({ lostEnergyMwh, unfinishedJobCount, baselines = {} }: Backtest): Losses => ({
  lull: unfinishedJobCount === 0 ? lostEnergyMwh : undefined,
  perfectForesight: baselines.perfectForesightMwh,
  earliestFirst: baselines.earliestFirstMwh,
  ruleOfThumb: baselines.ruleOfThumbMwh,
});

const costLosses = ({ cost, unfinishedJobCount, baselines = {} }: Backtest): Losses => ({
  lull: unfinishedJobCount === 0 ? cost?.total : undefined,
  perfectForesight: baselines.perfectForesightCost,
  earliestFirst: baselines.earliestFirstCost,
  ruleOfThumb: baselines.ruleOfThumbCost,
});

/** A backtest with the shares that follow from its losses. */
export function withKeptShares(backtest: Backtest): Backtest {
  const [energy, cost] = [energyLosses(backtest), costLosses(backtest)];
  return {
    ...backtest,
    keptSavingShare: keptShare(energy.lull, energy),
    keptCostSavingShare: keptShare(cost.lull, cost),
  };
}

/** Adds the losses up before taking the share, so that a season with little to save has little weight. */
export function poolBacktests(backtests: Backtest[]): PooledBacktests {
  const currencies = new Set(backtests.map(({ cost }) => cost?.currency));
  const promisedCount = sumOf(backtests, (one) => one.promisedVisitCount);
  const keptCount = sumOf(backtests, (one) => (one.keptVisitShare ?? 0) * one.promisedVisitCount);
  return {
    backtests,
    keptVisitShare: promisedCount > 0 ? keptCount / promisedCount : undefined,
    energy: pooledSaving(backtests.map(energyLosses)),
    cost: currencies.size === 1 ? pooledSaving(backtests.map(costLosses)) : undefined,
    unfinishedJobCount: sumOf(backtests, (one) => one.unfinishedJobCount),
    wastedTripCount: sumOf(backtests, (one) => one.wastedTripCount),
    weatheredOffVisitCount: sumOf(backtests, (one) => one.weatheredOffVisitCount),
    calibration: pooledTallies(
      backtests.flatMap((one) => one.calibration),
      (band) => band.minProbability,
    ),
    leadDays: pooledTallies(
      backtests.flatMap((one) => one.leadDays),
      (tally) => tally.leadDay,
    ),
  };
}

function totalOf(all: readonly Losses[]): Required<Losses> {
  const total = (way: keyof Losses): number => sumOf(all, (losses) => losses[way] ?? NaN);
  return {
    lull: total('lull'),
    perfectForesight: total('perfectForesight'),
    earliestFirst: total('earliestFirst'),
    ruleOfThumb: total('ruleOfThumb'),
  };
}

function pooledSaving(all: readonly Losses[]): PooledSaving | undefined {
  const whole = all.filter((one) => ![one.lull, one.perfectForesight, one.earliestFirst].includes(undefined));
  if (whole.length === 0) return undefined;
  const byHabit = whole.filter(({ ruleOfThumb }) => ruleOfThumb !== undefined);
  const [total, habitTotal] = [totalOf(whole), totalOf(byHabit)];
  const shares = whole.flatMap((losses) => keptShare(losses.lull, losses) ?? []);
  const [min, p25, p50, p75, max] = [0, 0.25, 0.5, 0.75, 1].map((rank) => quantile(shares, rank));
  return {
    backtestCount: whole.length,
    loss: total.lull,
    perfectForesightLoss: total.perfectForesight,
    earliestFirstLoss: total.earliestFirst,
    ruleOfThumbLoss: byHabit.length === whole.length ? total.ruleOfThumb : undefined,
    keptSavingShare: keptShare(total.lull, total),
    ruleOfThumbKeptSavingShare: keptShare(habitTotal.ruleOfThumb, habitTotal),
    ruleOfThumbBacktestCount: byHabit.length,
    spread: shares.length > 0 ? { min, p25, p50, p75, max } : undefined,
  };
}

function pooledTallies<T extends Omit<LeadDayTally, 'leadDay'>>(all: T[], keyOf: (tally: T) => number): T[] {
  return [...groupBy(all, keyOf)]
    .sort(([a], [b]) => a - b)
    .map(([, tallies]) => {
      const visitCount = sumOf(tallies, (one) => one.visitCount);
      return {
        ...tallies[0],
        visitCount,
        statedShare: sumOf(tallies, (one) => one.statedShare * one.visitCount) / visitCount,
        wentAheadShare: sumOf(tallies, (one) => one.wentAheadShare * one.visitCount) / visitCount,
      };
    });
}
