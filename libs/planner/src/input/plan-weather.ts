import type { Dataset, Plan, WeatherSettings } from '@lull/contracts';
import { forEachOf, range, type LimitedQuantity } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import {
  ERRING_NAMES,
  splice,
  TYPICAL_ERROR,
  type Calendar,
  type ErrorTable,
  type Issue,
  type Outlook,
  type WeatherRecord,
} from '@lull/scheduling';
import { windChillC } from '@lull/weather';
import { forecastAssumptions, forecastWarnings } from './forecast-notes';
import { pastYearsOf } from './history';
import { issuesOn, openForecasts, type DatedIssue } from './issues';
import { referenceHeightM, WeatherSource } from './series';

/** A plan's weather on its calendar. */
export interface LaidWeather {
  /** What is known at the task's present. */
  outlook: Outlook;
  /** All of it, later issues too, for a backtest. */
  record: WeatherRecord & { issues: DatedIssue[] };
  /** The issues that give the outlook any value, newest first. */
  usedIssues: readonly Issue[];
  historyYears: number[];
  forecasts?: Dataset;
  /** Sentences on the forecasts, margins and error, for a schedule. */
  assumptions: string[];
  warnings: string[];
}

/** The datasets that a plan names. */
export class PlanWeather {
  private constructor(
    private readonly plan: Plan,
    private readonly port: WeatherPort,
    private readonly signal: AbortSignal | undefined,
    readonly files?: WeatherSource,
    readonly history?: WeatherSource,
    readonly forecasts?: Dataset,
  ) {}

  static async open(plan: Plan, port: WeatherPort, signal?: AbortSignal): Promise<PlanWeather> {
    const datasets = await Promise.all([
      WeatherSource.open(plan, plan.weather?.datasetId, port, signal),
      WeatherSource.open(plan, plan.weather?.historyDatasetId, port, signal),
      openForecasts(plan, port, signal),
    ]);
    return new PlanWeather(plan, port, signal, ...datasets);
  }

  /** The start of some hour of the weather, by which a calendar sets the minute of its own. */
  get anyHourMs(): number | undefined {
    return this.files?.startMs ?? this.forecasts?.start?.getTime() ?? this.history?.startMs;
  }

  /** @param limited The quantities that any limit of the plan names. */
  async on(
    calendar: Calendar,
    limited: readonly LimitedQuantity[],
    presentMs?: number,
  ): Promise<LaidWeather> {
    const { plan, port, signal, files, history, forecasts } = this;
    const nowMs = (forecasts && plan.weather?.forecastTime?.getTime()) ?? presentMs;
    const limitHeightM =
      files?.windHeightM ?? forecasts?.windHeightM ?? history?.windHeightM ?? referenceHeightM(plan);
    const [members, years, issues] = await Promise.all([
      files?.read(range(0, calendar.hourCount).map((hour) => calendar.instantMs(hour))) ?? [],
      history ? pastYearsOf(history, calendar, limitHeightM) : [],
      forecasts ? issuesOn(calendar, plan, forecasts, limitHeightM, port, signal) : [],
    ]);
    const record = {
      calendar,
      files: members,
      issues,
      years: years.map(({ series }) => series),
      limited,
      minAccessProbability: plan.weather?.minAccessProbability ?? 1,
      margins: marginsOf(plan),
      error: errorTableOf(plan.weather),
      windChillC,
    };
    // With no present to go by, files beside forecasts are measurements, and files alone a forecast.
    const filesIssuedMs = nowMs ?? (forecasts ? undefined : files?.startMs);
    const { outlook, used } = splice(record, nowMs, filesIssuedMs);
    const state = { record, outlook, used, forecasts, nowMs };
    return {
      outlook,
      record,
      usedIssues: used,
      historyYears: years.map(({ year }) => year),
      forecasts,
      assumptions: forecastAssumptions(state),
      warnings: forecastWarnings(state),
    };
  }
}

export const marginsOf = ({ weather }: Plan): WeatherRecord['margins'] =>
  Object.fromEntries([...(weather?.margins ?? [])].map(([key, { values }]) => [key, values]));

function errorTableOf({ forecastError }: Partial<WeatherSettings> = {}): ErrorTable | undefined {
  return (
    forecastError && forEachOf(ERRING_NAMES, (name) => forecastError[name]?.values ?? TYPICAL_ERROR[name])
  );
}
