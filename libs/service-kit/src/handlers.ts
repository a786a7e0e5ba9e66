import { status, type Metadata, type Server, type ServerDuplexStream } from '@grpc/grpc-js';
import { decodeRequest, malformed } from '@lull/contracts/ports';
import { checkUnderstood, understoodTerms, unknownToServer } from '@lull/contracts/terms';
import { InputError } from '@lull/foundation';
import { once } from 'node:events';
import type { Logger } from 'pino';
import { labelOf, type Caller } from './callers';
import { asBuffer, CORRECTIONS_KEY, isRunId, RUN_ID_KEY, strictPathOf, type Method } from './protocol';
import type { Identify } from './security';
import type { Settings } from './settings';
import { shorten, statusOf } from './status';

/** What a handler knows of its call. */
export interface Call {
  /** Aborts when the caller has gone. */
  signal: AbortSignal;
  caller: Caller;
  /** The caller in words, on a server that has named callers. */
  callerLabel?: string;
  /** Names the caller, and the run if the caller gave its id. */
  log: Logger;
  runId?: string;
}

type Definition = Record<string, Method<unknown, unknown>>;

type Handler<M> =
  M extends Method<infer Request, infer Response>
    ? (
        request: M['requestStream'] extends true ? AsyncIterable<Request> : Request,
        call: Call,
      ) => M['responseStream'] extends true ? AsyncIterable<Response> : Promise<Response>
    : never;

/** A service as async functions and generators, which throw Lull's own errors. */
export type Handlers<D extends Definition> = { [Name in keyof D]: Handler<D[Name]> };

/** A method with its handler. */
export interface Route {
  method: Method<unknown, unknown>;
  handle(request: unknown, call: Call): unknown;
}

export const routesOf = <D extends Definition>(definition: D, handlers: Handlers<D>): Route[] =>
  Object.entries(definition).map(([name, method]) => ({ method, handle: handlers[name] as Route['handle'] }));

/** A unary method whose handler takes the request's bytes, and gives the response's. */
export const bytesRoute = (
  method: Route['method'],
  handle: (request: Uint8Array, call: Call) => Promise<Uint8Array>,
): Route => ({ method: { ...method, requestDeserialize: asBuffer, responseSerialize: asBuffer }, handle });

/** Told how each call ended. */
export type CallObserver = (path: string, code: status, seconds: number) => void;

/** What all routes of a server share. */
export interface Reception {
  settings: Settings;
  log: Logger;
  identify: Identify;
  observe: CallObserver;
}

/**
 * Serves a route as raw streams, whatever its kind. Left to decode and count messages, the library would
 * report a caller's broken request as INTERNAL or UNIMPLEMENTED.
 */
export function addRoute(server: Server, route: Route, reception: Reception): void {
  const { path } = route.method;
  const serve = async (stream: ServerDuplexStream<Buffer, Buffer>): Promise<void> => {
    const startMs = performance.now();
    const call = callOf(stream, reception);
    let code = status.OK;
    try {
      checkCorrections(stream.metadata);
      await respond(stream, route, call);
      stream.end();
    } catch (error) {
      const outcome = statusOf(error);
      code = call.signal.aborted ? status.CANCELLED : outcome.code;
      if (code === status.INTERNAL) call.log.error({ method: path, err: error }, 'call failed');
      else if (code !== status.CANCELLED)
        call.log.info({ method: path, code: status[code], detail: outcome.details }, 'call refused');
      stream.emit('error', outcome);
    }
    const seconds = (performance.now() - startMs) / 1000;
    call.log.debug({ method: path, code: status[code], seconds }, 'call ended');
    reception.observe(path, code, seconds);
  };
  for (const served of [path, strictPathOf(path)])
    server.register<Buffer, Buffer>(
      served,
      (stream: ServerDuplexStream<Buffer, Buffer>) => void serve(stream),
      asBuffer,
      asBuffer,
      'bidi',
    );
}

function callOf(stream: ServerDuplexStream<Buffer, Buffer>, { settings, log, identify }: Reception): Call {
  const gone = new AbortController();
  stream.on('cancelled', () => gone.abort(CALLER_GONE));
  const caller = identify(stream.metadata);
  if (caller === undefined) throw new Error('A call has come past the check of its token.');
  const callerLabel = labelOf(caller, settings);
  const runId = stream.metadata
    .get(RUN_ID_KEY)
    .map(String)
    .find((id) => caller.admin && isRunId(id));
  return { signal: gone.signal, caller, callerLabel, runId, log: log.child({ caller: callerLabel, runId }) };
}

const CALLER_GONE = new Error('The caller has gone.');

function checkCorrections(metadata: Metadata): void {
  const names = metadata.get(CORRECTIONS_KEY).flatMap((value) => String(value).split(/ *, */));
  const unknown = names.find((name) => !understoodTerms().has(name));
  if (unknown !== undefined)
    throw new InputError(unknownToServer(`the correction "${shorten(unknown, 64)}"`));
}

async function respond(
  stream: ServerDuplexStream<Buffer, Buffer>,
  { method, handle }: Route,
  call: Call,
): Promise<void> {
  const requests = decodeAll(stream.iterator({ destroyOnReturn: false }), method);
  const result = handle(method.requestStream ? requests : await onlyOne(requests), call);
  for await (const response of method.responseStream ? (result as AsyncIterable<unknown>) : [result]) {
    if (!stream.write(method.responseSerialize(response)))
      await once(stream, 'drain', { signal: call.signal });
  }
}

async function* decodeAll(messages: AsyncIterable<Buffer>, method: Route['method']): AsyncGenerator {
  const decode = (bytes: Buffer): unknown => {
    checkUnderstood(method.path, bytes);
    return method.requestDeserialize(bytes);
  };
  for await (const bytes of messages) yield decodeRequest(decode, bytes);
}

async function onlyOne(requests: AsyncIterable<unknown>): Promise<unknown> {
  const seen: unknown[] = [];
  for await (const request of requests)
    if (seen.push(request) > 1) throw malformed('there is more than one request');
  if (seen.length === 0) throw malformed('the call ended before a whole request had come');
  return seen[0];
}
