import * as Plot from '@observablehq/plot';
import type { ChartData, ChartDay } from '../html/chart-data';
import { element, legend } from './dom';
import { COLOUR, oneDecimal, plot } from './theme';
import { dateAxis, middleMs, stretches, stretchTitle, timeScale } from './time-axis';

const MAX_DAYS = 190;
const TICK_COUNT = 4;

/** Turbines down as bars and the wind as a line, on scales that share their grid lines. */
export function windAndWork({ days }: ChartData): Element[] {
  const stepOf = (value: (day: ChartDay) => number): number =>
    Math.ceil(Math.max(1, ...days.map(value)) / TICK_COUNT);
  const downStep = stepOf((day) => day.down.length);
  const windStepMps = stepOf((day) => day.windMps ?? 0);
  const ticks = Array.from({ length: TICK_COUNT + 1 }, (_, i) => i);
  const title = ({ label, down, windMps }: ChartDay): string =>
    `${label}: ${down.length} down, wind ${windMps === undefined ? 'unknown' : `${oneDecimal(windMps)} m/s`}`;
  const wind = { x: middleMs, y: ({ windMps }: ChartDay) => windMps && windMps / windStepMps };
  return stretches(days, MAX_DAYS).map((stretch) => {
    const drawing = plot(`Wind and turbines down, ${stretchTitle(stretch)}`, {
      height: 220,
      marginTop: 26,
      marginRight: 40,
      marginBottom: 34,
      x: timeScale(stretch),
      y: { domain: [0, TICK_COUNT] },
      marks: [
        Plot.gridY(ticks),
        Plot.axisY(ticks, {
          text: (i: number) => i * downStep,
          label: 'Turbines down',
          labelArrow: false,
          tickSize: 0,
        }),
        Plot.axisY(ticks, {
          text: (i: number) => i * windStepMps,
          label: 'Mean hub wind (m/s)',
          labelArrow: false,
          tickSize: 0,
          anchor: 'right',
        }),
        dateAxis(stretch, 'bottom'),
        Plot.rectY(stretch.days, {
          x1: 'startMs',
          x2: 'endMs',
          y: (day: ChartDay) => day.down.length / downStep,
          fill: COLOUR.sky,
          insetLeft: 0.5,
          insetRight: 0.5,
          title,
        }),
        Plot.ruleY([0], { stroke: COLOUR.grey }),
        Plot.line(stretch.days, { ...wind, stroke: COLOUR.ink }),
        Plot.dot(stretch.days, {
          ...wind,
          r: stretch.days.length > 60 ? 1.5 : 2.5,
          fill: (day: ChartDay) => (day.provisional ? COLOUR.paper : COLOUR.ink),
          stroke: COLOUR.ink,
          strokeWidth: 1,
          title,
        }),
      ],
    });
    const keys = legend([
      { label: 'turbines down (left)', colour: COLOUR.sky },
      { label: 'wind (right)', colour: COLOUR.ink, shape: 'line' },
      stretch.days.some((day) => day.provisional) && {
        label: 'mean of past years',
        colour: COLOUR.paper,
        shape: 'dot',
      },
    ]);
    return element('figure', 'panel', element('figcaption', '', stretchTitle(stretch)), keys, drawing);
  });
}
