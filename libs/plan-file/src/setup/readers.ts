// Reads one file as one kind, with the readers that a plan uses.
import {
  DAY_MS,
  HOUR_MS,
  largest,
  plural,
  smallest,
  type Findings,
  type Location,
  type TimeZone,
} from '@lull/foundation';
import type { DateOrder } from '@lull/tables';
import { readForecasts } from '@lull/weather';
import { readDateTables } from '../date-tables';
import { layOut } from '../farm/lay-out';
import { readLayoutFile } from '../farm/layout-formats';
import { Reading } from '../farm/reading';
import { readTurbineFile } from '../farm/turbine-formats';
import { readBytes } from '../input/files';
import type { PlanFile } from '../input/validate';
import { readPrice } from '../prices/read-price';
import { readOrders } from '../work-orders/read-orders';
import type { Facts, FileKind } from './recognised';

/** What is known of the site while one of its files is read. */
export interface Site {
  zone: TimeZone;
  turbineIds?: readonly string[];
  centre?: Location;
  dateOrder?: DateOrder;
}

type Reader = (file: string, site: Site, findings: Findings) => Promise<Facts>;

/** Stands for the plan that is not yet written. Paths are then relative to the working folder. */
const NO_PLAN: PlanFile = { file: 'plan.yaml', data: {}, at: () => ({}) };

/** No forecast reaches further than an extended ensemble's 46 days. */
const LONGEST_FORECAST_DAYS = 46;
const MEASURED_FORMATS = /NDBC|KNMI|ERA5|TOA5|Vortex/;

const layout: Reader = async (file, _, findings) => {
  const reading = new Reading(file, 'layout', { typeNames: [] }, findings);
  const read = await readLayoutFile(reading);
  const { sites } = read;
  reading.note(plural(sites.length, 'turbine'));
  return {
    layout: {
      turbineIds: sites.map(({ id }) => id),
      centre: sites.length > 0 ? (await layOut(read, reading)).geography?.centre : undefined,
      typeNames: [...new Set(sites.flatMap(({ type, model }) => type ?? model ?? []))],
      hasCurves: sites.every((site) => site.turbine),
      hasRotorDiameters: sites.every((site) => site.rotorDiameterM),
      hasHubHeights: sites.every((site) => site.hubHeightM),
    },
  };
};

const turbine: Reader = async (file, _, findings) => {
  const { name, rotorDiameterM, hubHeightM, ratedPowerKw, power, thrust } = await readTurbineFile(
    file,
    {},
    findings,
  ).catch(() => readTurbineFile(file, { thrust: 'generic' }, findings));
  const peakKw = power?.kind === 'kW' ? largest(power.values) : undefined;
  return {
    turbine: { name, rotorDiameterM, hubHeightM, ratedPowerKw: ratedPowerKw ?? peakKw, hasThrust: !!thrust },
  };
};

const weather: Reader = async (file, { zone, centre, dateOrder }, findings) => {
  const { issues, warnings, files } = await readForecasts(
    [{ name: file, bytes: await readBytes(file), dateOrder }],
    { timeZone: zone, location: centre },
  );
  findings.warnings.push(...warnings);
  findings.files.push(...files);
  const startMs = smallest(issues.map((issue) => issue.weather.startMs));
  const endMs = largest(issues.map(({ weather: { startMs, hourCount } }) => startMs + hourCount * HOUR_MS));
  const columns = files.flatMap((summary) => summary.columns);
  const wind = columns.find(({ key }) => key === 'windSpeedMps');
  const isIssued = issues.some((issue) => !issue.isTimeGuessed);
  const isLong = endMs - startMs > LONGEST_FORECAST_DAYS * DAY_MS;
  const isMeasured = files.some(({ format }) => MEASURED_FORMATS.test(format));
  return {
    weather: {
      list: isIssued || !(isLong || isMeasured) ? 'forecasts' : isLong ? 'history' : 'files',
      startMs,
      endMs,
      issuedMs: largest(issues.map(({ issuedMs }) => issuedMs)),
      hasWind: wind !== undefined,
      hasWindHeight: wind?.heightM !== undefined,
      hasWaves: columns.some(({ key }) => key === 'waveHeightM'),
    },
  };
};

const prices: Reader = async (file, { zone, dateOrder }, findings) => {
  const { hours } = await readPrice({ file, dateOrder }, zone, NO_PLAN, findings);
  return { prices: { startMs: Number(hours.at(0)?.time), endMs: Number(hours.at(-1)?.time) + HOUR_MS } };
};

/** What the plan will supply, a length and the leave to skip other assets, is no fault of the file. */
const orders: Reader = async (file, { turbineIds, dateOrder }, findings) => {
  const keys = { file, dateOrder, defaults: { workHours: 1 }, skipUnknownTurbines: true, holdStatuses: [] };
  const site = { plan: NO_PLAN, turbineIds, campaignNames: [], shiftHours: 12 };
  const { orders: open, otherIds, closedIds } = await readOrders(keys, [], site, findings);
  const hasColumn = (name: string) =>
    findings.files.some(({ columns }) => columns.some(({ key }) => key === name));
  return {
    orders: {
      types: [...new Set(open.map(({ type }) => type))].filter(Boolean),
      statuses: [...new Set(open.map(({ status }) => status))].filter(Boolean),
      lacksLengths: open.some(
        (order) => order.keys.days === undefined && order.placeOf(['workHours']).file === undefined,
      ),
      // If none is on a turbine, the layout's ids are not the export's, and the plan should say so.
      hasOtherAssets: open.length > 0 && findings.problems.length === 0 && otherIds.length > closedIds.length,
      hasReportTimes: hasColumn('reported'),
    },
  };
};

const dateTable =
  (key: 'closures' | 'exportLimits'): Reader =>
  async (file, { turbineIds, dateOrder }, findings) => {
    const entry = { file, dateOrder };
    const keys = key === 'closures' ? { closures: entry } : { grid: { exportLimits: entry } };
    await readDateTables(keys, { plan: NO_PLAN, turbineIds }, new Map(), findings);
    return {};
  };

export const READERS: Record<FileKind, Reader> = {
  layout,
  turbine,
  weather,
  prices,
  'work orders': orders,
  closures: dateTable('closures'),
  'export limits': dateTable('exportLimits'),
};
