import { InputError, type Problem } from '@lull/foundation';

/** Takes a value in a file's unit to Lull's own. */
export type Conversion = (value: number) => number;

/** Drops the rounding error of arithmetic, so that a result which lies on an inclusive limit meets it. */
export const tidy = (value: number): number => Math.round(value * 1e9) / 1e9 + 0;

const same: Conversion = (value) => value;
const times =
  (factor: number): Conversion =>
  (value) =>
    tidy(value * factor);

/** Each unit's spellings, the usual one first, and its conversion. Lull's own unit leads its list. */
const UNITS = {
  speed: [
    ['m/s mps ms ms-1 m/sec meters/second metres/second meterspersecond metrespersecond', same],
    ['km/h kmh kph km/hr kmh-1', times(1 / 3.6)],
    ['kn kt kts knot knots', times(1852 / 3600)],
    ['mph mp/h', times(0.44704)],
  ],
  direction: [
    ['deg ° degT °T degN °N degree degrees degreetrue degreestrue', same],
    ['rad', times(180 / Math.PI)],
  ],
  length: [
    ['m metre metres meter meters', same],
    ['cm', times(0.01)],
    ['km', times(1000)],
    ['ft feet', times(0.3048)],
    ['nmi nauticalmile nauticalmiles', times(1852)],
    ['mi mile miles', times(1609.344)],
  ],
  duration: [['s sec secs second seconds', same]],
  temperature: [
    ['C °C degC degreeC degreesC celsius degreecelsius degreescelsius', same],
    ['F °F degF degreeF degreesF fahrenheit', (value) => tidy((value - 32) / 1.8)],
    ['K kelvin', (value) => tidy(value - 273.15)],
  ],
  power: [
    ['kW', same],
    ['W', times(0.001)],
    ['MW', times(1000)],
  ],
  fraction: [
    ['1', same],
    ['%', times(0.01)],
  ],
} satisfies Record<string, [spellings: string, convert: Conversion][]>;

/** What a unit measures. */
export type Measure = keyof typeof UNITS;

/** `m s**-1` and `m s⁻¹` give `ms-1`. "Â°" is the degree sign after a trip through a Windows code page. */
const unitKey = (unit: string): string =>
  unit
    .replace('º', '°')
    .normalize('NFKC')
    .replace(/[\sÂ_*^.·]/g, '')
    .replace('−', '-')
    .toLowerCase();

const SPELLINGS = new Map(
  Object.entries(UNITS).flatMap(([measure, units]) =>
    units.flatMap(([spellings, convert]) =>
      spellings.split(' ').map((it) => [unitKey(it), { measure, convert }] as const),
    ),
  ),
);

/** The conversion from a unit, if that is one of the measure's. */
export function findConversion(measure: Measure, unit: string): Conversion | undefined {
  const found = SPELLINGS.get(unitKey(unit));
  return found?.measure === measure ? found.convert : undefined;
}

/** Whether a cell names a unit. A 1 is a number, however it is written. */
export const isUnit = (cell: string): boolean => unitKey(cell) !== '1' && SPELLINGS.has(unitKey(cell));

/** The conversion from a stated unit; none stated means Lull's own. Refuses an unknown unit. */
export function conversion(
  measure: Measure,
  unit: string | undefined,
  at: Pick<Problem, 'file' | 'line' | 'field'>,
): Conversion {
  const found = unit === undefined ? same : findConversion(measure, unit);
  if (found !== undefined) return found;
  throw new InputError({
    ...at,
    reason: 'UNKNOWN_UNIT',
    problem: `unknown unit "${unit?.slice(0, 40)}" for a ${measure}`,
    cure: `Use one of: ${UNITS[measure].map(([spellings]) => spellings.split(' ')[0]).join(', ')}.`,
  });
}
