import type { Setup } from './tasks';
import { Thread } from './thread';

/** Replans come in bursts. After this long without one, the thread's memory is given back. */
const KEPT_IDLE_MS = 30 * 60_000;

/** The thread that replans. It is kept from one replan to the next, which then finds its code compiled and its weather read. */
export class SearchThread {
  private thread?: Thread;
  private timer?: NodeJS.Timeout;

  constructor(private readonly setup: Setup) {}

  /** One use at a time. */
  async use<T>(work: (thread: Thread) => Promise<T>): Promise<T> {
    clearTimeout(this.timer);
    if (this.thread === undefined || this.thread.death) this.thread = new Thread(this.setup);
    try {
      return await work(this.thread);
    } finally {
      this.timer = setTimeout(() => void this.close(), KEPT_IDLE_MS).unref();
    }
  }

  /** Ends the search in hand soon, with the best schedule so far. */
  stop(): void {
    this.thread?.stop();
  }

  /** Drops the search in hand. */
  async close(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.close();
  }
}
