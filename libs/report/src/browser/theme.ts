import * as Plot from '@observablehq/plot';

/** The colours of palette.css, so that charts follow the page into dark mode and onto paper. */
export const COLOUR = {
  accent: 'var(--accent)',
  sky: 'var(--sky)',
  orange: 'var(--orange)',
  bad: 'var(--bad)',
  warnWash: 'var(--warn-wash)',
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  grey: 'var(--grey)',
  faint: 'var(--faint)',
  paper: 'var(--paper)',
};

/** Kinds of work take these in turn. */
export const WORK_COLOURS = [1, 2, 3, 4, 5, 6].map((number) => `var(--work-${number})`);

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
