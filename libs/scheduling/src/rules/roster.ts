import { hourRule, type Rule } from './rule';

/** Every working hour is in a shift. */
export const shift = hourRule(
  'shift',
  ({ calendar }) =>
    (hour) =>
      calendar.shiftDayOf(hour) < 0 && (() => `it works at ${calendar.format(hour)}, outside the shift`),
);

const dayOff = (id: 'blackout' | 'workday', reason: string): Rule =>
  hourRule(id, ({ calendar }) => (hour) => {
    const day = calendar.days[calendar.shiftDayOf(hour)];
    return day?.off === id && (() => `it works on ${day.date}, which is ${reason}`);
  });

/** Nobody works on a blackout, or on a day of the week that is no workday. */
export const blackout = dayOff('blackout', 'a blackout');
export const workday = dayOff('workday', 'not a workday');
