import type { Vessel } from '../plan';
import type { Team, Visit } from './visits';

/** When a vessel is out, in hours of the calendar with fractions. */
export interface Passage {
  vessel: Vessel;
  day: number;
  departureHour: number;
  arrivalHour: number;
  /** Under way or alongside, as against standing by. */
  sailingHours: number;
  /** True if it left before now, so that its departure is a fact and no choice. */
  hasLeft?: boolean;
}

/**
 * A cap on the sum of one shift's teams, each of which counts as much as its largest visit. The teams of a vessel
 * with its own shift are not the crew's, and do not count.
 */
export interface TeamCap {
  limit: number;
  amountOf(visit: Pick<Visit, 'job' | 'start' | 'end'>): number;
}

/** What one rule demands of a day's teams and trips. */
export interface Demand {
  capsOn?(day: number): TeamCap[];
  /** Whether a vessel's teams must fit its seats. */
  needsSeats?: boolean;
  /** Whether a team that changes turbines must be fetched in time. */
  needsMoves?: boolean;
  /** Whether a vessel must be back from one day's trip before it leaves on the next. */
  needsReturn?: boolean;
  /** Whether a vessel that stays with its job must do its visits one after the other. */
  needsStays?: boolean;
  /** Whether a vessel may not set a team down on a turbine, or collect one, in a clock hour. Needs `isExactOn`. */
  barsTransfer?(vessel: Vessel, turbine: number, hour: number): boolean;
  /** Whether the port is closed to a vessel in a clock hour, so that it waits at sea if it may. */
  barsPort?(vessel: Vessel, hour: number): boolean;
  carries?(vessel: Vessel, visit: Visit): boolean;
  allows?(passage: Passage, teams: readonly Team[]): boolean;
  /** True on the days on which it may refuse a trip and yet allow a longer one. */
  isExactOn?(day: number): boolean;
}

/** Giving up proves nothing either way. */
export type Refusal = 'no' | 'gave-up';

export { TOLERANCE_HOURS } from '../time/spans';
