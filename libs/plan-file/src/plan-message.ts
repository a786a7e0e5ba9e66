import {
  ForecastError,
  JobSpec,
  Plan,
  type Campaign,
  type Downtime,
  type FailureMode,
  type Payment,
  type WeatherSettings,
} from '@lull/contracts';
import { DEFAULT_VESSEL_KIND } from '@lull/foundation';
import type { PlanKeys } from './schema/plan';
import type { FailureKeys } from './schema/simulation';
import type { WeatherKeys } from './schema/weather';
import type { CampaignKeys, ClosureKeys, ExportLimitKeys, JobKeys } from './schema/work';

const DOWNTIMES = {
  'whole-days': 'DOWNTIME_WHOLE_DAYS',
  continuous: 'DOWNTIME_CONTINUOUS',
  'shift-only': 'DOWNTIME_SHIFT_ONLY',
  none: 'DOWNTIME_NONE',
} satisfies Record<string, Downtime>;

const PAYMENTS = {
  'per-trip': 'PAYMENT_PER_TRIP',
  hire: 'PAYMENT_HIRE',
  charter: 'PAYMENT_CHARTER',
  spot: 'PAYMENT_SPOT',
} satisfies Record<string, Payment>;

const mapOf = (counts: Record<string, number> = {}) => new Map(Object.entries(counts));

/** The parts of a plan that come from other files, or depend on them. */
type ReadParts = Pick<Plan, 'farm' | 'price' | 'port' | 'position'> & {
  closures: ClosureKeys[];
  exportLimits: ExportLimitKeys[];
};

/** The Plan message of a plan file. `idOf` gives the layout's spelling of a turbine's id. */
export function planMessage(
  keys: Partial<PlanKeys>,
  parts: ReadParts,
  idOf: (written: string) => string,
): Plan {
  const withId = <Entry extends { turbine: string }>(entry: Entry) => ({
    ...entry,
    turbine: idOf(entry.turbine),
  });
  return Plan.fromPartial({
    ...keys,
    ...parts,
    weather: keys.weather && { ...keys.weather, ...forecastSettings(keys.weather) },
    grid: keys.grid && { ...keys.grid, exportLimits: parts.exportLimits },
    crew: {
      ...keys.crew,
      technicianCount: keys.crew?.technicians,
      skills: mapOf(keys.crew?.skills),
      availability: keys.crew?.availability?.map((entry) => ({
        ...entry,
        technicianCount: entry.technicians,
        skills: mapOf(entry.skills),
      })),
    },
    closures: parts.closures.map((closure) => ({ ...closure, turbines: closure.turbines?.map(idOf) })),
    campaigns: keys.campaigns?.map((campaign) => campaignMessage(campaign, idOf)),
    failures: keys.failures?.map((failure) => failureMessage(failure, idOf)),
    objective: keys.objective === 'cost' ? 'OBJECTIVE_COST' : 'OBJECTIVE_ENERGY',
    outages: keys.outages?.map(withId),
    pinned: keys.pinned?.map(withId),
    progress: keys.progress?.map(withId),
    vessels: keys.vessels?.map((vessel) => ({
      ...vessel,
      seatCount: vessel.seats,
      repeatsYearly: vessel.repeat && true,
      kind: vessel.kind?.toLowerCase() === DEFAULT_VESSEL_KIND ? DEFAULT_VESSEL_KIND : vessel.kind,
      payment: vessel.payment && PAYMENTS[vessel.payment],
    })),
  });
}

function campaignMessage(keys: CampaignKeys, idOf: (written: string) => string): Campaign {
  const { name, turbines = 'all', overrides = {} } = keys;
  // Two spellings of one id stay apart, so that neither override is lost without a word.
  const keyOf = (id: string) =>
    Object.keys(overrides).some((other) => other !== id && idOf(other) === idOf(id)) ? id : idOf(id);
  return {
    name,
    turbines: turbines === 'all' ? [] : turbines.map(idOf),
    repeatsYearly: keys.repeat && true,
    job: jobMessage(keys, idOf),
    overrides: new Map(Object.entries(overrides).map(([id, job]) => [keyOf(id), jobMessage(job, idOf)])),
  };
}

function failureMessage(keys: FailureKeys, idOf: (written: string) => string): FailureMode {
  const { name, turbines = 'all', perTurbineYear, downHours, partsLeadDays, workHours } = keys;
  return {
    name,
    turbines: turbines === 'all' ? [] : turbines.map(idOf),
    perTurbineYear,
    job: jobMessage({ ...keys, workHours: workHours && Math.ceil(workHours) }, idOf),
    downHours,
    partsLeadDays,
  };
}

const jobMessage = (keys: JobKeys, idOf: (written: string) => string): JobSpec =>
  JobSpec.fromPartial({
    ...keys,
    downtime: keys.downtime && DOWNTIMES[keys.downtime],
    technicianCount: keys.technicians,
    after: keys.after && { names: keys.after },
    stops: keys.stops && { names: keys.stops.map(idOf) },
    skills: keys.skills && { counts: mapOf(keys.skills) },
  });

/** `margins` and `forecastError` as the message has them. */
function forecastSettings({
  margins = {},
  forecastError = 'none',
}: WeatherKeys): Pick<WeatherSettings, 'margins' | 'forecastError'> {
  const lists = (table: Record<string, number | number[] | undefined>) =>
    Object.entries(table).flatMap(([key, given]) =>
      given === undefined ? [] : [[key, { values: [given].flat() }] as const],
    );
  const errors = typeof forecastError === 'string' ? [] : lists(forecastError);
  return {
    margins: new Map(lists(margins)),
    forecastError: forecastError === 'none' ? undefined : ForecastError.create(Object.fromEntries(errors)),
  };
}
