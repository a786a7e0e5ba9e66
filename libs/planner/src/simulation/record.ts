import type { SimulationTask } from '@lull/contracts';
import { HOUR_MS, InputError, listSome, range, type TimeZone } from '@lull/foundation';
import { mapColumns, type Calendar, type WeatherSeries } from '@lull/scheduling';
import { onSameDates } from '../input/history';
import type { WeatherSource } from '../input/series';

/** A year is lived through, or lent as a past year, only if the wind of this share of its hours is known. */
const MIN_KNOWN_SHARE = 0.75;
const HOURS_A_READ = 8784;

/** All the years of a plan's weather files, read once. */
export class WeatherYears {
  /** Those that are whole enough, rising. */
  readonly years: number[];

  private constructor(
    private readonly series: WeatherSeries,
    private readonly source: WeatherSource,
    private readonly zone: TimeZone,
  ) {
    const [first, last] = [source.startMs, source.endMs].map((ms) =>
      new Date(zone.wallMs(ms)).getUTCFullYear(),
    );
    this.years = range(first, last + 1).filter((year) => this.knownShareOf(year) >= MIN_KNOWN_SHARE);
  }

  static async read(source: WeatherSource, zone: TimeZone): Promise<WeatherYears> {
    const hourCount = (source.endMs - source.startMs) / HOUR_MS;
    const [empty] = await source.read([]);
    const series = mapColumns(empty, () => new Float64Array(hourCount));
    for (let first = 0; first < hourCount; first += HOURS_A_READ) {
      const hours = range(first, Math.min(hourCount, first + HOURS_A_READ));
      const [part] = await source.read(hours.map((hour) => source.startMs + hour * HOUR_MS));
      mapColumns(series, (values, name) => values.set(part[name], first));
    }
    return new WeatherYears(series, source, zone);
  }

  /** The share of a year's hours in which the wind is known, and with it each of some other quantities. */
  knownShareOf(year: number, names: readonly (keyof WeatherSeries)[] = []): number {
    const [start, end] = [year, year + 1].map((one) => this.indexOf(this.zone.instantMs(Date.UTC(one, 0))));
    const columns = ['hubWindSpeedMps' as const, ...names].map((name) => this.series[name]);
    const isKnown = (index: number): boolean =>
      columns.every((values) => !Number.isNaN(values[index] ?? NaN));
    return range(start, end).filter(isKnown).length / (end - start);
  }

  /** The years that a task lives through. If it names none, they are the longest run of whole ones. */
  livedIn({ firstYear, lastYear }: SimulationTask): number[] {
    const runs = this.years
      .filter((year) => !this.years.includes(year - 1))
      .map((first) =>
        this.years.filter((year, i) => year - first === i - this.years.indexOf(first) && year >= first),
      );
    const holdsAsked = (run: number[]): boolean =>
      [firstYear, lastYear].every((year) => year === undefined || run.includes(year));
    const run = runs
      .filter(holdsAsked)
      .sort((a, b) => b.length - a.length)
      .at(0);
    if (run) return run.filter((year) => year >= (firstYear ?? year) && year <= (lastYear ?? year));
    const spans = runs.map((years) => [...new Set([years[0], years.at(-1)])].join('-'));
    throw new InputError(
      runs.length === 0
        ? {
            reason: 'NO_WHOLE_YEAR',
            field: 'weather.datasetId',
            problem: 'the weather has no calendar year with wind in three quarters of its hours',
            cure: 'Give whole years of measured or hindcast weather. For one season, use lull backtest.',
          }
        : {
            reason: 'UNKNOWN_YEAR',
            field: 'firstYear',
            problem: 'the weather lacks some of the years that are asked for, or over a quarter of one',
            cure: `Give years within ${listSome(spans, 10)}.`,
          },
    );
  }

  /** The weather that came. */
  truthOn(calendar: Calendar): WeatherSeries {
    return this.at(range(0, calendar.hourCount).map((hour) => calendar.instantMs(hour)));
  }

  /** Each of the other years, on the same dates. None shows any date's own weather, the next year's included. */
  othersOn(calendar: Calendar): WeatherSeries[] {
    const { years } = this;
    const yearAfter = (year: number, steps: number): number =>
      years[(years.findLastIndex((one) => one <= year) + steps + years.length) % years.length];
    return range(1, years.length).map((steps) =>
      this.at(onSameDates(calendar, (year) => yearAfter(year, steps))),
    );
  }

  private at(instantsMs: readonly number[]): WeatherSeries {
    const indices = instantsMs.map((ms) => this.indexOf(ms));
    return mapColumns(this.series, (values) =>
      new Float64Array(indices.length).map((_, i) => values[indices[i]] ?? NaN),
    );
  }

  private indexOf(instantMs: number): number {
    return Math.floor((instantMs - this.source.startMs) / HOUR_MS);
  }
}
