import { largest, range, remember, smallest } from '@lull/foundation';
import type { ForecastError } from '../forecast/beliefs';
import { ErrorDraws, type OpenDraws } from '../forecast/error-draws';
import { NO_LEAD, onLeadDay, withMargin, type LeadDays, type Margins } from '../forecast/lead-days';
import { contains, type Span } from '../time/spans';
import { isWithin, type Limit, type Quantity } from './limits';
import { hasWind, type WeatherSeries } from './series';

export { hasWind, type WeatherSeries };

const NEARBY_DAYS = [-14, -10, -7, -3, 0, 3, 7, 10, 14];

/** A set of scenarios as bits: first the forecast's members, then the past years. */
export type ScenarioSet = bigint;

export interface OutlookSources {
  hourCount: number;
  /** The measured weather or the forecast, or an ensemble's members. */
  members: readonly WeatherSeries[];
  /** Past years, laid on the calendar by date. */
  years: readonly WeatherSeries[];
  /** The quantities that any limit of the plan names. */
  limited: readonly Quantity[];
  minAccessProbability: number;
  /** Which of the members' values come from forecasts. These three describe `members`, and go with them. */
  leadDays?: LeadDays;
  margins?: Margins;
  error?: ForecastError;
}

/** Some hours that must all be within some limits. */
export interface Need {
  limits: readonly Limit[];
  /** The wind at the hub in question over that at the farm's first; default 1. */
  hubSpeedRatio?: number;
  hours: readonly number[];
}

/** For each hour, the scenarios and the draws of forecast error in which the true weather is within some limits. */
interface Prospect {
  scenarios: readonly ScenarioSet[];
  open?: OpenDraws;
}

/** All that is known of the weather: a forecast's members, and past years for the hours beyond it. */
export class Outlook {
  /** Members, then years. */
  readonly scenarios: readonly WeatherSeries[];
  readonly memberCount: number;
  readonly yearCount: number;
  readonly everyScenario: ScenarioSet;
  /** The hours that the forecast alone decides. With no past years, that is all of them. */
  readonly firm: Span;
  /** The hours whose wind is the forecast's; its waves may end sooner. */
  readonly windForecast: Span;
  private readonly memberBits: ScenarioSet;
  private readonly neededMembers: number;
  private readonly openings = new Map<string, ScenarioSet[]>();
  private readonly knownHours = new Map<string, readonly ScenarioSet[]>();
  private readonly windSourcesByHour: (readonly WeatherSeries[] | undefined)[];
  private readonly draws?: ErrorDraws;
  private readonly drawnIn = new Map<readonly Limit[], Limit[]>();
  private readonly prospects = new Map<string, Map<number, Prospect>>();

  constructor(readonly sources: OutlookSources) {
    const { members, years, limited, minAccessProbability } = sources;
    this.scenarios = [...members, ...years];
    this.windSourcesByHour = new Array<undefined>(sources.hourCount);
    this.draws =
      sources.error && members.length > 0 ? new ErrorDraws(sources.error, members[0], years) : undefined;
    this.memberCount = members.length;
    this.yearCount = years.length;
    this.everyScenario = (1n << BigInt(this.scenarios.length)) - 1n;
    this.memberBits = (1n << BigInt(members.length)) - 1n;
    this.neededMembers = Math.max(
      Math.min(1, members.length),
      Math.ceil(minAccessProbability * members.length - 1e-9),
    );
    this.windForecast = this.reachOf(hasWind);
    const reaches = limited.map((name) => this.reachOf((series, hour) => !Number.isNaN(series[name][hour])));
    reaches.push(this.windForecast);
    this.firm = {
      start: largest(reaches.map(({ start }) => start)),
      end: smallest(reaches.map(({ end }) => end)),
    };
  }

  /** True if there is more than one course that the weather may take, or any that is only a past year's. */
  get isUncertain(): boolean {
    return this.memberCount > 1 || this.yearCount > 0 || this.draws !== undefined;
  }

  /** One course of the weather, known in full. */
  knowing(series: WeatherSeries): Outlook {
    const { hourCount, limited, minAccessProbability } = this.sources;
    return new Outlook({ hourCount, members: [series], years: [], limited, minAccessProbability });
  }

  /** The days since a value was issued; undefined unless it is of a coming hour, from the plan's forecasts. */
  leadDayOf(quantity: Quantity, hour: number): number | undefined {
    const leadDay = this.sources.leadDays?.[quantity][hour] ?? NO_LEAD;
    return leadDay === NO_LEAD ? undefined : leadDay;
  }

  /** The limit that a scenario is held to in an hour: the same object, unless a margin lowers it. */
  limitIn(scenario: number, limit: Limit, hour: number): Limit {
    const margins = this.sources.margins?.[limit.quantity];
    if (margins === undefined || limit.max === undefined || scenario >= this.memberCount) return limit;
    const leadDay = this.leadDayOf(limit.quantity, hour);
    const max = leadDay === undefined ? limit.max : withMargin(limit.max, onLeadDay(margins, leadDay));
    return max === limit.max ? limit : { ...limit, max };
  }

  isFirm(hour: number): boolean {
    return contains(this.firm, hour);
  }

  /** The scenarios whose mean is an hour's wind; none where the wind is unknown. */
  windSources(hour: number): readonly WeatherSeries[] {
    const all = this.isWindForecast(hour) ? this.sources.members : this.sources.years;
    return (this.windSourcesByHour[hour] ??= all.filter((series) => hasWind(series, hour)));
  }

  knowsWind(hour: number): boolean {
    for (const series of this.isWindForecast(hour) ? this.sources.members : this.sources.years)
      if (hasWind(series, hour)) return true;
    return false;
  }

  /** Whether the forecast has a stated error. */
  get hasError(): boolean {
    return this.draws !== undefined;
  }

  /** Equally likely true winds at the hub, by the forecast's error; none where it has none. */
  likelyHubWindsAt(hour: number): number[] {
    return this.draws && this.isWindForecast(hour) ? this.draws.hubWindsAt(hour) : [];
  }

  /** By how much a morning's forecast usually misses the mean wind over work of some hours that starts that day. */
  windErrorOver(hourCount: number): number {
    return this.draws?.windErrorOver(hourCount) ?? 0;
  }

  /** Whether some hours that a past year left open would also have been forecast so, given the forecast's error. */
  isSeenOpen(scenario: number, { limits, hubSpeedRatio = 1, hours }: Need): boolean {
    const { draws } = this;
    return (
      !draws ||
      remember(this.drawnIn, limits, () => draws.drawnIn(limits)).every((limit) =>
        hours.every((hour) => this.keeps(scenario, limit, hour, hubSpeedRatio)),
      )
    );
  }

  isWindForecast(hour: number): boolean {
    return contains(this.windForecast, hour);
  }

  /** The value that a limit is held against. */
  valueIn(scenario: number, quantity: Quantity, hour: number, hubSpeedRatio: number): number {
    return this.scenarios[scenario][quantity][hour] * ratioFor(quantity, hubSpeedRatio);
  }

  /**
   * Whether a scenario leaves an hour open. Unknown is closed. Beyond the firm hours the years decide, but
   * whatever the forecast still gives there can close an hour too.
   */
  permits(scenario: number, limit: Limit, hour: number, hubSpeedRatio: number): boolean {
    return this.keeps(scenario, this.limitIn(scenario, limit, hour), hour, hubSpeedRatio);
  }

  /** For each hour, the scenarios in which it is within all of some limits. */
  openIn(limits: readonly Limit[], hubSpeedRatio = 1): readonly ScenarioSet[] {
    return remember(this.openings, `${keyOf(limits)} ${hubSpeedRatio}`, () => {
      const sets = this.openInYears(limits, hubSpeedRatio).slice();
      sets.fill(this.everyScenario, this.firm.start, this.firm.end);
      for (let member = 0; member < this.memberCount; member++) {
        const others = ~(1n << BigInt(member));
        for (const limit of limits) {
          const values = this.scenarios[member][limit.quantity];
          const ratio = ratioFor(limit.quantity, hubSpeedRatio);
          const hasMargin = this.sources.margins?.[limit.quantity] !== undefined;
          for (let hour = 0; hour < sets.length; hour++) {
            const isPlainlyOpen = Number.isNaN(values[hour])
              ? !this.isFirm(hour)
              : !hasMargin && isWithin(limit, values[hour] * ratio);
            if (!isPlainlyOpen && !this.permits(member, limit, hour, hubSpeedRatio)) sets[hour] &= others;
          }
        }
      }
      return sets;
    });
  }

  /** The scenarios that leave all of some hours open. An hour outside the calendar is open in none. */
  throughout(open: readonly ScenarioSet[], hours: readonly number[]): ScenarioSet {
    let set = this.everyScenario;
    // Most hours are like the one before, and comparing is quicker than making a new bigint.
    for (let i = 0, last = set; i < hours.length; i++) {
      const inHour = open[hours[i]] ?? 0n;
      if (inHour !== last) set &= last = inHour;
    }
    return set;
  }

  /** How many more members could be lost before too few are left; negative if too few are. */
  spareMembers(set: ScenarioSet): number {
    return countOf(set & this.memberBits) - this.neededMembers;
  }

  /** Work may be planned if enough members allow it, and, where that is needed, at least one past year. */
  allows(set: ScenarioSet, needsYear = true): boolean {
    if (set === this.everyScenario) return true;
    return (
      this.spareMembers(set) >= 0 && (!needsYear || this.yearCount === 0 || (set & ~this.memberBits) !== 0n)
    );
  }

  /** Any member may be followed by any year. */
  probability(set: ScenarioSet): number {
    const share = (bits: ScenarioSet, count: number): number => (count === 0 ? 1 : countOf(bits) / count);
    return share(set & this.memberBits, this.memberCount) * share(set & ~this.memberBits, this.yearCount);
  }

  /**
   * The probability that all of some needs are met together in the true weather. It opens and closes nothing:
   * `allows` does that. It is quickest if a list of limits is the same object from call to call.
   */
  chanceOf(needs: readonly Need[]): number {
    let set = this.everyScenario;
    const drawn: { open: OpenDraws; hours: readonly number[] }[] = [];
    for (const { limits, hubSpeedRatio = 1, hours } of needs) {
      const byRatio = remember(this.prospects, keyOf(limits), () => new Map<number, Prospect>());
      const { scenarios, open } = remember(byRatio, hubSpeedRatio, () =>
        this.prospectOf(limits, hubSpeedRatio),
      );
      set &= this.throughout(scenarios, hours);
      if (open) drawn.push({ open, hours });
    }
    const isSeasonal =
      this.draws && this.yearCount > 0 && needs.some(({ hours }) => hours.some((hour) => !this.isFirm(hour)));
    const chance = isSeasonal
      ? this.probability(set | (this.everyScenario & ~this.memberBits)) * this.seasonalChanceOf(needs)
      : set === this.everyScenario
        ? 1
        : this.probability(set);
    return this.draws && chance > 0 ? chance * this.draws.shareOpen(drawn) : chance;
  }

  /** The scenarios that have a value for every limit and hour of some needs, within the limit or not. */
  knowingAll(needs: readonly Need[]): ScenarioSet {
    return needs.reduce((all, { limits, hours }) => {
      const known = remember(this.knownHours, keyOf(limits), () =>
        this.openIn(limits.map(({ quantity }) => ({ quantity }))),
      );
      return all & this.throughout(known, hours);
    }, this.everyScenario);
  }

  /**
   * The share of past years, on these and nearby dates, that meet some needs beyond the forecast. A plan picks the
   * dates on which a few years happened to be kind, so their own share says too much. A gap in a year says nothing.
   */
  private seasonalChanceOf(needs: readonly Need[]): number {
    let [openCount, knownCount] = [0, 0];
    for (const days of NEARBY_DAYS) {
      const moved = needs.map((need) => ({
        ...need,
        hours: need.hours.filter((hour) => !this.isFirm(hour)).map((hour) => hour + 24 * days),
      }));
      if (moved.some(({ hours }) => hours.some((hour) => this.isFirm(hour)))) continue;
      const open = moved.reduce(
        (all, { limits, hubSpeedRatio, hours }) =>
          all & this.throughout(this.openIn(limits, hubSpeedRatio), hours),
        this.everyScenario,
      );
      openCount += countOf(open & ~this.memberBits);
      knownCount += countOf(this.knowingAll(moved) & ~this.memberBits);
    }
    return openCount / knownCount || 0;
  }

  /** As `openIn`, if the forecast allowed every hour and decided none. The mornings of a season share it. */
  private openInYears(limits: readonly Limit[], hubSpeedRatio: number): readonly ScenarioSet[] {
    const { years, hourCount } = this.sources;
    const known = remember(openingsByYears, years, () => new Map<string, ScenarioSet[]>());
    return remember(known, `${keyOf(limits)} ${hubSpeedRatio} ${this.memberCount} ${hourCount}`, () => {
      const sets = new Array<ScenarioSet>(hourCount).fill(this.everyScenario);
      years.forEach((series, year) => {
        const others = ~(1n << BigInt(this.memberCount + year));
        for (const limit of limits) {
          const [values, ratio] = [series[limit.quantity], ratioFor(limit.quantity, hubSpeedRatio)];
          for (let hour = 0; hour < hourCount; hour++)
            if (!isWithin(limit, values[hour] * ratio)) sets[hour] &= others;
        }
      });
      return sets;
    });
  }

  /** The true weather knows no margins, and may be within a limit that the forecast breaks. */
  private prospectOf(limits: readonly Limit[], hubSpeedRatio: number): Prospect {
    const { draws, memberBits, memberCount, sources } = this;
    const mayHold = (member: number, limit: Limit, hour: number): boolean =>
      this.keeps(member, limit, hour, hubSpeedRatio) || (draws?.decides(limit, hour) ?? false);
    const widened = (set: ScenarioSet, hour: number): ScenarioSet =>
      (set & memberBits) === memberBits
        ? set
        : range(0, memberCount)
            .filter((member) => limits.every((limit) => mayHold(member, limit, hour)))
            .reduce((all, member) => all | (1n << BigInt(member)), set);
    const scenarios = this.openIn(limits, hubSpeedRatio);
    return {
      scenarios: draws || sources.margins ? scenarios.map(widened) : scenarios,
      open: draws?.openIn(limits, hubSpeedRatio),
    };
  }

  private keeps(scenario: number, limit: Limit, hour: number, hubSpeedRatio: number): boolean {
    const isMember = scenario < this.memberCount;
    if (!isMember && this.isFirm(hour)) return true;
    const value = this.valueIn(scenario, limit.quantity, hour, hubSpeedRatio);
    return isWithin(limit, value) || (isMember && Number.isNaN(value) && !this.isFirm(hour));
  }

  private reachOf(isKnown: (series: WeatherSeries, hour: number) => boolean): Span {
    const { members, hourCount } = this.sources;
    if (this.yearCount === 0) return { start: 0, end: hourCount };
    const inAny = (hour: number): boolean => {
      for (const series of members) if (isKnown(series, hour)) return true;
      return false;
    };
    let [start, end] = [0, hourCount];
    while (end > 0 && !inAny(end - 1)) end--;
    while (start < end && !inAny(start)) start++;
    return { start, end };
  }
}

export const includes = (set: ScenarioSet, scenario: number): boolean =>
  ((set >> BigInt(scenario)) & 1n) === 1n;

const ratioFor = (quantity: Quantity, hubSpeedRatio: number): number =>
  quantity === 'hubWindSpeedMps' ? hubSpeedRatio : 1;

const openingsByYears = new WeakMap<readonly WeatherSeries[], Map<string, ScenarioSet[]>>();
const keys = new WeakMap<readonly Limit[], string>();

const keyOf = (limits: readonly Limit[]): string => remember(keys, limits, () => JSON.stringify(limits));

function countOf(set: ScenarioSet): number {
  let count = 0;
  for (let rest = set; rest > 0n; rest &= rest - 1n) count++;
  return count;
}
