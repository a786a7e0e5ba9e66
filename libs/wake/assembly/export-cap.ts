// What an export limit leaves of a change in the farm's power, in one condition.
import { powerKw } from './flow';
import { turbineCount } from './layout';

/** The limit less the farm's power: negative where the farm is curtailed. */
let headroomKw = Infinity;

/** Applies a limit to the flow as it is now swept. A negative one is none. */
export function capAt(limitMw: f64): void {
  headroomKw = limitMw < 0 ? Infinity : 1000 * limitMw;
  if (isCapped()) for (let turbine = 0; turbine < turbineCount; turbine++) headroomKw -= powerKw[turbine];
}

export function isCapped(): bool {
  return headroomKw < Infinity;
}

export function exportedKw(changeKw: f64): f64 {
  return (changeKw < headroomKw ? changeKw : headroomKw) - (headroomKw < 0 ? headroomKw : 0);
}
