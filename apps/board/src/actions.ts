import * as z from 'zod';

const key = z.string();
const date = z.string().regex(/^\d{4}-\d\d-\d\d$/, 'Give a date.');
const localTime = z.string().regex(/^\d{4}-\d\d-\d\d(T\d\d:\d\d)?$/, 'Give a date, with or without a time.');
export const dayMs = z
  .int()
  .min(0)
  .max(2 ** 45);
const hours = z.int().min(1).max(10_000);
const words = z.string().trim().max(500).optional();
const during = { from: localTime, until: localTime };

/** What a planner knows of a day, and the plan's files do not. */
const overrule = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('vessel-out'), vessel: z.string(), ...during, reason: words }),
  z.strictObject({ kind: z.literal('short-crew'), technicians: z.int().min(0).max(10_000), ...during }),
  /** With no vessel, nobody sails. */
  z.strictObject({ kind: z.literal('no-sailing'), date, vessel: z.string().optional(), reason: words }),
  /** With no turbines, the whole site is closed. */
  z.strictObject({ kind: z.literal('area-closed'), turbines: z.array(z.string()), ...during, reason: words }),
]);

const repair = z.strictObject({
  turbine: z.string(),
  description: words,
  downSince: localTime,
  partsAvailable: localTime.optional(),
  workHours: hours,
  technicians: z.int().min(1).max(1000),
  vessel: z.string().optional(),
});

/** What became of one job's work on a day that is over. */
const outcome = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['as-planned', 'did-not-go']) }),
  z.strictObject({ kind: z.literal('hours-left'), hoursLeft: z.int().min(0).max(10_000) }),
]);

const name = z.string().max(200);
const answers = z.record(z.string().max(100), z.string().max(500));

/** What can be done with dropped files. None of it depends on the schedule that its sender saw. */
const fileAction = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('try-file'),
    name,
    use: z.string().optional(),
    issued: localTime.optional(),
  }),
  z.strictObject({ kind: z.literal('use-file'), name }),
  z.strictObject({ kind: z.literal('leave-file'), name }),
  /** An answer may raise further questions. */
  z.strictObject({ kind: z.literal('answer'), answers }),
  z.strictObject({ kind: z.literal('set-up'), answers }),
]);

/** All that the page can ask to be changed. */
export const action = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('move'), key, visitDayMs: dayMs.optional(), dayMs }),
  z.strictObject({ kind: z.literal('pin'), key, dayMs: dayMs.optional() }),
  z.strictObject({ kind: z.literal('pin-visit'), key, dayMs }),
  /** Without `visitDayMs` it takes all the job's pins away. */
  z.strictObject({ kind: z.literal('unpin'), key, visitDayMs: dayMs.optional() }),
  /** 0 hours left means done; none takes the report back. */
  z.strictObject({ kind: z.literal('report'), key, hoursLeft: z.int().min(0).max(10_000).optional() }),
  z.strictObject({
    kind: z.literal('close-day'),
    dayMs,
    outcomes: z.array(z.strictObject({ key, outcome })),
  }),
  /** With `key` it changes a repair that was reported before. */
  z.strictObject({ kind: z.literal('failure'), key: key.optional(), ...repair.shape }),
  z.strictObject({ kind: z.literal('remove-failure'), key }),
  z.strictObject({ kind: z.literal('merge'), key, orderKey: key }),
  z.strictObject({ kind: z.literal('keep-apart'), key, orderKey: key }),
  /** With `id` it changes an overrule that is there. */
  z.strictObject({ kind: z.literal('overrule'), id: z.string().optional(), overrule }),
  z.strictObject({ kind: z.literal('remove-overrule'), id: z.string() }),
  z.strictObject({ kind: z.literal('best-effort') }),
  z.strictObject({ kind: z.literal('restore'), revision: z.string() }),
  z.strictObject({ kind: z.enum(['undo', 'redo', 'accept', 'discard']) }),
  z.strictObject({ kind: z.literal('replan') }),
  ...fileAction.options,
]);

export type Action = z.infer<typeof action>;
export type ActionOf<Kind> = Extract<Action, { kind: Kind }>;
export type Overrule = z.infer<typeof overrule>;
export type Repair = z.infer<typeof repair>;
export type Outcome = z.infer<typeof outcome>;
export type FileAction = z.infer<typeof fileAction>;

export const isFileAction = (one: Action): one is FileAction => fileAction.safeParse(one).success;
