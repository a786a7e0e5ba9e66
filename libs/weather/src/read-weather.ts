import { checkLimit, HOUR_MS, LIMITS, MINUTE_MS, plural, type FileSummary } from '@lull/foundation';
import { dropFalseCalms } from './false-calms';
import { checkedHourCount } from './formats/checks';
import { fillGaps, type Series } from './gaps';
import { hourlyValues, type HourGrid } from './hourly';
import { membersOf } from './members';
import { byQuantity, FACTS, type Quantity } from './quantities';
import { readTracks } from './read-tracks';
import { hasReadings } from './screen';
import { filesOf, type Context, type Track, type WeatherOptions, type WeatherSource } from './source';
import { Summaries } from './summaries';
import { atOneHeight } from './wind-height';

/** An hourly series of each quantity, for each member of an ensemble. */
export interface HourlyWeather extends HourGrid {
  /** Weather that is no ensemble has one member, named "". */
  members: { name: string; series: Record<Quantity, Series> }[];
  windHeightM?: number;
  /** True if a gust may be the largest of the hour before the one that holds it. */
  gustsAreStampedLate: boolean;
  warnings: string[];
  files: FileSummary[];
}

const DEFAULT_MAX_GAP_HOURS = 3;
const MAX_WARNINGS = 100;

/** Reads files of any known format, in any order, into hours. */
export async function readWeather(
  sources: readonly WeatherSource[],
  options: WeatherOptions,
): Promise<HourlyWeather> {
  const { context, remarks } = listening(options);
  const all = await readTracks(sources, context);
  const { hours, kept } = toHours(all, context);
  return { ...hours, ...remarks(all, kept, hours.windHeightM) };
}

/** What the readers said of the files. */
export type Remarks = Pick<HourlyWeather, 'warnings' | 'files'>;

/** A context that keeps what the readers say. */
export function listening(options: WeatherOptions): {
  context: Context;
  remarks(all: readonly Track[], kept: readonly Track[], windHeightM?: number): Remarks;
} {
  const warnings = new Set<string>();
  const summaries = new Summaries();
  return {
    context: {
      ...options,
      maxGapHours: options.maxGapHours ?? DEFAULT_MAX_GAP_HOURS,
      warn: (file, text) => void warnings.add(`${file}: ${text}.`),
      describe: (file, facts) => summaries.add(file, facts),
    },
    remarks: (all, kept, windHeightM) => ({
      warnings: [...warnings].slice(0, MAX_WARNINGS),
      files: summaries.list(all, kept, windHeightM),
    }),
  };
}

/** Merges tracks by time. `kept` are those that the hours are made of. */
export function toHours(
  all: readonly Track[],
  context: Context,
): { hours: Omit<HourlyWeather, keyof Remarks>; kept: Track[] } {
  dropFalseCalms(all, context);
  const grid = gridOf(all, context);
  const { tracks, heightM } = atOneHeight(all, context);
  const members = membersOf(tracks, context);
  checkLimit(grid.hourCount * members.length, LIMITS.weatherHours, 'hours, over all members,', {
    cure: 'Give fewer members or a shorter time.',
  });
  const common: Partial<Record<Quantity, Series>> = {};
  const seriesOf = (quantity: Quantity, own: Track[]): Series =>
    own.every((track) => track.member === undefined)
      ? (common[quantity] ??= toSeries(quantity, own, grid, context))
      : toSeries(quantity, own, grid, context);
  const hours = {
    ...grid,
    members: members.map(({ name, tracksOf }) => ({
      name,
      series: byQuantity((quantity) => seriesOf(quantity, tracksOf(quantity))),
    })),
    windHeightM: heightM,
    gustsAreStampedLate: tracks.some((track) => track.isStampedLate && hasReadings(track)),
  };
  return { hours, kept: tracks };
}

/** The clock hours from the earliest row to the latest. */
export function gridOf(tracks: readonly Track[], { timeZone, hourOffsetMinutes }: WeatherOptions): HourGrid {
  let [firstMs, lastMs] = [Infinity, -Infinity];
  for (const timesMs of new Set(tracks.map((track) => track.timesMs))) {
    for (let i = 0; i < timesMs.length; i++) {
      firstMs = Math.min(firstMs, timesMs[i]);
      lastMs = Math.max(lastMs, timesMs[i]);
    }
  }
  const offsetMs =
    hourOffsetMinutes === undefined ? -timeZone.offsetMs(firstMs) : hourOffsetMinutes * MINUTE_MS;
  const startMs = Math.floor((firstMs - offsetMs) / HOUR_MS) * HOUR_MS + offsetMs;
  return { startMs, hourCount: checkedHourCount(startMs, lastMs, filesOf(tracks)) };
}

function toSeries(quantity: Quantity, tracks: readonly Track[], grid: HourGrid, context: Context): Series {
  const { values, clashesMs, lowest, highest } = hourlyValues(quantity, tracks, grid);
  if (clashesMs.length > 0) {
    const where = `${plural(clashesMs.length, 'time')}, first at ${context.timeZone.formatIso(clashesMs[0])}`;
    context.warn(
      filesOf(tracks),
      `${FACTS[quantity].noun} has differing readings for ${where}; all of them count${quantity === 'windDirectionDeg' ? '' : ', and a limit is held against the worse'}`,
    );
  }
  const fill = (hourly: Float64Array): Series => fillGaps(quantity, hourly, context.maxGapHours);
  return lowest && highest
    ? { ...fill(values), lowest: fill(lowest).values, highest: fill(highest).values }
    : fill(values);
}
