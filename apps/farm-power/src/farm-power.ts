import { FarmPowerServiceService as methods } from '@lull/contracts/grpc';
import { distFile } from '@lull/foundation';
import { fromFailure } from '@lull/contracts/ports';
import { bytesRoute, Gate, type Call, type Service, type ServiceContext } from '@lull/service-kit';
import { Piscina } from 'piscina';
import type { Batch, BatchOutcome } from './entries/replica-worker';

/** Stock gRPC clients ask DNS again only when a connection ends, and would never find a new replica. */
const MAX_CONNECTION_AGE_MS = 30_000;

/** A thread holds its next batch while it works, so that it never waits for the main thread. */
const BATCHES_PER_THREAD = 2;

const MAX_RUNS_REMEMBERED = 1_000;

/** Wake evaluation on compute threads, so that health checks are answered while it works. */
export function farmPower({ settings, log, setReady }: ServiceContext): Service {
  const threads = settings.LULL_THREADS;
  const pool = new Piscina({
    filename: distFile('replica-worker.js'),
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: BATCHES_PER_THREAD,
    recordTiming: false,
  });
  pool.on('error', (error) => log.error({ err: error }, 'a compute thread failed'));
  const gate = new Gate(BATCHES_PER_THREAD * threads, settings.LULL_MAX_WAITING_CALLS);
  const runsSeen = new Set<string>();

  /** A run makes thousands of calls, so only its first is logged above the debug level. */
  function noteRun({ runId, log }: Call): void {
    if (runId === undefined || runsSeen.has(runId)) return;
    if (runsSeen.size >= MAX_RUNS_REMEMBERED) runsSeen.clear();
    runsSeen.add(runId);
    log.info('serving a run');
  }

  /** The signal stays at the gate: the pool would abort a batch by ending its thread, with its compiled code. */
  async function serve(batch: Batch, call: Call): Promise<Uint8Array> {
    noteRun(call);
    const outcome: BatchOutcome = await gate.pass(call.signal, () => pool.run(batch));
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.response;
  }

  setReady(true);
  return {
    routes: (Object.keys(methods) as Batch['method'][]).map((method) =>
      bytesRoute(methods[method], (request, call) => serve({ method, request }, call)),
    ),
    serverOptions: { 'grpc.max_connection_age_ms': MAX_CONNECTION_AGE_MS },
    close: () => pool.destroy(),
  };
}
