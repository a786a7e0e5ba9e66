import type { RemoteWeather } from '@lull/clients';
import { IngestOptions, type Plan } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { Gate, type Call, type WeatherBackend } from '@lull/service-kit';
import { createHash } from 'node:crypto';
import { putForCaller } from './store/run-data';
import type { Store } from './store/store';
import { checkLimitsAreRead } from './unread-limits';

/** Fewer than one replica takes, so that the runs' own reads always find room. */
const MAX_RELAYED_CALLS = 4;

/**
 * weather-ingest as the optimizer's callers see it. A named caller reaches only the datasets that it has uploaded,
 * each of which has an empty blob in its name, kept as long as the dataset is.
 */
export class CallersWeather implements WeatherBackend {
  private readonly gate = new Gate(MAX_RELAYED_CALLS, Infinity);

  constructor(
    private readonly weather: RemoteWeather,
    private readonly store: Store,
  ) {}

  readonly ingest: WeatherBackend['ingest'] = async ({ options, files }, call) => {
    const upload = { options: ownedBy(call, options), files };
    const dataset = await this.inTurn(call, () => this.weather.ingest(upload, call.signal));
    await this.grant(dataset.id, call);
    call.log.info({ datasetId: dataset.id }, 'dataset uploaded');
    return dataset;
  };

  /** A dataset's id covers its owner, so a caller finds only what it has uploaded itself. */
  readonly find: WeatherBackend['find'] = async ({ options, files }, call) => {
    const outline = { options: ownedBy(call, options), files };
    const dataset = await this.inTurn(call, () => this.weather.find(outline, call.signal));
    if (dataset !== undefined) await this.grant(dataset.id, call);
    return dataset;
  };

  readonly getDataset: WeatherBackend['getDataset'] = async (datasetId, call) => {
    await this.checkGrant(datasetId, call);
    return this.inTurn(call, () => this.weather.getDataset(datasetId, call.signal));
  };

  async *streamHours(...[request, call]: Parameters<WeatherBackend['streamHours']>) {
    await this.checkGrant(request.datasetId, call);
    yield* await this.inTurn(call, () => this.weather.readHours(request, call.signal));
  }

  /** Refuses a plan whose weather is unknown to its caller. It also renews each dataset, to outlive a run. */
  async claim(plan: Plan | undefined, call: Call): Promise<void> {
    for (const [field, datasetId] of datasetsIn(plan?.weather, 'weather')) {
      const dataset = await this.getDataset(datasetId, call).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.problems.map((problem) => ({ ...problem, field })));
      });
      checkLimitsAreRead(plan, dataset);
    }
  }

  private inTurn<T>({ signal, callerLabel }: Call, work: () => Promise<T>): Promise<T> {
    return callerLabel === undefined ? work() : this.gate.pass(signal, work, callerLabel);
  }

  private async grant(datasetId: string, call: Call): Promise<void> {
    if (call.caller.name === '') return;
    await this.store.use(({ blobs }) =>
      putForCaller(blobs, grantOf(call, datasetId), new Uint8Array(), call.caller.name),
    );
  }

  /** The answer is the same whether or not another caller has the dataset. */
  private async checkGrant(datasetId: string, call: Call): Promise<void> {
    if (call.caller.admin) return;
    if (await this.store.use(({ blobs }) => blobs.getAndRenew(grantOf(call, datasetId)))) return;
    throw new InputError({
      reason: 'DATASET_NOT_FOUND',
      field: 'datasetId',
      problem: `you have uploaded no weather dataset "${datasetId.slice(0, 64)}"`,
      cure: 'Ingest its files, and use the id that comes back.',
    });
  }
}

const ownedBy = ({ caller }: Call, options?: IngestOptions): IngestOptions =>
  IngestOptions.create({ ...options, owner: caller.name || undefined });

const grantOf = ({ caller }: Call, datasetId: string): string =>
  `${createHash('sha256').update(`${caller.name}\n${datasetId}`).digest('hex')}.grant`;

/** Found by the names of their fields, so that a new field cannot be left unchecked. */
function datasetsIn(value: unknown, field: string): [field: string, datasetId: string][] {
  if (typeof value === 'string')
    return value && /datasetIds?(\[\d+\])?$/i.test(field) ? [[field, value]] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    datasetsIn(part, Array.isArray(value) ? `${field}[${key}]` : `${field}.${key}`),
  );
}
