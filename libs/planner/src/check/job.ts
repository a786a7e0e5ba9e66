import { Downtime, Objective, type JobSpec } from '@lull/contracts';
import { parseIsoTime, PLAN_NUMBERS, plural, hoursOfShift, type Field } from '@lull/foundation';
import { clockHour, instantMs, lastInstantMs } from '../input/times';
import { checkLimits, checkSkills, checkTurbineIds, checkVesselName, type Scope } from './shared-fields';

export const TIME_KEYS = [
  'earliestStart',
  'latestStart',
  'latestFinish',
  'downSince',
  'partsAvailable',
] as const;

/** Each value that a campaign or an override gives, by itself. */
export function checkJobValues(field: Field, spec: JobSpec, scope: Scope): void {
  for (const key of TIME_KEYS) field.at(key).time(spec[key]);
  field.at('order', 'reported').time(spec.order?.reported || undefined);
  field.at('order').numbersOf(spec.order, PLAN_NUMBERS.progress);
  field.numbersOf(spec, PLAN_NUMBERS.job);
  checkLimits(field.at('limits'), spec.limits, scope);
  if (spec.skills) checkSkills(field.at('skills', 'counts'), spec.skills.counts, scope.skills);
  if (spec.stops) checkTurbineIds(field.at('stops', 'names'), spec.stops.names, scope);
  if (spec.vessel) checkVesselName(field.at('vessel'), spec.vessel, scope);
  if (spec.downtime === Downtime.UNRECOGNIZED)
    field.at('downtime').refuse('OUT_OF_RANGE', 'unknown kind of downtime', 'Use a value of Downtime.');
  if (spec.lateCostPerDay !== undefined && scope.plan.objective !== Objective.COST) {
    const cure = 'Set objective: cost, or remove it and use bestEffort.';
    field
      .at('lateCostPerDay')
      .refuse('CONFLICTING_KEYS', 'lateness has a price, but the plan minimises energy', cure);
  }
  const shiftHours = shiftHoursOf(scope);
  if ((spec.setupHours ?? 0) >= shiftHours) {
    const problem = `set-up would take the whole shift of ${plural(shiftHours, 'hour')}`;
    field.at('setupHours').refuse('OUT_OF_RANGE', problem, 'Shorten it, or lengthen the shift.');
  }
}

/** NaN for a shift that is itself at fault. */
function shiftHoursOf({ plan: { crew } }: Scope): number {
  const [start = NaN, end = NaN] = [crew?.shift?.start, crew?.shift?.end].map((text) =>
    clockHour(text ?? ''),
  );
  return hoursOfShift(start, end);
}

/** What a job's values must be together, after its overrides. */
export function checkWholeJob(field: Field, spec: JobSpec, scope: Scope): void {
  if (spec.days === undefined && spec.workHours === undefined)
    field.refuse('MISSING_KEY', 'the job has no length', 'Give days or workHours.');
  if (spec.days !== undefined && spec.workHours !== undefined)
    field
      .at('workHours')
      .refuse('CONFLICTING_KEYS', 'the job has both days and workHours', 'Keep one of them.');
  const teamSize = spec.technicianCount ?? 1;
  for (const [skill, count] of spec.skills?.counts ?? []) {
    if (count <= teamSize) continue;
    const problem = `${count} need the skill "${skill}", but the job has ${plural(teamSize, 'technician')}`;
    field
      .at('skills', 'counts', skill)
      .refuse('OUT_OF_RANGE', problem, `Give the job technicians: ${count} or more.`);
  }
  const first = spec.earliestStart === undefined ? 'downSince' : 'earliestStart';
  const mayBeLate = scope.plan.bestEffort || spec.lateCostPerDay !== undefined;
  for (const last of mayBeLate ? (['latestStart'] as const) : (['latestStart', 'latestFinish'] as const))
    if (isBefore(spec[last], spec[first], scope))
      field.at(last).refuse('EMPTY_WINDOW', `${last} is before ${first}`, 'Check both dates.');
}

/** Whether a start lies within the bounds that a job states. Under best effort it may be late. */
export function isInWindow(start: string, spec: JobSpec, scope: Scope): boolean {
  const isLate = !scope.plan.bestEffort && isBefore(spec.latestStart, start, scope);
  return !isLate && !isBefore(start, spec.earliestStart ?? spec.downSince, scope);
}

/** Whether all that `one` stands for lies before `other`. False if either is absent or no time. */
const isBefore = (one: string | undefined, other: string | undefined, { zone }: Scope): boolean =>
  isTime(one) && isTime(other) && lastInstantMs(one, zone) < instantMs(other, zone);

const isTime = (text: string | undefined): text is string => parseIsoTime(text ?? '') !== undefined;
