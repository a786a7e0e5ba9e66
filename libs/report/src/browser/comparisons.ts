import * as Plot from '@observablehq/plot';
import type { ChartData, ChartJob } from '../html/chart-data';
import { element, legend } from './dom';
import { COLOUR, oneDecimal, plot } from './theme';

/** The schedule's loss beside each baseline's. */
export function lossBars({ losses }: ChartData): Element[] {
  type Loss = (typeof losses)[number];
  const values = losses.map((loss) => loss.lostEnergyMwh);
  return [
    plot('Lost energy beside the baselines', {
      height: 44 + 30 * losses.length,
      marginLeft: 160,
      marginRight: 120,
      marginTop: 4,
      marginBottom: 40,
      x: {
        domain: [Math.min(0, ...values), Math.max(0.1, ...values)],
        label: 'Lost energy (MWh)',
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
        ticks: 6,
      },
      y: {
        domain: losses.toSorted((a, b) => a.lostEnergyMwh - b.lostEnergyMwh).map((loss) => loss.label),
        label: null,
        tickSize: 0,
        padding: 0.25,
      },
      marks: [
        Plot.barX(losses, {
          x: 'lostEnergyMwh',
          y: 'label',
          fill: (loss: Loss) => (loss.isSchedule ? COLOUR.accent : COLOUR.grey),
        }),
        Plot.text(losses, {
          x: (loss: Loss) => Math.max(0, loss.lostEnergyMwh),
          y: 'label',
          text: (loss: Loss) => `${oneDecimal(loss.lostEnergyMwh)} MWh`,
          textAnchor: 'start',
          dx: 6,
          fontWeight: 600,
        }),
        Plot.ruleX([0]),
      ],
    }),
  ];
}

/** Each job by its two wake figures, with the lines at which one is twice the other. */
export function categoryScatter({ jobs }: ChartData): Element[] {
  const values = jobs.flatMap((job) => [job.wakeLossMwh, job.neighbourGainMwh]);
  const top = 1.08 * Math.max(0.1, ...values);
  const scale = { domain: [Math.min(0, ...values), top], ticks: 5, labelArrow: false };
  const at = (x: number, y: number): number[] => [x * top, y * top];
  return [
    plot('Jobs by wake category', {
      width: 340,
      height: 310,
      marginTop: 26,
      marginBottom: 40,
      x: { ...scale, label: 'Wakes take (MWh)' },
      y: { ...scale, label: 'Neighbours gain (MWh)' },
      marks: [
        Plot.frame({ stroke: COLOUR.faint }),
        Plot.line([at(1, 0.5), at(0, 0), at(0.5, 1)], { stroke: COLOUR.grey, strokeDasharray: '4 3' }),
        Plot.text([at(0.9, 0.2), at(0.2, 0.9), at(0.88, 0.88)], {
          text: ['I', 'II', 'III'],
          fontSize: 18,
          fontWeight: 700,
          fill: COLOUR.grey,
        }),
        Plot.dot(jobs, {
          x: 'wakeLossMwh',
          y: 'neighbourGainMwh',
          r: 3,
          fill: COLOUR.accent,
          fillOpacity: 0.65,
          title: (job: ChartJob) => job.tooltip,
        }),
      ],
    }),
  ];
}

/** The best value after each round or generation, and a generation's mean. */
export function convergenceLines({ convergence: { points, stepLabel, valueLabel } }: ChartData): Element[] {
  const lastStep = Math.max(2, points[points.length - 1].step);
  const values = points.flatMap(({ best, mean }) => [best, mean ?? best]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = Math.max(0.05 * (most - least), 0.002 * Math.abs(most), 0.01);
  const drawing = plot('Convergence', {
    height: 230,
    marginTop: 26,
    marginLeft: 76,
    marginBottom: 40,
    x: {
      domain: [1, lastStep],
      label: stepLabel,
      labelArrow: false,
      ticks: Math.min(10, lastStep - 1),
      tickFormat: 'd',
      inset: 8,
    },
    y: {
      domain: [least - pad, most + pad],
      label: valueLabel,
      labelArrow: false,
      grid: true,
      ticks: 5,
      tickFormat: (value: number) => value.toLocaleString('en'),
    },
    marks: [
      Plot.line(points, { x: 'step', y: 'mean', stroke: COLOUR.orange, strokeDasharray: '5 3' }),
      Plot.line(points, { x: 'step', y: 'best', stroke: COLOUR.accent, strokeWidth: 2 }),
      Plot.dot(points.length > 40 ? [] : points, { x: 'step', y: 'best', fill: COLOUR.accent }),
    ],
  });
  const keys = legend([
    { label: 'best so far', colour: COLOUR.accent, shape: 'line' },
    points.some(({ mean }) => mean !== undefined) && {
      label: 'mean of the generation',
      colour: COLOUR.orange,
      shape: 'dashed',
    },
  ]);
  return [element('figure', '', keys, drawing)];
}
