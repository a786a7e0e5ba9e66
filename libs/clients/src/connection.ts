import { Client, Metadata, status, type ChannelOptions, type StatusObject } from '@grpc/grpc-js';
import { isNotUnderstood, needsOf, notUnderstoodBy, type Need } from '@lull/contracts/terms';
import {
  asBuffer,
  CHANNEL_OPTIONS,
  channelCredentials,
  CORRECTIONS_KEY,
  errorOf,
  formatAddress,
  MIB,
  RUN_ID_KEY,
  strictPathOf,
  tokenOf,
  TransientError,
  type Address,
  type Settings,
} from '@lull/service-kit/common';
import { isIP } from 'node:net';
import type { CallOptions } from './exchange';
import { askUnderstanding, NoSuchMethodError, type Understanding } from './understanding';

/** The server gave no answer in time. */
export class DeadlineError extends TransientError {}

/** The server turned the call away unread, as it does with one that crosses its ending of an old connection. */
class RefusedError extends TransientError {}

export interface Peer {
  /** For messages, such as "farm-power". */
  service: string;
  address: Address;
  /** The DNS name that gave the address, which the server's certificate must hold. */
  name?: string;
}

interface AttemptOptions extends CallOptions {
  timeoutMs: number;
  /** Takes each response as it comes, in place of the returned list. */
  onResponse?: (bytes: Buffer) => void;
}

/** A `grpc.health.v1.HealthCheckResponse` that says SERVING. */
const SERVING = Buffer.from([0x08, 0x01]);

/** A server is asked again after this long what it understands, for it may have been replaced. */
const UNDERSTANDING_KEPT_MS = 2_000;

/**
 * A channel to one server, with the TLS and the token of the settings. It repeats no call that was carried out, and
 * lets the server carry out none that it would not wholly understand.
 */
export class Connection {
  readonly label: string;
  private readonly client: Client;
  private asked?: { understanding: Understanding; untilMs: number };

  constructor(
    { service, address, name }: Peer,
    private readonly settings: Settings,
    options: ChannelOptions = {},
  ) {
    this.label = `${service} at ${formatAddress(address)}`;
    const serverName = settings.LULL_TLS_SERVER_NAME ?? name ?? address.host;
    this.client = new Client(`dns:///${formatAddress(address)}`, channelCredentials(settings, serverName), {
      ...CHANNEL_OPTIONS,
      'grpc.max_receive_message_length': 1024 * MIB,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 500,
      'grpc.dns_min_time_between_resolutions_ms': 1_000,
      'grpc.enable_retries': 0,
      'grpc.enable_http_proxy': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      // TLS does not allow a handshake to ask for an IP address.
      'grpc.ssl_target_name_override': isIP(serverName) ? 'lull.invalid' : serverName,
      'grpc.default_authority': formatAddress({ ...address, host: serverName }),
      ...options,
    });
  }

  /** One try at a call. Rejects with an InputError that names the keys, if the server is too old for them. */
  async attempt(path: string, requests: Uint8Array[], options: AttemptOptions): Promise<Buffer[]> {
    const { needs = needsOf(path, requests), signal, timeoutMs } = options;
    if (needs.length === 0) return this.deliver(path, requests, options);
    this.checkUnderstands(needs);
    if (this.understanding()?.isStrict === false) return this.deliver(path, requests, options);
    try {
      return await this.deliver(strictPathOf(path), requests, { ...options, needs });
    } catch (error) {
      if (!(error instanceof NoSuchMethodError || isNotUnderstood(error))) throw error;
      const understanding = await askUnderstanding((asked, questions) =>
        this.deliver(asked, questions, { signal, timeoutMs }),
      );
      this.asked = { understanding, untilMs: performance.now() + UNDERSTANDING_KEPT_MS };
      this.checkUnderstands(needs);
      if (understanding.isStrict) throw error;
      return this.deliver(path, requests, options);
    }
  }

  /** Those of some needs that the server has lately been found to lack. */
  lacking(needs: Need[]): Need[] {
    return needs.filter((need) => this.understanding()?.has(need) === false);
  }

  private checkUnderstands(needs: Need[]): void {
    const lacking = this.lacking(needs);
    if (lacking.length > 0) throw notUnderstoodBy(this.label, lacking);
  }

  private understanding(): Understanding | undefined {
    return this.asked && performance.now() < this.asked.untilMs ? this.asked.understanding : undefined;
  }

  /** On the wire every kind of call is a stream each way. */
  private deliver(path: string, requests: Uint8Array[], options: AttemptOptions): Promise<Buffer[]> {
    return this.send(path, requests, options).catch((error: unknown) => {
      if (error instanceof RefusedError) return this.send(path, requests, options);
      throw error;
    });
  }

  private send(path: string, requests: Uint8Array[], options: AttemptOptions): Promise<Buffer[]> {
    const { signal, timeoutMs, onResponse } = options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const responses: Buffer[] = [];
      const deadline = Date.now() + timeoutMs;
      const call = this.client.makeBidiStreamRequest(path, asBuffer, asBuffer, this.metadata(options), {
        deadline,
      });
      const fail = (error: unknown): void => {
        signal?.removeEventListener('abort', onAbort);
        reject(error);
        call.cancel();
      };
      const onAbort = (): void => fail(signal?.reason);
      signal?.addEventListener('abort', onAbort);
      call.on('data', (bytes: Buffer) => {
        try {
          if (onResponse) onResponse(bytes);
          else responses.push(bytes);
        } catch (error) {
          fail(error);
        }
      });
      call.on('error', (outcome: StatusObject) => fail(this.errorOf(outcome)));
      // The responses end before the status is told, whatever that is; and they may still be unread then.
      const ended = new Promise((done) => call.on('end', done));
      call.on('status', ({ code }: StatusObject) => {
        signal?.removeEventListener('abort', onAbort);
        if (code === status.OK) void ended.then(() => resolve(responses));
      });
      for (const request of requests) call.write(request);
      call.end();
    });
  }

  /** Whether the server says that it is ready. Rejects if it says nothing. */
  async isReady(timeoutMs: number, signal?: AbortSignal): Promise<boolean> {
    const [answer] = await this.attempt('/grpc.health.v1.Health/Check', [new Uint8Array()], {
      timeoutMs,
      signal,
    });
    return SERVING.equals(answer);
  }

  close(): void {
    this.client.close();
  }

  private metadata({ runId, needs = [] }: AttemptOptions): Metadata {
    const metadata = new Metadata();
    const token = tokenOf(this.settings);
    if (token !== undefined) metadata.set('authorization', `Bearer ${token}`);
    if (runId !== undefined) metadata.set(RUN_ID_KEY, runId);
    const corrections = needs.filter(({ fault }) => fault !== undefined).map(({ name }) => name);
    if (corrections.length > 0) metadata.set(CORRECTIONS_KEY, corrections.join());
    return metadata;
  }

  private errorOf(outcome: StatusObject): Error {
    if (outcome.details === 'Stream refused by server')
      return new RefusedError(`${this.label} refuses calls.`);
    if (outcome.code === status.DEADLINE_EXCEEDED) return new DeadlineError(`${this.label} does not answer.`);
    const error = errorOf(outcome, this.label);
    return outcome.code === status.UNIMPLEMENTED ? new NoSuchMethodError(error.message) : error;
  }
}
