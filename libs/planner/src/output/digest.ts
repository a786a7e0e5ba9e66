import { Plan, type Interval } from '@lull/contracts';
import { createHash } from 'node:crypto';
import type { Prepared } from '../input/prepare';

type Jobs = readonly { campaign: string; turbine: string; work: readonly Interval[] }[];

/** A digest stands for all that a search went by, but for the present time, and for the jobs' work that came of it. */
export function digester(
  { plan, weather, now, work: { endHour } }: Prepared,
  settings: readonly unknown[],
): (jobs: Jobs) => string {
  const issueCount = weather.record.issues.filter(
    ({ issuedMs }) => issuedMs <= (now?.getTime() ?? Infinity),
  ).length;
  // A dataset's id depends on who stored it, so the weather counts by its values. The calendar's own end
  // depends on the previous schedule.
  const ids = { datasetId: '', historyDatasetId: '', forecastDatasetId: '' };
  const hash = createHash('sha256').update(
    Plan.encode({
      ...plan,
      files: [],
      closedOrderIds: [],
      weather: plan.weather && { ...plan.weather, ...ids },
    }).finish(),
  );
  for (const values of weather.outlook.scenarios.flatMap((series) => Object.values(series)))
    hash.update(values.subarray(0, endHour).map((value) => (Number.isNaN(value) ? Infinity : value)));
  return (jobs) => {
    const work = jobs.map(({ campaign, turbine, work: own }) => [
      campaign,
      turbine,
      own.map(({ start, end }) => [start, end]),
    ]);
    return hash
      .copy()
      .update(JSON.stringify([settings, issueCount, work]))
      .digest('hex')
      .slice(0, 32);
  };
}
