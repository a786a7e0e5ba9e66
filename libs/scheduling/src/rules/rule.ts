import { remember } from '@lull/foundation';
import type { Demand } from '../dispatch/demands';
import type { Visit } from '../dispatch/visits';
import { upcoming } from '../jobs/work';
import { vesselsFor, type Job, type PlacedJob, type Vessel, type WorkPlan } from '../plan';
import type { Wording } from './wording';

/**
 * One rule. It says what it asks in whichever of these terms fit it. The search, `evaluate`, the reckoning of past
 * work, the explanations, the report and the board each read the terms that they need from the one list of rules.
 */
export interface Rule {
  /** The names under which it is broken, as violations and the manual give them. Most rules have one. */
  ids: readonly string[];
  /** True if other jobs' places decide it. A day that it bars to a job is then full, not closed. */
  isCrowding?: boolean;
  /** How the keys that set it read in a report. */
  wording?: Wording;
  /** What it closes to a job whatever the schedule or, with none given, to every job. */
  closes?(plan: WorkPlan, job?: Job): Barrier[];
  /**
   * How it stopped work that was planned, once the hours are past.
   *
   * @param isUnknownClosed Whether an hour of unknown weather stopped it.
   */
  halts?(plan: WorkPlan, isUnknownClosed: boolean): Partial<Halts>;
  /** Its plain check of a schedule, which shares no bookkeeping with the solvers. Jobs left out are in it too. */
  check?(plan: WorkPlan, schedule: readonly PlacedJob[]): Violation[];
  /** Bounds on when a job may work. */
  window?(plan: WorkPlan, job: Job): Partial<Window>;
  /**
   * Which hours a job may work in one stint; undefined if any. What it refuses of some hours it must refuse of
   * more. Alike jobs share the answer, so it must not depend on the job's dates or length, nor on anything of its
   * turbine but its type and what `turbineKey` gives.
   */
  permits?(plan: WorkPlan, job: Job): ((work: readonly number[]) => boolean) | undefined;
  turbineKey?(plan: WorkPlan, turbine: number): unknown;
  capacities?(plan: WorkPlan): Capacity[];
  /** Pairs of jobs of which the first must end before the second starts. */
  precedences?(plan: WorkPlan): [Job, Job][];
  /** What it demands of each day's teams and trips. For such a rule, trying to dispatch the day is the check. */
  demands?(plan: WorkPlan): NamedDemand[];
  /** By id, what would help a job that it leaves no start, where that is not simply a later date. */
  cures?: Readonly<Record<string, string>>;
  /** The changes to try when it may be why some jobs do not fit. */
  remedies?(plan: WorkPlan, misfits: readonly Job[]): Remedy[];
}

/** Something that closes hours. */
export interface Barrier {
  rule: string;
  /** A noun phrase, such as `the limit on wave height (at most 1.5 m)`. */
  cause: string;
  /** Whether it keeps some hours of one shift from all being worked. */
  closes(hours: readonly number[]): boolean;
}

/** What stopped planned work, each for one clock hour. */
export interface Halts {
  /** The team did no work in that hour, and went on afterwards. */
  pauses(job: Job, hour: number, vessel: Vessel | undefined): boolean;
  /** The vessel could not be at sea, so its trip got nothing done from then on. */
  turnsBack(vessel: Vessel, hour: number): boolean;
  /** The vessel could not leave. */
  keepsInPort(vessel: Vessel, hour: number): boolean;
}

/** All inclusive but the end. */
export interface Window {
  firstStart: number;
  lastStart: number;
  lastEnd: number;
}

export type Capacity =
  /** A cap on the jobs at work in each hour, or on a shift's teams, each of which counts as its largest job. */
  | {
      over: 'hours' | 'teams';
      name: string;
      amountOf(job: Job): number;
      limitIn(hours: readonly number[]): number;
    }
  /** A cap on the rated power that is stopped in an hour, beyond the outages. */
  | { over: 'downtime'; name: string; limitAt(hour: number): number; isExcused(job: Job): boolean }
  /** One job at a time has each turbine. */
  | { over: 'turbines'; name: string };

export interface NamedDemand extends Demand {
  rule: string;
  /** What is wrong with a day that fails on it. */
  describe(visits: readonly Visit[], date: string): string;
  /** The visits to name; by default all of the day's. */
  isAtFault?(visit: Visit): boolean;
}

/** A change to a plan in steps from 1 to `most`, where a larger step is never less helpful. */
export interface Remedy {
  most: number;
  apply(step: number): WorkPlan;
  describe(step: number): string;
}

/** A rule that a job breaks. */
export interface Violation {
  rule: string;
  campaign: string;
  turbine: string;
  message: string;
  /** The first hour in which it is broken. */
  hour?: number;
}

export const violation = (
  plan: WorkPlan,
  job: Job,
  rule: string,
  message: string,
  hour?: number,
): Violation => ({
  rule,
  campaign: job.campaign,
  turbine: plan.turbines[job.turbine].id,
  message,
  hour,
});

/** A check that looks at each job with work by itself. */
export const eachJob =
  (check: (plan: WorkPlan, placed: PlacedJob) => Violation | Violation[]) =>
  (plan: WorkPlan, schedule: readonly PlacedJob[]): Violation[] =>
    schedule.flatMap((placed) => (placed.work.length > 0 ? check(plan, placed) : []));

/** A rule on when a job starts. `but` says what is wrong with a start, if anything. Begun jobs are past it. */
export const startRule = (
  id: string,
  window: (plan: WorkPlan, job: Job) => Partial<Window>,
  but: (plan: WorkPlan, job: Job, startHour: number) => string | false,
): Rule => ({
  ids: [id],
  window: (plan, job) => (job.begun ? {} : window(plan, job)),
  check: eachJob((plan, { job, work: [start] }) => {
    const { firstStart = -Infinity, lastStart = Infinity } = window(plan, job);
    const fault = !job.begun && (start < firstStart || start > lastStart) && but(plan, job, start);
    return fault
      ? violation(plan, job, id, `it starts at ${plan.calendar.format(start)}, but ${fault}`, start)
      : [];
  }),
});

/** A rule that bars single hours. `barrier` gives, for a job, why an hour is barred; undefined if none ever is. */
export const hourRule = (
  id: string,
  barrier: (plan: WorkPlan, job: Job) => ((hour: number) => (() => string) | false) | undefined,
): Rule => ({
  ids: [id],
  permits(plan, job) {
    const bars = barrier(plan, job);
    return bars && ((work) => !work.some(bars));
  },
  check: eachJob((plan, { job, work }) => {
    const bars = barrier(plan, job);
    for (const hour of bars ? upcoming(plan, work) : []) {
      const why = bars?.(hour);
      if (why) return violation(plan, job, id, why(), hour);
    }
    return [];
  }),
});

/** A barrier that closes single hours. */
export const hourBarrier = (rule: string, cause: string, isClosed: (hour: number) => boolean): Barrier => ({
  rule,
  cause,
  closes: (hours) => hours.some((hour) => isClosed(hour)),
});

/** A barrier that closes the hours in which none of the vessels that could serve a job, or any job, may be at sea. */
export function fleetBarrier(
  plan: WorkPlan,
  job: Job | undefined,
  { rule, cause }: Omit<Barrier, 'closes'>,
  isKeptIn: (vessel: Vessel, hour: number) => boolean,
): Barrier[] {
  const fleet = job ? vesselsFor(plan, job) : plan.vessels;
  return fleet.length === 0
    ? []
    : [hourBarrier(rule, cause, (hour) => fleet.every((vessel) => isKeptIn(vessel, hour)))];
}

/** Blames each job once, at its first upcoming hour in which `judge` objects to the jobs that share the hour. */
export function checkHourly(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  rule: string,
  hoursUsed: (placed: PlacedJob) => readonly number[],
  judge: (jobs: Job[], hour: number) => string | undefined,
  isExcused: (job: Job) => boolean = () => false,
): Violation[] {
  const jobsByHour = new Map<number, Job[]>();
  for (const placed of schedule)
    for (const hour of upcoming(plan, hoursUsed(placed)))
      remember(jobsByHour, hour, () => []).push(placed.job);
  const blamed = new Map<Job, Violation>();
  for (const [hour, jobs] of [...jobsByHour].sort((a, b) => a[0] - b[0])) {
    const message = judge(jobs, hour);
    if (message === undefined) continue;
    for (const job of jobs)
      if (!blamed.has(job) && !isExcused(job)) blamed.set(job, violation(plan, job, rule, message, hour));
  }
  return [...blamed.values()];
}
