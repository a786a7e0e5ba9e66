import type { z } from 'zod';
import * as kinds from './setting-kinds';

export const SERVICE_NAMES = ['weather-ingest', 'farm-power', 'optimizer'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];

/** Who reads settings: a service, or the command line as a server's client. */
export type SettingsUser = ServiceName | 'client';

/** The gRPC port of each service, unless `LULL_LISTEN` gives another. */
export const DEFAULT_PORTS = { 'weather-ingest': 50051, 'farm-power': 50052, optimizer: 50053 } as const;

/** One environment variable. */
export interface Setting {
  usedBy: readonly SettingsUser[];
  kind: z.ZodType;
  /** For the manual, in Markdown. */
  meaning: string;
  /** The text that stands in when the variable is unset or empty. */
  fallback?: string | ((user: SettingsUser) => string);
  /** Its value belongs in a secret store. */
  secret?: boolean;
}

const services = SERVICE_NAMES;
const everyone = [...services, 'client'] as const;
const senders = ['optimizer', 'client'] as const;
const natsUsers = ['weather-ingest', 'optimizer'] as const;
const optimizer = ['optimizer'] as const;
const loopback = (user: SettingsUser): string => `127.0.0.1:${user === 'client' ? 0 : DEFAULT_PORTS[user]}`;

/** Every variable that the services and their clients read. The manual's table is written from this. */
export const SETTINGS = {
  LULL_LISTEN: { usedBy: services, kind: kinds.address, fallback: loopback, meaning: 'The gRPC address' },
  LULL_METRICS_LISTEN: {
    usedBy: services,
    kind: kinds.address,
    fallback: '127.0.0.1:0',
    meaning: 'The HTTP address of metrics and probes. Port 0 takes a free one, which is logged.',
  },
  LULL_WEATHER_TARGET: {
    usedBy: optimizer,
    kind: kinds.target,
    fallback: loopback('weather-ingest'),
    meaning: 'Where weather-ingest is; see [Scaling](#scaling)',
  },
  LULL_POWER_TARGET: {
    usedBy: optimizer,
    kind: kinds.target,
    fallback: loopback('farm-power'),
    meaning: 'Where farm-power is',
  },
  LULL_LOG_LEVEL: {
    usedBy: services,
    kind: kinds.oneOf('debug', 'info', 'warn', 'error'),
    fallback: 'info',
    meaning: '`debug` logs every call; or `warn`, `error`',
  },
  LULL_DRAIN_SECONDS: {
    usedBy: services,
    kind: kinds.whole(0, 86_400),
    fallback: '20',
    meaning: 'How long open work may go on after SIGTERM',
  },
  LULL_PATIENCE_SECONDS: {
    usedBy: senders,
    kind: kinds.whole(1, 86_400),
    fallback: '60',
    meaning: 'How long to wait for a service or NATS that is away',
  },
  LULL_CONNECT_SECONDS: {
    usedBy: ['client'],
    kind: kinds.whole(0, 86_400),
    fallback: '5',
    meaning: 'How long to keep trying a server that has not answered yet. With 0 there is one try.',
  },
  LULL_SILENCE_SECONDS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 3_600),
    fallback: '3',
    meaning: 'A replica that leaves a health check unanswered this long is taken for lost.',
  },
  LULL_TAKEOVER_SECONDS: {
    usedBy: optimizer,
    kind: kinds.whole(2, 3_600),
    fallback: '5',
    meaning:
      'A run goes to another optimizer when its own has been silent this long. Give all optimizers the same.',
  },
  LULL_STALL_SECONDS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 86_400),
    fallback: '30',
    meaning:
      'A worker that was told to stop is killed after this long without progress; on Linux, 20 times as long while it computes.',
  },

  LULL_THREADS: {
    usedBy: ['farm-power'],
    kind: kinds.whole(1, 256),
    fallback: '1',
    meaning: 'Compute threads: one for each core of the replica',
  },
  LULL_CALLS_PER_REPLICA: {
    usedBy: optimizer,
    kind: kinds.whole(1, 512),
    fallback: '2',
    meaning: 'Batches in flight on one farm-power replica: twice its threads',
  },
  LULL_CONCURRENT_RUNS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 64),
    fallback: '2',
    meaning: 'Runs worked on at once, each in a process that can keep a core busy',
  },
  LULL_CONCURRENT_EVALUATIONS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 64),
    fallback: '1',
    meaning: 'The same for `EvaluateSchedule`, which does not wait behind runs',
  },

  LULL_MAX_REQUEST_MIB: {
    usedBy: services,
    kind: kinds.whole(2, 512),
    fallback: '32',
    meaning: 'A larger message gets `RESOURCE_EXHAUSTED`.',
  },
  LULL_MAX_UPLOAD_MIB: {
    usedBy: natsUsers,
    kind: kinds.whole(1, 256),
    fallback: '256',
    meaning:
      'A larger weather upload gets `INVALID_ARGUMENT`. Past twice this in all open uploads, `RESOURCE_EXHAUSTED`.',
  },
  LULL_MAX_WAITING_CALLS: {
    usedBy: services,
    kind: kinds.whole(0, 10_000),
    fallback: '64',
    meaning: 'A further upload, batch or evaluation that would have to wait gets `RESOURCE_EXHAUSTED`.',
  },
  LULL_MAX_QUEUED_RUNS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 100_000),
    fallback: '200',
    meaning:
      'With this many runs waiting or running over all optimizers, `CreateRun` gets `RESOURCE_EXHAUSTED`.',
  },
  LULL_MAX_WATCHES: {
    usedBy: optimizer,
    kind: kinds.whole(1, 100_000),
    fallback: '256',
    meaning:
      'With this many `WatchRun` calls open on one optimizer, a further one gets `RESOURCE_EXHAUSTED`.',
  },
  LULL_MAX_RUN_SECONDS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 86_400),
    fallback: '3600',
    meaning:
      'A longer time limit gets `INVALID_ARGUMENT`. A run that works this long ends with its best schedule, or fails if it has none.',
  },
  LULL_MAX_RUN_HEAP_MIB: {
    usedBy: optimizer,
    kind: kinds.whole(16, 65_536),
    fallback: '2048',
    meaning:
      'A worker whose JavaScript heap passes this crashes. Arrays of numbers and the MILP solver lie outside the heap.',
  },
  LULL_MAX_ATTEMPTS: {
    usedBy: optimizer,
    kind: kinds.whole(1, 100),
    fallback: '4',
    meaning: 'A run that has crashed this often fails, and says how.',
  },

  LULL_TOKEN: {
    usedBy: everyone,
    kind: kinds.token,
    secret: true,
    meaning: 'The bearer token that it sends. A service also asks it of every call but a health check.',
  },
  LULL_TOKEN_FILE: { usedBy: everyone, kind: kinds.tokenFile, meaning: 'The same, from a file' },
  LULL_CALLERS_FILE: { usedBy: optimizer, kind: kinds.textFile, meaning: 'Its [named callers](#callers)' },
  LULL_TLS: {
    usedBy: senders,
    kind: kinds.oneOf('on', 'off'),
    meaning:
      '`on` or `off`: whether its calls use TLS. Unset, they do if it has an authority or a certificate.',
  },
  LULL_TLS_CERT_FILE: {
    usedBy: everyone,
    kind: kinds.pemFile,
    meaning:
      'Its own certificate, in PEM. A service then listens with TLS, and a caller shows it to servers that ask.',
  },
  LULL_TLS_KEY_FILE: { usedBy: everyone, kind: kinds.pemFile, meaning: "That certificate's key" },
  LULL_TLS_CA_FILE: {
    usedBy: senders,
    kind: kinds.pemFile,
    meaning: 'The authority of the servers that it calls, in place of the public ones',
  },
  LULL_TLS_CLIENT_CA_FILE: {
    usedBy: services,
    kind: kinds.pemFile,
    meaning: 'Mutual TLS: callers need a certificate from this authority.',
  },
  LULL_TLS_SERVER_NAME: {
    usedBy: senders,
    kind: kinds.text,
    meaning: "The name that servers' certificates must hold, in place of the target's host",
  },

  LULL_NATS_URL: {
    usedBy: natsUsers,
    kind: kinds.natsUrls,
    fallback: 'nats://127.0.0.1:4222',
    meaning: 'One URL, or several with commas between. `tls://` insists on TLS.',
  },
  LULL_NATS_REPLICAS: {
    usedBy: natsUsers,
    kind: kinds.whole(1, 5),
    meaning:
      'Copies of every stream and bucket, old ones included. Unset, new ones get 1 and old ones stay as they are.',
  },
  LULL_NATS_STORE_MIB: {
    usedBy: natsUsers,
    kind: kinds.whole(16, 2 ** 24),
    meaning: 'The most that one copy of all streams may hold; see [Storage](#storage)',
  },
  LULL_RETENTION_DAYS: {
    usedBy: natsUsers,
    kind: kinds.whole(1, 3_650),
    fallback: '30',
    meaning: 'How long runs, datasets and events are kept. Lowering it deletes older ones at once.',
  },
  LULL_DATASET_IDLE_SECONDS: {
    usedBy: ['weather-ingest'],
    kind: kinds.whole(1, 315_360_000),
    fallback: '300',
    meaning: 'In a full store, a dataset that no run needs may be deleted once it has been unused this long.',
  },
  LULL_NATS_USER: {
    usedBy: natsUsers,
    kind: kinds.text,
    meaning: 'A NATS login. `user:password@` in the URL works too.',
  },
  LULL_NATS_PASSWORD: { usedBy: natsUsers, kind: kinds.text, secret: true, meaning: "That login's password" },
  LULL_NATS_TOKEN: {
    usedBy: natsUsers,
    kind: kinds.token,
    secret: true,
    meaning: 'A NATS token, in place of a login',
  },
  LULL_NATS_CREDS_FILE: {
    usedBy: natsUsers,
    kind: kinds.file,
    meaning: 'A NATS credentials file, in place of either',
  },
  LULL_NATS_CA_FILE: {
    usedBy: natsUsers,
    kind: kinds.pemFile,
    meaning: "The authority of the NATS server's certificate",
  },
  LULL_NATS_CERT_FILE: {
    usedBy: natsUsers,
    kind: kinds.pemFile,
    meaning: 'A certificate to show to the NATS server',
  },
  LULL_NATS_KEY_FILE: { usedBy: natsUsers, kind: kinds.pemFile, meaning: "That certificate's key" },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

type ValueOf<S extends Setting> = S extends { fallback: unknown }
  ? z.output<S['kind']>
  : z.output<S['kind']> | undefined;

/** The checked values. That of a `_FILE` variable is the file's content. */
export type Settings = { readonly [Name in SettingName]: ValueOf<(typeof SETTINGS)[Name]> };
