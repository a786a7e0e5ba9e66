import { FailureKind, Run, RunKind, RunState } from '@lull/contracts';
import { hasEnded } from '@lull/clients';
import { shorten } from '@lull/service-kit';
import * as z from 'zod';
import { checkFormat, FORMAT, UnreadableRecordError } from './format';

const problem = z.object({
  reason: z.string(),
  problem: z.string(),
  cure: z.string(),
  field: z.string().optional(),
  file: z.string().optional(),
  line: z.number().optional(),
});

// Loose, so that an older optimizer keeps the fields that a newer one has added.
const schema = z.looseObject({
  format: z.literal(FORMAT),
  id: z.string(),
  /** Ties the record to one entry of the queue and the log, among those that racing or crashed callers left. */
  ticket: z.string(),
  /** The named caller who made it, whom clients see as its owner. */
  caller: z.string().optional(),
  kind: z.enum(RunKind),
  /** A simulation is stored with the kind of a backtest, as older optimizers can read no other. */
  isSimulation: z.boolean().optional(),
  state: z.enum(RunState),
  planName: z.string(),
  /** A draft is due no event. */
  isDraft: z.boolean().optional(),
  createTimeMs: z.number(),
  endTimeMs: z.number().optional(),
  /** Tells a repeated request from another one with the same id. */
  taskHash: z.string(),
  /** Holds an encoded CreateRunRequest. */
  taskBlob: z.string(),
  /** Holds an encoded Schedule, Backtest or SimulatedDraw. */
  resultBlob: z.string().optional(),
  attemptCount: z.number(),
  /** The one attempt that may report on the run. */
  owner: z.string().optional(),
  /** How the last attempt ended, if it lived to say. */
  lastCrash: z.string().optional(),
  cancelRequested: z.boolean().optional(),
  cancelledBy: z.string().optional(),
  progress: z
    .object({ stage: z.string(), fraction: z.number(), best: z.number().optional(), timeMs: z.number() })
    .optional(),
  failure: z
    .object({ kind: z.enum(FailureKind), message: z.string(), problems: z.array(problem) })
    .optional(),
  /** Set from the moment of success until the event is known to be out. If it is, it lies after that sequence. */
  eventDue: z.object({ afterSequence: z.number(), failureCount: z.number() }).optional(),
  eventWarning: z.string().optional(),
});

/** A run as it is stored. */
export type RunRecord = z.infer<typeof schema>;

type NewRun = Pick<
  RunRecord,
  | 'id'
  | 'ticket'
  | 'caller'
  | 'kind'
  | 'isSimulation'
  | 'planName'
  | 'isDraft'
  | 'createTimeMs'
  | 'taskHash'
  | 'taskBlob'
>;

const MAX_NAME_BYTES = 1_000;

/** As much of a plan's name as a record keeps. */
export const planNameOf = (name = ''): string => shorten(name, MAX_NAME_BYTES);

export const newRecord = (run: NewRun): RunRecord => ({
  format: FORMAT,
  ...run,
  state: RunState.QUEUED,
  attemptCount: 0,
});

export const encodeRecord = (record: RunRecord): string => JSON.stringify(record);

export function decodeRecord(text: string): RunRecord {
  const { data } = schema.safeParse(checkFormat(JSON.parse(text)));
  if (data === undefined) throw new UnreadableRecordError("the run's record is damaged");
  return data;
}

/** The record once the run has ended. */
export const ended = (record: RunRecord, state: RunState, outcome: Partial<RunRecord> = {}): RunRecord => ({
  ...record,
  ...outcome,
  state,
  endTimeMs: Date.now(),
  owner: undefined,
});

/** A waiting run ends here and now; a running one is ended by the optimizer that works on it. */
export function askedToStop(record: RunRecord, cancelledBy?: string): RunRecord {
  if (hasEnded(record.state) || record.cancelRequested) return record;
  return record.state === RunState.QUEUED
    ? ended(record, RunState.CANCELLED, { cancelledBy })
    : { ...record, cancelRequested: true, cancelledBy };
}

/** What clients see, without the result. A run has not succeeded for them until its event is out. */
export function toRun(record: RunRecord): Run {
  const { id, planName, attemptCount, failure, progress, endTimeMs, eventDue, eventWarning } = record;
  return Run.create({
    ...{ id, planName, attemptCount, failure, eventWarning },
    kind: record.isSimulation ? RunKind.SIMULATION : record.kind,
    owner: record.caller,
    cancelledBy: record.cancelledBy,
    state: eventDue ? RunState.RUNNING : record.state,
    createTime: new Date(record.createTimeMs),
    endTime: eventDue || endTimeMs === undefined ? undefined : new Date(endTimeMs),
    progress: progress && { ...progress, time: new Date(progress.timeMs) },
  });
}
