import { JobSpec, type FailureMode } from '@lull/contracts';
import { LIMITS, PLAN_NUMBERS, type Field } from '@lull/foundation';
import { checkJobValues, checkWholeJob, TIME_KEYS } from './job';
import { checkTurbineIds, type Scope } from './shared-fields';

/** The failures that a simulation draws. */
export function checkFailures(field: Field, scope: Scope): void {
  const { failures, campaigns } = scope.plan;
  if (!field.fits(failures.length, LIMITS.failureModes, 'kinds of failure', 'Join like ones.')) return;
  field.distinct(
    'failure name',
    failures.map(({ name }) => name),
    'name',
  );
  failures.forEach((failure, i) => {
    const at = field.at(i);
    if (failure.name === '') at.at('name').refuse('MISSING_KEY', 'the failure has no name', 'Give it one.');
    if (campaigns.some(({ name }) => name === failure.name))
      at.at('name').refuse('DUPLICATE_ENTRY', 'a campaign has this name too', 'Rename one of them.');
    at.numbersOf(failure, PLAN_NUMBERS.failure);
    checkTurbineIds(at.at('turbines'), failure.turbines, scope);
    checkRepair(at, failure, scope);
  });
}

/** What a stop that needs nobody can use of a job's keys. */
const KEYS_WITHOUT_WORK = ['stops', 'partsCost', 'description'];

function checkRepair(field: Field, failure: FailureMode, scope: Scope): void {
  const { job = JobSpec.create(), downHours, partsLeadDays } = failure;
  const at = field.at('job');
  checkJobValues(at, job, scope);
  for (const key of [...TIME_KEYS, 'after'] as const) {
    const cure = 'Use partsLeadDays and finishWithinDays, which count from the failure.';
    if (job[key] !== undefined) at.at(key).refuse('CONFLICTING_KEYS', 'a failure has no dates', cure);
  }
  if (downHours === undefined) {
    if ((job.days ?? job.workHours) !== undefined) return checkWholeJob(at, job, scope);
    const cure = 'Give workHours or days, or downHours if it needs nobody.';
    return field.refuse('MISSING_KEY', 'the failure has no length', cure);
  }
  const unset: Record<string, unknown> = { ...JobSpec.create() };
  for (const [key, value] of Object.entries({ ...job, partsLeadDays })) {
    if (value === undefined || value === unset[key] || KEYS_WITHOUT_WORK.includes(key)) continue;
    const problem = 'a stop with downHours needs nobody, so this key would do nothing';
    at.at(key).refuse('CONFLICTING_KEYS', problem, 'Remove one of the two.');
  }
}
