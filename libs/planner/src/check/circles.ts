import type { Plan } from '@lull/contracts';
import { listSome, type Field, type Path } from '@lull/foundation';
import { mergedSpec, turbinesOf } from '../input/job-specs';

/** A job, or the end of a whole campaign, which waits for each of its jobs. */
interface Step {
  job?: { label: string; afterPath: Path };
  waitsFor: Step[];
  state?: 'open' | 'closed';
}

/** Refuses each circle in `after`, naming its jobs. `field` is the list of campaigns. */
export function checkCircles(field: Field, plan: Plan): void {
  const said = new Set<string>();
  for (const circle of circlesAmong(stepsOf(plan))) {
    const jobs = circle.flatMap(({ job }) => job ?? []);
    const [{ label, afterPath }] = jobs;
    // Two campaigns that wait for each other make the same circle on every turbine.
    if (said.has(JSON.stringify(afterPath))) continue;
    said.add(JSON.stringify(afterPath));
    const through = listSome(
      jobs.slice(1).map((job) => job.label),
      20,
    );
    const problem = `these jobs wait in a circle: ${label} comes after ${through ? `${through}, and so after ` : ''}itself`;
    field.at(...afterPath).refuse('CIRCULAR_ORDER', problem, 'Take one of them out of "after".');
    if (field.findings.isFull) return;
  }
}

function stepsOf(plan: Plan): Step[] {
  const campaigns = plan.campaigns.map((campaign, i) => {
    const jobs = new Map(
      turbinesOf(campaign, plan).map((turbine): [string, Step] => {
        const owner = campaign.overrides.get(turbine)?.after ? ['overrides', turbine] : ['job'];
        const job = { label: `"${campaign.name}" on ${turbine}`, afterPath: [i, ...owner, 'after'] };
        return [turbine, { job, waitsFor: [] }];
      }),
    );
    return { campaign, jobs, end: { waitsFor: [...jobs.values()] } };
  });
  const byName = new Map(campaigns.map((entry) => [entry.campaign.name, entry]));
  return campaigns.flatMap(({ campaign, jobs }) =>
    [...jobs].map(([turbine, step]) => {
      const earlier =
        mergedSpec(campaign, turbine).after?.names.flatMap((name) => byName.get(name) ?? []) ?? [];
      step.waitsFor = earlier.map(({ jobs, end }) => jobs.get(turbine) ?? end);
      return step;
    }),
  );
}

/** A depth-first search with a stack of its own, since a chain may be thousands of jobs long. */
function* circlesAmong(steps: readonly Step[]): Generator<Step[]> {
  for (const first of steps) {
    if (first.state) continue;
    first.state = 'open';
    const trail = [{ step: first, next: 0 }];
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      const step: Step | undefined = top.step.waitsFor.at(top.next++);
      if (step === undefined) {
        top.step.state = 'closed';
        trail.pop();
      } else if (step.state === 'open') {
        yield trail.slice(trail.findLastIndex((entry) => entry.step === step)).map((entry) => entry.step);
      } else if (step.state === undefined) {
        step.state = 'open';
        trail.push({ step, next: 0 });
      }
    }
  }
}
