import { DaySheet, JobRecord } from '@lull/contracts';
import * as z from 'zod';
import { count } from './schema/values';

/** A list that may be absent, as it is in the schedules of earlier releases. */
const listOf = <Entry extends z.ZodType>(entry: Entry) =>
  z
    .array(entry)
    .nullish()
    .transform((entries) => entries ?? []);

/**
 * The keys under which a schedule hands its trips, its hires and its records of jobs to the next one.
 *
 * @param instant Reads a time: text in a file, a Date in a program.
 */
export function scheduleFacts(instant: z.ZodType<Date>) {
  const [text, figure, flag] = [z.string().nullish(), z.number().nullish(), z.boolean().nullish()];
  const stop = z.object({
    campaign: z.string(),
    turbine: z.string(),
    time: instant,
    technicianCount: count(0).nullish(),
    team: text,
    kind: text,
  });
  const margin = z.object({ rule: text, unit: text, limit: figure, worst: figure, minimum: flag });
  const sheet = z
    .object({
      date: z.string(),
      vessel: z.string(),
      departure: instant,
      arrival: instant,
      dropOffs: listOf(stop),
      pickUps: listOf(stop),
      calls: listOf(stop),
      technicianCount: count(0).nullish(),
      distanceKm: figure,
      sailingHours: figure,
      cost: figure,
      provisional: flag,
      accessProbability: figure,
      margins: listOf(margin),
      staysOffshore: flag,
      forecastIssued: instant.nullish(),
      underWay: flag,
    })
    .transform((read) => DaySheet.fromPartial(read as Partial<DaySheet>));
  const record = z
    .object({
      campaign: z.string(),
      turbine: z.string(),
      days: count(0).nullish(),
      workHours: count(0).nullish(),
      order: z.object({ status: text, remainingHours: count(0).nullish(), reported: text }).nullish(),
      changeTime: instant.nullish(),
      remainingHours: count(0).nullish(),
    })
    .transform((read) => JobRecord.fromPartial(read as Partial<JobRecord>));
  const hire = z.object({ vessel: z.string(), orderedAt: instant, from: instant, until: instant });
  return {
    daySheets: listOf(sheet),
    pastDaySheets: listOf(sheet),
    records: listOf(record),
    hires: listOf(hire),
  };
}
