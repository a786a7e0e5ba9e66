import { InputError } from '@lull/foundation';
import { hoursOfLayout, tableLayout, writeTable } from '@lull/testing';
import fc from 'fast-check';
import { read } from '../test-support/read';

/** Each quantity's names, its units with the way to them from Lull's own, and its true value by the hour. */
const SPEEDS = {
  'm/s': (v) => v,
  kn: (v) => (v * 3600) / 1852,
  'km/h': (v) => v * 3.6,
  mph: (v) => v / 0.44704,
  '0.1 m/s': (v) => v * 10,
};
const QUANTITIES = [
  {
    key: 'windSpeedMps',
    names: ['Wind speed', 'WS', 'wind'],
    units: SPEEDS,
    at: (hour) => 3 + ((hour * 7) % 19),
  },
  {
    key: 'gustMps',
    names: ['Gust', 'wind_gust'],
    units: SPEEDS,
    at: (hour) => (hour % 5 === 2 ? undefined : 22 + (hour % 7)),
  },
  {
    key: 'waveHeightM',
    names: ['Hs', 'Wave height', 'Hm0'],
    units: { m: (v) => v, ft: (v) => v / 0.3048, cm: (v) => v * 100 },
    at: (hour) => 0.5 + ((hour * 3) % 11) / 4,
  },
  {
    key: 'airTemperatureC',
    names: ['AirTemp', 'Air temperature'],
    units: { degC: (v) => v, degF: (v) => v * 1.8 + 32, K: (v) => v + 273.15 },
    at: (hour) => (hour % 13) - 4,
  },
];

const style = fc.record({
  choices: fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { minLength: 4, maxLength: 4 }),
  unitPlace: fc.constantFrom('round', 'square', 'suffix', 'row', 'legend'),
  isMapped: fc.boolean(),
  other: fc.constantFrom('none', 'none', 'station', 'point', 'unnamed'),
});

const OTHERS = {
  none: { names: [], site: [], far: undefined },
  station: { names: ['station', 'lat', 'lon'], site: ['Site', 55.5, 7.8], far: ['Far', 51.2, 2.9] },
  point: { names: ['latitude', 'longitude'], site: [55.5, 7.8], far: [55.75, 7.8] },
  unnamed: { names: ['Quelle'], site: ['Site'], far: ['Far'] },
};

function fileOf(layout, { choices, unitPlace, isMapped, other }) {
  const columns = QUANTITIES.map(({ names, units, at }, i) => {
    const [unit, convert] = Object.entries(units)[choices[i][1] % Object.keys(units).length];
    const name = names[choices[i][0] % names.length];
    const heading =
      {
        round: `${name} (${unit})`,
        square: `${name}[${unit}]`,
        suffix: `${name}_${unit.replace(/[/ ]/g, '_')}`,
      }[unitPlace] ?? name;
    return {
      heading,
      unit,
      cell: (hour) => (at(hour) === undefined ? '' : Number(convert(at(hour)).toFixed(3))),
    };
  });
  const { names, site, far } = OTHERS[other];
  const content = writeTable(layout, {
    titles: [
      '# Made up',
      ...(unitPlace === 'legend' ? columns.map(({ heading, unit }) => `# ${heading}: in ${unit}`) : []),
    ],
    names: [...names, ...columns.map(({ heading }) => heading)],
    units: unitPlace === 'row' ? [...names.map(() => ''), ...columns.map(({ unit }) => unit)] : undefined,
    rowsOf: (hour) => [
      ...(far ? [[...far, ...columns.map(({ cell }) => cell(hour + 1))]] : []),
      [...site, ...columns.map(({ cell }) => cell(hour))],
    ],
  });
  return {
    content,
    columns: isMapped ? [{ quantity: 'waveHeightM', column: columns[2].heading }] : undefined,
  };
}

test('one series, in any layout, zone, unit and order, is read as the truth or refused', async () => {
  const counts = { read: 0, refused: 0 };
  const options = {
    zone: 'Asia/Tokyo',
    maxGapHours: 0,
    location: { latitudeDeg: 55.49, longitudeDeg: 7.84 },
  };
  const property = fc.asyncProperty(tableLayout, style, async (layout, chosen) => {
    const weather = await read(fileOf(layout, chosen), options).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    counts[weather ? 'read' : 'refused']++;
    if (!weather) return;
    const truth = hoursOfLayout(layout).map((ms, hour) => ({
      time: new Date(ms).toISOString().slice(0, 16),
      ...Object.fromEntries(
        QUANTITIES.flatMap(({ key, at }) =>
          at(hour) === undefined ? [] : [[key, expect.closeTo(at(hour), 2)]],
        ),
      ),
    }));
    expect(weather.byMember).toEqual([truth]);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(counts.read).toBeGreaterThan(counts.refused);
});
