import type { Crew } from '@lull/contracts';
import { LIMITS, parseIsoTime, PLAN_NUMBERS, type Field } from '@lull/foundation';
import { writtenSpecsOf } from '../input/job-specs';
import { WEEKDAYS } from '../input/times';
import { checkDates, checkShift, checkSkills, type Scope } from './shared-fields';

export function checkCrew(field: Field, scope: Scope): void {
  const { crew } = scope.plan;
  if (crew?.shift === undefined)
    field
      .at('shift')
      .refuse('MISSING_KEY', 'there is no shift', 'Add one, such as { start: "09:00", end: "17:00" }.');
  if (crew === undefined) return;
  checkShift(field.at('shift'), crew.shift);
  field.numbersOf(crew, PLAN_NUMBERS.crew);
  if (crew.costPerTechnicianYear !== undefined && crew.technicianCount === undefined)
    field
      .at('costPerTechnicianYear')
      .refuse('MISSING_KEY', 'the number of technicians is not given', 'Add crew.technicians.');
  crew.workdays.forEach((name, i) => field.at('workdays', i).known('weekday', name, new Set(WEEKDAYS)));
  crew.blackouts.forEach((text, i) => {
    if (!parseIsoTime(text)?.dateOnly)
      field.at('blackouts', i).refuse('BAD_TIME', `"${text}" is no date`, 'Write it as 2019-04-19.');
  });
  checkSkills(field.at('skills'), crew.skills);
  checkAvailability(field.at('availability'), crew, scope);
}

function checkAvailability(field: Field, { availability, skills }: Crew, scope: Scope): void {
  if (!field.fits(availability.length, LIMITS.dateRanges, 'entries', 'Join those that say the same.')) return;
  // A skill that neither the crew nor any job has is misspelt, and the true one would keep its usual number.
  const needed = writtenSpecsOf(scope.plan).flatMap((spec) => [...(spec.skills?.counts.keys() ?? [])]);
  const known = new Set([...skills.keys(), ...needed]);
  availability.forEach((entry, i) => {
    checkDates(field.at(i), entry, scope);
    field.at(i).numbersOf(entry, PLAN_NUMBERS.availability);
    checkSkills(field.at(i, 'skills'), entry.skills, known);
    if (entry.technicianCount === undefined && entry.skills.size === 0)
      field.at(i).refuse('MISSING_KEY', 'the entry changes nothing', 'Give technicians, skills or both.');
  });
}
