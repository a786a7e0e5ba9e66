import type { RunRecord } from './run-record';

/** A notice of change can be lost, so a run is also read this often. */
const LOOK_EVERY_MS = 1_000;

/** Reads one run's record for all who follow it, with at most one read under way. */
export class RunReader {
  private readonly followers = new Set<{ wake(): void }>();
  private readonly timer = setInterval(() => this.look(), LOOK_EVERY_MS);
  private startedCount = 0;
  /** The last read that has ended. */
  private latest?: { number: number; record: Promise<RunRecord | undefined> };
  private isReading = false;
  private isDue = false;

  /** @param onIdle Told when the last follower has left, which ends this reader. */
  constructor(
    private readonly read: () => Promise<RunRecord | undefined>,
    private readonly onIdle: () => void,
  ) {}

  /** Has the record read again, as soon as the read under way has ended. */
  look(): void {
    this.isDue = true;
    if (!this.isReading) void this.readWhileDue();
  }

  /** Gives no record that was read before the call. A slow follower skips to the latest. Throws if a read fails. */
  async *follow(signal: AbortSignal): AsyncGenerator<RunRecord | undefined> {
    const follower = { wake: (): void => undefined };
    const wake = (): void => follower.wake();
    this.followers.add(follower);
    signal.addEventListener('abort', wake);
    try {
      let seenNumber = this.startedCount;
      this.look();
      while (!signal.aborted) {
        const { latest } = this;
        if (latest === undefined || latest.number <= seenNumber) {
          await new Promise<void>((resolve) => (follower.wake = resolve));
          continue;
        }
        seenNumber = latest.number;
        yield await latest.record;
      }
    } finally {
      signal.removeEventListener('abort', wake);
      this.followers.delete(follower);
      if (this.followers.size === 0) {
        clearInterval(this.timer);
        this.onIdle();
      }
    }
  }

  private async readWhileDue(): Promise<void> {
    this.isReading = true;
    while (this.isDue) {
      this.isDue = false;
      const reading = { number: ++this.startedCount, record: this.read() };
      await reading.record.catch(() => undefined);
      this.latest = reading;
      for (const follower of this.followers) follower.wake();
    }
    this.isReading = false;
  }
}
