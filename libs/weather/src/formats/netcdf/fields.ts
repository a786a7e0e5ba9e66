import { FACTS, isWind, QUANTITIES, type Quantity } from '../../quantities';
import type { WeatherSource } from '../../source';
import { textOf, type Variable, type Variables } from './variables';

/** A way in which a file gives a quantity. */
export interface Field {
  quantity: Quantity;
  /** One variable, or a vector's parts towards east and north. */
  parts: Variable[];
  /** Its height, where its name or description says it. */
  heightM?: number;
  /** Its unit where the file states none, and the one that the user gave. */
  usualUnit?: string;
  mappedUnit?: string;
  isEra5?: boolean;
  isStampedLate?: boolean;
  /** A direction in which the wind goes, not from which it comes. */
  isTowards?: boolean;
  /** Parts along a grid's x and y, which need not be east and north. */
  isAlongGrid?: boolean;
  /** Known only by the variable's name. */
  isGuessed?: boolean;
}

const TOWARDS = 'wind_to_direction';
const ERA5_WIND_HEIGHTS_M = [10, 100];
const VECTORS = [
  { east: 'eastward_wind', north: 'northward_wind', gives: isWind, isAlongGrid: false },
  { east: 'x_wind', north: 'y_wind', gives: isWind, isAlongGrid: true },
  {
    east: 'x_wind_gust',
    north: 'y_wind_gust',
    gives: (quantity: Quantity) => quantity === 'gustMps',
    isAlongGrid: true,
  },
];
/** windIO's name; its `wind_speed` is a standard name. */
const PLAIN_NAMES: Partial<Record<Quantity, string>> = { windDirectionDeg: 'wind_direction' };

/**
 * For each quantity, the ways to it, the surest first: what the user mapped, ECMWF's names, standard names, a
 * vector's parts, and a variable that is itself named as a standard name. Each way can have several fields.
 */
export function findFields(variables: Variables, mappings: WeatherSource['columns'] = []): Field[][][] {
  const all = [...variables.values()];
  const standing = (...names: string[]) => all.filter((it) => names.includes(textOf(it, 'standard_name')));
  return QUANTITIES.map((quantity) => {
    const { cf = [], era5 = [] } = FACTS[quantity].names;
    const of = (variable: Variable | undefined, more: Partial<Field> = {}): Field[] => {
      if (variable === undefined) return [];
      const isTowards = quantity === 'windDirectionDeg' && textOf(variable, 'standard_name') === TOWARDS;
      return [{ quantity, parts: [variable], heightM: namedHeightM(variable), isTowards, ...more }];
    };
    const ways = [
      mappings.flatMap(({ quantity: key, column, unit }) =>
        key === quantity
          ? of(variables.get(column), { mappedUnit: unit, usualUnit: unit ?? FACTS[quantity].unit })
          : [],
      ),
      [
        ...era5.flatMap(({ name, unit, isStampedLate }) =>
          of(variables.get(name), { usualUnit: unit, isStampedLate, isEra5: true }),
        ),
        ...(isWind(quantity) ? era5Winds(quantity, variables) : []),
      ],
      standing(...cf, ...(quantity === 'windDirectionDeg' ? [TOWARDS] : [])).flatMap((it) => of(it)),
      ...VECTORS.filter(({ gives }) => gives(quantity)).map(({ east, north, isAlongGrid }) =>
        pairs(standing(east), standing(north)).map((parts) => ({
          quantity,
          parts,
          heightM: namedHeightM(parts[0]),
          isAlongGrid,
        })),
      ),
      [...cf, PLAIN_NAMES[quantity] ?? []]
        .flat()
        .flatMap((name) => of(variables.get(name), { isGuessed: true }))
        .filter(({ parts }) => textOf(parts[0], 'standard_name') === ''),
    ];
    return ways.filter((fields) => fields.length > 0);
  });
}

const era5Winds = (quantity: Quantity, variables: Variables): Field[] =>
  ERA5_WIND_HEIGHTS_M.flatMap((heightM) => {
    const parts = ['u', 'v'].flatMap((part) => variables.get(`${part}${heightM}`) ?? []);
    return parts.length === 2 ? { quantity, parts, heightM, usualUnit: 'm/s', isEra5: true } : [];
  });

/** Each eastward part with the first northward one that is left of its dimensions and height. */
function pairs(easts: Variable[], norths: Variable[]): Variable[][] {
  const kindOf = (it: Variable): string => [namedHeightM(it), ...it.dimensions, ...it.shape].join();
  return easts.flatMap((east) => {
    const index = norths.findIndex((north) => kindOf(north) === kindOf(east));
    return index < 0 ? [] : [[east, ...norths.splice(index, 1)]];
  });
}

/** As in `x_wind_10m`, "10 metre U wind component" or "Wind speed at 100 m". */
function namedHeightM(variable: Variable): number | undefined {
  const words = `${variable.name} ${textOf(variable, 'long_name')}`;
  const metres = /(?<![\d.])(\d{1,3}(?:\.\d+)?)[ -]?(?:m|met(?:re|er)s?)(?![a-z/])(?! s\b)/i.exec(words)?.[1];
  return metres === undefined ? undefined : Number(metres);
}
