import { listSome } from '@lull/foundation';
import { TOLERANCE_HOURS } from '../dispatch/demands';
import { shiftAt, shiftOf } from '../jobs/shifts';
import type { Vessel, WorkPlan } from '../plan';
import { hourBarrier, hourRule, type NamedDemand, type Rule } from './rule';
import type { Statement } from './wording';

interface StatedShift {
  start: string;
  end: string;
  includesSailing?: boolean;
}

interface StatedRoster {
  shift?: StatedShift;
  workdays: string[];
  blackouts: string[];
}

const shiftPhrase = ({ start, end, includesSailing }: StatedShift): string =>
  `${start} to ${end}${includesSailing ? ', sailing included' : ''}`;

/** Each team works in the shift of its vessel. Where that includes sailing, the whole trip lies within it. */
function demandsOf(plan: WorkPlan): NamedDemand[] {
  const isWithinShift = (vessel: Vessel, day: number, from: number, until: number): boolean => {
    const hours = plan.calendar.shiftOn(day, vessel.shift);
    return from >= hours[0] - TOLERANCE_HOURS && until <= hours[hours.length - 1] + 1 + TOLERANCE_HOURS;
  };
  const includesSailing = (vessel: Vessel): boolean => shiftOf(plan, vessel).includesSailing === true;
  const ofWork: NamedDemand = {
    rule: 'shift',
    carries: (vessel, { day, start, end }) => isWithinShift(vessel, day, start, end),
    describe: (_, date) => `on ${date} the work does not fit the shifts of the vessels that could carry it`,
  };
  const ofTrips: NamedDemand = {
    rule: 'shift',
    allows: ({ vessel, day, departureHour, arrivalHour, hasLeft }) =>
      !includesSailing(vessel) ||
      isWithinShift(vessel, day, hasLeft ? arrivalHour : departureHour, arrivalHour),
    describe: (_, date) =>
      `on ${date} a vessel could not leave and be back within the shift, which includes sailing`,
  };
  return [
    ...(plan.vessels.some((vessel) => vessel.shift) ? [ofWork] : []),
    ...(plan.vessels.some(includesSailing) ? [ofTrips] : []),
  ];
}

/** Every working hour is in a shift: the crew's, or that of a vessel with its own. */
export const shift: Rule = {
  ...hourRule('shift', ({ calendar }, job) => {
    const where = job.shifts?.some(({ runHours }) => runHours)
      ? 'outside the hours of the shift that sailing leaves'
      : 'outside the shift';
    return (hour) =>
      !shiftAt(calendar, job, hour) && (() => `it works at ${calendar.format(hour)}, ${where}`);
  }),
  wording: {
    ofPlan: ({ crew }: { crew?: StatedRoster }) => [['Shift', crew?.shift && shiftPhrase(crew.shift)]],
    ofVessel: (vessel: { shift?: StatedShift }) => [
      vessel.shift && `its own people work ${shiftPhrase(vessel.shift)}`,
    ],
  },
  demands: demandsOf,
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
