import type { Farm, FileSummary, IngestOptions, Plan } from '@lull/contracts';
import {
  Findings,
  followsFrom,
  InputError,
  inReadingOrder,
  MINUTE_MS,
  parseIsoTime,
  smallest,
  TimeZone,
  toInstantMs,
  type Problem,
} from '@lull/foundation';
import type { WeatherUpload } from '@lull/contracts/ports';
import * as z from 'zod';
import { readDateTables } from './date-tables';
import { workDoubts } from './doubts';
import { readFarm, type ReadFarm } from './farm/read-farm';
import { pathFrom } from './input/files';
import { nameMatcher } from './input/names';
import { salvage, type PlanFile, type Source } from './input/validate';
import { hasKeys, valueAt, YamlFile } from './input/yaml-file';
import { locator, type Origin } from './locate';
import { problemsOfOptions, withOption } from './option-source';
import { planMessage } from './plan-message';
import { readPrice } from './prices/read-price';
import { withReports } from './report-tables';
import { planSchema, type PlanKeys } from './schema/plan';
import type { CampaignKeys } from './schema/work';
import { givenLocation, portOf, warnIfSwapped } from './site';
import { soundPart } from './sound-part';
import { STAND_IN_PRICE, standInFarm } from './stand-ins';
import { readUpload } from './weather-uploads';
import { withOrders } from './work-orders/with-orders';

interface Loaded {
  /** What is doubtful in the files, and what was chosen from them. */
  warnings: string[];
  /** What was understood of each file but the weather's, whose datasets say it. */
  files: FileSummary[];
  /** Turns a problem's path into the Plan message into the file, line and key that the user wrote. */
  locate(problem: Problem): Problem;
}

/** A plan file with everything that it names read in. */
export interface LoadedPlan extends Loaded {
  /** Its dataset ids are empty: ingest `weather`, `forecasts` and `history` to get them. */
  plan: Plan;
  weather?: WeatherUpload;
  forecasts?: WeatherUpload;
  history?: WeatherUpload;
  /** Reads the plan again as each of its `options` changes it. Absent if it has none. */
  loadOptions?: () => Promise<LoadedOption[]>;
}

/** A plan as one of its options changes it. */
export interface LoadedOption {
  name: string;
  loaded: LoadedPlan;
}

interface LoadedFarm extends Loaded {
  farm: Farm;
}

/** Reads a plan file and the files that it names. Throws all their problems at once, with any more that `problemsOf` finds. */
export async function loadPlan(
  path: string,
  problemsOf: (plan: Plan) => Problem[] = () => [],
): Promise<LoadedPlan> {
  return loadFrom(path, problemsOf);
}

/** @param option The index of the option whose keys are to replace the plan's. */
async function loadFrom(
  path: string,
  problemsOf: (plan: Plan) => Problem[],
  option?: number,
): Promise<LoadedPlan> {
  const { problems, loaded } = await inspectPlan(path, option);
  if (loaded === undefined) throw new InputError(problems);
  if (problems.length > 0) {
    const further = problemsOf(loaded.plan).map(loaded.locate).filter(loaded.isFurther);
    throw new InputError(inReadingOrder([...problems, ...further], path));
  }
  const { plan, weather, forecasts, history, warnings, files, locate } = loaded;
  const loadOptions = async (): Promise<LoadedOption[]> => {
    const options: LoadedOption[] = [];
    for (const [i, name] of loaded.optionNames.entries())
      options.push({ name, loaded: await loadFrom(path, problemsOf, i) });
    return options;
  };
  const whole = { plan, weather, forecasts, history, warnings, files, locate };
  return loaded.optionNames.length > 0 ? { ...whole, loadOptions } : whole;
}

/** A plan without its faulty parts, or with stand-ins for them: fit for further checks, never for planning. */
interface InspectedPlan extends LoadedPlan {
  /** Warnings for a check alone: where the plan contradicts its files, or leans on an unlikely default. */
  doubts: string[];
  optionNames: string[];
  /** The plan cut down to the campaigns whose workable days none of these problems can change, if there are any. */
  soundPart(problems: readonly Problem[]): Plan | undefined;
  /** Whether a problem of this plan is one of its own, and does not follow from a part that was left out. */
  isFurther(problem: Problem): boolean;
}

/** Like `loadPlan`, but gives the problems. With the index of an option, it is of the plan as that changes it. */
export async function inspectPlan(
  path: string,
  option?: number,
): Promise<{ problems: Problem[]; loaded?: InspectedPlan }> {
  const findings = new Findings();
  const loaded = await findings.attempt(async (): Promise<InspectedPlan | undefined> => {
    const written = await readKeys(path, planSchema, findings, option);
    if (Object.keys(written.keys).length === 0) return undefined;
    const { keys, plan: file } = await withReports(written.keys, written.file, findings);
    const parts = await readParts(keys, file, findings);
    const optionNames = (keys.options ?? []).map(({ name }) => name);
    findings.problems.push(...problemsOfOptions(file, optionNames));
    const priceFile = keys.price?.file && pathFrom(path, keys.price.file);
    const bearsOnDays = (problem: Problem) => priceFile === undefined || problem.file !== priceFile;
    const lacksWork = findings.problems.some((problem) => hidesWork(problem, path, keys));
    const couldFollow = ({ reason, field }: Problem) =>
      lacksWork && (reason === 'UNKNOWN_CAMPAIGN' || field === 'campaigns');
    const isFurther = (problem: Problem) => !couldFollow(problem) && !followsFrom(findings.problems, problem);
    return {
      ...parts,
      optionNames,
      isFurther,
      soundPart: (problems) => soundPart(parts.plan, file, problems.filter(bearsOnDays)),
    };
  });
  return { problems: findings.problems, loaded };
}

/** Whether a problem may have kept a campaign or an order out of the plan, which would then seem unknown. */
function hidesWork(
  { file, field = '' }: Problem,
  path: string,
  { workOrders = [] }: Partial<PlanKeys>,
): boolean {
  if (file !== path) return workOrders.some((entry) => pathFrom(path, entry.file) === file);
  return /^(campaigns(\[\d+\](\.name)?)?$|workOrders)/.test(field);
}

const anyValues = Object.fromEntries(
  Object.keys(planSchema.shape).map((key) => [key, z.unknown().optional()]),
);
const farmAlone = z.strictObject({ ...anyValues, farm: planSchema.shape.farm });

/** Reads only the `farm` of a plan file. */
export async function loadFarm(path: string): Promise<LoadedFarm> {
  const findings = new Findings();
  const { keys, file } = await readKeys(path, farmAlone, findings);
  const { read } = keys.farm === undefined ? {} : await readFarm(keys.farm, file, findings);
  if (findings.problems.length > 0 || read === undefined) throw new InputError(findings.problems);
  return {
    farm: read.farm,
    warnings: findings.warnings,
    files: findings.files,
    locate: locator(file, read.places),
  };
}

/** Lists whose other entries can be checked though one is unreadable. */
const LISTS = [
  'campaigns',
  'failures',
  'workOrders',
  'closures',
  'grid.exportLimits',
  'outages',
  'pinned',
  'progress',
  'cancelledTrips',
  'vessels',
  'weather.files',
  'weather.forecasts',
  'weather.history',
];

/** The keys of the file that are in order. */
async function readKeys<Schema extends z.ZodObject>(
  path: string,
  schema: Schema,
  findings: Findings,
  option?: number,
) {
  const file = await YamlFile.read(path);
  // A section whose entries are all commented out is as good as absent.
  const sections = hasKeys(file.data) ? Object.entries(file.data) : undefined;
  const data = sections ? Object.fromEntries(sections.filter(([, value]) => value !== null)) : file.data;
  const written: Source = { data, at: (steps) => file.at(steps) };
  const { problems, value, source } = salvage(
    schema,
    option === undefined ? written : withOption(written, option),
    LISTS,
  );
  findings.problems.push(...file.duplicateKeys.slice(0, 100), ...problems);
  return { keys: value, file: { ...source, file: path } };
}

async function readParts(
  written: Partial<PlanKeys>,
  file: PlanFile,
  findings: Findings,
): Promise<LoadedPlan & Pick<InspectedPlan, 'doubts'>> {
  const zoneAt = (name: string | undefined, ...path: string[]) =>
    findings.attempt(() => (name === undefined ? undefined : TimeZone.named(name)), file.at(path));
  const { timeZone, farm: farmKeys, weather, price: priceKeys, port: portKeys } = written;
  const zone = (await zoneAt(timeZone, 'timeZone')) ?? TimeZone.named('UTC');
  const { read, ids } = farmKeys === undefined ? {} : await readFarm(farmKeys, file, findings);
  if (read?.geography) warnIfSwapped(read.geography, zone, file.at(['farm', 'layout']), findings);
  const origins = new Map<string, Origin>(read?.places);
  const site = { plan: file, turbineIds: read?.farm.turbines.map(({ id }) => id) ?? ids };
  const keys = await withOrders(written, site, origins, findings);
  const dated = await readDateTables(keys, site, origins, findings);
  const uploads = weather && (await readWeather({ ...keys, weather }, zone, read, file, findings));
  const priceZone = (await zoneAt(priceKeys?.timeZone, 'price', 'timeZone')) ?? zone;
  const price =
    priceKeys &&
    (await findings.attempt(
      () => readPrice(priceKeys, priceZone, file, findings),
      file.at(['price', 'file']),
    ));
  const port =
    portKeys && read && (await findings.attempt(() => portOf(portKeys, read.geography, file.at(['port']))));

  const position = await findings.attempt(() =>
    givenLocation(keys.position, read?.geography, file.at(['position'])),
  );

  const farm = read?.farm ?? standInFarm({ ...keys, closures: dated.closures }, ids);
  const isPriced = Boolean(valueAt(file.data, ['price']));
  const plan = planMessage(
    { ...keys, timeZone: zone.name },
    { farm, price: price ?? (isPriced ? STAND_IN_PRICE : undefined), port, position, ...dated },
    nameMatcher(farm.turbines.map(({ id }) => id)),
  );
  return {
    plan,
    ...uploads,
    doubts: [...(read?.doubts ?? []), ...workDoubts(keys, file)],
    warnings: findings.warnings,
    files: findings.files,
    locate: locator(file, origins),
  };
}

async function readWeather(
  { weather, position, campaigns = [] }: Partial<PlanKeys> & Pick<PlanKeys, 'weather'>,
  zone: TimeZone,
  read: ReadFarm | undefined,
  file: PlanFile,
  findings: Findings,
): Promise<Pick<LoadedPlan, 'weather' | 'forecasts' | 'history'>> {
  if (!weather.files?.length && !weather.forecasts?.length && !weather.history?.length) {
    const what = {
      problem: 'no weather file is named',
      cure: 'List some under files, forecasts or history.',
    };
    findings.add({
      reason: 'MISSING_KEY',
      ...file.at(['weather', weather.history ? 'history' : 'files']),
      ...what,
    });
  }
  const options: IngestOptions = {
    timeZone: zone.name,
    preferredHeightM: read?.farm.types[0].hubHeightM,
    location: await findings
      .attempt(() => givenLocation(weather.location, read?.geography, file.at(['weather', 'location'])))
      .then(
        (given) =>
          given ?? (position && { latitudeDeg: position.latitude, longitudeDeg: position.longitude }),
      ),
    hourOffsetMinutes: hourOffsetMinutes(campaigns, zone),
    areForecasts: false,
  };
  return {
    weather: await readUpload('files', weather, options, file, findings),
    forecasts: await readUpload('forecasts', weather, options, file, findings),
    history: await readUpload('history', weather, options, file, findings),
  };
}

/** The minute past the UTC hour at which the zone's hours begin, when the work does. */
function hourOffsetMinutes(campaigns: CampaignKeys[], zone: TimeZone): number | undefined {
  const startsMs = campaigns
    .flatMap((campaign) => [campaign, ...Object.values(campaign.overrides ?? {})])
    .flatMap((job) => parseIsoTime(job.earliestStart ?? job.downSince ?? '') ?? [])
    .map((written) => toInstantMs(written, zone));
  if (startsMs.length === 0) return undefined;
  const offsetMinutes = Math.round(zone.offsetMs(smallest(startsMs)) / MINUTE_MS);
  return (60 - (offsetMinutes % 60)) % 60;
}
