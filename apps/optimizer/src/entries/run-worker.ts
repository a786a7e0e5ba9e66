// A process that runs the planner for an optimizer. Its gRPC calls go through the optimizer, whose event loop
// is never busy, and which spreads the calls of all its runs together.
import { remotePower, remoteWeather, type Exchange } from '@lull/clients';
import {
  Backtest,
  CreateRunRequest,
  EvaluateScheduleRequest,
  PriceMovesRequest,
  PriceMovesResponse,
  Schedule,
  SimulatedDraw,
  type PlanTask,
} from '@lull/contracts';
import { createPlanner } from '@lull/planner';
import { tuneRuntime } from '@lull/foundation';
import { fromFailure, toFailure, type Planner, type RunControl } from '@lull/contracts/ports';
import { setMaxListeners } from 'node:events';
import type { FromWorker, Outcome, Reply, Task, ToWorker } from '../work/messages';

tuneRuntime();

const openCalls = new Map<number, (reply: Reply) => void>();
let callCount = 0;
let stop = new AbortController();

const send = (message: FromWorker): void => void process.send?.(message);

const relay: Exchange = (path, requests, { signal, dueTimeMs } = {}) =>
  new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const callId = ++callCount;
    const onAbort = (): void => {
      if (openCalls.delete(callId)) send({ type: 'drop', callId });
      reject(signal?.reason);
    };
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', onAbort, { once: true });
    openCalls.set(callId, (reply) => {
      openCalls.delete(callId);
      signal?.removeEventListener('abort', onAbort);
      if ('failure' in reply) reject(fromFailure(reply.failure));
      else resolve(reply.responses);
    });
    send({ type: 'call', callId, path, requests, dueTimeMs });
  });

function plannerFor(dueTimeMs?: number): Planner {
  const exchange: Exchange = (path, requests, options) => relay(path, requests, { ...options, dueTimeMs });
  return createPlanner({ weather: remoteWeather(exchange), power: remotePower(exchange) });
}

/** It remembers the last plan's losses, for a board that asks about one plan again and again. */
const kept = plannerFor();

/** The queue and any earlier attempts have used up part of a time limit. */
function planInTime(task: PlanTask, createTimeMs: number, control: RunControl): Promise<Schedule> {
  const { options } = task;
  if (options?.timeLimitSeconds === undefined) return plannerFor().plan(task, control);
  const dueTimeMs = Math.min(createTimeMs, Date.now()) + 1000 * options.timeLimitSeconds;
  const timeLimitSeconds = Math.max(0, dueTimeMs - Date.now()) / 1000;
  return plannerFor(dueTimeMs).plan({ ...task, options: { ...options, timeLimitSeconds } }, control);
}

async function resultOf(task: Task, control: RunControl): Promise<Uint8Array> {
  if (task.kind === 'evaluation') {
    const request = EvaluateScheduleRequest.decode(task.bytes);
    return Schedule.encode(await kept.evaluate(request, control)).finish();
  }
  if (task.kind !== 'run')
    return PriceMovesResponse.encode(
      await kept.priceMoves(PriceMovesRequest.decode(task.bytes), control),
    ).finish();
  const { plan, backtest, simulation } = CreateRunRequest.decode(task.bytes);
  if (plan) return Schedule.encode(await planInTime(plan, task.createTimeMs, control)).finish();
  if (backtest) return Backtest.encode(await plannerFor().backtest(backtest, control)).finish();
  if (simulation) return SimulatedDraw.encode(await plannerFor().simulate(simulation, control)).finish();
  throw new Error('The stored task is empty.');
}

async function carryOut(task: Task): Promise<void> {
  stop = new AbortController();
  const before = process.cpuUsage();
  const control: RunControl = {
    stop: stop.signal,
    onProgress: (progress) => send({ type: 'progress', progress }),
  };
  const outcome: Outcome = await resultOf(task, control).then(
    (result) => ({ result }),
    (error: unknown) => ({ failure: toFailure(error) }),
  );
  openCalls.clear();
  const { user, system } = process.cpuUsage(before);
  send({ type: 'done', outcome, cpuSeconds: (user + system) / 1e6, memoryBytes: process.memoryUsage.rss() });
}

process.on('message', (message: ToWorker) => {
  if (message.type === 'task') void carryOut(message.task);
  else if (message.type === 'stop') stop.abort();
  else openCalls.get(message.callId)?.(message.reply);
});
process.on('disconnect', () => process.exit());
// A signal to the whole process group is the optimizer's to act on: it drains, and then ends this process.
process.on('SIGINT', () => undefined).on('SIGTERM', () => undefined);
