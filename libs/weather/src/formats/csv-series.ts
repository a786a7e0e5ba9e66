import { groupBy, HOUR_MS, InputError, plural, type Location } from '@lull/foundation';
import {
  bareKey,
  labelColumn,
  listValues,
  pick,
  severalSeries,
  together,
  type ColumnReader,
  type Labels,
  type Rows,
  type RowTimes,
  type Table,
} from '@lull/tables';
import { checkMemberCount } from '../members';
import type { Context, Track, WeatherSource } from '../source';
import { middleOf, mooredRows } from './csv-mooring';
import { choosePoint, reportPoint } from './points';

/** Columns that say which series a row belongs to. */
const ROLES = {
  member:
    /^(ensemble|ens)?(member|realization|realisation|perturbation|scenario)(id|no|number)?$|^(ensemble|ens)(id|no|number)?$/,
  /** ECMWF's name for the member, which elsewhere counts rows. */
  number: /^number$/,
  model: /^(weather|forecast)?model(id|name)?$/,
  station:
    /^(station|stn|site|buoy|location|platform|mast|point|gridpoint|wmo)s?(id|name|no|nr|number|code)?$/,
  latitude: /^(latitude|lat)(deg|n|dd)?$/,
  longitude: /^(longitude|lon|long|lng)(deg|e|dd)?$/,
};
type Role = keyof typeof ROLES;
type Labelled = Labels & { column: number };
export type SeriesLabels = Partial<Record<Role, Labelled>>;

/** So many of a station's positions show where it is. */
const FIXES_TO_PLACE = 1000;

export const whereCure = (name: string, value: string): string =>
  `Choose one with where: { ${name}: ${value} } in the file's entry, or with --where.`;

/** Reads the columns that tell series apart. */
export function seriesReader(
  table: Table,
  isTaken: (column: number) => boolean,
): ColumnReader<SeriesLabels> & { columns: number[] } {
  const found = (Object.keys(ROLES) as Role[]).flatMap((role) => {
    const column = table.header.findIndex((name, i) => !isTaken(i) && ROLES[role].test(bareKey(name)));
    return column < 0 ? [] : [{ role, column }];
  });
  const all = together(found.map(({ column }) => labelColumn(table, column)));
  return {
    columns: found.map(({ column }) => column),
    push: all.push,
    finish: (lines) =>
      Object.fromEntries(
        all.finish(lines).map((labels, i) => [found[i].role, { ...labels, column: found[i].column }]),
      ),
  };
}

const cellOf = ({ names, codes }: Labels, row: number): string => names[codes[row]];
const everyRow = (rows: Rows, { codes }: Labels): number[] => rows ?? [...codes.keys()];

/** The filled cells that some rows have. */
const valuesIn = (labels: Labels | undefined, rows: Rows): string[] =>
  (labels === undefined || rows === undefined
    ? (labels?.names ?? [])
    : [...new Set(rows.map((row) => cellOf(labels, row)))]
  ).filter(Boolean);

const repeatsTimes = (wallMs: Float64Array): boolean =>
  wallMs.toSorted().some((ms, i, all) => ms === all[i - 1]);

/** The rows of one model and one place. Where nothing says which, the table is refused. */
export function oneSeries(
  table: Table,
  labels: SeriesLabels,
  all: Rows,
  times: RowTimes,
  source: WeatherSource,
  context: Context,
): Rows {
  const { model } = labels;
  const models = valuesIn(model, all);
  let rows = all;
  if (model && models.length > 0 && (source.model !== undefined || models.length > 1)) {
    const name = models.find((it) => it.toLowerCase() === source.model?.toLowerCase());
    if (name === undefined && models.length === 1) {
      const [problem, cure] = [`there is no model "${source.model}"`, `Use one of: ${listValues(models)}.`];
      throw new InputError({ ...table.placeOf(model.column), reason: 'UNKNOWN_MODEL', problem, cure });
    }
    if (name === undefined)
      throw severalSeries(table, model.column, models, () => 'Choose one with model (--model).');
    rows = everyRow(all, model).filter((row) => cellOf(model, row) === name);
    context.describe(table.file, {
      notes: [`model ${name}`],
      leftOut: models.length > 1 ? [plural(models.length - 1, 'other model')] : [],
    });
  }
  return onePlace(table, labels, rows, times, context);
}

function onePlace(
  table: Table,
  { station, latitude, longitude }: SeriesLabels,
  rows: Rows,
  times: RowTimes,
  context: Context,
): Rows {
  const { file } = table;
  const stations = valuesIn(station, rows);
  if (latitude === undefined || longitude === undefined) {
    if (station && stations.length > 1) throw severalSeries(table, station.column, stations, whereCure);
    return rows;
  }
  const degrees = (labels: Labelled, row: number, negative: RegExp): number =>
    Number(cellOf(labels, row).replace(',', '.') || NaN) *
    (negative.test(table.unit(labels.column) ?? '') ? -1 : 1);
  const pointOf = (row: number): Location => ({
    latitudeDeg: degrees(latitude, row, /south|^°? ?S$/i),
    longitudeDeg: degrees(longitude, row, /west|^°? ?W$/i),
  });
  const isPoint = ({ latitudeDeg, longitudeDeg }: Location) =>
    Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 360;
  const isFixed = [latitude, longitude].every((it) => valuesIn(it, rows).length <= 1);
  if (stations.length <= 1 && (isFixed || station !== undefined)) {
    const point = middleOf(everyRow(rows, latitude).slice(0, FIXES_TO_PLACE).map(pointOf));
    if (point) reportPoint(file, point, 1, context);
    return rows;
  }
  if (station === undefined) {
    const fixes = everyRow(rows, latitude).map((row) => ({
      row,
      wallMs: times.wallMs[row],
      point: pointOf(row),
    }));
    const moored = mooredRows(file, fixes, context);
    const home = moored && middleOf(moored.map(pointOf));
    if (home) reportPoint(file, home, 1, context);
    if (moored) return moored.length === fixes.length ? rows : moored;
  }
  const keyOf = (row: number) =>
    station ? cellOf(station, row) : `${cellOf(latitude, row)}, ${cellOf(longitude, row)}`;
  const places = [...groupBy(everyRow(rows, latitude), keyOf)].map(([name, placeRows]) => ({
    name,
    rows: placeRows,
    point: middleOf(placeRows.map(pointOf)) ?? pointOf(placeRows[0]),
  }));
  const placed = places.filter(({ point }) => isPoint(point));
  if (context.location === undefined || placed.length < places.length) {
    const column = station ?? [latitude, longitude].find((it) => valuesIn(it, rows).length > 1) ?? latitude;
    const cure = (name: string, value: string) =>
      `${whereCure(name, value)}${context.location ? '' : ' With location (--location), the nearest is taken.'}`;
    throw severalSeries(table, column.column, valuesIn(column, rows), cure);
  }
  const points = places.map(({ point }) => point);
  const chosen = places[choosePoint(file, points, context)];
  const what = station ? 'station' : 'point';
  context.describe(file, {
    notes: [`${what} ${chosen.name}, the nearest to the site`],
    leftOut: [plural(places.length - 1, `other ${what}`)],
  });
  return chosen.rows;
}

/** The rows of one member of one forecast. Those with no member belong to all. */
export interface Run {
  rows: Rows;
  member?: string;
  issuedMs?: number;
}

/** Splits rows by member, and by issue wherever that could matter. */
export function runsOf(
  table: Table,
  labels: SeriesLabels,
  rows: Rows,
  times: RowTimes,
  context: Context,
): Run[] {
  const { issuedMs, wallMs } = times;
  const rowCount = (rows ?? wallMs).length;
  const repeats = () => repeatsTimes(pick(wallMs, rows));
  const numberCount = valuesIn(labels.number, rows).length;
  const isNumbered =
    numberCount > 1 && repeats() && (2 * numberCount <= rowCount || new Set(pick(wallMs, rows)).size === 1);
  const members = labels.member ?? (isNumbered ? labels.number : undefined);
  const memberCount = valuesIn(members, rows).length;
  checkMemberCount(memberCount, table.file);
  const issues =
    issuedMs && (context.areForecasts || new Set(pick(issuedMs, rows)).size < rowCount || repeats())
      ? issuedMs
      : undefined;
  if (members === undefined && issues === undefined) return [{ rows }];
  const keyOf = (row: number) => `${members?.codes[row]} ${issues?.[row]}`;
  return [...groupBy(rows ?? wallMs.keys(), keyOf).values()].map((own) => ({
    rows: own,
    member: (members && cellOf(members, own[0]).slice(0, 200)) || undefined,
    issuedMs: issues === undefined || Number.isNaN(issues[own[0]]) ? undefined : issues[own[0]],
  }));
}

/** Keeps for each hour the readings of the newest issue that has any, in place. Gives how many it left out. */
export function keepNewestIssues(tracks: readonly Track[]): number {
  let count = 0;
  for (const same of groupBy(tracks, (it) => `${it.quantity} ${it.heightM} ${it.member}`).values()) {
    const newestMs = new Map<number, number>();
    for (const { timesMs, values, issuedMs = 0 } of same.toSorted(
      (a, b) => (b.issuedMs ?? 0) - (a.issuedMs ?? 0),
    )) {
      values.forEach((value, i) => {
        const hour = Math.floor(timesMs[i] / HOUR_MS);
        if (Number.isNaN(value) || newestMs.get(hour) === issuedMs) return;
        if (newestMs.has(hour)) [values[i], count] = [NaN, count + 1];
        else newestMs.set(hour, issuedMs);
      });
    }
  }
  return count;
}
