import { isLeftOut } from '../jobs/work';
import { isDone, nameOf, type Job, type WorkPlan } from '../plan';
import { campaignsOf, changing, once } from './remedy';
import { violation, type Rule } from './rule';
import { namesPhrase } from './wording';

/** A job that has dropped out of the plan is done, and one that has begun is past waiting. */
function precedences({ jobs }: WorkPlan): [Job, Job][] {
  const waiting = jobs.filter(({ begun, after }) => !begun && after.length > 0);
  const byId = new Map(waiting.length > 0 ? jobs.map((job) => [job.id, job]) : []);
  return waiting.flatMap((job) =>
    job.after.flatMap((id): [Job, Job][] => {
      const first = byId.get(id);
      return first && !isDone(first) ? [[first, job]] : [];
    }),
  );
}

/** A job starts only once those that it follows have ended. */
export const after: Rule = {
  ids: ['after'],
  isCrowding: true,
  wording: { ofJob: (job: { after?: { names: string[] } }) => [namesPhrase('after', job.after?.names)] },
  precedences,
  check(plan, schedule) {
    const { calendar } = plan;
    const works = new Map(
      schedule.filter((placed) => !isLeftOut(plan, placed)).map(({ job, work }) => [job, work]),
    );
    const blamed = new Set<Job>();
    return precedences(plan).flatMap(([first, job]) => {
      const [start, lastHour] = [works.get(job)?.[0], works.get(first)?.at(-1)];
      if (start === undefined || blamed.has(job) || (lastHour !== undefined && lastHour < start)) return [];
      blamed.add(job);
      const until =
        lastHour === undefined ? 'is not in the schedule' : `ends at ${calendar.format(lastHour + 1)}`;
      const message = `it starts at ${calendar.format(start)}, but must follow ${nameOf(plan, first)}, which ${until}`;
      return violation(plan, job, 'after', message, start);
    });
  },
  remedies(plan, misfits) {
    const waiting = misfits.filter((job) => job.after.length > 0);
    const freed = changing(plan, waiting, () => ({ after: [] }));
    return once(waiting.length > 0, freed, `remove "after" from ${campaignsOf(waiting)}`);
  },
};
