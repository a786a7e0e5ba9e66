import { mean, range, remember, sum } from '@lull/foundation';
import type { Quantity } from '../weather/limits';
import type { WeatherSeries } from '../weather/series';
import {
  ERRING,
  ERROR_OF,
  fromErrorScale,
  gainOf,
  sizesOn,
  toErrorScale,
  type Erring,
  type ErrorTable,
} from './error-model';
import { varianceOver } from './error-paths';
import type { LeadDays } from './lead-days';

/** How wrong a single forecast may be. */
export interface ForecastError {
  table: ErrorTable;
  /** `NO_LEAD` where a value is taken as it stands: the past, a measurement, an ensemble's. */
  leadDays: LeadDays;
  /** The calendar's first hour, counted from 1970, so that an hour has the same chance in any calendar. */
  epochHour: number;
}

/** On the scale of the error, the truth is `expected`, give or take the error's two parts at these sizes. */
export interface Belief {
  expected: number;
  floor: number;
  drift: number;
}

/** The season of an hour is its week and this many hours to each side, in all past years, at every so many hours. */
const SEASON_HOURS = 240;
const WEEK_HOURS = 168;
const SAMPLE_STEP_HOURS = 5;
const MIN_SAMPLES = 30;
/** An hour's spell reaches this many hours to each side. */
const SPELL_HOURS = 6;
/** However steady past years were, an hour is taken to differ from its spell by this share of the season's variance. */
const LEAST_HOURLY_SHARE = 0.05;
/** Past hours stand for the truth only if they weigh as much as so many that match the forecast exactly. */
const MIN_LIKENESS = 4;
/** The mean of each fifth of a standard normal distribution. */
const NORMAL_FIFTHS = [-1.4, -0.532, 0, 0.532, 1.4];

/** One hour on the scale of the error, as the mean of its spell and what it adds to that; or their variances. */
interface Split {
  spell: number;
  own: number;
}

interface Season {
  /** Past hours, rising by value. */
  samples: (Split & { value: number })[];
  usual: number;
  variance: Split;
}

/**
 * What the true weather is expected to be, by Bayes' rule: a forecast far from the season's usual weather is more
 * often too far than not far enough. Weather lasts longer than errors do, so a spell of half a day is believed more
 * than one hour that stands out from it.
 */
export class Beliefs {
  private readonly seasons = new Map<string, Season | undefined>();
  private readonly gains = new Map<Quantity, number>();

  constructor(
    private readonly error: ForecastError,
    private readonly forecast: WeatherSeries,
    private readonly years: readonly WeatherSeries[],
  ) {}

  /** With the season taken as normally distributed, which also holds for weather that no past year has seen. */
  of(quantity: Quantity, hour: number): Belief {
    const { floor, drift, noise } = this.errorAt(quantity, hour);
    const { spell, own } = this.split(quantity, this.forecast, hour);
    const season = this.seasonOf(quantity, hour);
    if (!season) return { expected: spell + own, floor, drift };
    const { usual, variance } = season;
    const spellTrust = variance.spell / (variance.spell + noise.spell);
    const ownTrust = variance.own / (variance.own + noise.own);
    const doubt = Math.sqrt((spellTrust * noise.spell + ownTrust * noise.own) / (noise.spell + noise.own));
    return {
      expected: usual + spellTrust * (spell - usual) + ownTrust * own,
      floor: doubt * floor,
      drift: doubt * drift,
    };
  }

  /**
   * Five equally likely true values: the fifths of the season's past hours, each weighed by how likely it was to be
   * forecast as this one is. Real calms are steadier than a normal law has them, which would overstate their loss.
   */
  likelyValuesOf(quantity: Erring, hour: number): number[] {
    const { noise } = this.errorAt(quantity, hour);
    const given = this.split(quantity, this.forecast, hour);
    const samples = this.seasonOf(quantity, hour)?.samples ?? [];
    const weights = samples.map(({ spell, own }) => {
      const distance = (spell - given.spell) ** 2 / noise.spell + (own - given.own) ** 2 / noise.own;
      return distance < 20 ? Math.exp(-distance / 2) : 0;
    });
    const total = sum(weights);
    if (total < MIN_LIKENESS) {
      const { expected, floor, drift } = this.of(quantity, hour);
      return NORMAL_FIFTHS.map((deviate) =>
        fromErrorScale(quantity, expected + deviate * Math.hypot(floor, drift)),
      );
    }
    const fifths = NORMAL_FIFTHS.map(() => 0);
    let passed = 0;
    samples.forEach(({ value }, i) => {
      const end = Math.min(fifths.length, passed + (fifths.length * weights[i]) / total);
      for (let fifth = Math.floor(passed); fifth < end; fifth++)
        fifths[fifth] += value * (Math.min(end, fifth + 1) - Math.max(passed, fifth));
      passed = end;
    });
    return fifths;
  }

  private errorAt(quantity: Quantity, hour: number): { floor: number; drift: number; noise: Split } {
    const erring = ERROR_OF[quantity] as Erring;
    const { floor, drift } = sizesOn(this.error.table[erring] ?? [], this.error.leadDays[quantity][hour]);
    const spell = varianceOver(erring, { floor, drift }, 2 * SPELL_HOURS + 1);
    return { floor, drift, noise: { spell, own: floor ** 2 + drift ** 2 - spell } };
  }

  /** A spell is the mean of the known values around an hour. */
  private split(quantity: Quantity, series: WeatherSeries, hour: number): Split {
    const values = series[quantity];
    let [total, count] = [0, 0];
    for (let i = Math.max(0, hour - SPELL_HOURS); i <= hour + SPELL_HOURS && i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      total += values[i];
      count++;
    }
    const erring = ERROR_OF[quantity] as Erring;
    const gain = remember(this.gains, quantity, () => gainOf(this.forecast, quantity));
    const spell = toErrorScale(erring, (gain * total) / count);
    return { spell, own: toErrorScale(erring, gain * values[hour]) - spell };
  }

  private seasonOf(quantity: Quantity, hour: number): Season | undefined {
    const week = Math.floor((this.error.epochHour + hour) / WEEK_HOURS);
    return remember(this.seasons, `${quantity} ${week}`, () => {
      const first = week * WEEK_HOURS - this.error.epochHour - SEASON_HOURS;
      const hours = range(0, Math.floor((WEEK_HOURS + 2 * SEASON_HOURS) / SAMPLE_STEP_HOURS)).map(
        (step) => first + SAMPLE_STEP_HOURS * step,
      );
      const samples = this.years
        .flatMap((year) =>
          hours
            .filter((past) => !Number.isNaN(year[quantity][past] ?? NaN))
            .map((past) => {
              const { spell, own } = this.split(quantity, year, past);
              return { spell, own, value: year[quantity][past] };
            }),
        )
        .sort((a, b) => a.value - b.value);
      if (samples.length < MIN_SAMPLES) return undefined;
      const usual = mean(samples.map(({ spell, own }) => spell + own));
      const measured = mean(samples.map(({ spell, own }) => (spell + own - usual) ** 2));
      const whole = Math.max(measured, ERRING[ERROR_OF[quantity] as Erring].leastSpread ** 2);
      const ofSpells = mean(samples.map(({ spell }) => (spell - usual) ** 2));
      const own = Math.max(measured - ofSpells, LEAST_HOURLY_SHARE * whole);
      return { samples, usual, variance: { spell: whole - own, own } };
    });
  }
}
