import { RunKind, RunState, Schedule, type Run } from '@lull/contracts';
import { Gate, type Call } from '@lull/service-kit';
import { createHash } from 'node:crypto';
import { putForCaller } from './store/run-data';
import { ended, newRecord, planNameOf, toRun, type RunRecord } from './store/run-record';
import type { Store, Stores } from './store/store';
import { newTicket, runIdOf, taskBlobOf } from './store/ticket';
import { eventSettled } from './work/transitions';

/**
 * Publishes schedules that callers have accepted. Each becomes a run that has succeeded, so that a subscriber can
 * look its event up like any other. It does not wait in the queue: a call that fails is repeated by its client.
 */
export class Publications {
  /** One at a time, so that two calls with one schedule do not both find it unpublished. */
  private readonly gate = new Gate(1, Infinity);

  constructor(private readonly store: Store) {}

  /** The run's id follows from the caller and the schedule, so a repeat finds the first run and publishes nothing. */
  publish(schedule: Schedule, { caller, callerLabel, signal }: Call): Promise<Run> {
    const bytes = Schedule.encode(schedule).finish();
    const digest = createHash('sha256').update(bytes).digest('hex');
    const ticket = newTicket(runIdOf(`schedule ${digest}`, caller.name), caller.name);

    const store = async ({ blobs, events, log, records }: Stores): Promise<RunRecord> => {
      const run = newRecord({
        ...ticket,
        caller: caller.name || undefined,
        kind: RunKind.PLAN,
        planName: planNameOf(schedule.planName),
        createTimeMs: Date.now(),
        taskHash: digest,
        taskBlob: taskBlobOf(ticket),
      });
      const resultBlob = `${ticket.id}.result`;
      await putForCaller(blobs, resultBlob, bytes, caller.name);
      await log.add(ticket);
      const eventDue = { afterSequence: await events.lastSequence(), failureCount: 0 };
      return records.create(ended(run, RunState.SUCCEEDED, { resultBlob, eventDue }));
    };
    const publish = async (stores: Stores): Promise<Run> => {
      const record = (await stores.records.get(ticket.id)) ?? (await store(stores));
      if (record.eventDue === undefined) return toRun(record);
      const warning = await stores.events.publishOnce(record, bytes, record.eventDue.afterSequence);
      return toRun((await stores.records.update(record.id, (run) => eventSettled(run, warning))) ?? record);
    };
    return this.gate.pass(signal, () => this.store.use(publish), callerLabel);
  }
}
