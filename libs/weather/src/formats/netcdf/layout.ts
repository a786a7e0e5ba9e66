import { range, remember, type Location } from '@lull/foundation';
import { conversion, pick } from '@lull/tables';
import { checkMemberCount, CONTROL } from '../../members';
import { findPlaces, positionVariables, type Places, type Point } from './places';
import { readTimes, timeVariables, type Times } from './times';
import {
  extentOf,
  listedIn,
  sizeOf,
  textOf,
  unfit,
  unpacked,
  type Variable,
  type Variables,
} from './variables';

/** One series among those that a variable has at each point. */
export interface Slice {
  at: Record<string, number>;
  member?: string;
  heightM?: number;
}

/** What each dimension of a variable means. */
export interface Layout extends Places {
  timeName: string;
  timesMs: Float64Array;
  slices: Slice[];
  /** A value for each time, of this variable or of another with its shape. */
  read: (variable: Variable, point: Point, slice: Slice) => Float64Array;
}

const MEMBER = /^(number|member|realization|ensemble|ensemble_member|ens)$/i;
const ALOFT = /pressure|isobaric|hybrid|^p?lev(el)?$|model_level|sigma|^atmosphere_/i;
const EXPVER = 'expver';

/** Ties a file's variables to their times, places, heights and members. */
export class Layouts {
  private readonly timeVariables: Variable[];
  private readonly times = new Map<Variable, Times>();
  private readonly places = new Map<string, Places & { timesMs: Float64Array }>();

  constructor(
    private readonly variables: Variables,
    private readonly file: string,
    private readonly site: Location | undefined,
  ) {
    this.timeVariables = timeVariables(variables);
  }

  /** Refuses a variable with a dimension of more than one value whose meaning is not known, or one that lies aloft. */
  of(variable: Variable, mostGridRadiusKm: number): Layout {
    const { file, variables, site } = this;
    const { name, shape } = variable;
    const dimensions = this.dimensionsOf(variable);
    const times = this.timesOf(variable, dimensions);
    const position = positionVariables(variables, dimensions);
    const places = remember(
      this.places,
      [times.name, ...position.map((it) => it.name), ...dimensions].join(),
      () => {
        const found = findPlaces(position, dimensions, { file, variables, times, site, mostGridRadiusKm });
        return { ...found, timesMs: pick(times.timesMs, found.rows) };
      },
    );
    const misfit = () => {
      const sizes = shape.map((size, i) => `${dimensions[i] ?? 'unnamed'} ${size}`).join(', ');
      return unfit(file, `${name} is not laid out by time, place, height and member alone (it has ${sizes})`);
    };
    let slices: Slice[] = [{ at: {}, heightM: this.scalarHeightM(variable) }];
    for (const [i, dimension = ''] of dimensions.entries()) {
      const own = variables.get(dimension);
      if (dimension === times.dimension || dimension in places.points[0].at || dimension === EXPVER) {
        if (dimension === EXPVER ? shape[i] > 2 : own !== undefined && own.shape[0] !== shape[i])
          throw misfit();
        continue;
      }
      const steps = this.stepsAlong(dimension, shape[i]);
      if (steps === undefined) throw misfit();
      slices = slices.flatMap((slice) =>
        steps.map((step, index) => ({ ...slice, ...step, at: { ...slice.at, [dimension]: index } })),
      );
    }
    const timeAt = dimensions.indexOf(times.dimension ?? '');
    if ((shape[timeAt] ?? 1) !== times.timesMs.length) throw misfit();
    const read = (source: Variable, point: Point, slice: Slice): Float64Array => {
      const along = (expver: number): Float64Array => {
        const at: Partial<Record<string, number>> = { ...point.at, ...slice.at, [EXPVER]: expver };
        return unpacked(
          source,
          source.readAlong(
            timeAt,
            dimensions.map((it = '') => at[it] ?? 0),
          ),
        );
      };
      return pick(
        shape[dimensions.indexOf(EXPVER)] === 2 ? this.finalElsePreliminary(along) : along(0),
        places.rows,
      );
    };
    return { ...places, timeName: times.name, slices, read };
  }

  /** A file that names no dimensions is taken to have ERA5's. */
  private dimensionsOf({ dimensions }: Variable): (string | undefined)[] {
    if (dimensions.some((it) => it !== undefined)) return dimensions;
    const [time, latitude, longitude] = [
      this.timeVariables.at(0),
      ...positionVariables(this.variables, []),
    ].map((it) => it && (extentOf(it).at(0) ?? it.name));
    const usual: Partial<Record<number, (string | undefined)[]>> = {
      1: [time],
      3: [time, latitude, longitude],
      4: [time, EXPVER, latitude, longitude],
    };
    return usual[dimensions.length] ?? dimensions;
  }

  private timesOf({ name }: Variable, dimensions: (string | undefined)[]): Times {
    const time =
      this.timeVariables.find((it) => extentOf(it).some((dimension) => dimensions.includes(dimension))) ??
      this.timeVariables.find((it) => sizeOf(it) === 1);
    if (time === undefined) throw unfit(this.file, `${name} has no list of times`);
    return remember(this.times, time, () => readTimes(time, this.variables, this.file));
  }

  /** What each index along a dimension stands for; undefined if that is not known. */
  private stepsAlong(dimension: string, size: number): Omit<Slice, 'at'>[] | undefined {
    const own = this.variables.get(dimension);
    if (ALOFT.test(dimension) || (own && isAloft(own))) return undefined;
    if (size > 1 && (MEMBER.test(dimension) || (own && textOf(own, 'standard_name') === 'realization'))) {
      checkMemberCount(size, this.file);
      const numbers = own?.shape[0] === size ? [...own.readAll()] : range(0, size);
      return numbers.map((it) => ({ member: it === 0 ? CONTROL : `member${String(it).padStart(2, '0')}` }));
    }
    const vertical = [...(own ? [own] : []), ...this.variables.values()].find(
      (it) => (it.name === dimension || it.dimensions.includes(dimension)) && upwardSign(it) !== 0,
    );
    if (vertical === undefined) return size === 1 ? [{}] : undefined;
    const stored = vertical.readAlong(
      Math.max(0, vertical.dimensions.indexOf(dimension)),
      vertical.shape.map(() => 0),
    );
    return stored.length === size
      ? this.heightsM(vertical, stored).map((heightM) => ({ heightM }))
      : undefined;
  }

  /** The height that a variable's `coordinates` give, if they give just one. */
  private scalarHeightM(variable: Variable): number | undefined {
    const scalars = listedIn(variable, 'coordinates', this.variables).filter((it) => sizeOf(it) === 1);
    const aloft = scalars.find(isAloft);
    if (aloft) throw unfit(this.file, `${variable.name} lies on the level ${aloft.name}`);
    // A station's altitude is not its anemometer's height.
    const heights = scalars.filter(
      (it) => upwardSign(it) !== 0 && !/^alt/i.test(textOf(it, 'standard_name') || it.name),
    );
    if (heights.length > 1) return undefined;
    return heights.flatMap((it) => this.heightsM(it, it.readAll())).at(0);
  }

  private heightsM(vertical: Variable, stored: Float64Array): (number | undefined)[] {
    const toMetres = conversion('length', textOf(vertical, 'units') || undefined, {
      file: this.file,
      field: vertical.name,
    });
    return Array.from(unpacked(vertical, stored), (value) => {
      const heightM = Number((upwardSign(vertical) * toMetres(value)).toFixed(2));
      return Number.isNaN(heightM) ? undefined : heightM + 0;
    });
  }

  /** Of ERA5's final and preliminary data (`expver` 1 and 5), the first that has a value counts. */
  private finalElsePreliminary(along: (expver: number) => Float64Array): Float64Array {
    const [first = 1, second = 5] = this.variables.get(EXPVER)?.readAll() ?? [];
    const [final, preliminary] = first > second ? [along(1), along(0)] : [along(0), along(1)];
    return final.map((value, i) => (Number.isNaN(value) ? preliminary[i] : value));
  }
}

const isAloft = (level: Variable): boolean =>
  ALOFT.test(textOf(level, 'standard_name') || level.name) ||
  /^(h?Pa|millibars?|mbar)$/.test(textOf(level, 'units'));

/** 1 for a coordinate of heights, -1 for one of depths, and 0 for any other. */
function upwardSign(coordinate: Variable): number {
  const name = textOf(coordinate, 'standard_name') || coordinate.name;
  if (/^dept?h$/i.test(name)) return -1;
  if (!/^(height(\d*|AboveGround|_above_(ground|msl|mean_sea_level))|altitude|z)$/i.test(name)) return 0;
  return textOf(coordinate, 'positive') === 'down' ? -1 : 1;
}
