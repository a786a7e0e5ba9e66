import type { Progress } from '@lull/contracts';
import { LIMITS } from '@lull/foundation';
import { validate } from '@lull/plan-file';
import * as z from 'zod';
import { time, type GivenSchedule } from './given-schedule';
import { OpenSession, type Session } from './session';

interface CommonOptions {
  /** An optimizer's HOST:PORT. Without it the work is done in this process. */
  server?: string | undefined;
  /** Works on a planner that `openSession` keeps open, in place of `server`. */
  session?: Session | undefined;
  /** Drops the work; the call rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Where not all jobs fit, lets some be late or left out, as the plan's own `bestEffort` does. */
  bestEffort?: boolean | undefined;
}

export type PublishOptions = Omit<CommonOptions, 'bestEffort'>;

export interface EvaluateOptions extends CommonOptions {
  /** The present: the schedule is scored as it stands then, on the newest forecasts. Default: its own `now`. */
  now?: Date | string | undefined;
  /** Lists each hour's weather and price in the result's `hours`. */
  withHours?: boolean | undefined;
}

interface SearchOptions extends CommonOptions {
  /** The seed of all random choices. Default 1. */
  seed?: number | undefined;
  /** Ends the search soon; `plan` still gives the best schedule so far. */
  stop?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface PlanOptions extends SearchOptions {
  /** Lull's own search (the default), or the genetic algorithm of Zhang et al. (2023). */
  solver?: 'search' | 'genetic' | undefined;
  /** How much work the search does, for a fresh plan and a replan alike. Default `normal`. */
  effort?: 'quick' | 'normal' | 'thorough' | undefined;
  /** Bounds the whole call. Without it, one seed gives one schedule on any machine. */
  timeLimitSeconds?: number | undefined;
  /** Plans as if there were no wakes, then scores with them. */
  ignoreWakes?: boolean | undefined;
  /** Keeps a server from publishing the result. Once it is accepted, give it to `publishSchedule`. */
  draft?: boolean | undefined;
  /** The schedule to replan from, or the path of its file. Needs `now`. */
  previous?: GivenSchedule | string | undefined;
  /** The present; nothing new starts before it. Text with no offset is in the plan's zone. */
  now?: Date | string | undefined;
}

export interface BacktestOptions extends SearchOptions {
  /** The days of forecast that each morning sees, that day included. Needed unless the plan has `forecasts`. */
  forecastDays?: number | undefined;
  /** A made-up forecast's relative error for each day of lead time, such as 0.05, or a real one's. Default 0. */
  forecastErrorPerDay?: number | 'typical' | undefined;
  /** Takes this year of the plan's history as the truth. */
  trueYear?: number | undefined;
}

export interface BacktestsOptions extends Omit<BacktestOptions, 'trueYear'> {
  /** Takes each of these years as the truth in turn, with the others as history. */
  trueYears?: readonly number[] | undefined;
}

export interface SimulateOptions extends Omit<SearchOptions, 'bestEffort'> {
  /** The years to live through, both included. Default: the longest run of whole years in the weather. */
  firstYear?: number | undefined;
  lastYear?: number | undefined;
  /** How often to live through them, each time with other failures. Default 1. */
  draws?: number | undefined;
  /** The days of forecast that each morning sees, that day included. Default 7. */
  forecastDays?: number | undefined;
}

const signal = z.instanceof(AbortSignal, { error: 'Give an AbortSignal.' }).optional();
const session = z.instanceof(OpenSession, { error: 'Give what "await openSession(plan)" gives.' }).optional();
const common = { server: z.string().optional(), session, signal, bestEffort: z.boolean().optional() };
const search = {
  ...common,
  seed: z.int().min(0).max(0xffff_ffff).optional(),
  stop: signal,
  onProgress: z.custom<() => void>((value) => typeof value === 'function', 'Give a function.').optional(),
};

const year = z.int().min(1900).max(2199);
const forecasts = {
  ...search,
  forecastDays: z.int().optional(),
  forecastErrorPerDay: z
    .union([z.number(), z.literal('typical')], { error: "Give a number, or 'typical'." })
    .optional(),
};

const SCHEMAS = {
  evaluate: z.strictObject({ ...common, now: time.optional(), withHours: z.boolean().optional() }),
  priceMoves: z.strictObject({ ...common, now: time.optional() }),
  publishSchedule: z.strictObject(common).omit({ bestEffort: true }),
  job: z.object({ campaign: z.string(), turbine: z.string(), date: z.string().optional() }),
  plan: z.strictObject({
    ...search,
    solver: z.enum(['search', 'genetic']).optional(),
    effort: z.enum(['quick', 'normal', 'thorough']).optional(),
    timeLimitSeconds: z.number().min(0).optional(),
    ignoreWakes: z.boolean().optional(),
    draft: z.boolean().optional(),
    previous: z.unknown().optional(),
    now: time.optional(),
  }),
  simulate: z
    .strictObject({
      ...search,
      firstYear: year.optional(),
      lastYear: year.optional(),
      draws: z.int().min(1).max(LIMITS.draws).optional(),
      forecastDays: z.int().min(1).optional(),
    })
    .omit({ bestEffort: true }),
  backtest: z.strictObject({ ...forecasts, trueYear: year.optional() }),
  backtests: z.strictObject({ ...forecasts, trueYears: z.array(year).optional() }),
};

/** Plain JavaScript has no compiler to catch a misspelt option, which would silently be left out. */
export function checkOptions(of: keyof typeof SCHEMAS, options: unknown): void {
  validate(SCHEMAS[of], {
    data: options,
    at: (path) => ({ field: [of === 'job' ? of : 'options', ...path].join('.') }),
  });
}
