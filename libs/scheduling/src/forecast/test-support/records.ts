import { DAY_MS, forEachOf, LIMITED_QUANTITIES, TimeZone, type Random } from '@lull/foundation';
import { Calendar } from '../../time/calendar';
import type { WeatherSeries } from '../../weather/series';
import type { Issue, WeatherRecord } from '../splice';

export const FIRST_MS = Date.UTC(2030, 6, 1);

export type Courses = Partial<Record<keyof WeatherSeries, number | ((hour: number) => number)>>;

/** A series in which all but the given quantities are unknown. */
export const seriesOf = (hourCount: number, courses: Courses): WeatherSeries =>
  forEachOf([...LIMITED_QUANTITIES, 'windDirectionDeg'], (name) => {
    const course = courses[name] ?? NaN;
    return Float64Array.from({ length: hourCount }, (_, hour) =>
      typeof course === 'number' ? course : course(hour),
    );
  });

/** Wind that is a quarter stronger at the hub, and waves. */
export const sea = (hubMps: number, waveHeightM: Courses['waveHeightM']): Courses => ({
  hubWindSpeedMps: hubMps,
  windSpeedMps: hubMps / 1.25,
  windDirectionDeg: 270,
  waveHeightM,
});

/** An issue that begins at the hour of the calendar in which it was issued. */
export const issueAt = (hour: number, ...members: WeatherSeries[]): Issue => ({
  issuedMs: FIRST_MS + (hour * DAY_MS) / 24,
  firstHour: hour,
  members,
});

export function recordOf(dayCount: number, parts: Partial<WeatherRecord>): WeatherRecord {
  const roster = {
    shift: { startHour: 8, endHour: 16 },
    weekdays: new Set([0, 1, 2, 3, 4, 5, 6]),
    blackouts: new Set<string>(),
  };
  return {
    calendar: new Calendar(TimeZone.named('UTC'), roster, FIRST_MS, dayCount),
    files: [],
    issues: [],
    years: [],
    limited: ['waveHeightM'],
    minAccessProbability: 1,
    margins: {},
    windChillC: (temperatureC, windSpeedMps) => temperatureC - windSpeedMps,
    ...parts,
  };
}

/** Normal values of variance 1, each a moving mean over some hours: a process that the error model does not use. */
export function movingMeans(hourCount: number, spanHours: number, random: Random): number[] {
  const shocks = Array.from({ length: hourCount + spanHours }, () => random.normal());
  return Array.from({ length: hourCount }, (_, hour) => {
    return shocks.slice(hour, hour + spanHours).reduce((a, b) => a + b) / Math.sqrt(spanHours);
  });
}
