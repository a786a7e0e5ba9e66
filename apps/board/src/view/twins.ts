import { specsOf } from '@lull/planner';
import { jobKey } from '@lull/report';
import { DAY_MS } from '../dates';
import type { Job, View } from '../protocol';
import type { Sources } from './sources';

/** An order that is raised this long after a repair has ended is taken to be for another failure. */
const PAPERWORK_MS = 2 * DAY_MS;

export const twinKey = ({ key, orderKey }: View['twins'][number]): string => `${key}${orderKey}`;

/** A failure is often reported on the board first, and comes as a work order a day later. */
export function twinsOf({ plan, notes }: Sources, jobs: Job[]): View['twins'] {
  const orderKeys = new Set(
    specsOf(plan)
      .filter(({ spec }) => spec.workType !== undefined)
      .map(jobKey),
  );
  const isTwin = (repair: Job, { key, turbine, downSinceMs }: Job): boolean => {
    const endMs =
      repair.status === 'done' ? (repair.visits.at(-1)?.endMs ?? repair.downSinceMs ?? 0) : Infinity;
    return orderKeys.has(key) && turbine === repair.turbine && (downSinceMs ?? NaN) < endMs + PAPERWORK_MS;
  };
  return jobs
    .filter(({ repair }) => repair)
    .flatMap((repair) =>
      jobs.filter((job) => isTwin(repair, job)).map((order) => ({ key: repair.key, orderKey: order.key })),
    )
    .filter((twin) => !notes.keptApart?.includes(twinKey(twin)));
}
