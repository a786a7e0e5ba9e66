import type { Schedule, Visit } from '@lull/contracts';
import { groupBy } from '@lull/foundation';
import { jobKey } from '@lull/report';

/**
 * When the weather or an overrule stops a day's trips, scoring finds no vessel for its work. The crews hold the
 * accepted sheets, so this puts those back, to be shown as no-go. It also gives the dates on which it did.
 */
export function withAcceptedSheets(shown: Schedule, written: Schedule | undefined) {
  const nameOf = (key: string, { start, end }: Visit): string => [key, Number(start), Number(end)].join();
  const sailedDates = new Set([...shown.pastDaySheets, ...shown.daySheets].map(({ date }) => date));
  const unsailedOf = ({ jobs }: Schedule) =>
    jobs.flatMap((job) =>
      job.visits
        .filter(({ date }) => !sailedDates.has(date))
        .map((visit) => ({ name: nameOf(jobKey(job), visit), ...visit })),
    );
  const accepted = new Map((written ? unsailedOf(written) : []).map((visit) => [visit.name, visit]));
  const stoppedDates = new Set(
    [...groupBy(unsailedOf(shown), ({ date }) => date)]
      .filter(([, visits]) => visits.every(({ name }) => accepted.get(name)?.vessel))
      .map(([date]) => date),
  );
  if (written === undefined || stoppedDates.size === 0) return { schedule: shown, stoppedDates };
  const sheets = written.daySheets
    .filter(({ date }) => stoppedDates.has(date))
    .map((sheet) => ({
      ...sheet,
      margins: [],
      underWay: false,
      forecastIssued: undefined,
      accessProbability: 1,
    }));
  const jobs = shown.jobs.map((job) => ({
    ...job,
    visits: job.visits.map((visit) => {
      const { vessel, team } =
        (stoppedDates.has(visit.date) && accepted.get(nameOf(jobKey(job), visit))) || visit;
      return { ...visit, vessel, team };
    }),
  }));
  return { schedule: { ...shown, jobs, daySheets: [...shown.daySheets, ...sheets] }, stoppedDates };
}
