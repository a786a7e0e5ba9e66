import { HOUR_MS, Random } from '@lull/foundation';
import { openMeteo, read } from '../test-support/read';
import { netcdf3 } from '../test-support/netcdf';

// One known series is written as each provider does, in units, zones and orders that a seed chooses.

const FIRST_MS = Date.UTC(2021, 9, 30, 22);
const SITE = { latitudeDeg: 55.5, longitudeDeg: 7.75 };
const ELSEWHERE = { latitudeDeg: 51, longitudeDeg: 2 };
const TRUTH = {
  windSpeedMps: [0.5, 12.5, 21, 7],
  windDirectionDeg: [0, 95, 359, 180],
  gustMps: [2, 16, 28.5, 9],
  waveHeightM: [0.25, 1.5, 4, 2],
  airTemperatureC: [-12, 0, 3.5, 19],
  visibilityM: [200, 1852, 9000, 24_000],
  wavePeriodS: [3, 6.5, 11, 8],
};
const KEYS = Object.keys(TRUTH);
const NAMES = {
  ndbc: 'WSPD WDIR GST WVHT ATMP VIS DPD'.split(' '),
  openMeteo:
    'wind_speed_10m wind_direction_10m wind_gusts_10m wave_height temperature_2m visibility wave_peak_period'.split(
      ' ',
    ),
  cf: [
    ...'wind_speed wind_from_direction wind_speed_of_gust sea_surface_wave_significant_height'.split(' '),
    ...'air_temperature visibility_in_air sea_surface_wave_period_at_variance_spectral_density_maximum'.split(
      ' ',
    ),
  ],
};

/** Each unit, and how much of it a value in Lull's own is. */
type Unit = [name: string, of: (value: number) => number];
const SPEEDS: Unit[] = [
  ['m/s', (v) => v],
  ['km/h', (v) => v * 3.6],
  ['kn', (v) => v / 0.514444444],
  ['mph', (v) => v / 0.44704],
];
const UNITS: Unit[][] = [
  SPEEDS,
  [['degrees', (v) => v]],
  SPEEDS,
  [
    ['m', (v) => v],
    ['ft', (v) => v / 0.3048],
  ],
  [
    ['degC', (v) => v],
    ['degF', (v) => v * 1.8 + 32],
    ['K', (v) => v + 273.15],
  ],
  [
    ['km', (v) => v / 1000],
    ['nmi', (v) => v / 1852],
    ['mi', (v) => v / 1609.344],
  ],
  [['s', (v) => v]],
];

function drawn(random: Random) {
  const shuffled = <T>(items: T[]) =>
    items
      .map((it) => [random.below(1e6), it] as const)
      .sort(([a], [b]) => a - b)
      .map(([, it]) => it);
  const rows = shuffled([0, 1, 2, 3]);
  const columns = shuffled(
    KEYS.map((key, i) => {
      const [unit, of] = random.pick(UNITS[i]);
      return {
        i,
        unit,
        values: rows.map((row) => Number(of(TRUTH[key][row]).toFixed(7))),
        others: rows.map(() => of(1)),
      };
    }),
  );
  const offsetS = random.pick([0, 3600, -18_000, 19_800]);
  const timesMs = rows.map((row) => FIRST_MS + row * HOUR_MS);
  const clock = timesMs.map((ms) => new Date(ms + offsetS * 1000).toISOString().slice(0, 16));
  return { columns, timesMs, offsetS, clock, places: shuffled([SITE, ELSEWHERE]) };
}

type Drawn = ReturnType<typeof drawn>;
const at = (place: object, { values, others }: Drawn['columns'][number]) =>
  place === SITE ? values : others;

const WRITERS: Record<string, (drawn: Drawn) => string | Uint8Array> = {
  NDBC: ({ columns, timesMs }) =>
    [
      ['#YY MM DD hh mm', ...columns.map(({ i }) => NAMES.ndbc[i])],
      ['#yr mo dy hr mn', ...columns.map(({ unit }) => unit)],
      ...timesMs.map((ms, row) => [
        new Date(ms).toISOString().slice(0, 16).replace(/\D/g, ' '),
        ...columns.map(({ values }) => values[row]),
      ]),
    ]
      .map((cells) => `${cells.join(' ')}\n`)
      .join(''),
  'Open-Meteo JSON': ({ columns, clock, offsetS, places }) =>
    JSON.stringify(
      places.map((place) => {
        const lists = Object.fromEntries(
          columns.map((it) => [NAMES.openMeteo[it.i], [it.unit, ...at(place, it)]]),
        );
        const answer = JSON.parse(
          openMeteo(lists as never, {
            latitude: place.latitudeDeg,
            longitude: place.longitudeDeg,
            utc_offset_seconds: offsetS,
          }),
        );
        return { ...answer, hourly: { ...answer.hourly, time: clock } };
      }),
    ),
  'Open-Meteo CSV': ({ columns, clock, offsetS, places }) =>
    [
      'location_id,latitude,longitude,utc_offset_seconds',
      ...places.map((place, id) => [id, place.latitudeDeg, place.longitudeDeg, offsetS]),
      '',
      ['location_id', 'time', ...columns.map(({ i, unit }) => `${NAMES.openMeteo[i]} (${unit})`)],
      ...places.flatMap((place, id) =>
        clock.map((time, row) => [id, time, ...columns.map((it) => at(place, it)[row])]),
      ),
      '',
    ].join('\n'),
  'MET Norway JSON': ({ columns, timesMs, places }) =>
    JSON.stringify(
      places.map((place) => ({
        geometry: { coordinates: [place.longitudeDeg, place.latitudeDeg] },
        properties: {
          meta: { units: Object.fromEntries(columns.map(({ i, unit }) => [NAMES.cf[i], unit])) },
          timeseries: timesMs.map((ms, row) => ({
            time: new Date(ms),
            data: {
              instant: {
                details: Object.fromEntries(columns.map((it) => [NAMES.cf[it.i], at(place, it)[row]])),
              },
            },
          })),
        },
      })),
    ),
  NetCDF: ({ columns, timesMs, offsetS, places }) => {
    const variable = (dimensions: string[], values: number[], attributes = {}) => ({
      dimensions,
      type: 'double' as const,
      values,
      attributes,
    });
    const zone = `${offsetS < 0 ? '-' : '+'}${new Date(Math.abs(offsetS) * 1000).toISOString().slice(11, 16)}`;
    const originMs = Date.UTC(2021, 0) - offsetS * 1000;
    return netcdf3({
      time: variable(
        ['time'],
        timesMs.map((ms) => (ms - originMs) / 60_000),
        { units: `minutes since 2021-01-01 00:00 ${zone}` },
      ),
      station: variable(['station'], [0, 1]),
      lat: variable(
        ['station'],
        places.map((it) => it.latitudeDeg),
      ),
      lon: variable(
        ['station'],
        places.map((it) => it.longitudeDeg),
      ),
      ...Object.fromEntries(
        columns.map((it) => [
          `v${it.i}`,
          variable(
            ['station', 'time'],
            places.flatMap((place) => at(place, it)),
            { standard_name: NAMES.cf[it.i], units: it.unit },
          ),
        ]),
      ),
    });
  },
};

test.each(Object.keys(WRITERS))('%s gives the series that was written', async (format) => {
  const random = new Random(11);
  const expected = [0, 1, 2, 3].map((row) => ({
    time: new Date(FIRST_MS + row * HOUR_MS).toISOString().slice(0, 16),
    ...Object.fromEntries(KEYS.map((key) => [key, expect.closeTo(TRUTH[key][row], 3)])),
  }));
  // Each NetCDF file starts a thread.
  for (let i = 0; i < (format === 'NetCDF' ? 5 : 40); i++) {
    const zone = random.pick(['UTC', 'Europe/Oslo', 'America/New_York']);
    expect((await read(WRITERS[format](drawn(random)), { zone, location: SITE })).hours).toEqual(expected);
  }
});
