import { isNotUnderstood, needsOf, notUnderstoodBy, STRICTNESS, type Need } from '@lull/contracts/terms';
import { messageOf, UnavailableError } from '@lull/foundation';
import {
  BusyError,
  formatAddress,
  TransientError,
  type Address,
  type Settings,
  type Target,
} from '@lull/service-kit/common';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeadlineError } from './connection';
import type { CallOptions, Exchange } from './exchange';
import { Replica } from './replica';
import { resolveHost } from './resolve';

const RESOLVE_EVERY_MS = 1_000;
const BUSY_PAUSE_MS = 100;

/** Doubled whenever a call runs out of time, so that an honest slow one gets through in the end. */
const FIRST_TIMEOUT_MS = 120_000;

/** A call is tried at least this often, however long the tries take. */
const MIN_TRIES = 4;

export interface PoolOptions {
  service: string;
  target: Target;
  settings: Settings;
  callsPerReplica: number;
  /** Gives no call to a replica of the first releases while a later one is ready, even one that it would understand. */
  prefersLater?: boolean;
  /** Told when a replica becomes ready or, with the reason, stops being so. */
  onReplica?: (address: string, trouble: string) => void;
  onRetry?: () => void;
  /** Told the length of each stretch of time in which calls were open or waiting. */
  onBusy?: (seconds: number) => void;
}

interface Waiter {
  sinceMs: number;
  dueTimeMs: number;
  needs: Need[];
  start(replica: Replica): void;
  fail(error: unknown): void;
}

/**
 * Spreads calls over a service's replicas. Calls wait here, and each goes to the ready replica with the
 * fewest open, so that a fast or new replica takes more and a dead one holds few. A call goes only to replicas that
 * understand it. Calls must be safe to repeat.
 */
export class ReplicaPool {
  private readonly replicas = new Map<string, Replica>();
  private readonly resolved = new Map<Address, Address[]>();
  private readonly resolving = new Set<Address>();
  private readonly waiters = new Set<Waiter>();
  private readonly timer = setInterval(() => this.tick(), RESOLVE_EVERY_MS);
  private lastReadyMs = 0;
  private callCount = 0;
  private busySinceMs = 0;
  private dnsTrouble = '';
  private closed = false;

  constructor(private readonly options: PoolOptions) {
    this.tick();
  }

  get readyCount(): number {
    return [...this.replicas.values()].filter(({ ready }) => ready).length;
  }

  get waitingCount(): number {
    return this.waiters.size;
  }

  readonly exchange: Exchange = async (path, requests, options = {}) => {
    if (this.callCount++ === 0) this.busySinceMs = performance.now();
    try {
      const needs = needsOf(path, requests);
      const send = (all: Need[]) => this.persist(path, requests, { ...options, needs: all });
      if (!this.options.prefersLater) return await send(needs);
      return await send([...needs, STRICTNESS]).catch((error: unknown) => {
        if (isNotUnderstood(error)) return send(needs);
        throw error;
      });
    } finally {
      const nowMs = performance.now();
      this.options.onBusy?.((nowMs - this.busySinceMs) / 1000);
      this.busySinceMs = nowMs;
      this.callCount--;
    }
  };

  close(): void {
    this.closed = true;
    clearInterval(this.timer);
    for (const replica of this.replicas.values()) replica.close();
    this.replicas.clear();
    for (const waiter of this.waiters) waiter.fail(this.unreachable());
  }

  private async persist(path: string, requests: Uint8Array[], options: CallOptions): Promise<Uint8Array[]> {
    let timeoutMs = FIRST_TIMEOUT_MS;
    let firstFailureMs: number | undefined;
    for (let tries = 1; ; tries++) {
      const startMs = performance.now();
      try {
        return await this.attempt(path, requests, timeoutMs, options);
      } catch (error) {
        if (!(error instanceof TransientError || error instanceof BusyError)) throw error;
        firstFailureMs ??= performance.now();
        if (tries >= MIN_TRIES && this.isPastPatience(firstFailureMs)) throw error;
        if (error instanceof DeadlineError && performance.now() - startMs > timeoutMs / 2) timeoutMs *= 2;
        if (error instanceof BusyError) await sleep(BUSY_PAUSE_MS);
        this.options.onRetry?.();
      }
    }
  }

  private attempt(
    path: string,
    requests: Uint8Array[],
    timeoutMs: number,
    options: CallOptions,
    sinceMs = performance.now(),
  ): Promise<Uint8Array[]> {
    const { signal, dueTimeMs = Infinity, needs = [] } = options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.closed) throw this.unreachable();
      const onAbort = (): void => waiter.fail(signal?.reason);
      const leave = (): void => {
        this.waiters.delete(waiter);
        signal?.removeEventListener('abort', onAbort);
      };
      const waiter: Waiter = {
        ...{ sinceMs, dueTimeMs, needs },
        start: (replica) => {
          leave();
          void replica
            .attempt(path, requests, timeoutMs, options)
            .catch((error: unknown) => {
              const isTooOld = isNotUnderstood(error) && replica.lacking(needs).length > 0;
              if (!isTooOld) throw error;
              return this.attempt(path, requests, timeoutMs, options, sinceMs);
            })
            .then(resolve, reject)
            .then(() => this.dispatch());
        },
        fail: (error) => {
          leave();
          reject(error);
        },
      };
      if (signal) setMaxListeners(0, signal);
      signal?.addEventListener('abort', onAbort);
      this.waiters.add(waiter);
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const waiter of this.waiters) {
      const free = [...this.replicas].filter(
        ([, one]) => one.ready && one.openCalls < this.options.callsPerReplica,
      );
      if (free.length === 0) return;
      const able = free.filter(([, one]) => one.lacking(waiter.needs).length === 0);
      if (able.length === 0) {
        if (!this.mayFindReplica(waiter))
          waiter.fail(notUnderstoodBy(free[0][1].label, free[0][1].lacking(waiter.needs)));
        continue;
      }
      const [key, replica] = able.reduce((best, next) =>
        next[1].openCalls < best[1].openCalls ? next : best,
      );
      // To the back of the map, so that replicas with equal loads take turns.
      this.replicas.delete(key);
      this.replicas.set(key, replica);
      waiter.start(replica);
    }
  }

  /** Whether a call that the free replicas are too old for should wait: for a busy replica, or one that is starting. */
  private mayFindReplica({ needs, sinceMs, dueTimeMs }: Waiter): boolean {
    const isPatient = !this.options.prefersLater && Date.now() < dueTimeMs && !this.isPastPatience(sinceMs);
    return [...this.replicas.values()].some((one) =>
      one.ready ? one.lacking(needs).length === 0 : isPatient || !one.isChecked,
    );
  }

  private tick(): void {
    this.dispatch();
    for (const address of this.options.target.addresses) void this.resolve(address);
    if (this.readyCount > 0) this.lastReadyMs = performance.now();
    else
      for (const { sinceMs, dueTimeMs, fail } of this.waiters)
        if (Date.now() > dueTimeMs || this.isPastPatience(Math.max(sinceMs, this.lastReadyMs)))
          fail(this.unreachable());
  }

  /** When a look-up fails, the addresses that it last gave stay in use. */
  private async resolve(address: Address): Promise<void> {
    if (this.resolving.has(address)) return;
    this.resolving.add(address);
    try {
      this.resolved.set(address, await resolveHost(address, this.options.target.dnsServer));
      if (!this.closed) this.updateReplicas();
    } catch (error) {
      this.dnsTrouble = `${address.host} does not resolve: ${messageOf(error)}`;
    } finally {
      this.resolving.delete(address);
    }
  }

  private updateReplicas(): void {
    const { service, settings, onReplica } = this.options;
    const peers = [...this.resolved].flatMap(([{ host }, found]) =>
      found.map((address) => ({ service, address, name: host })),
    );
    const wanted = new Map(peers.map((peer) => [formatAddress(peer.address), peer]));
    for (const [key, replica] of this.replicas) {
      if (wanted.has(key)) continue;
      replica.retire();
      this.replicas.delete(key);
    }
    for (const [key, peer] of wanted) {
      if (this.replicas.has(key)) continue;
      const replica = new Replica(peer, settings, () => {
        onReplica?.(key, replica.trouble);
        this.dispatch();
      });
      this.replicas.set(key, replica);
    }
  }

  private isPastPatience(sinceMs: number): boolean {
    return performance.now() - sinceMs > this.options.settings.LULL_PATIENCE_SECONDS * 1000;
  }

  private unreachable(): UnavailableError {
    const [replica] = this.replicas.values();
    return new UnavailableError(
      `No replica of ${this.options.service} is ready. ${replica?.trouble ?? this.dnsTrouble}`,
    );
  }
}
