import type { Settings } from '@lull/service-kit';
import type { Streams } from '@lull/service-kit/nats';
import {
  AckPolicy,
  DiscardPolicy,
  JetStreamApiError,
  RetentionPolicy,
  type Consumer,
  type JetStreamManager,
  type JsMsg,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { removeTicket, subjectOf, ticketBody, ticketIn, type Ticket } from './ticket';

const STREAM = 'LULL_QUEUE';
const PREFIX = 'lull.internal.queue';
const CONSUMER = 'optimizers';

const PULL_MS = 2_000;

/** How often an optimizer says that it is still at work on a run: several times before another would take over. */
export const heartbeatMs = (settings: Settings): number =>
  Math.min(1_000, settings.LULL_TAKEOVER_SECONDS * 200);

/** A ticket for each run that has not ended, shared by all optimizers. */
export class RunQueue {
  private constructor(
    private readonly manager: JetStreamManager,
    private readonly consumer: Consumer,
  ) {}

  /** Tickets have no age limit: one whose record has expired is dropped when it is delivered. */
  static async open(streams: Streams, settings: Settings): Promise<RunQueue> {
    const shape = {
      subjects: [`${PREFIX}.*.*`],
      retention: RetentionPolicy.Workqueue,
      discard: DiscardPolicy.New,
    };
    // Lowered below the present length, the limit would make the server drop the oldest tickets.
    await streams.ensure(STREAM, shape, ({ state }) => ({
      max_msgs: Math.max(settings.LULL_MAX_QUEUED_RUNS, state.messages),
    }));
    await streams.ensureConsumer(STREAM, CONSUMER, {
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(settings.LULL_TAKEOVER_SECONDS * 1000),
      max_ack_pending: -1,
    });
    const { manager } = streams;
    return new RunQueue(manager, await manager.jetstream().consumers.get(STREAM, CONSUMER));
  }

  /** False if the queue is full. Only an optimizer that understands `needs` will take the run. */
  async add(ticket: Ticket, needs: string[] = []): Promise<boolean> {
    try {
      await this.manager.jetstream().publish(subjectOf(PREFIX, ticket), ticketBody(needs));
      return true;
    } catch (error) {
      if (error instanceof JetStreamApiError && error.message.includes('maximum messages')) return false;
      throw error;
    }
  }

  /** Frees a ticket's place without waiting for its turn. */
  remove(ticket: Ticket): Promise<void> {
    return removeTicket(this.manager, STREAM, subjectOf(PREFIX, ticket));
  }

  /** The next ticket, or null if none comes within a few seconds. */
  take(): Promise<JsMsg | null> {
    return this.consumer.next({ expires: PULL_MS });
  }

  async length(): Promise<number> {
    return (await this.manager.streams.info(STREAM)).state.messages;
  }

  /** Those that wait and those that are being worked on, in no order. */
  async tickets(): Promise<Ticket[]> {
    const { state } = await this.manager.streams.info(STREAM, { subjects_filter: `${PREFIX}.>` });
    return Object.keys(state.subjects ?? {}).map(ticketIn);
  }
}

/** Says something of a ticket. A word that cannot be sent on a closed connection only delays its next delivery. */
export function tell(send: () => void): void {
  try {
    send();
  } catch {
    return;
  }
}
