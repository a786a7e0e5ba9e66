import type { Failure, Progress } from '@lull/contracts';

/** Work for a worker process: an encoded CreateRunRequest, EvaluateScheduleRequest or PriceMovesRequest. */
export type Task =
  | { kind: 'run'; bytes: Uint8Array; /** A time limit counts from here. */ createTimeMs: number }
  | { kind: 'evaluation' | 'pricing'; bytes: Uint8Array };

/** An encoded Schedule, Backtest, SimulatedDraw or PriceMovesResponse, or why there is none. */
export type Outcome = { result: Uint8Array } | { failure: Failure };

export type Reply = { responses: Uint8Array[] } | { failure: Failure };

export type ToWorker =
  { type: 'task'; task: Task } | { type: 'stop' } | { type: 'reply'; callId: number; reply: Reply };

export type FromWorker =
  | { type: 'call'; callId: number; path: string; requests: Uint8Array[]; dueTimeMs?: number }
  | { type: 'drop'; callId: number }
  | { type: 'progress'; progress: Progress }
  | { type: 'done'; outcome: Outcome; cpuSeconds: number; memoryBytes: number };
