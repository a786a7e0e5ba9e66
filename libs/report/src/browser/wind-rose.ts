import * as Plot from '@observablehq/plot';
import type { ChartDay } from '../html/chart-data';
import { element, legend } from './dom';
import { COLOUR, plot } from './theme';

/** The lower ends of the classes of speed, and their colours from light to dark. */
const SPEEDS_MPS = [0, 4, 8, 12, 16];
const SPEED_COLOURS = ['#d9f0d3', '#a1d99b', '#41ab5d', '#1b7837', '#00331a'];
const PETAL_OFFSETS_DEG = [-10, -5, 0, 5, 10];

/** East and north of the point at a distance along a compass bearing. */
export function along(bearingDeg: number, distance: number): [number, number] {
  const angle = (bearingDeg * Math.PI) / 180;
  return [distance * Math.sin(angle), distance * Math.cos(angle)];
}

/** The hours of a day's wind by the direction that it comes from, stacked by speed. */
export function windRose({ rose }: ChartDay): Element | undefined {
  if (rose.length === 0) return undefined;
  const petals = rose.map((bin) => {
    const slower = rose.filter(
      (other) => other.directionDeg === bin.directionDeg && other.minSpeedMps < bin.minSpeedMps,
    );
    const inner = slower.reduce((hours, other) => hours + other.hours, 0);
    return { ...bin, inner, outer: inner + bin.hours };
  });
  const radius = 2 * Math.ceil(Math.max(1, ...petals.map((petal) => petal.outer)) / 2);
  const rings = [radius / 2, radius];
  const reach = { domain: [-radius, radius], axis: null };
  const drawing = plot('Wind rose', {
    width: 220,
    height: 220,
    margin: 20,
    x: reach,
    y: reach,
    marks: [
      rings.map((hours) =>
        Plot.line(
          Array.from({ length: 73 }, (_, i) => along(i * 5, hours)),
          { stroke: COLOUR.grey, strokeWidth: 0.6 },
        ),
      ),
      petals.map(({ directionDeg, minSpeedMps, inner, outer }) => {
        const arc = (hours: number): number[][] =>
          PETAL_OFFSETS_DEG.map((deg) => along(directionDeg + deg, hours));
        const fill = SPEED_COLOURS[SPEEDS_MPS.indexOf(minSpeedMps)];
        return Plot.line([...arc(outer), ...arc(inner).reverse()], {
          fill,
          stroke: COLOUR.ink,
          strokeWidth: 0.4,
          curve: 'linear-closed',
        });
      }),
      Plot.text(
        [0, 90, 180, 270].map((deg) => along(deg, radius * 1.12)),
        { text: ['N', 'E', 'S', 'W'], fontWeight: 600 },
      ),
      Plot.text(
        rings.map((hours) => along(135, hours)),
        { text: rings.map((hours) => `${hours} h`), fill: COLOUR.muted, stroke: COLOUR.paper, fontSize: 11 },
      ),
    ],
  });
  const keys = SPEEDS_MPS.map((speed, i) => ({
    label: i + 1 < SPEEDS_MPS.length ? `${speed}–${SPEEDS_MPS[i + 1]}` : `${speed}+`,
    colour: SPEED_COLOURS[i],
  }));
  return element('div', 'rose', drawing, legend(keys, 'Hours of wind from each direction, by speed (m/s)'));
}
