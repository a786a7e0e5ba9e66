import type { Backtest, PooledBacktests, PooledSaving } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { costPhrase, extentPhrase } from '../content/answer';
import {
  calibrationTable,
  commonAssumptions,
  forecastPhrase,
  isPooled,
  keptVisitsPhrase,
  leftOutSentence,
  percent,
  planNameOf,
  seasonsTable,
  spreadOf,
  waysTable,
  weatherPhrase,
  type BacktestResult,
} from '../content/backtests';
import { Clock } from '../content/clock';
import { mwh } from '../content/numbers';
import { campaignSections } from './campaigns';
import { bullets, facts, section, spaced, tableLines } from './layout';

/** Backtests for the terminal: what planning day by day lost, beside other ways of planning. */
export function backtestText(result: BacktestResult): string {
  const name = planNameOf(result);
  const title = isPooled(result) ? plural(result.backtests.length, 'backtest') : 'Backtest';
  return spaced([
    section(
      name ? `${title} of ${name}` : title,
      isPooled(result) ? pooledLines(result) : answerLines(result),
    ),
    section('In the same weather', tableLines(waysTable(result))),
    section('What each morning said of its visits', tableLines(calibrationTable(result))),
    ...(isPooled(result)
      ? [section('One by one', tableLines(seasonsTable(result)))]
      : campaignSections(result, new Clock(result))),
    section('Assumptions', bullets(commonAssumptions(result))),
  ]).join('\n');
}

const keptPhrase = (share: number | undefined): string | undefined =>
  share === undefined ? undefined : `${percent(share)} of what perfect foresight saves on earliest first`;

const unfinishedPhrase = ({ unfinishedJobCount: count }: BacktestResult): string | undefined =>
  count > 0 ? `${plural(count, 'job')}; work left undone is in no loss, so the loss is too low` : undefined;

function answerLines(backtest: Backtest): string[] {
  const { lostEnergyMwh, cost, keptSavingShare, keptCostSavingShare, unfinishedJobCount } = backtest;
  const clock = new Clock(backtest);
  const isWhole = unfinishedJobCount === 0;
  return facts([
    ['Lost energy', mwh(lostEnergyMwh)],
    ['Unfinished', unfinishedPhrase(backtest)],
    ['Saving kept', keptPhrase(isWhole ? keptSavingShare : undefined)],
    ['Cost', cost && costPhrase(cost)],
    ['Kept in cost', keptPhrase(isWhole ? keptCostSavingShare : undefined)],
    ['Visits kept', keptVisitsPhrase(backtest)],
    ['Weather', weatherPhrase(backtest)],
    ['Forecast', forecastPhrase(backtest)],
    ['Work', extentPhrase(backtest, clock)],
    ['Time zone', clock.zoneName],
  ]);
}

function pooledLines(pooled: PooledBacktests): string[] {
  const { backtests, energy, cost } = pooled;
  return facts([
    ['Saving kept', keptPhrase(energy?.keptSavingShare)],
    ['One by one', energy && spreadOf(energy)],
    ['Rule of thumb', energy && habitPhrase(energy)],
    ['Kept in cost', keptPhrase(cost?.keptSavingShare)],
    ['Left out', leftOutSentence(pooled)],
    ['Unfinished', unfinishedPhrase(pooled)],
    ['Visits kept', keptVisitsPhrase(pooled)],
    ['Weather', weatherPhrase(pooled)],
    ['Forecast', [...new Set(backtests.map(forecastPhrase))].join('; ')],
  ]);
}

function habitPhrase(saving: PooledSaving): string | undefined {
  const { ruleOfThumbKeptSavingShare: share, ruleOfThumbBacktestCount: count, backtestCount } = saving;
  if (share === undefined) return undefined;
  const where = count < backtestCount ? `, in the ${count} in which it finished every job` : '';
  return `keeps ${percent(share)}${where}`;
}
