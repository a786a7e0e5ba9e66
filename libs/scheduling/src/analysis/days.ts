import { groupBy, largest, mean, range, sum } from '@lull/foundation';
import { wholeShiftOf } from '../jobs/shifts';
import { workFrom } from '../jobs/work';
import { periodOf, type Oracle } from '../oracle';
import type { PlacedJob, WorkPlan } from '../plan';
import { barriersOf, closedBy, windowOf } from '../rules';
import type { Barrier } from '../rules/rule';
import type { CalendarDay } from '../time/calendar';
import { overlap, mergeSpans, Segments, spansOf, type Span } from '../time/spans';
import type { Quantity } from '../weather/limits';
import { ANY_DIRECTION_DEG } from '../weather/series';
import { stoppagesOf } from './accounts';
import { keptFor, keptPeriodOf } from './kept';

const ROSE_SECTOR_DEG = 22.5;
const ROSE_CLASS_MPS = 4;
const ROSE_TOP_CLASS_MPS = 16;
/** How many of the least-producing turbines are listed when the crew has no cap. */
const DEFAULT_LEAST_PRODUCING = 10;

/** A day's weather, as means over the scenarios; undefined where unknown. */
export interface DayWeather {
  meanHubWindSpeedMps?: number;
  meanWindSpeedMps?: number;
  windDirectionDeg?: number;
  maxWaveHeightM?: number;
  /** These two are the worst of the shift's hours, which is what a limit is held against. */
  worstHubWindSpeedMps?: number;
  worstWaveHeightM?: number;
  closedBy: string[];
  shiftHourCount: number;
  workableHourCount: number;
  provisional: boolean;
}

export interface DaySummary extends DayWeather {
  index: number;
  down: number[];
  leastProducing: number[];
  /** These two are for days with a turbine down alone. */
  wakeLossShares: number[];
  windRose: { directionDeg: number; minSpeedMps: number; hours: number }[];
}

/** From each job's first possible start to the end of its last. */
export const windowsOf = (plan: WorkPlan): Span[] =>
  plan.jobs
    .map((job) => {
      const { calendar } = plan;
      const start = Math.max(
        job.earliestHour,
        job.partsHour ?? 0,
        windowOf(plan, { ...job, pinnedHour: undefined }).firstStart,
      );
      if (job.latestHour === Infinity) return { start, end: job.finishHour ?? start };
      const firstHourOn = (day: number): number => wholeShiftOf(calendar, job, day)[0];
      let lastDay = Math.min(calendar.days.length - 1, calendar.dayAt(job.latestHour));
      while (lastDay >= 0 && !(firstHourOn(lastDay) <= job.latestHour)) lastDay--;
      const lastStart = lastDay < 0 ? undefined : firstHourOn(lastDay);
      const lastHour = lastStart === undefined ? undefined : workFrom(calendar, job, lastStart)?.at(-1);
      return {
        start,
        end: Math.min(job.finishHour ?? Infinity, Math.max(job.latestHour, lastHour ?? 0) + 1),
      };
    })
    .filter(({ start, end }) => start < end);

/** Every day in a job's window, with work, or with a turbine down. Without an oracle, what the turbines make is left out. */
export async function summariseDays(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  oracle: Oracle | undefined,
): Promise<DaySummary[]> {
  const { calendar, turbines } = plan;
  const stoppages = stoppagesOf(plan, schedule);
  const stoppagesByDay = groupBy(stoppages, ({ start }) => calendar.dayOf(start));
  const shown = mergeSpans([
    ...windowsOf(plan),
    ...stoppages,
    ...schedule.flatMap(({ work }) => spansOf(work)),
  ]);
  const days = calendar.days.filter((day) => overlap([day], shown));
  const segments = new Segments(calendar.hourCount, days, plan.outages);
  const yields = await oracle?.yields(segments.spans.map((span) => keptPeriodOf(plan, span, 'energy')));
  const barriers = barriersOf(plan);

  return days.map((day) => {
    const index = calendar.dayOf(day.start);
    const parts = yields ? segments.within([day]).map((segment) => yields[segment]) : [];
    const [free, waked] = (['free', 'waked'] as const).map((kind) =>
      parts.length === 1
        ? parts[0][kind]
        : turbines.map((_, turbine) => sum(parts.map((part) => part[kind][turbine]))),
    );
    const down = [...new Set(stoppagesByDay.get(index)?.flatMap(({ off }) => off))].sort((a, b) => a - b);
    const producing = range(0, turbines.length)
      .filter((turbine) => free[turbine] > 0)
      .sort((a, b) => waked[a] - waked[b]);
    const shareOf = (freeMwh: number, turbine: number): number =>
      freeMwh > 0 ? Math.round(1000 * (1 - waked[turbine] / freeMwh)) / 1000 + 0 : 0;
    return {
      index,
      down,
      leastProducing: producing.slice(
        0,
        plan.maxConcurrent < Infinity ? plan.maxConcurrent : DEFAULT_LEAST_PRODUCING,
      ),
      wakeLossShares: down.length > 0 && yields ? free.map(shareOf) : [],
      windRose: down.length > 0 ? keptOn(plan, day, 'rose', windRoseOf) : [],
      ...weatherOn(plan, barriers, day),
    };
  });
}

/** The rules that close hours of a day's shift, out of some barriers. A day off hides the others. */
export const closedByOn = (barriers: readonly Barrier[], day: CalendarDay): string[] =>
  day.off ? [day.off] : closedBy(barriers, day.crewShift);

function weatherOn(plan: WorkPlan, barriers: readonly Barrier[], day: CalendarDay): DayWeather {
  const shift = day.off ? [] : day.crewShift;
  const isWorkable = (hour: number): boolean => !barriers.some(({ closes }) => closes([hour]));
  return {
    closedBy: closedByOn(barriers, day),
    shiftHourCount: shift.length,
    workableHourCount: shift.filter(isWorkable).length,
    ...keptOn(plan, day, 'figures', figuresOn),
  };
}

const keptOn = <T>(
  plan: WorkPlan,
  day: CalendarDay,
  name: string,
  make: (plan: WorkPlan, day: CalendarDay) => T,
): T =>
  keptFor(plan, `${name} ${day.start} ${day.end} ${day.shift[0]} ${day.shift.length}`, () => make(plan, day));

function figuresOn(plan: WorkPlan, day: CalendarDay) {
  const hours = range(day.start, day.end);
  const valuesOf = (quantity: Quantity): number[] =>
    hours.map((hour) => expected(plan, quantity, hour)).filter((value) => !Number.isNaN(value));
  const known = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  return {
    meanHubWindSpeedMps: known(mean(valuesOf('hubWindSpeedMps'))),
    meanWindSpeedMps: known(mean(valuesOf('windSpeedMps'))),
    windDirectionDeg: meanDirectionDeg(plan, day),
    maxWaveHeightM: known(largest(valuesOf('waveHeightM'))),
    worstHubWindSpeedMps: known(worstIn(plan, 'hubWindSpeedMps', day.shift)),
    worstWaveHeightM: known(worstIn(plan, 'waveHeightM', day.shift)),
    provisional: !hours.every((hour) => plan.outlook.isFirm(hour)),
  };
}

/** The mean over the forecast's members that know a value or, beyond the firm hours, failing that over the years. */
function expected({ outlook }: WorkPlan, quantity: Quantity, hour: number): number {
  const [forecast, past] = [outlook.sources.members, outlook.sources.years].map((scenarios) =>
    mean(scenarios.map((series) => series[quantity][hour]).filter((value) => !Number.isNaN(value))),
  );
  return Number.isNaN(forecast) && !outlook.isFirm(hour) ? past : forecast;
}

/** The largest value of some hours in any member or, beyond the firm hours, in a mean year. NaN if it is unknown. */
function worstIn({ outlook }: WorkPlan, quantity: Quantity, hours: readonly number[]): number {
  const [forecast, past] = [outlook.sources.members, outlook.sources.years].map((scenarios) =>
    scenarios
      .map((series) => Math.max(...hours.map((hour) => series[quantity][hour] ?? NaN)))
      .filter((value) => !Number.isNaN(value)),
  );
  if (forecast.length > 0) return largest(forecast);
  return hours.every((hour) => outlook.isFirm(hour)) ? NaN : mean(past);
}

const lacksDirection = ({ outlook }: WorkPlan, { start, end }: CalendarDay): boolean =>
  range(start, end).some((hour) =>
    outlook.windSources(hour).some(({ windDirectionDeg }) => windDirectionDeg[hour] === ANY_DIRECTION_DEG),
  );

function meanDirectionDeg(plan: WorkPlan, day: CalendarDay): number | undefined {
  if (lacksDirection(plan, day)) return undefined;
  const { speedsMps, directionsDeg, weights } = periodOf(plan, day, 'energy');
  const [east, north] = [Math.sin, Math.cos].map((part) =>
    sum(weights.map((weight, i) => weight * speedsMps[i] * part((directionsDeg[i] * Math.PI) / 180))),
  );
  return Math.hypot(east, north) < 1e-9 ? undefined : ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360;
}

function windRoseOf(plan: WorkPlan, day: CalendarDay): DaySummary['windRose'] {
  if (lacksDirection(plan, day)) return [];
  const { speedsMps, directionsDeg, weights } = periodOf(plan, day, 'energy');
  const readings = weights.map((hours, i) => ({
    directionDeg: (Math.round(directionsDeg[i] / ROSE_SECTOR_DEG) * ROSE_SECTOR_DEG) % 360,
    minSpeedMps: Math.min(Math.floor(speedsMps[i] / ROSE_CLASS_MPS) * ROSE_CLASS_MPS, ROSE_TOP_CLASS_MPS),
    hours,
  }));
  const bins = groupBy(
    readings.filter((_, i) => speedsMps[i] > 0),
    ({ directionDeg, minSpeedMps }) => `${directionDeg},${minSpeedMps}`,
  );
  return [...bins.values()].map((bin) => ({ ...bin[0], hours: sum(bin.map(({ hours }) => hours)) }));
}
