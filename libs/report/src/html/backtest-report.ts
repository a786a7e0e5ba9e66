import { Objective, type Backtest, type LeadDayTally } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { costParts, extentPhrase } from '../content/answer';
import {
  backtestsIn,
  bandName,
  calibrationTable,
  commonAssumptions,
  currencyOf,
  forecastPhrase,
  isPooled,
  KEPT_VISITS,
  labelsOf,
  leftOutSentence,
  percent,
  planNameOf,
  seasonsTable,
  spreadOf,
  visitCountOf,
  warningsIn,
  waysOf,
  waysTable,
  type BacktestResult,
} from '../content/backtests';
import { Clock } from '../content/clock';
import { fixed, money, mwh } from '../content/numbers';
import { titled } from '../content/table';
import type { BacktestData, Tally } from './backtest-data';
import { chart, html, list, table, tile, type Content, type Html, type Section } from './markup';
import { page } from './page';

/** backtest.html: what planning day by day lost, and how far its chances could be trusted. */
export function backtestHtml(result: BacktestResult): string {
  const data = dataOf(result);
  return page({
    title: [planNameOf(result), 'Backtest'].filter(Boolean).join(' · '),
    header: header(result),
    sections: sectionsOf(result, data),
    footer: 'Made with Lull. One season says little: pool several.',
    dataId: 'backtest-data',
    data,
  });
}

function header(result: BacktestResult): Html {
  const all = backtestsIn(result);
  const { unfinishedJobCount } = result;
  const extent = isPooled(result) ? plural(all.length, 'backtest') : extentPhrase(result, new Clock(result));
  const notices = [
    unfinishedJobCount > 0 &&
      `${plural(unfinishedJobCount, 'job')} did not finish. Work left undone is in no loss, so the loss is too low.`,
    isPooled(result) && leftOutSentence(result),
    ...warningsIn(result),
  ].filter((notice) => typeof notice === 'string');
  return html`<header>
    <p class="kicker">${planNameOf(result) ? 'Backtest' : 'Lull'}</p>
    <h1>${planNameOf(result) || 'Backtest'}</h1>
    <p class="lede">${extent}. Forecast: ${[...new Set(all.map(forecastPhrase))].join('; ')}.</p>
    <dl class="tiles">${tiles(result)}</dl>
    ${notices.length > 0 && html`<div class="notice">${list(notices)}</div>`}
  </header>`;
}

function tiles(result: BacktestResult): Content {
  const kept = (label: string, share: number | undefined): Content =>
    share !== undefined && tile(label, percent(share), 'of what perfect foresight saves on earliest first');
  const [energyShare, costShare] = isPooled(result)
    ? [result.energy?.keptSavingShare, result.cost?.keptSavingShare]
    : [result.keptSavingShare, result.keptCostSavingShare];
  const shares = [kept('Saving kept', energyShare), kept('Kept in cost', costShare)];
  return [
    isByCost(result) ? shares.toReversed() : shares,
    !isPooled(result) && [
      tile('Lost energy', mwh(result.lostEnergyMwh), 'as the work was carried out'),
      result.cost && tile('Cost', money(result.cost.total, result.cost.currency), costParts(result.cost)),
    ],
    result.keptVisitShare !== undefined && tile('Visits kept', percent(result.keptVisitShare), KEPT_VISITS),
    tile(
      'Visits weathered off',
      fixed(result.weatheredOffVisitCount, 0),
      `${plural(result.wastedTripCount, 'trip')} wasted`,
    ),
  ];
}

/** Whether the charts show money: the plans minimised it, and it can be compared. */
const isByCost = (result: BacktestResult): boolean =>
  backtestsIn(result).every(({ objective }) => objective === Objective.COST) &&
  waysOf(result).some(({ cost, isLull }) => !isLull && cost !== undefined);

function sectionsOf(result: BacktestResult, data: BacktestData): Section[] {
  const saving = isPooled(result) ? (isByCost(result) ? result.cost : result.energy) : undefined;
  const spread = saving && spreadOf(saving);
  return [
    {
      id: 'ways',
      title: 'In the same weather',
      body: html`${data.ways.length > 0 && chart('way-bars')}${table('Ways of planning', waysTable(result))}`,
    },
    isPooled(result) && {
      id: 'seasons',
      title: 'One by one',
      body: html`${spread && [html`<p>The share kept runs from ${spread}.</p>`, chart('season-dots')]}
      ${table('Backtests', seasonsTable(result))}`,
    },
    data.visits.length > 0 && { id: 'work', title: 'Work as carried out', body: chart('visit-bars') },
    data.bands.length > 0 && {
      id: 'chances',
      title: 'Were the chances right?',
      body: html`<p>
          The mornings' plans gave a chance to ${plural(visitCountOf(result), 'visit')}. A dot under the line
          marks visits that could go ahead less often than was said. Visits on one day share its weather, so a
          small dot says little.
        </p>
        <div class="beside">${chart('band-dots')}${table('Calibration', calibrationTable(result))}</div>
        <h3>By days ahead</h3>
        ${chart('lead-lines')}`,
    },
    { id: 'basis', title: 'Assumptions', body: html`${list(commonAssumptions(result))}` },
  ].filter((section) => section !== false);
}

function dataOf(result: BacktestResult): BacktestData {
  const byCost = isByCost(result);
  const labels = labelsOf(result);
  const pooledShare = isPooled(result) ? (byCost ? result.cost : result.energy)?.keptSavingShare : undefined;
  return {
    lossLabel: byCost ? titled('Cost', currencyOf(result)) : 'Lost energy (MWh)',
    ways: waysOf(result).flatMap(({ label, lostMwh, cost, isLull = false, isPartial }) => {
      const loss = byCost ? cost : lostMwh;
      return loss === undefined ? [] : { label: isPartial ? `${label} (unfinished)` : label, loss, isLull };
    }),
    seasons: backtestsIn(result).flatMap((backtest, i) => {
      const share = byCost ? backtest.keptCostSavingShare : backtest.keptSavingShare;
      return share === undefined ? [] : { label: labels[i], keptPercent: 100 * share };
    }),
    pooledPercent: pooledShare && 100 * pooledShare,
    bands: result.calibration.map((band) => ({ label: bandName(band), ...tallyOf(band) })),
    leadDays: result.leadDays.map((day) => ({ leadDay: day.leadDay, ...tallyOf(day) })),
    visits: isPooled(result) ? [] : workOf(result),
  };
}

const tallyOf = ({ visitCount, statedShare, wentAheadShare }: Omit<LeadDayTally, 'leadDay'>): Tally => ({
  visitCount,
  statedPercent: 100 * statedShare,
  wentAheadPercent: 100 * wentAheadShare,
});

function workOf(backtest: Backtest): BacktestData['visits'] {
  const { zone } = new Clock(backtest);
  const wallMs = (time: Date | undefined): number => zone.wallMs(time?.getTime() ?? 0);
  return backtest.jobs.flatMap(({ turbine, campaign, work, cutShort }) =>
    work.map(({ start, end }) => ({
      turbine,
      campaign,
      startMs: wallMs(start),
      endMs: wallMs(end),
      isCutShort: cutShort,
    })),
  );
}
