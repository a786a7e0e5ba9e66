import * as Plot from '@observablehq/plot';
import type { SimulationData, Stacks } from '../html/simulation-data';
import { legend } from './dom';
import { axis, roomFor, rows } from './row-charts';
import { oneDecimal, plot } from './theme';

const COLOURS = ['work-1', 'orange', 'work-2', 'work-3', 'sky', 'work-6', 'grey', 'work-4'].map(
  (name) => `var(--${name})`,
);

/** A chart with a row for each of some options. */
const frame = (names: string[], label: string): Plot.PlotOptions => ({
  height: 50 + 32 * names.length,
  marginLeft: roomFor(names),
  marginRight: 30,
  marginTop: 6,
  marginBottom: 40,
  x: { ...axis(label), ticks: 6 },
  y: { ...rows(names), padding: 0.25 },
});

const stacked =
  (name: string, pick: (data: SimulationData) => Stacks) =>
  (data: SimulationData): Element[] => {
    const { label, parts, pieces } = pick(data);
    const colourOf = (part: string): string => COLOURS[parts.indexOf(part) % COLOURS.length];
    const bars = Plot.barX(pieces, {
      x: 'value',
      y: 'option',
      z: 'part',
      order: parts,
      fill: ({ part }: Stacks['pieces'][number]) => colourOf(part),
      title: ({ part, value }: Stacks['pieces'][number]) => `${part}: ${oneDecimal(value)}`,
    });
    return [
      plot(name, {
        ...frame(data.options, label),
        color: { type: 'identity' },
        marks: [bars, Plot.ruleX([0])],
      }),
      legend(parts.map((part) => ({ label: part, colour: colourOf(part) }))),
    ];
  };

function differenceBars({ differences, differenceLabel }: SimulationData): Element {
  const names = differences.map(({ option }) => option);
  const { x, ...options } = frame(names, differenceLabel);
  return plot('Each option less the plan, with its 95% interval', {
    ...options,
    x: { ...x, inset: 12 },
    marks: [
      Plot.ruleX([0]),
      Plot.ruleY(differences, { y: 'option', x1: 'low', x2: 'high', stroke: 'var(--sky)', strokeWidth: 8 }),
      Plot.dot(differences, { y: 'option', x: 'mean', r: 5, fill: 'var(--ink)' }),
    ],
  });
}

const yearDots = ({ options, years }: SimulationData): Element =>
  plot('Availability by energy in each year', {
    ...frame(options, 'Available by energy (%)'),
    marks: [
      Plot.dot(years, {
        y: 'option',
        x: 'availablePercent',
        title: 'label',
        r: 5,
        fill: COLOURS[0],
        fillOpacity: 0.6,
      }),
    ],
  });

/** The charts of simulation.html, by the id of their place. */
export const simulationCharts = {
  'difference-bars': differenceBars,
  'cost-stacks': stacked('Each option’s cost, by kind', ({ costs }) => costs),
  'cause-stacks': stacked('Each option’s downtime, by cause', ({ causes }) => causes),
  'wait-stacks': stacked('Each option’s downtime, by what was waited for', ({ waits }) => waits),
  'year-dots': yearDots,
};
