import { DAY_MS, HOUR_MS, Random, range } from '@lull/foundation';
import { stringify as csv } from 'csv-stringify/sync';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify as yaml } from 'yaml';

// A made-up site with more work orders than fit, which uses every key for sites. With 500 orders it has 80 turbines
// and six weeks; with more, the farm, its crew and the season each grow with the square root of their number.

const FIRST_MS = Date.UTC(2027, 4, 3);
/** Late jobs can use these days of weather after the season. */
const SPARE_DAYS = 7;
const STRING_LENGTH = 8;

interface Size {
  scale: number;
  dayCount: number;
  ids: string[];
}

/** Writes the site's files into a folder, and gives the plan's path. */
export function writeMadeUpSite(folder: string, orderCount: number, seed = 1): string {
  const scale = Math.sqrt(orderCount / 500);
  const ids = range(0, STRING_LENGTH * Math.ceil(10 * scale)).map(
    (i) => `T${String(i + 1).padStart(3, '0')}`,
  );
  const size = { scale, ids, dayCount: Math.max(14, Math.round(42 * scale)) };
  const random = new Random(seed);
  const weather = weatherRows(size, random);
  const files = {
    'plan.yaml': `# Made up: neither this site nor its weather exists.\n${yaml(planKeys(size), { aliasDuplicateObjects: false })}`,
    'layout.csv': table(layoutRows(size)),
    'weather.csv': table(weather),
    'prices.csv': table(
      weather.map(({ time, windSpeedMps }) => ({ time, pricePerMwh: Math.round(110 - 5 * windSpeedMps) })),
    ),
    'orders.csv': table(orderRows(orderCount, size, random)),
    'tides.csv': table(tideRows(size)),
    'export-limits.csv': table(
      range(0, Math.floor(size.dayCount / 9)).map((i) => ({
        from: at(9 * i + 4, 8),
        until: at(9 * i + 5, 18),
        maxMw: ids.length,
      })),
    ),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, 'plan.yaml');
}

const table = (rows: object[]): string =>
  csv(rows, { header: true, columns: [...new Set(rows.flatMap(Object.keys))] });
const at = (day: number, hour: number): string =>
  new Date(FIRST_MS + day * DAY_MS + hour * HOUR_MS).toISOString().slice(0, 16);
const date = (day: number): string => at(day, 0).slice(0, 10);

function planKeys({ scale, dayCount, ids }: Size) {
  const scaled = (count: number) => Math.max(count / 2, Math.round(count * scale));
  const week = (share: number) => ({
    from: date(Math.round(share * dayCount)),
    until: date(Math.round(share * dayCount) + 7),
  });
  const curve = range(3, 26).map((mps) => [
    mps,
    Math.round(Math.min(6000, 4.9 * (mps ** 3 - 27))),
    Number((0.8 * Math.min(1, (10.3 / mps) ** 3)).toFixed(2)),
  ]);
  const crewBoats = range(0, Math.min(9, scaled(2))).map((i) => ({
    name: `ctv-${i + 1}`,
    seats: 12,
    dayRate: 2800 + 100 * i,
    speedKn: 22,
    transferMinutes: 10,
    payment: i === 0 ? 'charter' : 'per-trip',
    ...(i === 0 && { available: [{ from: date(0), until: date(dayCount + SPARE_DAYS) }] }),
    limits: { waveHeightM: { max: 1.5 }, wavePeriodS: { max: 9 } },
  }));
  const large = { speedKn: 10, transferMinutes: 20, staysOffshore: true, payment: 'hire' };
  return {
    name: 'Made-up site',
    timeZone: 'Europe/Copenhagen',
    position: { latitude: 55.6, longitude: 7.6 },
    farm: { layout: 'layout.csv', turbine: { curve, rotorDiameterM: 150, hubHeightM: 105 } },
    weather: { files: ['weather.csv'], windHeightM: 10 },
    limits: { hubWindSpeedMps: { max: 16 }, visibilityM: { min: 500 } },
    crew: {
      shift: { start: '07:00', end: '18:00' },
      workdays: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat'],
      technicians: scaled(24),
      maxJobsPerDay: 3,
      skills: { rope: scaled(4), hv: scaled(2) },
      availability: [{ ...week(0.5), technicians: scaled(16), skills: { rope: 0 } }],
    },
    vessels: [
      ...crewBoats,
      {
        name: 'sov',
        kind: 'sov',
        seats: 24,
        dayRate: 22_000,
        ...large,
        available: [week(0.15), week(0.65)],
        limits: { waveHeightM: { max: 2.5 } },
      },
      {
        name: 'lifter',
        kind: 'jack-up',
        seats: 12,
        dayRate: 90_000,
        ...large,
        mobilisationCost: 200_000,
        available: [{ from: week(0.3).from, until: date(dayCount) }],
        limits: { waveHeightM: { max: 2 } },
      },
    ],
    port: { x: 25_000, y: -4000 },
    closures: [
      { file: 'tides.csv' },
      { ...week(0.25), turbines: ids.slice(0, STRING_LENGTH), reason: 'cable survey' },
      { ...week(0.8), vessels: ['ctv-1'], reason: 'in the yard' },
    ],
    grid: { maxOfflineMw: 6 * scaled(24), exportLimits: { file: 'export-limits.csv' } },
    price: { file: 'prices.csv', currency: 'EUR' },
    objective: 'cost',
    bestEffort: true,
    replanning: { freezeDays: 2 },
    workOrders: [
      {
        file: 'orders.csv',
        defaults: { technicians: 2, downtime: 'shift-only' },
        types: {
          CM: { priority: 1, downtime: 'continuous', downSince: 'reported' },
          PM: { technicians: 3, interruptible: true, minVisitHours: 3, setupHours: 1 },
          STAT: { priority: 2 },
          BLADE: {
            technicians: 3,
            skills: { rope: 2 },
            interruptible: true,
            limits: { hubWindSpeedMps: { max: 12 }, daylight: true },
          },
          HV: { priority: 2, skills: { hv: 2 } },
          TP: { priority: 4, downtime: 'none', interruptible: true },
          COAT: { priority: 3, technicians: 4, downtime: 'none', vessel: 'sov' },
          MCE: {
            priority: 2,
            technicians: 6,
            downtime: 'continuous',
            vessel: 'jack-up',
            limits: { hubWindSpeedMps: { max: 13 } },
          },
        },
      },
    ],
  };
}

/** Each row of the layout is one string of cable. */
const layoutRows = ({ ids }: Size) =>
  ids.map((id, i) => {
    const [string, place] = [Math.floor(i / STRING_LENGTH), i % STRING_LENGTH];
    return {
      id,
      x: 900 * (place + STRING_LENGTH * Math.floor(string / 16)) + 100 * (string % 16),
      y: -950 * (string % 16),
    };
  });

/** Wind that keeps its strength for a day or two, a sea that follows it, and fog on some calm nights. */
function weatherRows({ dayCount }: Size, random: Random) {
  let [strength, veerDeg, waveHeightM, damp] = [0, 0, 1, 0];
  return range(-48, 24 * (dayCount + SPARE_DAYS + 1)).map((hour) => {
    strength = 0.97 * strength + 0.09 * random.normal();
    veerDeg = 0.99 * veerDeg + 8 * random.normal();
    damp = 0.9 * damp + 0.44 * random.normal();
    const windSpeedMps = Number((6.2 * Math.exp(strength)).toFixed(1));
    waveHeightM += (0.25 + 0.015 * windSpeedMps ** 2 - waveHeightM) / 5;
    return {
      time: `${at(0, hour)}Z`,
      windSpeedMps,
      windDirectionDeg: ((Math.round(250 + veerDeg) % 360) + 360) % 360,
      waveHeightM: waveHeightM.toFixed(2),
      wavePeriodS: (3.5 + 2.8 * Math.sqrt(waveHeightM)).toFixed(1),
      visibilityM: damp > 1.8 && windSpeedMps < 6 ? 300 : 10_000,
    };
  });
}

/** The harbour is too shallow for two hours at low water, on three days of each fortnight. */
const tideRows = ({ dayCount }: Size) =>
  range(0, 2 * dayCount)
    .map((tide) => 3 + 12.42 * tide)
    .filter((hour) => (hour / 24) % 14.77 < 3)
    .map((hour) => ({ from: at(0, hour), until: at(0, hour + 2), port: 'yes', reason: 'low tide' }));

/** Each type's share of the orders in per cent, its least and greatest hours, and the days for which it is open. */
const TYPES = [
  { type: 'PM', percent: 30, hours: [6, 24], openDays: [14, 42], text: 'Service' },
  { type: 'STAT', percent: 27, hours: [2, 4], openDays: [7, 28], text: 'Inspect lift and anchor points' },
  { type: 'TP', percent: 22, hours: [2, 10], openDays: [14, 42], text: 'Mend the boat landing' },
  { type: 'CM', percent: 8, hours: [2, 9], openDays: [5, 10], text: 'Repair after a trip' },
  { type: 'BLADE', percent: 7, hours: [6, 16], openDays: [14, 42], text: 'Repair the leading edge' },
  { type: 'COAT', percent: 3, hours: [4, 10], openDays: [42, 42], text: 'Coat the splash zone' },
  { type: 'HV', percent: 2, hours: [3, 6], openDays: [14, 28], text: 'Test the string switchgear' },
  { type: 'MCE', percent: 1, hours: [11, 22], openDays: [42, 42], text: 'Exchange the gearbox' },
];

function orderRows(count: number, { ids, dayCount }: Size, random: Random) {
  const between = ([least, most]: number[]) => least + random.below(most - least + 1);
  const deck = TYPES.flatMap((kind) => range(0, kind.percent).map(() => kind));
  const lastInspection = new Map<number, { id: string; day: number }>();
  const kinds = range(0, Math.ceil(count / deck.length)).flatMap(() => random.shuffled(deck));
  return kinds.slice(0, count).map(({ type, hours, openDays, text }, i) => {
    const [id, turbine] = [String(i + 1).padStart(6, '0'), random.below(ids.length)];
    const openDayCount = Math.min(between(openDays), dayCount);
    const day = random.below(dayCount - openDayCount + 1);
    const before = lastInspection.get(turbine);
    if (type === 'STAT') lastInspection.set(turbine, { id, day });
    const string = turbine - (turbine % STRING_LENGTH);
    return {
      WONUM: id,
      DESCRIPTION: text,
      LOCATION: `MUS-${ids[turbine]}-NAC`,
      WORKTYPE: type,
      STATUS: 'APPR',
      ESTDUR: between(hours),
      REPORTDATE: type === 'CM' ? at(day, 1 + random.below(23)) : '',
      TARGSTARTDATE: type === 'CM' ? '' : date(day),
      TARGCOMPDATE: date(day + openDayCount - 1),
      partsAvailable: type === 'CM' && random.below(4) === 0 ? date(day + 3) : '',
      lateCostPerDay: type === 'PM' && random.below(4) === 0 ? 500 : '',
      after: type === 'BLADE' && before && before.day <= day ? before.id : '',
      stops: type === 'HV' ? ids.slice(string, string + STRING_LENGTH).join(' ') : '',
    };
  });
}
