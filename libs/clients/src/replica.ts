import type { Need } from '@lull/contracts/terms';
import { messageOf } from '@lull/foundation';
import { TransientError, type Settings } from '@lull/service-kit/common';
import { Connection, DeadlineError, type Peer } from './connection';
import type { CallOptions } from './exchange';

const CHECK_READY_EVERY_MS = 1_000;
const CHECK_UNREADY_EVERY_MS = 200;

/** One server of a pool, with a running check of its health. */
export class Replica {
  ready = false;
  /** Whether its first health check has ended, one way or the other. */
  isChecked = false;
  /** Why it is not ready. */
  trouble: string;
  private connection: Connection;
  private readonly calls = new Set<AbortController>();
  private timer?: NodeJS.Timeout;
  private retired = false;
  private readonly closing = new AbortController();

  constructor(
    readonly peer: Peer,
    private readonly settings: Settings,
    private readonly onChange: () => void,
  ) {
    this.connection = new Connection(peer, settings);
    this.trouble = `${this.connection.label} has not answered yet.`;
    void this.check();
  }

  get openCalls(): number {
    return this.calls.size;
  }

  get label(): string {
    return this.connection.label;
  }

  /** Those of some needs that the replica is known to be too old for. */
  lacking(needs: Need[]): Need[] {
    return this.connection.lacking(needs);
  }

  /** One try at a call. It fails early if the replica falls silent, however long its deadline. */
  async attempt(
    path: string,
    requests: Uint8Array[],
    timeoutMs: number,
    { signal, runId, needs }: CallOptions,
  ): Promise<Uint8Array[]> {
    signal?.throwIfAborted();
    const call = new AbortController();
    const onAbort = (): void => call.abort(signal?.reason);
    signal?.addEventListener('abort', onAbort);
    this.calls.add(call);
    try {
      return await this.connection.attempt(path, requests, { signal: call.signal, runId, needs, timeoutMs });
    } catch (error) {
      if (error instanceof TransientError) this.setTrouble(error.message);
      throw error;
    } finally {
      signal?.removeEventListener('abort', onAbort);
      this.calls.delete(call);
    }
  }

  /** Closes once its open calls have ended. */
  retire(): void {
    this.retired = true;
  }

  close(): void {
    clearTimeout(this.timer);
    this.closing.abort();
    this.dropCalls(new TransientError(`The connection to ${this.connection.label} was closed.`));
  }

  private async check(): Promise<void> {
    if (this.retired && this.calls.size === 0) return this.close();
    try {
      // A service computes off its event loop, so one that leaves a health check unanswered is hung.
      const ready = await this.connection.isReady(
        this.settings.LULL_SILENCE_SECONDS * 1000,
        this.closing.signal,
      );
      this.setTrouble(ready ? '' : `${this.connection.label} is not ready.`);
    } catch (error) {
      if (this.closing.signal.aborted) return;
      this.setTrouble(messageOf(error));
      if (error instanceof DeadlineError) {
        this.dropCalls(error);
        this.connection = new Connection(this.peer, this.settings);
      }
    }
    if (this.closing.signal.aborted) return;
    this.timer = setTimeout(
      () => void this.check(),
      this.ready ? CHECK_READY_EVERY_MS : CHECK_UNREADY_EVERY_MS,
    );
  }

  private dropCalls(reason: Error): void {
    for (const call of this.calls) call.abort(reason);
    this.connection.close();
  }

  private setTrouble(trouble: string): void {
    const wasReady = this.ready;
    this.isChecked = true;
    this.trouble = trouble;
    this.ready = trouble === '';
    if (this.ready !== wasReady) this.onChange();
  }
}
