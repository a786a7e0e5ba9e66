import { groupBy, listSome, NoScheduleError, plural } from '@lull/foundation';
import type { Control } from '../control';
import type { Model } from '../model/model';
import { OVERRUN_DAYS } from '../jobs/lateness';
import { nameOf, type Job, type WorkPlan } from '../plan';
import type { Feasibility } from '../search/feasible';
import { closedDays, failsAlone, missingData, whyNoStart } from './causes';
import { remediesFor } from './remedies';
import { provenShortfallOf } from './shortfall';

const MAX_GROUPS_SHOWN = 6;

/** Says, in a planner's terms, which jobs do not fit, what closes their days, and what would help. */
export async function explainNoSchedule(
  model: Model,
  { solution, verdict, hopeless }: Feasibility,
  control: Control,
): Promise<NoScheduleError> {
  const { plan } = model;
  control.report('working out why nothing fits', 0);
  const isNeeded = ({ begun }: Job): boolean => !plan.bestEffort || begun !== undefined;
  const first = [...hopeless].filter(
    ({ job, predecessors }) => isNeeded(job) && !predecessors.some((own) => hopeless.has(own)),
  );
  const stuck = first.map(({ job }) => job);
  const leftOut = model
    .leftOutOf(solution)
    .map(({ job }) => job)
    .filter(isNeeded);
  const misfits = stuck.length > 0 ? stuck : leftOut;
  // Such a job need not be hopeless: other work on its trip could take it past a closure.
  const failing =
    stuck.length > 0 ? stuck : leftOut.slice(0, MAX_GROUPS_SHOWN).filter((job) => failsAlone(plan, job));
  const shortfall = provenShortfallOf(model);
  const isProven = verdict === 'none';
  const lines = [
    isProven
      ? 'No feasible schedule exists.'
      : stuck.length > 0
        ? `No feasible schedule was found. An interruptible or started job is planned up to ${OVERRUN_DAYS} days past its window, and no later.`
        : 'No feasible schedule was found in time, though one may exist. Allow more time, or try another --seed.',
    ...(shortfall ? [shortfall.message] : []),
    ...(stuck.length > 0 ? [] : describeLeftOver(model, misfits)),
    ...describeStuck(plan, failing, stuck.length > 0 ? '' : ' by itself'),
    ...closedDays(plan, misfits).slice(0, MAX_GROUPS_SHOWN),
    ...missingData(plan, misfits),
  ];
  const remedies = await remediesFor(plan, misfits, control);
  if (remedies.length > 0)
    lines.push('Any one of these changes makes the plan feasible:', ...remedies.map((text) => `  - ${text}`));
  else if (control.stopped) lines.push('No time was left to look for a change that would help.');
  else
    lines.push(
      'Widen the windows, add crew, or ease the limits named above; no single change was found that is enough.',
    );
  if (!plan.bestEffort && !stuck.some(({ begun }) => begun))
    lines.push('With --best-effort, Lull plans all that fits, and lists what is late or left out.');
  return new NoScheduleError(lines.join('\n'), isProven);
}

function describeStuck(plan: WorkPlan, stuck: Job[], proviso: string): string[] {
  const alike = [
    ...groupBy(stuck, (job) =>
      JSON.stringify({ ...job, id: 0, turbine: 0, previousWork: undefined }),
    ).values(),
  ];
  const lines = alike.slice(0, MAX_GROUPS_SHOWN).map((jobs) => {
    const turbines = listSome(jobs.map(({ turbine }) => plan.turbines[turbine].id));
    return `${jobs[0].campaign} on ${turbines} has no possible start${proviso}: ${whyNoStart(plan, jobs[0])}`;
  });
  const others = alike.slice(MAX_GROUPS_SHOWN).flat();
  return others.length > 0
    ? [...lines, `Nor has ${listSome(others.map((job) => nameOf(plan, job)))}.`]
    : lines;
}

function describeLeftOver({ plan, capacities }: Model, misfits: Job[]): string[] {
  if (misfits.length === 0) return [];
  const caps = [...new Set(capacities.map(({ name }) => name))];
  return [
    `${plan.jobs.length - misfits.length} of ${plural(plan.jobs.length, 'job')} fit together under ${caps.join(', ')}. ` +
      `Left over, for instance: ${listSome(misfits.map((job) => nameOf(plan, job)))}.`,
  ];
}
