import type { Job, Vessel } from '../plan';
import type { Team, Visit } from './visits';

/** When a vessel is out, in hours of the calendar with fractions. */
export interface Passage {
  vessel: Vessel;
  day: number;
  departureHour: number;
  arrivalHour: number;
  /** Under way or alongside, as against standing by. */
  sailingHours: number;
}

/** A cap on the sum of a shift's teams, each of which counts as much as its largest job. */
export interface TeamCap {
  amountOf(job: Job): number;
  limitOn(day: number): number;
}

/** What one rule demands of a day's teams and trips. */
export interface Demand {
  cap?: TeamCap;
  /** Whether a vessel's teams must fit its seats. */
  needsSeats?: boolean;
  /** Whether a team that changes turbines must be fetched in time. */
  needsMoves?: boolean;
  /** Whether a vessel must be back from one day's trip before it leaves on the next. */
  needsReturn?: boolean;
  carries?(vessel: Vessel, visit: Visit): boolean;
  allows?(passage: Passage, teams: readonly Team[]): boolean;
  /** True on the days on which `allows` may refuse a trip and yet allow a longer one. */
  isExactOn?(day: number): boolean;
}

/** Giving up proves nothing either way. */
export type Refusal = 'no' | 'gave-up';

/** Keeps rounding in a sum of legs from moving a time into another hour. */
export const TOLERANCE_HOURS = 1e-9;
