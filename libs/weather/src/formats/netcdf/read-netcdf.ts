import { DAY_MS, groupBy, InputError, LIMITS, listSome, smallest } from '@lull/foundation';
import { conversion, findConversion, type Conversion } from '@lull/tables';
import { hasWaves } from '../../false-calms';
import { bearingDeg, FACTS, isWind, windFromDeg, type Quantity } from '../../quantities';
import { hasReadings } from '../../screen';
import type { Track, WeatherSource } from '../../source';
import { checkReadingCount } from '../checks';
import { reportPoint, type PointContext } from '../points';
import { flaggedPhrase } from '../quality-flags';
import { tooLarge } from '../unpack';
import { findFields, type Field } from './fields';
import { flagsOf, meaningOf } from './flags';
import { Layouts, type Layout, type Slice } from './layout';
import type { Point } from './places';
import { issuedMsOf } from './times';
import { extentOf, sizeOf, textOf, unfit, type Variable, type Variables } from './variables';

/** What reading a NetCDF file takes, besides its variables. */
export interface NetcdfRequest extends Pick<WeatherSource, 'name' | 'columns'> {
  /** Of many heights of wind, those nearest to this are read. */
  wantedHeightM: number;
  wantsIssueTime?: boolean;
}

const MAX_HEIGHTS = 12;
/** A download for one site. ERA5's grids have no such bound: they are documented to give their middle. */
const MOST_GRID_RADIUS_KM = 100;
/** The height meant for what is not wind, where a file has several. */
const USUAL_HEIGHTS_M: Partial<Record<Quantity, number>> = { airTemperatureC: 2, gustMps: 10 };

/** Reads the site's weather by ERA5's names or the CF conventions. A file with nothing of use, as a ZIP can hold, gives no track. */
export const readNetcdf = (variables: Variables, request: NetcdfRequest, context: PointContext): Track[] =>
  new NetcdfReader(variables, request, context).read();

class NetcdfReader {
  private readonly file: string;
  private readonly layouts: Layouts;
  private readonly used = new Set<Variable>();
  private readonly misfits: InputError[] = [];
  /** Where the wave height was taken, for the sea's other quantities to follow. */
  private seaPoint?: Point;
  private readingCount = 0;

  constructor(
    private readonly variables: Variables,
    private readonly request: NetcdfRequest,
    private readonly context: PointContext,
  ) {
    this.file = request.name;
    this.layouts = new Layouts(variables, this.file, context.location);
  }

  read(): Track[] {
    const { file, variables, context, misfits } = this;
    const found = findFields(variables, this.request.columns);
    const tracks = found.flatMap((ways) => this.firstWay(ways));
    if (tracks.length === 0 && misfits.length > 0) throw misfits[0];
    for (const { problems } of misfits) context.warn(file, `${problems[0].problem}, so it was left out`);
    for (const { column } of this.request.columns ?? [])
      if (!variables.has(column)) context.warn(file, `there is no variable "${column}" to map`);
    const isData = (it: Variable): boolean =>
      extentOf(it).length > 0 &&
      !it.dimensions.includes(it.name) &&
      !/^(valid_time|lat(itude)?|lon(gitude)?)$/i.test(it.name);
    context.describe(file, {
      format: found.flat(2).some(({ isEra5 }) => isEra5) ? 'ERA5 NetCDF' : 'NetCDF (CF)',
      unusedColumns: [...variables.values()]
        .filter((it) => isData(it) && !this.used.has(it))
        .map(({ name }) => name),
    });
    const issuedMs = this.request.wantsIssueTime ? issuedMsOf(variables, file) : undefined;
    return tracks.map((track) => ({ ...track, issuedMs }));
  }

  /** One quantity's tracks. Variables that do not fit are told of only if no other gives the quantity. */
  private firstWay(ways: Field[][]): Track[] {
    const misfits: InputError[] = [];
    for (const fields of ways) {
      const tracks = fields.flatMap((field) => {
        try {
          return this.tracksOf(field);
        } catch (error) {
          if (!(error instanceof InputError) || error.problems[0].reason !== 'UNKNOWN_FORMAT') throw error;
          misfits.push(error);
          return [];
        }
      });
      if (tracks.length > 0) return atUsualHeight(tracks);
    }
    this.misfits.push(...misfits.slice(0, 1));
    return [];
  }

  private tracksOf(field: Field): Track[] {
    const { file, context } = this;
    const { quantity, parts } = field;
    if (sizeOf(parts[0]) > LIMITS.unpackedBytes) throw tooLarge(file);
    const layout = this.layouts.of(parts[0], field.isEra5 ? Infinity : MOST_GRID_RADIUS_KM);
    if (parts.some(({ shape }) => shape.join() !== parts[0].shape.join()))
      throw unfit(file, `${parts[0].name} and ${parts[1].name} differ in shape`);
    const { timesMs, timeName, points, pointCount } = layout;
    const isLargestOfPeriod = this.checkStatistic(field, timesMs);
    const slices = this.nearestHeights(field, layout);
    checkReadingCount((this.readingCount += slices.length * timesMs.length), file);
    const point = FACTS[quantity].isOfSea ? this.pointAtSea(field, layout, slices) : points[0];
    if (field.isAlongGrid && quantity === 'windDirectionDeg' && point.yBearingDeg === undefined)
      throw unfit(
        file,
        `the direction of ${parts[0].name} and ${parts[1].name} is relative to a grid that the file does not give`,
      );
    const tracks = slices.map((slice): Track => {
      const heightM = layout.slices.some((it) => it.heightM !== slice.heightM)
        ? slice.heightM
        : (field.heightM ?? slice.heightM);
      const stated = textOf(parts[0], 'units');
      return {
        file,
        quantity,
        timesMs,
        values: this.valuesOf(field, layout, point, slice),
        member: slice.member,
        heightM:
          heightM !== undefined && (heightM > 0 || (heightM === 0 && quantity === 'airTemperatureC'))
            ? heightM
            : undefined,
        isStampedLate: field.isStampedLate ?? (quantity === 'gustMps' && isLargestOfPeriod),
        isModelled: true,
        column: parts.map(({ name }) => name).join(' + '),
        unit: stated || field.usualUnit,
        isUnitAssumed: stated === '',
        isColumnAssumed: field.isGuessed,
      };
    });
    for (const part of parts) this.used.add(part);
    reportPoint(file, point, pointCount, context, point === points[0] ? undefined : 'the waves');
    context.describe(file, { time: { column: timeName, timeZone: 'UTC' } });
    return tracks;
  }

  /** Refuses a statistic that would hide an hour's worst, such as a day's mean. True if it is a period's largest. */
  private checkStatistic({ quantity, parts: [variable] }: Field, timesMs: Float64Array): boolean {
    const method = /\btime:(?: +\w+:)* +(\w+)/i.exec(textOf(variable, 'cell_methods'))?.[1] ?? 'point';
    const { pooling } = FACTS[quantity];
    const fitting = [
      'point',
      'mean',
      { largest: 'maximum', smallest: 'minimum', mean: '', direction: '' }[pooling],
    ];
    const isDaily =
      timesMs.length > 1 &&
      timesMs.every((timeMs, i) => i === 0 || Math.abs(timeMs - timesMs[i - 1]) >= DAY_MS);
    if (fitting.includes(method) && (method === 'point' || !isDaily)) return method === 'maximum';
    throw unfit(
      this.file,
      `${variable.name} is the ${method} over ${isDaily ? 'a day or more' : 'time'} (cell_methods)`,
    );
  }

  /** The slices of the levels that have values, those nearest to the wanted height first. */
  private nearestHeights({ quantity, parts }: Field, { slices, points, timesMs, read }: Layout): Slice[] {
    const levels = [...groupBy(slices, ({ heightM }) => heightM)];
    if (levels.length === 1) return slices;
    checkReadingCount(levels.length * timesMs.length, this.file);
    const wantedM = isWind(quantity) ? this.request.wantedHeightM : (USUAL_HEIGHTS_M[quantity] ?? 0);
    levels.sort(([a = 0], [b = 0]) => Math.abs(a - wantedM) - Math.abs(b - wantedM));
    const kept: typeof levels = [];
    for (const level of levels) {
      if (kept.length < MAX_HEIGHTS && hasReadings({ values: read(parts[0], points[0], level[1][0]) }))
        kept.push(level);
    }
    if (kept.length === MAX_HEIGHTS)
      this.context.describe(this.file, { leftOut: [`all but ${MAX_HEIGHTS} of ${levels.length} heights`] });
    // A profile's wind at the surface is none to scale up; but a buoy's only wind can be filed under a depth.
    const aloft = kept.filter(([heightM = 0]) => heightM > 0);
    return (isWind(quantity) && aloft.length > 0 ? aloft : kept.length > 0 ? kept : [levels[0]]).flatMap(
      ([, own]) => own,
    );
  }

  /** Waves are missing or zero over land, and their grid is coarse: a coastal site takes the nearest sea. */
  private pointAtSea(field: Field, layout: Layout, [slice]: Slice[]): Point {
    const { points } = layout;
    const { seaPoint } = this;
    const same = points.find(
      (it) => it.latitudeDeg === seaPoint?.latitudeDeg && it.longitudeDeg === seaPoint.longitudeDeg,
    );
    if (same !== undefined || points.length === 1) return same ?? points[0];
    const has = (test: typeof hasWaves) => (point: Point) =>
      test({ values: layout.read(field.parts[0], point, slice) });
    return (this.seaPoint = points.find(has(hasWaves)) ?? points.find(has(hasReadings)) ?? points[0]);
  }

  private valuesOf(field: Field, layout: Layout, point: Point, slice: Slice): Float64Array {
    const [first, second] = field.parts.map((part) => {
      const values = layout.read(part, point, slice).map(this.conversionOf(field, part));
      this.dropFlagged(part, values, (flags) => layout.read(flags, point, slice));
      return values;
    });
    if (field.parts.length === 1) return field.isTowards ? first.map(turnedRound) : first;
    if (field.quantity !== 'windDirectionDeg') return first.map((u, i) => Math.hypot(u, second[i]));
    const turnDeg = field.isAlongGrid ? (point.yBearingDeg ?? NaN) : 0;
    return first.map((u, i) => windFromDeg(u, second[i], turnDeg));
  }

  private conversionOf({ quantity, parts, usualUnit, mappedUnit }: Field, part: Variable): Conversion {
    const measure = parts.length === 2 ? 'speed' : FACTS[quantity].measure;
    const at = { file: this.file, field: part.name };
    const stated = textOf(part, 'units').replace(/^N-degree$/, 'degree') || undefined;
    if (stated === undefined && usualUnit === undefined && measure !== 'direction') {
      const cure = `Map it with its unit, as in --column ${quantity}=${part.name}:${FACTS[quantity].unit}.`;
      throw new InputError({ ...at, reason: 'UNKNOWN_UNIT', problem: 'no unit is stated', cure });
    }
    const convert = conversion(measure, mappedUnit ?? stated ?? usualUnit, at);
    if (stated === undefined || (findConversion(measure, stated) ?? convert)(1) === convert(1))
      return convert;
    const problem = `the file gives this variable in ${stated}, but it is mapped as ${mappedUnit}`;
    throw new InputError({ ...at, reason: 'CONFLICTING_UNITS', problem, cure: 'Correct one of the two.' });
  }

  /** Makes missing, in place, what the variable's quality flags call bad. */
  private dropFlagged(
    variable: Variable,
    values: Float64Array,
    read: (flags: Variable) => Float64Array,
  ): void {
    for (const flags of flagsOf(variable, this.variables)) {
      const codes = read(flags);
      const { isBad, unclear } = meaningOf(flags, codes);
      this.used.add(flags);
      if (unclear.length > 0)
        this.context.warn(
          this.file,
          `${flags.name} has no flag_meanings for ${listSome(unclear, 6)}, so those values of ${variable.name} count`,
        );
      const rows = [...codes.keys()].filter((row) => isBad(codes[row]) && !Number.isNaN(values[row]));
      for (const row of rows) values[row] = NaN;
      if (rows.length > 0)
        this.context.describe(this.file, { leftOut: [flaggedPhrase(rows.length, flags.name)] });
    }
  }
}

/** Some files count directions from -180. A marker such as 999 is left for the screening to find. */
const turnedRound = (degrees: number): number =>
  Math.abs(degrees) <= 360 ? bearingDeg(degrees + 180) : degrees;

/** Wind is kept at every height. Of anything else, only the readings nearest to its usual height are. */
function atUsualHeight(tracks: Track[]): Track[] {
  const [{ quantity }] = tracks;
  const known = tracks.filter(hasReadings);
  if (isWind(quantity) || known.length === 0) return tracks;
  const offsetM = ({ heightM }: Track): number =>
    heightM === undefined ? 0 : Math.abs(heightM - (USUAL_HEIGHTS_M[quantity] ?? 0));
  const leastM = smallest(known.map(offsetM));
  return tracks.filter((track) => offsetM(track) === leastM);
}
