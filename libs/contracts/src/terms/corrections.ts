import type { Path } from '@lull/foundation';
import { EvaluateScheduleRequest, Plan, PlanTask, PriceMovesRequest, type Shift } from '../index';

/**
 * A use of released fields that some release reads, but gets unsafely wrong. No descriptor can show that, so each
 * is written down here. A server understands a correction only if it says so.
 */
export interface Correction {
  name: string;
  /** What such a release would do, to follow the words "it would". */
  fault: string;
  /** By the full name of a message: where that message relies on the correction, if it does. */
  finders: Partial<Record<string, (bytes: Uint8Array) => Path | undefined>>;
}

const inPlan = (find: (plan: Plan) => Path | undefined): Correction['finders'] => ({
  'lull.optimizer.v1.Plan': (bytes) => find(Plan.decode(bytes)),
});

/** The path that `pathTo` gives for the first element that passes. */
function first<T>(
  list: T[],
  passes: (element: T) => boolean,
  pathTo: (index: number) => Path,
): Path | undefined {
  const index = list.findIndex(passes);
  return index < 0 ? undefined : pathTo(index);
}

const hasTimeOfDay = (text: string): boolean => !/^\d{4}-\d\d-\d\d$/.test(text);

function spansMidnight(shift: Shift | undefined): boolean {
  const [startHour, endHour] = [shift?.start, shift?.end].map((time = '') => parseInt(time));
  return endHour > 0 && endHour <= startHour;
}

/** A schedule that is judged at some present time has trips that have left by then. */
const withTripsThatLeft = ({ plan, schedule, now }: EvaluateScheduleRequest): Path | undefined =>
  plan?.vessels.length && (now || schedule?.now) ? ['schedule'] : undefined;

/** Needed by a run that has an owner and publishes an event. */
export const EVENT_OWNER: Correction = {
  name: 'event-owner',
  fault: "publish an event without its owner's name",
  finders: {},
};

export const CORRECTIONS: Correction[] = [
  {
    name: 'vessel-daylight',
    fault: 'let the vessel sail in the dark',
    finders: inPlan(({ vessels }) =>
      first(
        vessels,
        ({ limits }) => limits?.daylight === true,
        (index) => ['vessels', index, 'limits', 'daylight'],
      ),
    ),
  },
  {
    name: 'closures-at-sea',
    fault: 'let vessels sail and transfer people during a closure',
    finders: inPlan(({ closures, vessels }) =>
      first(
        closures,
        (closure) => vessels.length > 0 && (!closure.port || closure.vessels.length > 0),
        (index) => ['closures', index],
      ),
    ),
  },
  {
    name: 'crew-by-the-hour',
    fault: 'miss a change of crew during a shift',
    finders: inPlan(({ crew }) =>
      first(
        crew?.availability ?? [],
        ({ from, until }) => spansMidnight(crew?.shift) || hasTimeOfDay(from) || hasTimeOfDay(until),
        (index) => ['crew', 'availability', index],
      ),
    ),
  },
  {
    name: 'trips-that-left',
    fault: 'forget the trips that have left, and could leave a team at sea',
    finders: {
      'lull.optimizer.v1.PlanTask': (bytes) => {
        const { plan, previous } = PlanTask.decode(bytes);
        return plan?.vessels.length && previous ? ['previous'] : undefined;
      },
      'lull.optimizer.v1.EvaluateScheduleRequest': (bytes) =>
        withTripsThatLeft(EvaluateScheduleRequest.decode(bytes)),
      'lull.optimizer.v1.PriceMovesRequest': (bytes) => withTripsThatLeft(PriceMovesRequest.decode(bytes)),
    },
  },
  EVENT_OWNER,
];
