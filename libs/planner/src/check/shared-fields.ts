import type { Limits, Plan, Shift } from '@lull/contracts';
import { PLAN_NUMBERS, type Field, type TimeZone } from '@lull/foundation';
import { clockHour, instantMs } from '../input/times';

/** A plan under check, with the names that its fields may refer to. */
export interface Scope {
  plan: Plan;
  zone: TimeZone;
  turbineIds: ReadonlySet<string>;
  /** Names and kinds. */
  vessels: ReadonlySet<string>;
  /** Those that the crew has on some date. */
  skills: ReadonlySet<string>;
}

export function checkLimits(field: Field, limits: Limits | undefined, { plan }: Scope): void {
  const { daylight, ...quantities } = limits ?? {};
  for (const [quantity, bounds] of Object.entries(quantities)) {
    field.at(quantity).numbersOf(bounds, { min: {}, max: {} });
    if ((bounds?.min ?? -Infinity) > (bounds?.max ?? Infinity))
      field.at(quantity).refuse('OUT_OF_RANGE', 'min is above max', 'Swap them.');
  }
  if (daylight && plan.position === undefined) {
    const cure = 'Add position: { latitude, longitude } to the plan, or give the layout in degrees.';
    field.at('daylight').refuse('MISSING_POSITION', "daylight needs the farm's position", cure);
  }
}

export function checkDates(
  field: Field,
  { from, until }: { from: string; until: string },
  { zone }: Scope,
): void {
  const areTimes = [field.at('from').time(from), field.at('until').time(until)].every(Boolean);
  if (!areTimes || instantMs(until, zone) > instantMs(from, zone)) return;
  const cure = 'The end is exclusive: for one day, give the next date.';
  field.at('until').refuse('EMPTY_WINDOW', 'until is not after from', cure);
}

export function checkShift(field: Field, shift: Shift | undefined): void {
  for (const key of ['start', 'end'] as const) {
    const cure = 'Lull plans hour by hour: write a time such as "09:00".';
    if (shift && clockHour(shift[key]) === undefined)
      field.at(key).refuse('BAD_TIME', `"${shift[key]}" is not a whole hour`, cure);
  }
}

export function checkTurbineIds(field: Field, ids: readonly string[], { turbineIds }: Scope): void {
  ids.forEach((id, i) => field.at(i).known('turbine', id, turbineIds));
  field.distinct('turbine', ids);
}

export function checkVesselName(field: Field, name: string, { vessels }: Scope): void {
  field.known('vessel', name, vessels, 'List it under vessels, by that name or kind.');
}

/** `known` has the skills that may be named; without it, any may. */
export function checkSkills(
  field: Field,
  counts: ReadonlyMap<string, number>,
  known?: ReadonlySet<string>,
): void {
  for (const [skill, count] of counts) {
    field.at(skill).number(count, PLAN_NUMBERS.skill.count);
    if (known)
      field.at(skill).known('skill', skill, known, 'Say under crew.skills how many technicians have it.');
  }
}
