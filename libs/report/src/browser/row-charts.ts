import { shortened } from './theme';

/** The most letters of a row's name that are shown. */
const NAME_LENGTH = 32;

/** The scale of figures in a chart of named rows. */
export const axis = (label: string) =>
  ({ label, labelAnchor: 'center', labelArrow: false, grid: true }) as const;

/** The scale of its rows. */
export const rows = (domain: string[]) => ({
  domain,
  label: null,
  tickSize: 0,
  tickFormat: (name: string) => shortened(name, NAME_LENGTH),
});

/** The margin that the rows' names need. */
export const roomFor = (names: string[]): number =>
  16 + 7 * Math.min(NAME_LENGTH, Math.max(...names.map(({ length }) => length)));
