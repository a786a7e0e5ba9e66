import { InputError } from '@lull/foundation';
import fc from 'fast-check';
import proj4 from 'proj4';
import { archive, featureCollection, gpx, kml, PRJ, shapefile } from '../test-support/maps';
import { layoutOf, turbineOf, workbook } from '../test-support/plans';

const RADIAN = Math.PI / 180;
const A = 6_378_137;

/** Metres east and north. It has no symmetry, so that a mirrored or turned reading shows. */
const FARM = {
  A1: [0, 0],
  A2: [900, 120],
  A3: [1750, -260],
  B1: [-300, 1100],
  B2: [820, 1390],
  C7: [2400, 800],
};
const OTHERS = { Z9: [400, -900], 'Met mast 1': [-1200, 300] };

/** [latitude, longitude]: each quarter of the globe, and across the prime meridian. */
const PLACES = [
  [54.3, 6.6],
  [53.9, -3.5],
  [41.1, -71.5],
  [36.9, -75.5],
  [-38.6, 146.9],
  [-33.2, -72.1],
  [24.1, 120.1],
  [53.6, -0.006],
];

/** By the ellipsoid's radii of curvature, which is good to a metre over this farm. */
function degreesOf([latitude, longitude], [east, north]) {
  const w = 1 - 0.00669438 * Math.sin(latitude * RADIAN) ** 2;
  const y = latitude + north / ((A * (1 - 0.00669438)) / w ** 1.5) / RADIAN;
  return { x: longitude + east / ((A / Math.sqrt(w)) * Math.cos(y * RADIAN)) / RADIAN, y };
}

const mercator = ({ x, y }) => [A * x * RADIAN, A * Math.log(Math.tan(Math.PI / 4 + (y * RADIAN) / 2))];
const zoneOf = ([latitude, longitude]) => ({
  zone: Math.floor(longitude / 6) + 31,
  side: latitude < 0 ? 'S' : 'N',
});
const utmCode = (place) => (place[0] < 0 ? 32700 : 32600) + zoneOf(place).zone;
const on =
  (system) =>
  ({ x, y }) =>
    proj4(system).forward([x, y]);
const moved = (marks, to) => marks.map((mark) => ({ ...mark, x: to(mark)[0], y: to(mark)[1] }));
const feetAt = ([, longitude]) => `+proj=tmerc +lon_0=${longitude} +datum=WGS84 +units=us-ft`;

function parts(degrees, sides) {
  const thousandths = Math.round(Math.abs(degrees) * 3_600_000);
  const [d, m, s] = [
    Math.floor(thousandths / 3_600_000),
    Math.floor(thousandths / 60_000) % 60,
    (thousandths % 60_000) / 1000,
  ];
  return {
    d,
    m,
    s,
    minutes: +(m + s / 60).toFixed(5),
    side: sides[+(degrees < 0)],
    sign: degrees < 0 ? '-' : '',
  };
}
const angles =
  (write) =>
  ({ x, y }) =>
    [write(parts(y, 'NS')), write(parts(x, 'EW'))].flat();

/** Each gives [headings, a mark's cells, a title]. Those named `grid` may stay turned as their grid is. */
const COLUMNS = {
  decimal: () => [['Latitude', 'Longitude'], ({ x, y }) => [y, x]],
  german: () => [['Koordinate: Breitengrad (WGS84)', 'Koordinate: Längengrad (WGS84)'], ({ x, y }) => [y, x]],
  american: () => [['ylat', 'xlong'], ({ x, y }) => [y, x]],
  eastOnly: () => [['lat_deg_N', 'lon_deg_E'], ({ x, y }) => [y, (x + 360) % 360]],
  radians: () => [['lat [rad]', 'lon [rad]'], ({ x, y }) => [y * RADIAN, x * RADIAN]],
  positiveWest: () => [['Lat (positive south)', 'Long (+W)'], ({ x, y }) => [-y, -x]],
  negativeWest: () => [['Lat (S negative)', 'Long (-W)'], ({ x, y }) => [y, x]],
  sideInHeading: ([lat, lon]) => [
    [`Latitude ${lat < 0 ? 'South' : 'North'}`, `Longitude_${lon < 0 ? 'W' : 'E'}`],
    ({ x, y }) => [Math.abs(y), lon < 0 ? -x : x],
  ],
  sideInTitle: ([, lon]) => [
    ['lat', 'lon'],
    ({ x, y }) => [y, lon < 0 ? -x : x],
    lon < 0 ? 'All longitudes are West' : '',
  ],
  sideColumns: () => [
    ['Lat', 'N/S', 'Lon', 'E/W'],
    ({ x, y }) => [Math.abs(y), y < 0 ? 'S' : 'N', Math.abs(x), x < 0 ? 'West' : 'East'],
  ],
  hemisphere: () => [
    ['lat', 'lon', 'Hemisphere'],
    ({ x, y }) => [Math.abs(y), Math.abs(x), (y < 0 ? 'S' : 'N') + (x < 0 ? 'W' : 'E')],
  ],
  dms: () => [['Lat (DMS)', 'Lon (DMS)'], angles(({ d, m, s, side }) => `${d}°${m}’${s}’’${side}`)],
  hyphens: () => [['lat', 'long'], angles(({ d, minutes, side }) => `${d}-${minutes}${side}`)],
  minutes: () => [
    ['Lat deg', 'Lat min', 'Lon deg', 'Lon min'],
    angles(({ sign, d, minutes }) => [`${sign}${d}`, minutes]),
  ],
  seconds: () => [
    ['LatD', 'LatM', 'LatS', 'LatHem', 'LonD', 'LonM', 'LonS', 'LonHem'],
    angles(({ d, m, s, side }) => [d, m, s, side]),
  ],
  packed: () => [
    ['Lat (ddmm.mmm)', 'Lat dir', 'Lon (dddmm.mmm)', 'Lon dir'],
    angles(({ d, minutes, side }) => [100 * d + minutes, side]),
  ],
  oneCell: () => [
    ['Position'],
    (mark) => [angles(({ d, minutes, side }) => `${d}°${minutes}'${side}`)(mark).join(' ')],
  ],
  wkt: () => [['WKT'], ({ x, y }) => [`POINT (${x} ${y})`]],
  xyInDegrees: () => [['X (WGS84)', 'Y (WGS84)'], ({ x, y }) => [x, y]],
  mercatorHeading: () => [['x (EPSG:3857)', 'y (EPSG:3857)'], mercator],
  mercatorTitle: () => [['x', 'y'], mercator, 'Projection: Web Mercator'],
  mercatorColumn: () => [['x', 'y', 'srid'], (mark) => [...mercator(mark), 3857]],
  mercatorAndDegrees: () => [['X', 'Y', 'lat', 'lon'], (mark) => [...mercator(mark), mark.y, mark.x]],
  swappedAndDegrees: () => [['X', 'Y', 'lat', 'lon'], (mark) => [mark.north, mark.east, mark.y, mark.x]],
  feet: () => [['Easting_ft', 'Northing_ft'], ({ east, north }) => [east / 0.3048, north / 0.3048]],
  feetInTitle: () => [
    ['x', 'y'],
    ({ east, north }) => [east / 0.3048, north / 0.3048],
    'Coordinates in feet',
  ],
  kilometres: () => [['x_km', 'y_km'], ({ east, north }) => [east / 1000 + 1e-7, north / 1000 + 1e-7]],
  westing: () => [['Westing', 'Southing'], ({ east, north }) => [-east, -north]],
  northFirst: () => [['X (north)', 'Y (east)'], ({ east, north }) => [north, east]],
  gridUtm: (place) => [
    ['Easting', 'Northing'].map((axis) => `${axis} UTM ${zoneOf(place).zone}${zoneOf(place).side}`),
    on(`EPSG:${utmCode(place)}`),
  ],
  gridAndDegrees: (place) => [
    ['E', 'N', 'Latitude WGS84', 'Longitude WGS84'],
    (mark) => [...on(`EPSG:${utmCode(place)}`)(mark), mark.y, mark.x],
  ],
  gridZones: () => [
    ['utm_x', 'utm_y', 'UTM zone'],
    (mark) => [
      ...on(`EPSG:${utmCode([mark.y, mark.x])}`)(mark),
      Object.values(zoneOf([mark.y, mark.x])).join(''),
    ],
  ],
};

/** These lack what would make them certain, and may be refused. */
const DOUBTFUL = {
  bareDegrees: () => [['x', 'y'], ({ x, y }) => [x, y]],
  diameters: () => [['x/D', 'y/D'], ({ east, north }) => [east / 100, north / 100]],
  unknownGrid: () => [
    ['x (State Plane)', 'y (State Plane)'],
    ({ east, north }) => [east / 0.3048, north / 0.3048],
  ],
  minutesAsDecimals: () => [
    ['lat (dd.mmss)', 'lon (dd.mmss)'],
    angles(({ sign, d, m, s }) => `${sign}${d + m / 100 + s / 10_000}`),
  ],
  metresAsDegrees: () => [['lon', 'lat'], ({ east, north }) => [east, north]],
};

const windIo = (marks, crs) =>
  `layouts:\n- coordinates:\n    x: [${marks.map(({ x }) => x).join(',\n ')}]\n    y: [${marks.map(({ y }) => y)}]\n    crs: "${crs}"\n  turbine_identifiers: [${marks.map(({ name }) => name)}]`.replace(
    'Z9',
    'OSS',
  );

const MAPS = {
  kml: (marks) => kml({ Farm: marks }),
  kmz: (marks) =>
    archive({
      'doc.kml': kml({
        Turbines: marks.filter(({ kind }) => !kind),
        Substations: marks.filter(({ kind }) => kind).map((mark) => ({ ...mark, kind: '' })),
      }),
      'files/icon.png': 'x',
    }),
  gpx,
  geoJson: (marks) => featureCollection(marks),
  geoJsonMercator: (marks) => featureCollection(moved(marks, mercator), 'urn:ogc:def:crs:EPSG::3857'),
  gridGeoJson: (marks, place) =>
    featureCollection(moved(marks, on(`EPSG:${utmCode(place)}`)), `EPSG:${utmCode(place)}`),
  shapefile: (marks) => archive(shapefile('gis/points', marks, PRJ.degrees)),
  shapefileMercator: (marks) => archive(shapefile('points', moved(marks, mercator), PRJ.webMercator)),
  shapefileFeet: (marks, place) =>
    archive(
      shapefile(
        'points',
        moved(marks, on(feetAt(place))),
        PRJ.transverse(place[1], '"Foot_US",0.3048006096012192'),
      ),
    ),
  windIoDegrees: (marks) => windIo(marks, '+proj=longlat +datum=WGS84'),
  windIoFeet: (marks, place) => windIo(moved(marks, on(feetAt(place))), feetAt(place)),
  windIoTurned: (marks, [, lon]) =>
    windIo(
      moved(marks, on(`+proj=tmerc +lon_0=${lon + 12} +datum=WGS84`)),
      `+proj=tmerc +lon_0=${lon + 12} +datum=WGS84`,
    ),
};

const written = (rows, delimiter) =>
  rows
    .map((row) =>
      row
        .map((cell) =>
          typeof cell === 'number'
            ? String(+cell.toFixed(10)).replace('.', delimiter === ';' ? ',' : '.')
            : cell,
        )
        .join(delimiter),
    )
    .join('\r\n');

const styles = fc.record({
  place: fc.constantFrom(...PLACES),
  order: fc.shuffledSubarray(Object.keys({ ...FARM, ...OTHERS }), { minLength: 8 }),
  hasOthers: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t', '|', 'xlsx'),
  id: fc.constantFrom('id', 'WTG ID', 'Name', 'Anzeige-Name der Einheit'),
  isIdFirst: fc.boolean(),
  isUpper: fc.boolean(),
});

function fileOf(form, { place, order, hasOthers, delimiter, id, isIdFirst, isUpper }) {
  const marks = order
    .filter((name) => hasOthers || name in FARM)
    .map((name) => {
      const [east, north] = FARM[name] ?? OTHERS[name];
      return {
        name,
        east,
        north,
        ...degreesOf(place, [east, north]),
        kind: name === 'Z9' ? 'Offshore substation' : undefined,
      };
    });
  if (form in MAPS) return MAPS[form](marks, place);
  const [headings, cellsOf, title] = (COLUMNS[form] ?? DOUBTFUL[form])(place);
  const joined = (own, cells) => (isIdFirst ? [...own, ...cells] : [...cells, ...own.toReversed()]);
  const header = joined([id, 'Structure type'], headings).map((name) =>
    isUpper ? name.toUpperCase() : name,
  );
  const rows = [
    ...(title ? [[title]] : []),
    header,
    ...marks.map((mark) => joined([mark.name, mark.kind ?? (mark.name in FARM ? 'WTG' : '')], cellsOf(mark))),
  ];
  return delimiter === 'xlsx' && header.length <= 8
    ? workbook(rows)
    : written(rows, delimiter === 'xlsx' ? ',' : delimiter);
}

async function expectTruth(form, style) {
  const { turbines } = (await layoutOf(fileOf(form, style))).farm;
  expect(turbines.map(({ id }) => id).sort()).toEqual(Object.keys(FARM));
  const offsetOf = (id) =>
    ['xM', 'yM'].map(
      (axis) =>
        turbines.find((one) => one.id === id)?.[axis] - turbines.find((one) => one.id === 'A1')?.[axis],
    );
  const turn = form.startsWith('grid') ? Math.atan2(...offsetOf('C7')) - Math.atan2(2400, 800) : 0;
  expect(Math.abs(turn)).toBeLessThan(3 * RADIAN);
  for (const [id, [east, north]] of Object.entries(FARM)) {
    const [x, y] = offsetOf(id);
    expect(
      Math.hypot(
        x * Math.cos(turn) - y * Math.sin(turn) - east,
        x * Math.sin(turn) + y * Math.cos(turn) - north,
      ),
    ).toBeLessThan(3);
  }
}

describe('one farm, written in many ways', () => {
  test.each(Object.keys({ ...COLUMNS, ...MAPS }))('is read as the truth: %s', (form) =>
    fc.assert(
      fc.asyncProperty(styles, (style) => expectTruth(form, style)),
      { seed: form.length, numRuns: 12, endOnFailure: true },
    ),
  );

  test.each(Object.keys(DOUBTFUL))('is refused where it is in doubt: %s', (form) =>
    fc.assert(
      fc.asyncProperty(styles, (style) =>
        expect(layoutOf(fileOf(form, style))).rejects.toBeInstanceOf(InputError),
      ),
      { seed: 2, numRuns: 8, endOnFailure: true },
    ),
  );
});

test('one curve, written in many ways, is read as the truth', async () => {
  const truth = [
    [3, 0, 0.85],
    [5, 480, 0.82],
    [8, 1950, 0.8],
    [12, 5000, 0.45],
    [25, 5000, 0.06],
  ];
  const forceKn = ([speed, , ct]) => (0.5 * 1.225 * Math.PI * 65 ** 2 * speed ** 2 * ct) / 1000;
  const scaled = (column, names) =>
    fc.constantFrom(
      ...Object.entries(names).map(([name, factor]) => [name, (row) => row[column] * Number(factor)]),
    );
  const columns = fc.tuple(
    scaled(0, {
      ws: 1,
      v: 1,
      windspeed_ms: 1,
      'Wind speed [km/h]': 3.6,
      wind_speed_kmh: 3.6,
      U_knots: 3600 / 1852,
      'Windgeschwindigkeit (m/s)': 1,
      'Wind speed at hub height (mph)': 1 / 0.44704,
    }),
    scaled(1, {
      P: 1,
      'P [W]': 1000,
      P_MW: 0.001,
      'Leistung in kW': 1,
      'Electrical power (MW)': 0.001,
      'Power (%)': 0.02,
      'Power [-]': 0.0002,
    }),
    fc.oneof(
      scaled(2, { C_T: 1, 'Ct [%]': 100, 'Thrust coefficient (Ct)': 1, Schubbeiwert: 1, thrust: 1 }),
      fc.constant(['Thrust [kN]', forceKn]),
    ),
  );
  const isTruth = fc.asyncProperty(
    columns.chain((all) => fc.shuffledSubarray(all, { minLength: 3 })),
    fc.constantFrom(',', ';', '\t'),
    fc.boolean(),
    fc.constantFrom('', '\r\n\r\nSource: made up, for a test, in 2024'),
    async (chosen, delimiter, isFalling, note) => {
      const rows = (isFalling ? truth.toReversed() : truth).map((row) =>
        chosen.map(([, cellOf]) => cellOf(row)),
      );
      const text = written([chosen.map(([name]) => name), ...rows], delimiter) + note;
      const { farm, warnings } = await turbineOf(
        text,
        'rotorDiameterM: 130, hubHeightM: 100, ratedPowerKw: 5000',
      );
      expect(farm.types[0].curve.map(Object.values)).toEqual(
        truth.map((row) => row.map((value) => expect.closeTo(value, 4))),
      );
      expect(warnings).toEqual([]);
    },
  );
  await fc.assert(isTruth, { seed: 3, numRuns: 120 });
});
