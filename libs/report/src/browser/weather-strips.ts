import * as Plot from '@observablehq/plot';
import type { ChartData, ChartDay } from '../html/chart-data';
import { legend } from './dom';
import { COLOUR, oneDecimal, plot } from './theme';
import { dateAxis, dayGrid, middleMs, timeScale, type Stretch } from './time-axis';

/** The side margins of every chart in a panel, so that their days line up. */
export const MARGINS = { marginLeft: 112, marginRight: 28 };

const NO_SHIFT = 'no shift';
const MISSING = COLOUR.warnWash;
const isClosed = (day: ChartDay): boolean => day.workableHourCount === 0;

/** Grey behind the days on which nobody can work. */
export const closedShade = ({ days }: Stretch): Plot.Markish =>
  Plot.rectX(days.filter(isClosed), { x1: 'startMs', x2: 'endMs', fill: COLOUR.faint, fillOpacity: 0.7 });

interface Series {
  key: 'worstWindMps' | 'worstWaveM';
  label: string;
  unit: string;
  colour: string;
  limit?: number;
}

/** A stretch's wind, waves and closed days, with the date axis under them. */
export function weatherStrips(stretch: Stretch, data: ChartData): Element[] {
  const series: Series[] = [
    {
      key: 'worstWindMps',
      label: 'Strongest\nwind',
      unit: 'm/s',
      colour: COLOUR.ink,
      limit: data.windLimitMps,
    },
    { key: 'worstWaveM', label: 'Highest\nwaves', unit: 'm', colour: COLOUR.muted, limit: data.waveLimitM },
  ];
  const known = series.filter(({ key }) => data.days.some((day) => day[key] !== undefined));
  return [...known.map((one) => seriesStrip(stretch, one, data.days)), closedStrip(stretch), keys(stretch)];
}

function keys({ days }: Stretch): Element {
  const closing = days.filter((day) => day.closedBy.length > 0 && day.shiftHourCount > 0);
  return legend([
    closing.some(isClosed) && { label: 'whole shift closed', colour: COLOUR.ink },
    !closing.every(isClosed) && {
      label: 'partly closed: hours left open',
      colour: COLOUR.ink,
      shape: 'hollow',
    },
    closing.some((day) => day.closedBy.some((cause) => cause.lacksData)) && {
      label: 'data missing, which closes an hour too',
      colour: MISSING,
    },
    days.some((day) => day.provisional) && {
      label: 'mean of past years',
      colour: COLOUR.paper,
      shape: 'dot',
    },
  ]);
}

/** Its scale covers all the plan's days, so that panels can be compared. */
function seriesStrip(
  stretch: Stretch,
  { key, label, unit, colour, limit }: Series,
  all: ChartDay[],
): Element {
  const top = Math.max(1, limit ?? 0, ...all.map((day) => day[key] ?? 0));
  const limits = limit === undefined ? [] : [limit];
  const title = (day: ChartDay): string =>
    `${day.label}: ${oneDecimal(day[key] ?? NaN)} ${unit}${day.provisional ? ', mean of past years' : ''}`;
  const unknown = stretch.days.filter((day) => day[key] === undefined);
  return plot(`${label.replace('\n', ' ')} by day`, {
    ...MARGINS,
    height: 78,
    marginTop: 12,
    marginBottom: 4,
    x: timeScale(stretch),
    y: { domain: [0, top], ticks: 3, tickSize: 0, label: null, grid: true },
    marks: [
      closedShade(stretch),
      dayGrid(stretch),
      Plot.text([`${label} (${unit})`], { frameAnchor: 'left', dx: -MARGINS.marginLeft, fill: COLOUR.muted }),
      Plot.ruleY([0], { stroke: COLOUR.grey }),
      Plot.ruleY(limits, { stroke: COLOUR.bad, strokeDasharray: '4 3' }),
      Plot.text(limits, {
        y: Number,
        text: () => 'limit',
        frameAnchor: 'right',
        textAnchor: 'start',
        dx: 3,
        fontSize: 11,
        fill: COLOUR.bad,
      }),
      Plot.line(stretch.days, { x: middleMs, y: key, stroke: colour, strokeWidth: 1.3 }),
      Plot.dot(stretch.days, {
        x: middleMs,
        y: key,
        r: 2.5,
        stroke: colour,
        strokeWidth: 1,
        fill: (day: ChartDay) => (day.provisional ? COLOUR.paper : colour),
        title,
      }),
      Plot.text(unknown, {
        x: middleMs,
        text: () => '?',
        fill: COLOUR.muted,
        title: (day: ChartDay) => `${day.label}: unknown`,
      }),
    ],
    color: { type: 'identity' },
  });
}

/** A row for each limit that closes hours. A number is the hours of the shift that stay open. */
function closedStrip(stretch: Stretch): Element {
  const cells = stretch.days.flatMap((day) =>
    (day.shiftHourCount === 0 ? [{ limit: NO_SHIFT, lacksData: false }] : day.closedBy).map((cause) => ({
      ...day,
      ...cause,
    })),
  );
  type Cell = (typeof cells)[number];
  const limits = [...new Set(cells.map((cell) => cell.limit))].sort();
  const title = ({ label, limit, lacksData, workableHourCount, shiftHourCount }: Cell): string =>
    limit === NO_SHIFT
      ? `${label}: ${limit}`
      : `${label}: ${limit}${lacksData ? ', data missing' : ''}; ${workableHourCount} of ${shiftHourCount} hours open`;
  const fill = (cell: Cell): string => {
    if (cell.limit === NO_SHIFT) return COLOUR.grey;
    if (cell.lacksData) return MISSING;
    return isClosed(cell) ? COLOUR.ink : COLOUR.paper;
  };
  const stroke = (cell: Cell): string => (cell.limit === NO_SHIFT ? COLOUR.grey : COLOUR.ink);
  const partly = cells.filter((cell) => cell.lacksData || !isClosed(cell));
  return plot('Closed days', {
    ...MARGINS,
    height: 40 + 16 * limits.length,
    marginTop: 6,
    marginBottom: 34,
    x: timeScale(stretch),
    y: { type: 'band', domain: limits, padding: 0.2, tickSize: 0, label: null, round: false },
    color: { type: 'identity' },
    marks: [
      dayGrid(stretch),
      Plot.barX(cells, {
        x1: 'startMs',
        x2: 'endMs',
        y: 'limit',
        fill,
        stroke,
        strokeWidth: 0.7,
        insetLeft: 1.5,
        insetRight: 1.5,
        rx: 2,
        title,
      }),
      Plot.text(partly, {
        x: middleMs,
        y: 'limit',
        text: 'workableHourCount',
        fontSize: 10,
        pointerEvents: 'none',
      }),
      dateAxis(stretch, 'bottom'),
    ],
  });
}
