import { Random } from '@lull/foundation';
import { bitCount } from '../bits';
import type { Limit } from '../weather/limits';
import type { WeatherSeries } from '../weather/series';
import { Beliefs, type ForecastError } from './beliefs';
import {
  ERRING,
  ERRING_NAMES,
  ERROR_OF,
  fromErrorScale,
  gainOf,
  sizesOn,
  toErrorScale,
  type Erring,
  type Parts,
} from './error-model';
import { drawPaths, varianceOver } from './error-paths';
import { NO_LEAD } from './lead-days';

/** A set of draws is this many words of 32 bits. A chance is then good to about two points. */
const WORDS = 16;
const DRAW_COUNT = 32 * WORDS;
/** The draws repeat after this many hours, which is no whole number of days. */
const CYCLE_HOURS = 180;
/** No draw lies this many standard deviations out. */
const OUT_OF_REACH = 6;
/** In standard deviations: about the worst error among the few hours of a shift that are nearest to a limit. */
const ROOM_FOR_ERROR = 0.7;

/** The draws in which one hour is within some limits; `null` for all. */
type DrawSet = Int32Array | null;

/** For each hour, the draws in which it is within some limits. */
export type OpenDraws = (hour: number) => DrawSet;

/** The true weather that may follow a forecast, as a fixed set of draws from the error model. */
export class ErrorDraws {
  private readonly beliefs: Beliefs;
  private readonly common = new Int32Array(WORDS);

  constructor(
    private readonly error: ForecastError,
    private readonly forecast: WeatherSeries,
    years: readonly WeatherSeries[],
  ) {
    this.beliefs = new Beliefs(error, forecast, years);
  }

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
    return this.decides(wind, hour) ? this.beliefs.likelyValuesOf(wind.quantity, hour) : [];
  }

  /** The standard deviation of the error in the mean wind over some hours, when their first day has come. */
  windErrorOver(hourCount: number): number {
    const sizes = this.error.table.hubWindSpeedMps;
    if (!sizes) return 0;
    const middleDay = Math.floor(hourCount / 48);
    return Math.sqrt(varianceOver('hubWindSpeedMps', sizesOn(sizes, middleDay), hourCount));
  }

  /** Limits drawn in so far that weather within them will mostly be forecast as within the real ones, on the day itself. */
  drawnIn(limits: readonly Limit[]): Limit[] {
    return limits.map((limit) => {
      const erring = ERROR_OF[limit.quantity];
      const sizes = erring && this.error.table[erring];
      if (!erring || !sizes) return limit;
      const gain = gainOf(this.forecast, limit.quantity);
      const moved = (bound: number | undefined, sign: number): number | undefined =>
        bound === undefined || bound <= ERRING[erring].least
          ? bound
          : fromErrorScale(erring, toErrorScale(erring, gain * bound) + sign * ROOM_FOR_ERROR * sizes[0]) /
            gain;
      return { ...limit, min: moved(limit.min, 1), max: moved(limit.max, -1) };
    });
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
    const { expected, floor, drift } = this.beliefs.of(quantity, hour);
    const room = (bound: number): number => toErrorScale(erring, (gain * bound) / ratio) - expected;
    const [least, most] = [min <= ERRING[erring].least ? -Infinity : room(min), room(max)];
    if (Math.min(-least, most) > OUT_OF_REACH * Math.hypot(floor, drift)) return;

    const draws = unitDraws();
    const [floors, drifts] = [draws.floor[erring], draws.drift[erring]];
    const first = ((((this.error.epochHour + hour) % CYCLE_HOURS) + CYCLE_HOURS) % CYCLE_HOURS) * DRAW_COUNT;
    for (let draw = 0; draw < DRAW_COUNT; draw++) {
      const error = floor * floors[first + draw] + drift * drifts[first + draw];
      if (!(error >= least && error <= most)) set[draw >> 5] &= ~(1 << draw);
    }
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
