import type { AnnualProduction } from '@lull/contracts';
import { DAY_MS, HOUR_MS, range, sum } from '@lull/foundation';
import { ANY_DIRECTION_DEG, hasWind, type Oracle, type Period } from '@lull/scheduling';
import type { Prepared } from '../input/prepare';

/** With less of a year known, its production is not estimated. */
const MIN_KNOWN_SHARE = 0.8;
const HOURS_PER_QUESTION = 240;

/**
 * The farm's production in the calendar year in which the plan begins or, where the weather files cover more
 * of another twelve months, in those. Outages are left out.
 */
export async function annualProductionOf(
  { files, work }: Prepared,
  lostEnergyMwh: number,
  oracle: Oracle,
): Promise<AnnualProduction | undefined> {
  if (files === undefined || files.endMs - files.startMs < MIN_KNOWN_SHARE * 365 * DAY_MS) return undefined;
  const { zone, days } = work.calendar;
  const year = Number(days[1].date.slice(0, 4));
  const [newYearMs, nextMs] = [year, year + 1].map((value) => zone.instantMs(Date.UTC(value, 0, 1)));
  const lengthMs = nextMs - newYearMs;
  const coveredMs = Math.min(nextMs, files.endMs) - Math.max(newYearMs, files.startMs);
  const nearestMs = Math.max(files.startMs, Math.min(newYearMs, files.endMs - lengthMs));
  const startMs =
    coveredMs >= Math.min(lengthMs, files.endMs - files.startMs) - 2 * DAY_MS ? newYearMs : nearestMs;

  const hours = range(0, Math.round(lengthMs / HOUR_MS));
  const [series] = await files.read(hours.map((hour) => startMs + hour * HOUR_MS));
  const known = hours.filter((hour) => hasWind(series, hour));
  const knownShare = known.length / hours.length;
  if (knownShare < MIN_KNOWN_SHARE) return undefined;
  const periods = range(0, Math.ceil(known.length / HOURS_PER_QUESTION)).map((i): Period => {
    const part = known.slice(i * HOURS_PER_QUESTION, (i + 1) * HOURS_PER_QUESTION);
    return {
      speedsMps: part.map((hour) => series.hubWindSpeedMps[hour]),
      directionsDeg: part.map((hour) => series.windDirectionDeg[hour] % ANY_DIRECTION_DEG || 0),
      weights: part.map(() => 1 / knownShare),
      outages: [],
      exportLimitsMw: [],
    };
  });
  const energyMwh = sum((await oracle.yields(periods)).map(({ waked }) => sum(waked))) - lostEnergyMwh;
  return {
    year: { start: new Date(startMs), end: new Date(startMs + lengthMs) },
    energyMwh,
    meanPowerMw: energyMwh / hours.length,
    knownShare,
  };
}
