import { RunState } from '@lull/contracts';
import { groupBy } from '@lull/foundation';
import type { JsMsg } from '@nats-io/jetstream';
import { tell } from '../store/run-queue';
import type { Stores } from '../store/store';
import { tagIn, ticketIn, type Ticket } from '../store/ticket';

const callerOf = (subject: string): string => tagIn(ticketIn(subject));

/**
 * Lets callers take turns at one optimizer. A free slot goes to the caller with the fewest runs at work there, and
 * among those to the one that was served longest ago.
 */
export class Turns {
  /** By caller's tag: the count of turns when it had its last. */
  private readonly lastTurns = new Map<string, number>();
  private turnCount = 0;

  /** @param atWork The subjects of the tickets that are being worked on. */
  constructor(
    private readonly atWork: () => string[],
    private readonly heartbeatMs: number,
  ) {}

  /** The next ticket of the caller whose turn it is, or null if none comes within a few seconds. */
  async take(stores: Stores): Promise<JsMsg | null> {
    const first = await stores.queue.take();
    if (first === null) return null;
    // The queue gives tickets in one order only. Those before the wanted one are held, and then put back.
    const held = [first];
    const heartbeat = setInterval(() => held.forEach((one) => tell(() => one.working())), this.heartbeatMs);
    try {
      const due = await this.dueBefore(callerOf(first.subject), stores);
      let found: JsMsg | null = null;
      while (due !== undefined && (found = await stores.queue.take()) && callerOf(found.subject) !== due)
        held.push(found);
      if (found === null) held.shift();
      const chosen = found ?? first;
      this.lastTurns.set(callerOf(chosen.subject), ++this.turnCount);
      return chosen;
    } finally {
      clearInterval(heartbeat);
      for (const one of held) tell(() => one.nak());
    }
  }

  /** The caller with the best claim, if it has a run waiting and a better claim than `caller`. */
  private async dueBefore(caller: string, stores: Stores): Promise<string | undefined> {
    const working = this.atWork().map(callerOf);
    const workCount = (tag: string): number => working.filter((one) => one === tag).length;
    const lastTurn = (tag: string): number => this.lastTurns.get(tag) ?? 0;
    const compare = (a: string, b: string): number =>
      workCount(a) - workCount(b) || lastTurn(a) - lastTurn(b);
    const rivals = [...groupBy(await stores.queue.tickets(), tagIn)]
      .filter(([tag]) => compare(tag, caller) < 0)
      .sort(([a], [b]) => compare(a, b));
    for (const [tag, tickets] of rivals)
      for (const ticket of tickets) if (await isWaiting(ticket, stores)) return tag;
    return undefined;
  }
}

async function isWaiting({ id, ticket }: Ticket, { records }: Stores): Promise<boolean> {
  const record = await records.get(id).catch(() => undefined);
  return record?.ticket === ticket && record.state === RunState.QUEUED;
}
