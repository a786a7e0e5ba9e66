import { RunState } from '@lull/contracts';
import { messageOf } from '@lull/foundation';
import type { Logger } from '@lull/service-kit';
import type { JsMsg } from '@nats-io/jetstream';
import { setTimeout as sleep } from 'node:timers/promises';
import { discard, MAX_CREATION_MS } from '../intake';
import { heartbeatMs, tell } from '../store/run-queue';
import type { RunRecord } from '../store/run-record';
import { checkTicket, ticketIn } from '../store/ticket';
import { Attempt, isSettled, type AttemptParts } from './attempt';
import { Turns } from './turns';

const PAUSE_MS = 250;
const RECORD_WAIT_MS = 500;
const RETURN_DELAY_MS = 2_000;

/** At this age, a ticket's caller has stored the run or given up. */
const ORPHAN_AGE_MS = 2 * MAX_CREATION_MS;

/** Takes tickets from the queue while it has room, and acknowledges each only when nothing is left to do. */
export class Runner {
  private readonly active = new Map<string, Promise<void>>();
  private readonly leaving = new AbortController();
  private readonly turns: Turns;
  private draining = false;

  constructor(
    private readonly parts: Omit<AttemptParts, 'leaving'>,
    private readonly log: Logger,
    private readonly onEnded: (record: RunRecord) => void,
  ) {
    this.turns = new Turns(() => [...this.active.keys()], heartbeatMs(parts.settings));
    void this.takeTickets();
  }

  get activeCount(): number {
    return this.active.size;
  }

  /** Takes no more runs, and hands back those that have not ended when `timeUp` aborts. */
  async drain(timeUp: AbortSignal): Promise<void> {
    this.draining = true;
    if (timeUp.aborted) this.leaving.abort();
    timeUp.addEventListener('abort', () => this.leaving.abort());
    await Promise.all(this.active.values());
  }

  private async takeTickets(): Promise<void> {
    while (!this.draining) {
      try {
        if (this.active.size >= this.parts.settings.LULL_CONCURRENT_RUNS)
          await Promise.race(this.active.values());
        else this.accept(await this.take());
      } catch {
        // The store logs its own trouble.
        await sleep(PAUSE_MS);
      }
    }
  }

  private take(): Promise<JsMsg | null> {
    const { store, settings } = this.parts;
    return store.use((stores) =>
      settings.LULL_CALLERS_FILE ? this.turns.take(stores) : stores.queue.take(),
    );
  }

  private accept(message: JsMsg | null): void {
    // After an outage of NATS a ticket can come again while its run is still being worked on here.
    if (message === null || this.active.has(message.subject)) return;
    if (this.draining) return message.nak();
    const heartbeat = setInterval(() => tell(() => message.working()), heartbeatMs(this.parts.settings));
    const log = this.log.child({ runId: ticketIn(message.subject).id });
    const attended = this.attend(message, log).catch((error: unknown) => {
      log.warn({ detail: messageOf(error) }, 'run left for later');
      tell(() => message.nak(RETURN_DELAY_MS));
    });
    this.active.set(
      message.subject,
      attended.then(() => {
        clearInterval(heartbeat);
        this.active.delete(message.subject);
      }),
    );
  }

  private async attend(message: JsMsg, runLog: Logger): Promise<void> {
    checkTicket(message.json<object>());
    const { id, ticket } = ticketIn(message.subject);
    const [isOld, isRepeat] = [Date.now() - +message.time > ORPHAN_AGE_MS, message.info.deliveryCount > 1];
    const found = await (isOld || isRepeat
      ? this.parts.store.use(({ records }) => records.get(id))
      : this.awaitRecord(id));
    if (found === undefined && !(isOld && isRepeat)) return message.nak(RETURN_DELAY_MS);
    if (found?.ticket !== ticket) {
      await this.parts.store.use((stores) => discard(stores, { id, ticket }));
      return message.ack();
    }
    if (isSettled(found)) return message.ack();
    const log = runLog.child({ owner: found.caller });
    const record = await new Attempt({ ...this.parts, leaving: this.leaving.signal }, id, log).run();
    if (record?.state === RunState.QUEUED) return message.nak();
    // The ticket of a run that was taken over is the other optimizer's to acknowledge.
    if (record !== undefined && !isSettled(record)) return;
    message.ack();
    if (record === undefined) return;
    if (record.eventWarning) log.warn({ detail: record.eventWarning }, 'event incomplete');
    log.info(
      { state: record.state, cancelledBy: record.cancelledBy, detail: record.failure?.message },
      'run ended',
    );
    this.onEnded(record);
  }

  /** A ticket is queued a moment before its record is stored. Only a fresh one is worth holding a slot for. */
  private async awaitRecord(id: string): Promise<RunRecord | undefined> {
    for await (const record of this.parts.store.follow(id, AbortSignal.timeout(RECORD_WAIT_MS)))
      if (record) return record;
    return undefined;
  }
}
