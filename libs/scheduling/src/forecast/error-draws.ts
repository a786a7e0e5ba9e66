import { mean, Random, remember } from '@lull/foundation';
import type { Limit } from '../weather/limits';
import type { WeatherSeries } from '../weather/series';
import {
  ERRING,
  ERRING_NAMES,
  ERROR_OF,
  fromErrorScale,
  gainOf,
  sizesOn,
  toErrorScale,
  type Erring,
  type ErrorTable,
  type Parts,
} from './error-model';
import { drawPaths } from './error-paths';
import { NO_LEAD, type LeadDays } from './lead-days';

/** How wrong a single forecast may be. */
export interface ForecastError {
  table: ErrorTable;
  /** `NO_LEAD` where a value is taken as it stands: the past, a measurement, an ensemble's. */
  leadDays: LeadDays;
  /** The calendar's first hour, counted from 1970, so that an hour has the same chance in any calendar. */
  epochHour: number;
}

/** A set of draws is this many words of 32 bits. A chance is then good to about two points. */
const WORDS = 16;
const DRAW_COUNT = 32 * WORDS;
/** The draws repeat after this many hours, which is no whole number of days. */
const CYCLE_HOURS = 180;
/** No draw lies this many standard deviations out. */
const OUT_OF_REACH = 6;
/** The season of an hour is its week and this many hours to each side, in all past years. */
const SEASON_HOURS = 240;
const WEEK_HOURS = 168;
/** The mean of each fifth of a standard normal distribution. */
const NORMAL_FIFTHS = [-1.4, -0.532, 0, 0.532, 1.4];

/** The draws in which one hour is within some limits; `null` for all. */
type DrawSet = Int32Array | null;

/** For each hour, the draws in which it is within some limits. */
export type OpenDraws = (hour: number) => DrawSet;

/** The true weather that may follow a forecast, as a fixed set of draws from the error model. */
export class ErrorDraws {
  private readonly seasons = new Map<string, { mean: number; variance: number } | undefined>();
  private readonly common = new Int32Array(WORDS);

  constructor(
    private readonly error: ForecastError,
    private readonly forecast: WeatherSeries,
    private readonly years: readonly WeatherSeries[],
  ) {}

  /** Whether the draws stand in for the forecast's own value. */
  decides({ quantity }: Limit, hour: number): boolean {
    const erring = ERROR_OF[quantity];
    const sizes = erring && this.error.table[erring];
    const leadDay = this.error.leadDays[quantity][hour] ?? NO_LEAD;
    if (sizes === undefined || leadDay === NO_LEAD) return false;
    const { floor, drift } = sizesOn(sizes, leadDay);
    return floor + drift > 0;
  }

  /** Each hour is worked out when it is first asked for. */
  openIn(limits: readonly Limit[], hubSpeedRatio: number): OpenDraws {
    const sets = new Array<DrawSet | undefined>(this.forecast.hubWindSpeedMps.length);
    const gains = limits.map(({ quantity }) => gainOf(this.forecast, quantity));
    const setOf = (hour: number): DrawSet => {
      if (!limits.some((limit) => this.decides(limit, hour))) return null;
      const set = new Int32Array(WORDS).fill(-1);
      limits.forEach((limit, i) => {
        const ratio = limit.quantity === 'hubWindSpeedMps' ? hubSpeedRatio : 1;
        if (this.decides(limit, hour)) this.removeBreaches(set, limit, hour, gains[i], ratio);
      });
      return set;
    };
    return (hour) => (sets[hour] === undefined ? (sets[hour] = setOf(hour)) : sets[hour]);
  }

  /** Equally likely true winds at the hub; none where the forecast is taken as it stands. */
  hubWindsAt(hour: number): number[] {
    const wind = { quantity: 'hubWindSpeedMps' } as const;
    if (!this.decides(wind, hour)) return [];
    const { variance, trust, expected } = this.beliefOf(wind, wind.quantity, 1, hour);
    return NORMAL_FIFTHS.map((deviate) =>
      fromErrorScale(wind.quantity, expected + deviate * Math.sqrt(trust * variance)),
    );
  }

  /** The share of the draws that leave all of some hours open. */
  shareOpen(needs: readonly { open: OpenDraws; hours: readonly number[] }[]): number {
    const common = this.common.fill(-1);
    for (const { open, hours } of needs) {
      for (const hour of hours) {
        const set = open(hour);
        if (set !== null) for (let word = 0; word < WORDS; word++) common[word] &= set[word];
      }
    }
    let count = 0;
    for (const word of common) count += bitCount(word);
    return count / DRAW_COUNT;
  }

  private removeBreaches(set: Int32Array, limit: Limit, hour: number, gain: number, ratio: number): void {
    const { quantity, min = -Infinity, max = Infinity } = limit;
    const erring = ERROR_OF[quantity] as Erring;
    const { floor, drift, variance, trust, expected } = this.beliefOf(limit, erring, gain, hour);
    const room = (bound: number): number =>
      (toErrorScale(erring, (gain * bound) / ratio) - expected) / Math.sqrt(trust);
    const [least, most] = [min <= ERRING[erring].least ? -Infinity : room(min), room(max)];
    if (Math.min(-least, most) > OUT_OF_REACH * Math.sqrt(variance)) return;

    const draws = unitDraws();
    const [floors, drifts] = [draws.floor[erring], draws.drift[erring]];
    const first = ((((this.error.epochHour + hour) % CYCLE_HOURS) + CYCLE_HOURS) % CYCLE_HOURS) * DRAW_COUNT;
    for (let draw = 0; draw < DRAW_COUNT; draw++) {
      const error = floor * floors[first + draw] + drift * drifts[first + draw];
      if (!(error >= least && error <= most)) set[draw >> 5] &= ~(1 << draw);
    }
  }

  /** On the scale of the error, what the truth is expected to be, and how far the forecast is trusted. */
  private beliefOf(limit: Limit, erring: Erring, gain: number, hour: number) {
    const { quantity } = limit;
    const { floor, drift } = sizesOn(this.error.table[erring] ?? [], this.error.leadDays[quantity][hour]);
    const variance = floor * floor + drift * drift;
    const given = toErrorScale(erring, gain * this.forecast[quantity][hour]);
    // Bayes' rule: a forecast far from the season's usual weather is more often too far than not far enough.
    const season = this.seasonOf(limit, erring, gain, hour);
    const trust = season ? season.variance / (season.variance + variance) : 1;
    return {
      floor,
      drift,
      variance,
      trust,
      expected: season ? season.mean + trust * (given - season.mean) : given,
    };
  }

  private seasonOf({ quantity }: Limit, erring: Erring, gain: number, hour: number) {
    const week = Math.floor((this.error.epochHour + hour) / WEEK_HOURS);
    return remember(this.seasons, `${quantity} ${week}`, () => {
      const start = week * WEEK_HOURS - this.error.epochHour;
      const [from, to] = [Math.max(0, start - SEASON_HOURS), start + WEEK_HOURS + SEASON_HOURS];
      const values: number[] = [];
      for (const year of this.years) {
        for (const value of year[quantity].subarray(from, to))
          if (!Number.isNaN(value)) values.push(toErrorScale(erring, gain * value));
      }
      if (values.length < WEEK_HOURS) return undefined;
      const usual = mean(values);
      const variance = mean(values.map((value) => (value - usual) * (value - usual)));
      const { leastSpread } = ERRING[erring];
      return { mean: usual, variance: Math.max(variance, leastSpread * leastSpread) };
    });
  }
}

type UnitDraws = Record<Erring, Float32Array>;

let drawn: Parts<UnitDraws> | undefined;

/** Errors of size 1, by hour of the cycle and then by draw. */
function unitDraws(): Parts<UnitDraws> {
  return (drawn ??= { floor: drawAll('floor', new Random(1)), drift: drawAll('drift', new Random(2)) });
}

/** Each path serves with its mirror image too, which halves the work and centres the draws. */
function drawAll(part: keyof Parts<unknown>, random: Random): UnitDraws {
  const entries = ERRING_NAMES.map((name) => [name, new Float32Array(CYCLE_HOURS * DRAW_COUNT)]);
  const all = Object.fromEntries(entries) as UnitDraws;
  for (let draw = 0; draw < DRAW_COUNT; draw += 2) {
    const paths = drawPaths(part, CYCLE_HOURS, random);
    for (const name of ERRING_NAMES) {
      for (let hour = 0; hour < CYCLE_HOURS; hour++) {
        all[name][hour * DRAW_COUNT + draw] = paths[name][hour];
        all[name][hour * DRAW_COUNT + draw + 1] = -paths[name][hour];
      }
    }
  }
  return all;
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
