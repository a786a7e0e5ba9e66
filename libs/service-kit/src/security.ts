import {
  ChannelCredentials,
  ServerCredentials,
  ServerInterceptingCall,
  status,
  type Metadata,
  type ServerInterceptor,
} from '@grpc/grpc-js';
import { createHash } from 'node:crypto';
import { checkServerIdentity } from 'node:tls';
import { callersOf, SHARED_CALLER, type Caller } from './callers';
import type { Settings } from './settings';

/** TLS with a certificate; mutual TLS with an authority for clients too. */
export function serverCredentials(settings: Settings): ServerCredentials {
  const { LULL_TLS_CERT_FILE: cert, LULL_TLS_KEY_FILE: key, LULL_TLS_CLIENT_CA_FILE: clientCa } = settings;
  if (cert === undefined || key === undefined) return ServerCredentials.createInsecure();
  const identity = { cert_chain: cert, private_key: key };
  return ServerCredentials.createSsl(clientCa ?? null, [identity], clientCa !== undefined);
}

/** Calls use TLS if `LULL_TLS` says so or, without it, if an authority or a certificate is set. */
export function channelCredentials(settings: Settings, serverName: string): ChannelCredentials {
  const { LULL_TLS: tls, LULL_TLS_CA_FILE: ca, LULL_TLS_CERT_FILE: cert, LULL_TLS_KEY_FILE: key } = settings;
  const secure = tls === undefined ? (ca ?? cert) !== undefined : tls === 'on';
  if (!secure) return ChannelCredentials.createInsecure();
  return ChannelCredentials.createSsl(ca, key, cert, { checkServerIdentity: namingOneOf([serverName]) });
}

/** A check that a certificate holds one of some names or IP addresses, whatever name the handshake asked for. */
export const namingOneOf =
  (hosts: string[]): typeof checkServerIdentity =>
  (_, certificate) => {
    const errors = hosts.map((host) => checkServerIdentity(host, certificate));
    return errors.includes(undefined) ? undefined : errors[0];
  };

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Whose call it is, or undefined if its token is missing or wrong. */
export type Identify = (metadata: Metadata) => Caller | undefined;

/** Tokens are looked up by their digests, so that the time which it takes tells nothing of them. */
export function identifier(settings: Settings): Identify {
  const callers = new Map([...callersOf(settings)].map(([token, caller]) => [digest(token), caller]));
  if (callers.size === 0) return () => SHARED_CALLER;
  return (metadata) =>
    callers.get(digest(/^bearer +(\S+)$/i.exec(String(metadata.get('authorization')[0]))?.[1] ?? ''));
}

/** Refuses every call but a health check, before its body is read, unless its caller is known. */
export const requireCaller =
  (identify: Identify, onRefusal: (path: string) => void): ServerInterceptor =>
  ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, pass) {
            if (path.startsWith('/grpc.health.v1.Health/') || identify(metadata)) return pass(metadata);
            onRefusal(path);
            call.sendStatus({
              code: status.UNAUTHENTICATED,
              details: 'The bearer token is missing or wrong.',
            });
          },
        }),
    });
