import { checkLimit, InputError, LIMITS, messageOf, plural, UnavailableError } from '@lull/foundation';
import { setTimeout as sleep } from 'node:timers/promises';
import { printError } from '../../output';
import type { DownloadFlags } from './flags';
import { routeTo, type Route } from './proxy';

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;

/** What a provider's refusals mean. */
export interface Refusals {
  /** What to do about a status that will not pass; undefined for the usual advice. */
  cureFor(status: number, reason: string): string | undefined;
  /** How long its quota takes to reset, where a 429 comes with no Retry-After. */
  quotaWaitMs?(reason: string): number;
  /** What went wrong with an answer of status 200, if it is a failure that may pass. */
  setbackIn?(body: Buffer): string | undefined;
}

/** A failure that may pass. */
interface Setback {
  cause: string;
  askedWaitMs?: number;
}

/** The address without its query, which can hold a key. */
export const shown = (url: URL): string => url.origin + url.pathname;

/** Gets one file. It tries again, at growing intervals, after a time-out, a broken connection or answer, 408, 429 or 5xx. */
export async function download(
  url: URL,
  { timeout, retries }: Pick<DownloadFlags, 'timeout' | 'retries'>,
  refusals: Refusals,
  wait: (ms: number) => Promise<unknown> = sleep,
): Promise<Uint8Array> {
  for (let failures = 0; ; failures++) {
    const route = await routeTo(url);
    const outcome = await tryOnce(url, route, timeout, refusals).finally(route.close);
    if (!('cause' in outcome)) return outcome;
    const { cause, askedWaitMs = 0 } = outcome;
    const where = `${shown(url)}${route.proxy === undefined ? '' : ` through the proxy ${route.proxy}`}`;
    if (failures === retries || askedWaitMs > LONGEST_WAIT_MS) {
      const cure = askedWaitMs > 0 ? 'Try later.' : 'Check the connection, or try later.';
      throw new UnavailableError(
        `Cannot get ${where}: ${cause} (tried ${plural(failures + 1, 'time')}). ${cure}`,
      );
    }
    const waitMs = Math.max(askedWaitMs, Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS));
    printError(`${where}: ${cause}. Trying again in ${waitMs / 1000} s.`);
    await wait(waitMs);
  }
}

async function tryOnce(
  url: URL,
  route: Route,
  timeoutSeconds: number,
  refusals: Refusals,
): Promise<Uint8Array | Setback> {
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    const {
      ok,
      status,
      headers,
      body: stream,
    } = await route.fetch(url, { signal, headers: { 'user-agent': 'lull' } });
    const body = await readBody(stream, url);
    const failure = ok ? refusals.setbackIn?.(body) : undefined;
    if (ok) return failure === undefined ? body : { cause: withoutKey(failure, url) };
    const reason = reasonIn(body, url);
    const cause = `the server answered ${status}${reason && `, ${reason}`}`;
    if (status >= 500 || status === 408 || status === 429) {
      const quotaWaitMs = status === 429 ? refusals.quotaWaitMs?.(reason) : undefined;
      return { cause, askedWaitMs: retryAfterMs(headers.get('retry-after')) ?? quotaWaitMs };
    }
    const cure = refusals.cureFor(status, reason) ?? 'Correct the flags, and try again.';
    throw new InputError({ reason: 'PROVIDER_ERROR', file: shown(url), problem: cause, cure });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (signal.aborted) return { cause: `no whole answer came within ${timeoutSeconds} s` };
    return { cause: messageOf(rootCause(error)) || 'the connection failed' };
  }
}

const rootCause = (error: unknown): unknown =>
  error instanceof Error && error.cause ? rootCause(error.cause) : error;

/** The header gives seconds, or a date. */
function retryAfterMs(header: string | null): number | undefined {
  const waitMs = /^\s*[\d.]+\s*$/.test(header ?? '')
    ? Number(header) * 1000
    : Date.parse(header ?? '') - Date.now();
  return Number.isNaN(waitMs) ? undefined : Math.max(0, Math.ceil(waitMs / 1000) * 1000);
}

async function readBody(body: AsyncIterable<Uint8Array> | null, url: URL): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let byteCount = 0;
  for await (const chunk of body ?? []) {
    checkLimit((byteCount += chunk.length), LIMITS.fileBytes, 'bytes', {
      file: shown(url),
      cure: 'Ask for less.',
    });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Open-Meteo explains a refusal as `{"error":true,"reason":"…"}`. Empty if there is none. */
function reasonIn(body: Buffer, url: URL): string {
  const reason = /"reason"\s*:\s*("(?:[^"\\]|\\.){1,300}")/.exec(body.toString('utf8', 0, 1000))?.[1] ?? '';
  return withoutKey(reason, url);
}

function withoutKey(text: string, url: URL): string {
  const key = url.searchParams.get('apikey');
  return key ? text.replaceAll(key, '…') : text;
}
