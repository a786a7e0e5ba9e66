import { listSome } from '@lull/foundation';
import { hourBarrier, hourRule, type Rule } from './rule';
import type { Statement } from './wording';

interface StatedRoster {
  shift?: { start: string; end: string };
  workdays: string[];
  blackouts: string[];
}

/** Every working hour is in a shift. */
export const shift: Rule = {
  ...hourRule(
    'shift',
    ({ calendar }) =>
      (hour) =>
        calendar.shiftDayOf(hour) < 0 && (() => `it works at ${calendar.format(hour)}, outside the shift`),
  ),
  wording: {
    ofPlan: ({ crew }: { crew?: StatedRoster }) => [
      ['Shift', crew?.shift && `${crew.shift.start} to ${crew.shift.end}`],
    ],
  },
};

const dayOff = (
  id: 'blackout' | 'workday',
  reason: string,
  statementOf: (crew: StatedRoster) => Statement,
): Rule => ({
  ...hourRule(id, ({ calendar }) => (hour) => {
    const day = calendar.days[calendar.shiftDayOf(hour)];
    return day?.off === id && (() => `it works on ${day.date}, which is ${reason}`);
  }),
  wording: { ofPlan: ({ crew }: { crew?: StatedRoster }) => (crew ? [statementOf(crew)] : []) },
  closes: ({ calendar }) => [
    hourBarrier(id, 'the roster', (hour) => calendar.days[calendar.shiftDayOf(hour)]?.off === id),
  ],
});

/** Nobody works on a blackout, or on a day of the week that is no workday. */
export const blackout = dayOff('blackout', 'a blackout', (crew) => [
  'Days with no shift',
  listSome(crew.blackouts, 20),
]);
export const workday = dayOff('workday', 'not a workday', (crew) => ['Workdays', crew.workdays.join(', ')]);
