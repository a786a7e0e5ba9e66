import type { Job, WorkPlan } from '../plan';
import { accessProbability } from './access-probability';
import { after } from './after';
import { cancelledTrip } from './cancelled-trip';
import { closure } from './closure';
import { skills, technicians } from './crew';
import { daylight } from './daylight';
import { downSince } from './down-since';
import { duration } from './duration';
import { gridCap } from './grid-cap';
import { hireNotice } from './hire-notice';
import { knownLoss } from './known-loss';
import { latestFinish } from './latest-finish';
import { maxConcurrent } from './max-concurrent';
import { minVisit } from './min-visit';
import { oneJobAtATime } from './one-job-at-a-time';
import { partsAvailable } from './parts-available';
import { pinned } from './pinned';
import { resumption } from './resumption';
import { blackout, shift, workday } from './roster';
import type { Barrier, Capacity, Halts, NamedDemand, Rule, Window } from './rule';
import { sailingTime } from './sailing-time';
import { startWindow } from './start-window';
import { staysWithJob } from './stays-with-job';
import { teamMove } from './team-move';
import { tripUnderWay } from './trip-under-way';
import { vesselAvailable } from './vessel-available';
import { vesselKind } from './vessel-kind';
import { vesselOverlap } from './vessel-overlap';
import { vesselSeats } from './vessel-seats';
import { vesselWeather } from './vessel-weather';
import { weatherLimits } from './weather-limits';
import type { Wording } from './wording';

/** Every rule. Remedies are offered in this order, and a day that cannot be dispatched is blamed in it. */
export const RULES: readonly Rule[] = [
  tripUnderWay,
  maxConcurrent,
  technicians,
  skills,
  gridCap,
  vesselKind,
  vesselSeats,
  vesselAvailable,
  hireNotice,
  cancelledTrip,
  teamMove,
  staysWithJob,
  sailingTime,
  vesselWeather,
  oneJobAtATime,
  startWindow,
  latestFinish,
  partsAvailable,
  downSince,
  resumption,
  pinned,
  after,
  shift,
  blackout,
  workday,
  duration,
  minVisit,
  daylight,
  closure,
  vesselOverlap,
  weatherLimits,
  accessProbability,
  knownLoss,
];

export const capacitiesOf = (plan: WorkPlan): Capacity[] =>
  RULES.flatMap((rule) => rule.capacities?.(plan) ?? []);

export const demandsOf = (plan: WorkPlan): NamedDemand[] =>
  RULES.flatMap((rule) => rule.demands?.(plan) ?? []);

/** When all the rules together let a job's coming work be. */
export function windowOf(plan: WorkPlan, job: Job): Window {
  const window = { firstStart: plan.nowHour, lastStart: Infinity, lastEnd: Infinity };
  for (const rule of RULES) {
    const { firstStart = 0, lastStart = Infinity, lastEnd = Infinity } = rule.window?.(plan, job) ?? {};
    window.firstStart = Math.max(window.firstStart, firstStart);
    window.lastStart = Math.min(window.lastStart, lastStart);
    window.lastEnd = Math.min(window.lastEnd, lastEnd);
  }
  return window;
}

/** Whether all the rules together let a job work some hours in one stint. */
export function permitOf(plan: WorkPlan, job: Job): (work: readonly number[]) => boolean {
  const permits = RULES.flatMap((rule) => rule.permits?.(plan, job) ?? []);
  return (work) => permits.every((permit) => permit(work));
}

/** The weather and the hours come first, since a reader looks for those first. */
const READING_ORDER = [...new Set([duration, weatherLimits, shift, workday, blackout, vesselKind, ...RULES])];

/** How each rule reads. */
export const WORDINGS: readonly Wording[] = READING_ORDER.flatMap(({ wording }) => wording ?? []);

/** Whether other jobs' places decide the rule of some id, so that a day that it bars is full rather than closed. */
export const isCrowding = (id: string): boolean =>
  RULES.some((rule) => rule.isCrowding && rule.ids.includes(id));

/** All that closes hours to a job or, with none given, to every job. */
export const barriersOf = (plan: WorkPlan, job?: Job): Barrier[] =>
  READING_ORDER.flatMap((rule) => rule.closes?.(plan, job) ?? []);

/** The ids of the barriers that keep some hours of one shift from all being worked, each once. */
export const closedBy = (barriers: readonly Barrier[], hours: readonly number[]): string[] => [
  ...new Set(barriers.filter(({ closes }) => closes(hours)).map(({ rule }) => rule)),
];

/**
 * What all the rules together made of planned work.
 *
 * @param isUnknownClosed A replan takes an hour of unknown weather as worked; a backtest does not.
 */
export function haltsOf(plan: WorkPlan, isUnknownClosed: boolean): Halts {
  const all = RULES.flatMap((rule) => rule.halts?.(plan, isUnknownClosed) ?? []);
  return {
    pauses: (job, hour, vessel) => all.some(({ pauses }) => pauses?.(job, hour, vessel)),
    turnsBack: (vessel, hour) => all.some(({ turnsBack }) => turnsBack?.(vessel, hour)),
    keepsInPort: (vessel, hour) => all.some(({ keepsInPort }) => keepsInPort?.(vessel, hour)),
  };
}
