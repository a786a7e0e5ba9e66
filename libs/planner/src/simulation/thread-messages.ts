import type { Failure, Progress, SimulatedDraw, SimulationTask, StreamHoursRequest } from '@lull/contracts';
import type { MessagePort } from 'node:worker_threads';

/** A task for a thread, with the port over which it asks for weather and reports. */
export interface ThreadTask {
  task: SimulationTask;
  port: MessagePort;
}

export type Outcome<Result = SimulatedDraw> = { result: Result } | { failure: Failure };

/** The weather stays with the caller, which has read it. Each question has a port of its own for the answer. */
export type Question = { datasetId: string } | { hours: StreamHoursRequest };

export type FromThread = { progress: Progress } | { question: Question; replyTo: MessagePort };
