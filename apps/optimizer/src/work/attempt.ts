import { hasEnded } from '@lull/clients';
import { Progress, RunKind } from '@lull/contracts';
import { messageOf } from '@lull/foundation';
import { shorten, shortenFailure, type Logger, type Settings } from '@lull/service-kit';
import { isFull } from '@lull/service-kit/nats';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunRecord } from '../store/run-record';
import type { Store, Stores } from '../store/store';
import type { Outcome } from './messages';
import {
  claim,
  eventFailed,
  eventSettled,
  finish,
  giveBack,
  MAX_EVENT_FAILURES,
  report,
} from './transitions';
import { CrashError } from './worker-process';
import type { Workers } from './workers';

const RETRY_MS = 250;
const REPORT_EVERY_MS = 250;

/** A failure is part of its run's record, which must stay small. */
const MAX_PROBLEMS = 50;
const MAX_PROBLEM_BYTES = 2_000;
/** Room for the whole explanation of why a large plan has no schedule. */
const MAX_MESSAGE_BYTES = 64_000;

const WAITING_FOR_ROOM = Progress.create({ stage: "waiting for room in the server's store", fraction: 1 });

export interface AttemptParts {
  settings: Settings;
  store: Store;
  workers: Pick<Workers, 'carryOut'>;
  /** Aborts when the optimizer must give its runs back. */
  leaving: AbortSignal;
}

/** One optimizer's turn at a run: it does whatever the record says is left to do. */
export class Attempt {
  private readonly owner = randomBytes(8).toString('hex');

  constructor(
    private readonly parts: AttemptParts,
    private readonly runId: string,
    private readonly log: Logger,
  ) {}

  /** Gives the record as this attempt leaves it. Rejects if NATS stays away, or the optimizer leaves meanwhile. */
  async run(): Promise<RunRecord | undefined> {
    let record = await this.update((run) => claim(run, this.owner, this.parts.settings.LULL_MAX_ATTEMPTS));
    if (record?.owner === this.owner) record = await this.work(record);
    while (record?.eventDue) record = await this.announce(record, record.eventDue);
    return record;
  }

  private async work(record: RunRecord): Promise<RunRecord | undefined> {
    try {
      const outcome = await this.keep(record, await this.compute(record));
      return await this.update((run) => finish(run, this.owner, outcome));
    } catch (error) {
      const crash = this.parts.leaving.aborted ? undefined : messageOf(error);
      if (crash)
        this.log.warn(
          { detail: crash, output: error instanceof CrashError ? error.output : undefined },
          'attempt failed',
        );
      return this.update((run) => giveBack(run, this.owner, crash));
    }
  }

  private async compute({ taskBlob, createTimeMs }: RunRecord): Promise<Outcome> {
    const bytes = await this.persist(({ blobs }) => blobs.get(taskBlob));
    if (bytes === undefined) throw new Error('its task had gone from the store');
    const [stop, abort, over] = [new AbortController(), new AbortController(), new AbortController()];
    let latest: Progress | undefined;
    void this.heed(stop, abort, over.signal);
    void this.reportProgress(() => latest, over.signal);
    try {
      return await this.parts.workers.carryOut(
        { kind: 'run', bytes, createTimeMs },
        {
          log: this.log,
          runId: this.runId,
          stop: stop.signal,
          abort: AbortSignal.any([abort.signal, this.parts.leaving]),
          onProgress: (progress) => (latest = progress),
        },
      );
    } finally {
      over.abort();
    }
  }

  /** Stops the work when the run is cancelled, and aborts it when the run has passed to another attempt. */
  private async heed(stop: AbortController, abort: AbortController, over: AbortSignal): Promise<void> {
    while (!over.aborted) {
      try {
        for await (const run of this.parts.store.follow(this.runId, over)) {
          if (run?.owner !== this.owner)
            return abort.abort(new Error('another optimizer has taken the run over'));
          if (run.cancelRequested) stop.abort();
        }
      } catch {
        await sleep(RETRY_MS);
      }
    }
  }

  private async reportProgress(latest: () => Progress | undefined, over: AbortSignal): Promise<void> {
    for (let reported: Progress | undefined; !over.aborted; await sleep(REPORT_EVERY_MS)) {
      const progress = latest();
      if (progress === undefined || progress === reported) continue;
      reported = await this.parts.store
        .use(({ records }) => records.update(this.runId, (run) => report(run, this.owner, progress)))
        .then(
          () => progress,
          () => undefined,
        );
    }
  }

  /** Stores a result under a name of this attempt's own, so that none but the record's owner can change it. */
  private async keep(
    { kind, isDraft, caller }: RunRecord,
    outcome: Outcome,
  ): Promise<Parameters<typeof finish>[2]> {
    if ('failure' in outcome) {
      const message = shorten(outcome.failure.message, MAX_MESSAGE_BYTES);
      return { failure: { ...shortenFailure(outcome.failure, MAX_PROBLEMS, MAX_PROBLEM_BYTES), message } };
    }
    const resultBlob = `${this.runId}.${this.owner}.result`;
    if (!(await this.putResult(resultBlob, outcome.result, caller))) return {};
    if (kind !== RunKind.PLAN || isDraft) return { resultBlob };
    const afterSequence = await this.persist(({ events }) => events.lastSequence());
    return { resultBlob, eventDue: { afterSequence, failureCount: 0 } };
  }

  /** In a full store the result is held until there is room. False if the run is cancelled or taken over first. */
  private putResult(name: string, result: Uint8Array, caller = ''): Promise<boolean> {
    return this.persist(async ({ blobs, records }) => {
      try {
        await blobs.put(name, result, { owner: caller });
        return true;
      } catch (error) {
        if (!isFull(error)) throw error;
        const run = await records.update(this.runId, (found) => report(found, this.owner, WAITING_FOR_ROOM));
        if (run?.owner !== this.owner || run.cancelRequested) return false;
        throw error;
      }
    });
  }

  private async announce(
    record: RunRecord,
    { afterSequence, failureCount }: NonNullable<RunRecord['eventDue']>,
  ): Promise<RunRecord | undefined> {
    // The pauses double, and add up to the patience.
    const pauseMs =
      this.parts.settings.LULL_PATIENCE_SECONDS * 1000 * 2 ** (failureCount - MAX_EVENT_FAILURES);
    if (failureCount > 0) await sleep(pauseMs, undefined, { signal: this.parts.leaving });
    const published = this.parts.store.use(async ({ blobs, events }) => {
      const schedule = await blobs.get(record.resultBlob ?? '');
      if (schedule === undefined) throw new Error('the result has gone from the store');
      return events.publishOnce(record, schedule, afterSequence);
    });
    return published.then(
      (warning) => this.update((run) => eventSettled(run, warning)),
      (error: unknown) => this.update((run) => eventFailed(run, messageOf(error))),
    );
  }

  private update(change: (run: RunRecord) => RunRecord): Promise<RunRecord | undefined> {
    return this.persist(({ records }) => records.update(this.runId, change));
  }

  /** Waits out a restart of NATS or a full store, so that neither costs work or an attempt. */
  private persist<T>(work: (stores: Stores) => Promise<T>): Promise<T> {
    return this.parts.store.persist(work, this.parts.leaving);
  }
}

/** Whether nothing is left to do for a run. */
export const isSettled = (record: RunRecord): boolean =>
  hasEnded(record.state) && record.eventDue === undefined;
