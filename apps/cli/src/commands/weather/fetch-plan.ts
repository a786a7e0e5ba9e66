import { range } from '@lull/foundation';
import { weatherNeeds, type WeatherNeeds } from '@lull/plan-file';
import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { printError, printWarning } from '../../output';
import {
  badOption,
  checkSpan,
  fetchOrders,
  fileNameOf,
  issueTime,
  keptIssue,
  type Order,
} from './fetch-open-meteo';
import type { OpenMeteoApi, OpenMeteoFlags, PlanFlags } from './flags';
import type { OpenMeteoRequest } from './open-meteo-request';

const DEFAULT_PAST_YEARS = 10;
/** The heights that the forecast and the archive both have. */
const [LOW_M, HIGH_M] = [10, 100];
/** The names that `fileNameOf` gives. */
const LATEST = /^(forecast|marine|ensemble)\.json$/;
const PAST = /^(archive|marine)-(\d{4}-\d\d-\d\d)-(\d{4}-\d\d-\d\d)\.json$/;

/** `lull weather fetch plan PLAN`: today's forecast and waves, and past years of both unless the plan has its own. */
export async function fetchForPlan(path: string, flags: PlanFlags): Promise<void> {
  checkSpan('forecast', flags);
  const site = new Site(path, await weatherNeeds(path), flags);
  if (flags.previousDays !== undefined) return site.fetch(site.forecasts(['forecast', 'marine']), []);
  const named = site.filesByName();
  return site.fetch(
    named.length > 0 ? named : site.forecasts(['forecast', 'marine']),
    site.pastYears(flags.years),
  );
}

/** `lull weather fetch forecast|marine|ensemble --plan PLAN` */
export async function fetchOneForPlan(api: OpenMeteoApi, path: string, flags: OpenMeteoFlags): Promise<void> {
  checkSpan(api, flags);
  if (flags.from !== undefined && flags.previousDays === undefined)
    throw badOption('--plan is for forecasts', 'For past years, use "weather fetch plan" with --years.');
  const site = new Site(path, await weatherNeeds(path), flags);
  const named = site.filesByName().filter(({ request }) => request.api === api);
  return site.fetch(named.length > 0 ? named : site.forecasts([api]), []);
}

/** Works out what to ask for a plan, and where to put it. */
class Site {
  private readonly common: Pick<OpenMeteoRequest, 'location' | 'limited'>;
  /** For the files that the plan does not name yet. */
  private readonly home: string;

  constructor(
    private readonly path: string,
    private readonly needs: WeatherNeeds,
    private readonly flags: OpenMeteoFlags,
  ) {
    const location = flags.location ?? needs.location;
    if (location === undefined)
      throw badOption(
        `${path} does not say where its farm is`,
        'Add position: { latitude, longitude } to it, or give --location.',
      );
    this.common = { location, limited: needs.limited };
    this.home = flags.out ?? dirname(path);
  }

  /** One issue, or the earlier runs for some days, in the plan's folder of forecasts. */
  forecasts(apis: OpenMeteoApi[]): Order[] {
    const { out, previousDays } = this.flags;
    const folder =
      (out === undefined ? this.needs.forecastFolder : undefined) ?? join(this.home, 'forecasts');
    const issued = issueTime();
    return apis
      .map((api) => this.forecast(api, this.needs.heightsM.forecasts))
      .map((request) =>
        previousDays === undefined
          ? keptIssue(request, folder, issued)
          : { request, path: join(folder, fileNameOf(request)) },
      );
  }

  /** A plan with no folder of forecasts may name `forecast.json` and the like under `files`: they are renewed in place. */
  filesByName(): Order[] {
    if ((this.needs.forecastFolder ?? this.flags.out ?? this.flags.previousDays) !== undefined) return [];
    return this.needs.files.flatMap((path) => {
      const api = LATEST.exec(basename(path))?.[1] as OpenMeteoApi | undefined;
      return api === undefined ? [] : { request: this.forecast(api, this.needs.heightsM.files), path };
    });
  }

  /** The past does not change, so only the files that are missing: those of `years`, or those that the plan names. */
  pastYears(years?: number[]): Order[] {
    const { history, heightsM, limited } = this.needs;
    const past = (api: OpenMeteoApi, from: string, to: string): OpenMeteoRequest => ({
      ...this.common,
      api,
      from,
      to,
      windHeight: this.windHeight(heightsM.history),
      model: api === 'marine' ? 'era5_ocean' : undefined,
    });
    const thisYear = new Date().getUTCFullYear();
    const named = history.flatMap((path): Order[] => {
      const [, api, from, to] = PAST.exec(basename(path)) ?? [];
      return api ? [{ request: past(api as OpenMeteoApi, from, to), path }] : [];
    });
    const spans = runsOf(years ?? (history.length > 0 ? [] : range(thisYear - DEFAULT_PAST_YEARS, thisYear)));
    if (spans.some(([, last]) => last >= thisYear))
      throw badOption(`--years must lie before ${thisYear}`, 'Give whole past years.');
    const folder =
      named.length > 0 && this.flags.out === undefined ? dirname(named[0].path) : join(this.home, 'history');
    const asked = spans.flatMap(([first, last]) =>
      (['archive', 'marine'] as const)
        .map((api) => past(api, `${first}-01-01`, `${last}-12-31`))
        .map((request) => ({ request, path: join(folder, fileNameOf(request)) })),
    );
    const all = [...new Map([...named, ...asked].map((order) => [resolve(order.path), order])).values()];
    if (all.some(({ path }) => !existsSync(path)) && limited.includes('visibilityM'))
      printWarning(
        'The archive has no visibility, which the plan limits, so these years alone make no hour workable.',
      );
    return all;
  }

  /** Fetches, and then says which keys the plan lacks for the files to count. */
  async fetch(forecasts: Order[], past: Order[]): Promise<void> {
    await fetchOrders([...forecasts, ...past.filter(({ path }) => !existsSync(path))], this.flags);
    const { files, forecastFolder, history } = this.needs;
    const isIn = (known: readonly (string | undefined)[]) => (path: string) =>
      known.some((it) => it !== undefined && resolve(it) === resolve(path));
    const folders = new Set(forecasts.flatMap(({ path }) => (isIn(files)(path) ? [] : dirname(path))));
    const lacking = {
      forecasts: [...folders]
        .filter((folder) => !isIn([forecastFolder])(folder))
        .map((folder) => `${this.written(folder)}/`),
      history: past.flatMap(({ path }) => (isIn(history)(path) ? [] : this.written(path))),
    };
    const lines = Object.entries(lacking).flatMap(([key, paths]) =>
      paths.length > 0 ? `  ${key}: ${JSON.stringify(paths)}` : [],
    );
    if (lines.length > 0)
      printError([`To plan on these files, add to ${this.path}, under weather:`, ...lines].join('\n'));
  }

  private forecast(api: OpenMeteoApi, statedHeightM: number | undefined): OpenMeteoRequest {
    const { days, from, to, previousDays, model } = this.flags;
    return {
      ...this.common,
      api,
      days,
      from,
      to,
      previousDays,
      model,
      windHeight: this.windHeight(statedHeightM),
    };
  }

  private windHeight(statedM = LOW_M): number {
    return this.flags.windHeight ?? (statedM > (LOW_M + HIGH_M) / 2 ? HIGH_M : LOW_M);
  }

  private written(path: string): string {
    return relative(dirname(this.path), path).replaceAll('\\', '/');
  }
}

/** The first and last of each run of consecutive years. */
function runsOf(years: number[]): [first: number, last: number][] {
  const sorted = years.toSorted((a, b) => a - b);
  const lasts = sorted.filter((year) => !sorted.includes(year + 1));
  return sorted.filter((year) => !sorted.includes(year - 1)).map((first, i) => [first, lasts[i]]);
}
