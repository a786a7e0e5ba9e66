import * as Plot from '@observablehq/plot';

/** Colours of Okabe and Ito, which stay apart under the common kinds of colour blindness, two more, and greys. */
export const COLOUR = {
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  orange: '#e69f00',
  vermilion: '#d55e00',
  purple: '#cc79a7',
  olive: '#8a8a1f',
  indigo: '#332288',
  ink: '#1b2733',
  muted: '#566573',
  grey: '#9aa5b1',
  faint: '#e4e8ec',
};

/** Five steps from light to dark, for classes of one quantity. */
export const RAMP = ['#f0f6fb', '#bdd7e7', '#6baed6', '#2b7bba', '#08306b'];

/** The width of a chart that spans the page. It is scaled to fit a narrower window, or paper. */
export const PAGE_WIDTH = 940;

/** A chart in the report's type, with a name for screen readers. */
export function plot(name: string, options: Plot.PlotOptions): Element {
  const style = { fontSize: '12px', fontFamily: 'inherit', overflow: 'visible' };
  const drawing = Plot.plot({ width: PAGE_WIDTH, style, ariaLabel: name, ...options });
  drawing.setAttribute('role', 'img');
  return drawing;
}

/** `1,234.5`. */
export const oneDecimal = new Intl.NumberFormat('en', {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
  signDisplay: 'negative',
}).format;

/** A name cut to fit a label on one line. */
export function shortened(name: string, most: number): string {
  const letters = [...name.replace(/\s+/g, ' ')];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('');
}
