import type { Streams } from '@lull/service-kit/nats';
import type { JetStreamManager } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { removeTicket, subjectOf, ticketBody, ticketIn, type Ticket } from './ticket';

const STREAM = 'LULL_RUN_LOG';
const PREFIX = 'lull.internal.log';

/** Tickets in the order of their making, so that a page of runs costs the same however many there are. */
export class RunLog {
  private constructor(private readonly manager: JetStreamManager) {}

  /** A run can wait for one retention, and is kept for another after it has ended. */
  static async open(streams: Streams, retentionMs: number): Promise<RunLog> {
    await streams.ensure(STREAM, { subjects: [`${PREFIX}.*.*`] }, { max_age: nanos(2 * retentionMs) });
    return new RunLog(streams.manager);
  }

  async add(ticket: Ticket): Promise<void> {
    await this.manager.jetstream().publish(subjectOf(PREFIX, ticket), ticketBody());
  }

  remove(ticket: Ticket): Promise<void> {
    return removeTicket(this.manager, STREAM, subjectOf(PREFIX, ticket));
  }

  /** Tickets back from sequence `from`, `count` sequences at a time; each with where to go on, unless it is the oldest. */
  async *readBack(from: number, count: number): AsyncGenerator<(Ticket & { next?: number })[]> {
    const { state } = await this.manager.streams.info(STREAM);
    const first = Math.max(state.first_seq, 1);
    for (let newest = Math.min(from, state.last_seq); newest >= first; newest -= count) {
      const messages = await Promise.all(
        Array.from({ length: Math.min(count, newest - first + 1) }, (_, back) =>
          this.manager.streams.getMessage(STREAM, { seq: newest - back }),
        ),
      );
      yield messages
        .filter((message) => message !== null)
        .map(({ subject, seq }) => ({ ...ticketIn(subject), next: seq > first ? seq - 1 : undefined }));
    }
  }
}
