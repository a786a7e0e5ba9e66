import { RunKind } from '@lull/contracts';
import { OptimizerServiceService } from '@lull/contracts/grpc';
import { EVENT_OWNER, needsOf } from '@lull/contracts/terms';
import { BusyError, Gate, isWithinShare, type Call, type Settings } from '@lull/service-kit';
import { isFull } from '@lull/service-kit/nats';
import { setTimeout as sleep } from 'node:timers/promises';
import { putForCaller } from './store/run-data';
import { askedToStop, type RunRecord } from './store/run-record';
import type { Store, Stores } from './store/store';
import { tagIn, taskBlobOf, type Ticket } from './store/ticket';

/** A ticket's record follows it within this time or never. */
export const MAX_CREATION_MS = 30_000;

/** A write that got no answer has taken effect this long after NATS answers again, or never will. */
const SETTLE_MS = 2_000;

/** A failed call waits this long for its undoing, which then goes on without it. */
const UNDO_WAIT_MS = 1_000;

/** Stores new runs, whole or not at all. */
export class Intake {
  /** One at a time, so that a burst cannot pass a caller's share of the queue, or fill the store with tasks. */
  private readonly gate = new Gate(1, Infinity);

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
  ) {}

  /**
   * Gives the record that stands, which is another call's if that came first.
   * @param hasRequestId Whether a retry would find the run, should it be stored though this call fails.
   */
  async enqueue(draft: RunRecord, task: Uint8Array, hasRequestId: boolean, call: Call): Promise<RunRecord> {
    const enqueue = async (): Promise<RunRecord> => {
      const first = await this.store.use(({ records }) => records.get(draft.id));
      if (first !== undefined) return first;
      await this.checkRoom(draft);
      return this.write(draft, task, hasRequestId, call.signal);
    };
    return this.gate.pass(call.signal, enqueue, call.callerLabel);
  }

  private async checkRoom(ticket: Ticket): Promise<void> {
    const most = this.settings.LULL_MAX_QUEUED_RUNS;
    if ((await this.store.use(({ queue }) => queue.length())) >= most) throw queueIsFull();
    if (this.settings.LULL_CALLERS_FILE === undefined) return;
    const all = await this.store.use(({ queue }) => queue.tickets());
    const ownCount = all.filter((other) => tagIn(other) === tagIn(ticket)).length;
    if (isWithinShare(ownCount, all.length, most)) return;
    throw new BusyError(
      `Your share of the queue of runs is full, with ${ownCount} of ${most} places (LULL_MAX_QUEUED_RUNS). ` +
        'Try again when one of your runs has ended.',
    );
  }

  /** The task goes first, as the likeliest to be refused; the record last, so that no run lacks its ticket. */
  private async write(
    draft: RunRecord,
    task: Uint8Array,
    hasRequestId: boolean,
    signal: AbortSignal,
  ): Promise<RunRecord> {
    let record: RunRecord | undefined;
    let isInDoubt = false;
    try {
      await this.store.use(({ blobs }) => putForCaller(blobs, draft.taskBlob, task, draft.caller));
      await this.store.use(({ log }) => log.add(draft));
      const lateMs = performance.now() + MAX_CREATION_MS;
      if (!(await this.store.use(({ queue }) => queue.add(draft, termsFor(draft, task)))))
        throw queueIsFull();
      signal.throwIfAborted();
      record = await this.store.use(async ({ records }) => {
        if (performance.now() > lateMs) throw new Error('queueing the run took too long');
        return records.create(draft).catch((error: unknown) => {
          isInDoubt = !isFull(error);
          throw error;
        });
      });
      return record;
    } finally {
      if (record?.ticket !== draft.ticket)
        await Promise.race([this.undo(draft, hasRequestId, isInDoubt), sleep(UNDO_WAIT_MS)]);
    }
  }

  /** If NATS stays away, the runner that is given the ticket does this. */
  private async undo(draft: RunRecord, hasRequestId: boolean, isInDoubt: boolean): Promise<void> {
    const undo = async (stores: Stores): Promise<unknown> => {
      const isStored = async (): Promise<boolean> =>
        (await stores.records.get(draft.id))?.ticket === draft.ticket;
      if (isInDoubt && !(await isStored())) await sleep(SETTLE_MS);
      if (!isInDoubt || !(await isStored())) return discard(stores, draft);
      return hasRequestId || stores.records.update(draft.id, askedToStop);
    };
    await this.store.persist(undo).catch(() => undefined);
  }
}

/** Removes all that was stored for a ticket which has no run. It needs no room in the store. */
export async function discard({ blobs, log, queue }: Stores, ticket: Ticket): Promise<void> {
  await blobs.delete(taskBlobOf(ticket));
  await log.remove(ticket);
  await queue.remove(ticket);
}

/** What an optimizer must understand to carry out a run. During an upgrade, older ones share the queue. */
function termsFor({ kind, caller }: RunRecord, task: Uint8Array): string[] {
  const needs = needsOf(OptimizerServiceService.createRun.path, [task]);
  return [...needs, ...(caller && kind === RunKind.PLAN ? [EVENT_OWNER] : [])].map(({ name }) => name);
}

const queueIsFull = (): BusyError =>
  new BusyError('The queue of runs is full (LULL_MAX_QUEUED_RUNS). Try again later.');
