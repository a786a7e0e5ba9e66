import { InputError, type Place } from '@lull/foundation';
import { columnKey } from './headings';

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
    [
      'm/s mps ms ms-1 m/sec mpers meter/second metre/second meters/sec meterpersecond meters/second metres/second meterspersecond metrespersecond',
      same,
    ],
    [
      'km/h kmh kph km/hr kmh-1 kmph kmperhour kilometers/hour kilometres/hour kilometersperhour kilometresperhour',
      times(1 / 3.6),
    ],
    ['kn kt kts knt knot knots', times(1852 / 3600)],
    ['mph mp/h mi/h miles/hour milesperhour', times(0.44704)],
    ['cm/s cms-1', times(0.01)],
    ['dm/s', times(0.1)],
    ['ft/s fps feet/second', times(0.3048)],
  ],
  direction: [
    ['deg ° degT °T degN °N degree degrees degreetrue degreestrue degtrue grad graden compass', same],
    ['rad radian radians', times(180 / Math.PI)],
  ],
  length: [
    ['m metre metres meter meters', same],
    ['cm centimetres centimeters', times(0.01)],
    ['mm', times(0.001)],
    ['dm', times(0.1)],
    ['km kilometres kilometers', times(1000)],
    ['ft feet foot', times(0.3048)],
    ['nmi nm nauticalmile nauticalmiles', times(1852)],
    ['mi mile miles statutemiles', times(1609.344)],
  ],
  duration: [['s sec secs second seconds', same]],
  temperature: [
    ['C °C degC degreeC degreesC celsius degreecelsius degreescelsius gradencelsius', same],
    [
      'F °F degF degreeF degreesF fahrenheit degreefahrenheit degreesfahrenheit',
      (value) => tidy((value - 32) / 1.8),
    ],
    ['K kelvin °K degK degreeK degreesK degreekelvin', (value) => tidy(value - 273.15)],
  ],
  power: [
    ['kW', same],
    ['W', times(0.001)],
    ['MW', times(1000)],
    ['GW', times(1e6)],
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
  const found = findUnit(unit);
  return found?.measure === measure ? found.convert : undefined;
}

/** `0.1 m/s`, `1/10 kn` and `tenths of a degree`. */
const SCALED =
  /^(?:in )?(?:(0[.,]1|1\/10|tenths?)|0[.,]01|1\/100|hundredths?)(?!\d) ?(?:of )?(?:an? )?[*x]? ?(.+)$/i;

function findUnit(unit: string): { measure: string; convert: Conversion } | undefined {
  const scaled = SCALED.exec(unit.trim());
  const found = SPELLINGS.get(unitKey(scaled?.[2] ?? unit.replace(/^in /, '')));
  if (scaled === null || found === undefined) return found;
  const divisor = scaled[1] === undefined ? 100 : 10;
  return { measure: found.measure, convert: (value) => found.convert(tidy(value / divisor)) };
}

/** Whether two spellings are of one unit. */
export function isSameUnit(measure: Measure, a: string, b: string): boolean {
  const [one, other] = [findConversion(measure, a), findConversion(measure, b)];
  return one && other ? one(1) === other(1) && one(100) === other(100) : a === b;
}

/** The usual spelling of a unit that a name gives in letters alone, as `kmh` in `wind_km_h`. */
export const unitOfLetters = (measure: Measure, letters: string): string | undefined =>
  BY_LETTERS.get(`${measure} ${letters}`);

const BY_LETTERS = new Map(
  Object.entries(UNITS).flatMap(([measure, units]) =>
    units.flatMap(([spellings]) => {
      const all = spellings.split(' ');
      return all
        .filter((it) => /^[a-z]/i.test(it))
        .map((it) => [`${measure} ${columnKey(it)}`, all[0]] as const);
    }),
  ),
);

/** Whether a cell names a unit. A 1 is a number, however it is written. */
export const isUnit = (cell: string): boolean => unitKey(cell) !== '1' && findUnit(cell) !== undefined;

/** The conversion from a stated unit; none stated means Lull's own. Refuses an unknown unit. */
export function conversion(measure: Measure, unit: string | undefined, at: Place): Conversion {
  const found = unit === undefined ? same : findConversion(measure, unit);
  if (found !== undefined) return found;
  throw new InputError({
    ...at,
    reason: 'UNKNOWN_UNIT',
    problem: `unknown unit "${unit?.slice(0, 40)}" for a ${measure}`,
    cure: `Use one of: ${UNITS[measure].map(([spellings]) => spellings.split(' ')[0]).join(', ')}.`,
  });
}
