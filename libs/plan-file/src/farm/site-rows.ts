import { checkLimit, LIMITS, listSome } from '@lull/foundation';
import { conversion, EMPTY_CELL, findConversion } from '@lull/tables';
import { refuseAll } from '../input/refuse';
import { nameMatcher } from '../input/names';
import { mappedUnit } from '../schema/table-keys';
import { madeUpId, type Site } from './model';
import { isPlainTurbine, turbinesAmong } from './non-turbines';
import type { LayoutReading } from './reading';
import { cellOf, type Row, type Rows } from './rows';
import { keyOf, wordsOf } from './words';

const list = (names: string) => names.trim().split(/\s+/);

/** Columns by their names, the likeliest first: in English, and in the registers of Germany, Denmark, Sweden and the USA. */
const NAMES = {
  id: list('id turbineId wtgId turbine turbineName name wtg label turbineNo no'),
  /** Registers repeat their names, so one of these serves only if it tells all rows apart. */
  otherId:
    list(`wtgName wtgNo wtgNumber turbineNumber assetId assetName structureId locationId identifier designation
    nr wea weaNr anzeigeNameDerEinheit nameStromerzeugungseinheit bezeichnung navn naam namn nom nombre
    mastrNrDerEinheit einheitMastrNummer møllenummer gsrn turbineIdentifier verkId caseId`),
  type: list('type turbineType'),
  model: list(
    'model turbineModel wtgModel wtgType modell modele typenbezeichnung typebetegnelse typeDesignation tModel subassembly',
  ),
  kind: list(`kind category class assetType assetClass structure structureType featureType feature objectType pointType
    locationType infrastructure infrastructureType nodeType foundationUse typ art objektart sym subassembly`),
  hint: list('layer folder description desc descr comment comments cmt remarks notes'),
  substation: list('substationId substation oss ossId'),
  status: list('status operationalStatus betriebsStatus einheitBetriebsstatus statut'),
  goneOn: list('datoForAfmeldning datumDerEndgültigenStilllegung datumEndgueltigeStilllegung'),
  farm: list(
    'farm windFarm farmName windFarmName project projectName pName nameDesWindparks nameWindpark windpark projekteringsområde',
  ),
  hubHeightM: list(
    'hubHeightM hubHeight hubHt hubHeightFt hh nabenhöhe nabenhoehe nabenhöheDerWindenergieanlage navhøjde navhöjd ashoogte tHh',
  ),
  rotorDiameterM: list(
    'rotorDiameterM rotorDiameter rotorDiameterFt rotorDiam rotor diameter rotordurchmesser rotordurchmesserDerWindenergieanlage tRd',
  ),
  ratedPowerKw:
    list(`ratedPowerKw ratedPowerMw ratedPower capacityKw capacityMw capacity rating nominalPower powerKw powerMw
    bruttoleistungDerEinheit bruttoleistung nennleistung kapacitet maxeffekt tCap`),
};

const GONE =
  /decommission|dismantled|removed|demolished|retired|endgultig stillgelegt|nedmonter|nedtaget|demantel/;
const PLANNED =
  /^(planned|proposed|consented|not built|in planung|geplant|beviljat|handlaggs|avslaget|inte aktuellt)/;

const YES = /^(1|true|yes|y|x|ja)$/i;
const NO = /^(0|false|no|n|nein)$/i;

const cellsIn = (columns: number[]) => (row: Row) =>
  columns.map((column) => cellOf(row, column)).filter(Boolean);
const columnsLike = (rows: Rows, pattern: RegExp) =>
  [...rows.header.keys()].filter((column) => pattern.test(keyOf(rows.header[column])));

/** What a row is said to be: in a column of kinds, in any column that calls some row a turbine, or by a flag. */
function kindReader(rows: Rows): (row: Row) => string[] {
  const telling = [...rows.header.keys()].filter(
    (column) =>
      !/from|to$|connect|stream|parent|feed|^folder$/.test(keyOf(rows.header[column])) &&
      [...new Set(rows.text(column))].slice(0, 50).some(isPlainTurbine),
  );
  const said = cellsIn([...new Set([...rows.named(NAMES.kind), ...telling])]);
  const flags = columnsLike(rows, /^is(substation|oss|metmast|mast)$/);
  return (row) => [
    ...flags.filter((column) => YES.test(cellOf(row, column))).map((column) => rows.header[column]),
    ...said(row),
  ];
}

/** Why a row is not in service, if it says so. */
function statusReader(rows: Rows): (row: Row) => string | undefined {
  const [statuses, goneOn] = [NAMES.status, NAMES.goneOn].map((names) => cellsIn(rows.named(names)));
  const flags = columnsLike(
    rows,
    /^(is)?(active|operational|inservice|installed|built|included?)$|^is(turbine|wtg)$/,
  );
  return (row) => {
    const status = wordsOf(statuses(row)[0] ?? '').join(' ');
    if (GONE.test(status) || goneOn(row).length > 0) return 'decommissioned';
    const denied = flags.find((column) => NO.test(cellOf(row, column)));
    return PLANNED.test(status)
      ? 'not yet built'
      : denied === undefined
        ? undefined
        : `${rows.header[denied]}: ${cellOf(row, denied)}`;
  };
}

type Facts = Omit<Site, 'grid' | 'location'>;

/**
 * Narrows `rows` to the working turbines, and gives all that they say but their positions. `ownIdOf` is for features,
 * which may each have an id in another place; an empty one is made up.
 */
export function readSiteFacts(
  rows: Rows,
  reading: LayoutReading,
  ownIdOf?: (row: Row) => string | null,
): Facts[] {
  rows.choose(reading);
  const mapped = (key: 'id' | 'type' | 'hubHeightM') => {
    const mapping = reading.keys.columns?.[key];
    return mapping === undefined ? undefined : [rows.mapped(mapping)];
  };

  const cells = (names: string[]) => cellsIn(rows.named(names));
  const tellsApart = (column: number) => new Set(['', ...rows.text(column)]).size > rows.rows.length;
  const idColumns = mapped('id') ?? rows.named(NAMES.id);
  const [otherId] = rows.named(NAMES.otherId).filter(tellsApart);
  if (
    !ownIdOf &&
    idColumns.length > 1 &&
    keyOf(rows.header[idColumns[0]]) === keyOf(rows.header[idColumns[1]])
  )
    rows.refuseTwins(idColumns[0], idColumns[1], 'id');
  const idColumn = idColumns.at(0) ?? otherId;
  const idOf = (row: Row): string => {
    const own = ownIdOf?.(row);
    if (own === undefined) return cellOf(row, idColumn);
    return own === null ? '' : (cellsIn(idColumns)(row)[0] ?? (own || cellOf(row, otherId)));
  };
  const typeColumns = mapped('type') ?? rows.named(ownIdOf ? NAMES.type.toReversed() : NAMES.type);
  const [names, hints, substations] = [['name', 'label'], NAMES.hint, NAMES.substation].map(cells);
  const modelColumns = [
    ...rows.named(NAMES.model),
    ...columnsLike(rows, /model|^make|manufacturer|hersteller|fabrikat/),
  ];
  const models = cellsIn(modelColumns);
  const [kindsOf, statusOf] = [kindReader(rows), statusReader(rows)];

  const candidates = rows.rows.map((row, index) => {
    const types = cellsIn(typeColumns)(row);
    return {
      row,
      id: idOf(row) || madeUpId(index, rows.rows.length),
      at: row.at,
      type: types.find((type) => !isPlainTurbine(type)) ?? types[0],
      names: names(row),
      kinds: [...types, ...kindsOf(row), ...models(row)],
      hints: hints(row),
      substation: substations(row)[0],
      status: statusOf(row),
    };
  });
  const turbines = turbinesAmong(candidates, reading);
  rows.rows = turbines.map(({ row }) => row);
  const cure = 'Choose one farm with where in the plan, or plan the farm in parts.';
  checkLimit(turbines.length, LIMITS.turbines, 'turbines', { file: reading.file, cure });
  warnOfFarms(rows, reading);

  const nameless = rows.rows.filter((row) => idOf(row) === '');
  if (nameless.length > 0 && ownIdOf)
    reading.warn('points with no id or name of their own are numbered in order.');
  else if (idColumn === undefined && !ownIdOf)
    reading.warn('there is no id column, so the turbines are numbered in order.');
  else refuseAll(nameless.map(({ at }) => ({ ...at, field: rows.header[idColumn], ...EMPTY_CELL })));

  for (const [key, column] of Object.entries({
    id: idColumn,
    type: typeColumns.at(0),
    model: modelColumns.at(0),
  })) {
    if (column === undefined) continue;
    rows.used.add(column);
    reading.found(key, rows.header[column]);
  }
  const sizes = readSizes(rows, mapped('hubHeightM'), reading);
  const typeOf = nameMatcher(reading.keys.typeNames);
  const isPlanned = (name: string) => reading.keys.typeNames.includes(typeOf(name));
  return turbines.map(({ id, type, at, row }, i) => ({
    id,
    type,
    model: models(row).find(isPlanned) ?? models(row)[0],
    ...sizes[i],
    at,
  }));
}

function warnOfFarms(rows: Rows, reading: LayoutReading): void {
  const [column] = rows.named(NAMES.farm);
  const farms = [...new Set(rows.text(column))].filter(Boolean);
  if (farms.length > 1 && !rows.used.has(column))
    reading.warn(
      `"${rows.header[column]}" names ${farms.length} farms, which are read as one: ${listSome(farms, 4)}. Choose with the layout's where.`,
    );
}

/** Such a column could hold the hub's height, the ground's, or the water's depth. */
function warnOfHeights(rows: Rows, reading: LayoutReading): void {
  const [column] = rows.named(['z', 'height', 'elevation', 'altitude']);
  const heightsM = rows
    .text(column)
    .map(parseFloat)
    .filter((height) => height >= 0);
  if (heightsM.some((height) => height > 60) && Math.max(...heightsM) - Math.min(...heightsM) > 10)
    reading.warn(
      `"${rows.header[column]}" differs between turbines, and is not used. If it is the hub height, name it under the layout's columns.`,
    );
}

/** Registers write -9999 for a size that is not known. */
const known = (value: number): number | undefined =>
  Number.isNaN(value) || value <= -999 ? undefined : value;

function readSizes(rows: Rows, mappedHub: number[] | undefined, reading: LayoutReading) {
  const [hub, twin] = mappedHub ?? [
    ...new Set([
      ...rows.named(NAMES.hubHeightM),
      ...columnsLike(rows, /^(turbine)?hubheight(m|ft)?(above)?(a?msl|lat|asl|agl|sealevel)?(m|ft)?$/),
    ]),
  ];
  if (twin !== undefined && keyOf(rows.header[hub]) === keyOf(rows.header[twin]))
    rows.refuseTwins(hub, twin, 'hubHeightM');
  const [[rotor], [rated]] = [rows.named(NAMES.rotorDiameterM), rows.named(NAMES.ratedPowerKw)];
  const unitOf = (column: number | undefined) =>
    column === undefined
      ? undefined
      : (rows.unit(column) ?? /(?:[^a-z]|ight|eter|power|city)(m|ft|kw|mw)$/i.exec(rows.header[column])?.[1]);
  const hubUnit = mappedUnit(reading.keys.columns?.hubHeightM) ?? unitOf(hub);
  // A height is often given with its datum: `m LAT`, `m above MSL`.
  const toHubM = conversion(
    'length',
    hubUnit?.replace(/^(m|ft)\W*(above\W*)?(a?msl|lat|asl|agl|nap|nn)\W*$/i, '$1'),
    hub === undefined ? {} : rows.placeOf(hub),
  );
  const toRotorM = findConversion('length', unitOf(rotor) ?? 'm');
  const toKw = findConversion('power', unitOf(rated) ?? '');
  const [hubs] = rows.numbers([{ column: hub, optional: true }]);
  // These two are mostly compared with the plan's, so a cell that cannot be read is no fault.
  const [rotors, ratings] = [rotor, rated].map((column) =>
    rows.text(column).map((cell) => parseFloat(cell.replace(',', '.'))),
  );
  for (const [key, column, unit] of [
    ['hubHeightM', hub, hubUnit],
    ['rotorDiameterM', rotor, unitOf(rotor)],
    ['ratedPowerKw', rated, unitOf(rated)],
  ] as const) {
    if (column === undefined) continue;
    rows.used.add(column);
    reading.found(key, rows.header[column], unit, key === 'ratedPowerKw' ? undefined : 'm');
  }
  const isRated = ratings.some((rating) => rating > 0);
  if (hub === undefined) warnOfHeights(rows, reading);
  return rows.rows.map((_, row) => {
    const isPlain = !/\d[.,\s]\d{3}(?!\d)/.test(cellOf(rows.rows[row], rated));
    return {
      hubHeightM: known(hubs[row]) && toHubM(hubs[row]),
      rotorDiameterM: rotors[row] > 0 ? toRotorM?.(rotors[row]) : undefined,
      rating:
        ratings[row] >= 0 && isRated
          ? { value: toKw?.(ratings[row]) ?? ratings[row], isKw: toKw !== undefined && isPlain }
          : undefined,
    };
  });
}
