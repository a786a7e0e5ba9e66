import * as Plot from '@observablehq/plot';
import type { BacktestData } from '../html/backtest-data';
import { element, legend } from './dom';
import { axis, roomFor, rows } from './row-charts';
import { COLOUR, oneDecimal, plot } from './theme';

type Row<Key extends 'ways' | 'seasons' | 'bands' | 'visits'> = BacktestData[Key][number];

function wayBars({ ways, lossLabel }: BacktestData): Element {
  const labels = ways.map(({ label }) => label);
  const figure = ({ loss }: Row<'ways'>): string =>
    Math.abs(loss) < 10_000 ? oneDecimal(loss) : Math.round(loss).toLocaleString('en');
  return plot('What each way of planning lost', {
    height: 44 + 30 * ways.length,
    marginLeft: roomFor(labels),
    marginRight: 90,
    marginTop: 4,
    marginBottom: 40,
    x: { ...axis(lossLabel), ticks: 6 },
    y: { ...rows(labels), padding: 0.25 },
    marks: [
      Plot.barX(ways, {
        x: 'loss',
        y: 'label',
        fill: (way: Row<'ways'>) => (way.isLull ? COLOUR.accent : COLOUR.grey),
      }),
      Plot.text(ways, {
        x: (way: Row<'ways'>) => Math.max(0, way.loss),
        y: 'label',
        text: figure,
        textAnchor: 'start',
        dx: 6,
      }),
      Plot.ruleX([0]),
    ],
  });
}

function seasonDots({ seasons, pooledPercent }: BacktestData): Element {
  const labels = seasons.map(({ label }) => label);
  const percents = seasons.map(({ keptPercent }) => keptPercent);
  const drawing = plot('The share of the saving kept in each backtest', {
    height: 50 + 18 * seasons.length,
    marginLeft: roomFor(labels),
    marginTop: 6,
    marginBottom: 40,
    x: {
      ...axis('Saving kept (%)'),
      domain: [Math.min(0, ...percents), Math.max(100, ...percents)],
      inset: 8,
    },
    y: { ...rows(labels), grid: true },
    marks: [
      Plot.ruleX(pooledPercent === undefined ? [] : [pooledPercent], {
        stroke: COLOUR.orange,
        strokeWidth: 2,
      }),
      Plot.dot(seasons, {
        x: 'keptPercent',
        y: 'label',
        r: 4.5,
        fill: COLOUR.accent,
        title: (season: Row<'seasons'>) => `${season.label}: ${oneDecimal(season.keptPercent)}%`,
      }),
    ],
  });
  const keys = legend([
    { label: 'one backtest', colour: COLOUR.accent, shape: 'dot' },
    { label: 'all pooled', colour: COLOUR.orange, shape: 'line' },
  ]);
  return element('figure', '', keys, drawing);
}

/** Turbines beyond this many share their labels. */
const MAX_TURBINE_LABELS = 40;

function visitBars({ visits }: BacktestData): Element {
  const turbines = [...new Set(visits.map(({ turbine }) => turbine))].sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
  const step = Math.ceil(turbines.length / MAX_TURBINE_LABELS);
  const drawing = plot('Working hours on each turbine', {
    height: 36 + (14 * turbines.length) / step,
    marginLeft: roomFor(turbines),
    marginTop: 2,
    marginBottom: 34,
    x: { type: 'utc', label: null, grid: true, inset: 6 },
    y: { ...rows(turbines), ticks: turbines.filter((_, i) => i % step === 0), padding: 0.2 },
    marks: [
      Plot.barX(visits, {
        x1: 'startMs',
        x2: 'endMs',
        y: 'turbine',
        insetLeft: -0.5,
        insetRight: -0.5,
        fill: (visit: Row<'visits'>) => (visit.isCutShort ? COLOUR.bad : COLOUR.accent),
        title: (visit: Row<'visits'>) => `${visit.turbine}, ${visit.campaign}`,
      }),
    ],
  });
  const keys = legend([
    { label: 'work', colour: COLOUR.accent },
    visits.some(({ isCutShort }) => isCutShort) && {
      label: 'a job that the weather cut short',
      colour: COLOUR.bad,
    },
  ]);
  return element('figure', '', keys, drawing);
}

function bandDots({ bands }: BacktestData): Element {
  const scale = { domain: [0, 100], ticks: 5, inset: 10 };
  return plot('Visits that could go ahead, by their stated chance', {
    width: 340,
    height: 320,
    marginLeft: 48,
    marginBottom: 40,
    x: { ...axis('Said (%)'), ...scale },
    y: { ...axis('Could go ahead (%)'), ...scale },
    r: { range: [2, 10] },
    marks: [
      Plot.line([0, 100], {
        x: Plot.identity,
        y: Plot.identity,
        stroke: COLOUR.grey,
        strokeDasharray: '4 3',
      }),
      Plot.dot(bands, {
        x: 'statedPercent',
        y: 'wentAheadPercent',
        r: 'visitCount',
        fill: COLOUR.accent,
        fillOpacity: 0.75,
        title: (band: Row<'bands'>) => `${band.label}: ${band.visitCount.toLocaleString('en')} visits`,
      }),
    ],
  });
}

/** Further ahead than this, visits rest on past years alone. */
const MAX_LEAD_DAY = 21;

function leadLines({ leadDays: all }: BacktestData): Element {
  const days = all.filter(({ leadDay }) => leadDay <= MAX_LEAD_DAY);
  const drawing = plot('Stated and true shares by days ahead', {
    height: 230,
    marginLeft: 48,
    marginBottom: 40,
    x: {
      ...axis('Days from the morning to the visit'),
      ticks: days.map(({ leadDay }) => leadDay),
      tickFormat: 'd',
      inset: 10,
    },
    y: { ...axis('Share of visits (%)'), domain: [0, 100], ticks: 5 },
    marks: [
      Plot.line(days, {
        x: 'leadDay',
        y: 'statedPercent',
        stroke: COLOUR.orange,
        strokeDasharray: '5 3',
        strokeWidth: 2,
      }),
      Plot.line(days, {
        x: 'leadDay',
        y: 'wentAheadPercent',
        stroke: COLOUR.accent,
        strokeWidth: 2,
        marker: 'dot',
      }),
    ],
  });
  const keys = legend([
    { label: 'said', colour: COLOUR.orange, shape: 'dashed' },
    { label: 'could go ahead', colour: COLOUR.accent, shape: 'line' },
  ]);
  return element('figure', '', keys, drawing);
}

/** The charts of backtest.html, by the id of their place. */
export const backtestCharts: Record<string, (data: BacktestData) => Element> = {
  'way-bars': wayBars,
  'season-dots': seasonDots,
  'visit-bars': visitBars,
  'band-dots': bandDots,
  'lead-lines': leadLines,
};
