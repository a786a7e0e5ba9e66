import * as z from 'zod';

const key = z.string();
const localTime = z.string().regex(/^\d{4}-\d\d-\d\d(T\d\d:\d\d)?$/, 'Give a date, with or without a time.');
export const dayMs = z
  .int()
  .min(0)
  .max(2 ** 45);
const hours = z.int().min(1).max(10_000);

/** All that the page can ask to be changed. */
export const action = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('move'), key, visitDayMs: dayMs.optional(), dayMs }),
  z.strictObject({ kind: z.literal('pin'), key, dayMs: dayMs.optional() }),
  z.strictObject({ kind: z.literal('unpin'), key }),
  /** 0 hours left means done; none takes the report back. */
  z.strictObject({ kind: z.literal('report'), key, hoursLeft: z.int().min(0).max(10_000).optional() }),
  z.strictObject({
    kind: z.literal('failure'),
    turbine: z.string(),
    description: z.string().trim().max(500).optional(),
    downSince: localTime,
    partsAvailable: localTime.optional(),
    workHours: hours,
    technicians: z.int().min(1).max(1000),
    vessel: z.string().optional(),
  }),
  z.strictObject({ kind: z.literal('restore'), revision: z.string() }),
  z.strictObject({ kind: z.enum(['undo', 'redo', 'accept', 'discard']) }),
  z.strictObject({ kind: z.literal('replan') }),
]);

export type Action = z.infer<typeof action>;
export type ActionOf<Kind> = Extract<Action, { kind: Kind }>;
