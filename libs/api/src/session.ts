import { FindDatasetRequest, type Dataset, type Farm } from '@lull/contracts';
import { outlineOf, sha256, type Planner, type WeatherUpload } from '@lull/contracts/ports';
import { InputError } from '@lull/foundation';
import type { LoadedPlan } from '@lull/plan-file';
import { embeddedPlanner } from '@lull/planner';
import { wholePlan } from './whole-plan';

/** A planner that stays open, so that later calls reuse its threads, the weather and the losses that it knows. */
export interface Session {
  close(): Promise<void>;
}

const MAX_KEPT_DATASETS = 16;

/** A server's planner, or one in this process, whose threads warm up for a search on `farm`. */
async function openPlanner(
  farm: Farm | undefined,
  server?: string,
  timeLimitSeconds?: number,
): Promise<Planner> {
  if (server === undefined) return embeddedPlanner(farm);
  return (await import('@lull/clients')).connectPlanner(server, timeLimitSeconds);
}

export class OpenSession implements Session {
  /** By their content, so that reading a plan again costs only what has changed. */
  private readonly datasets = new Map<string, Dataset>();
  private readonly hashes = new WeakMap<Uint8Array, string>();

  constructor(private readonly planner: Planner) {}

  /** Lends the planner. If its server has let a dataset expire, the work is done again with a fresh upload. */
  async lend<T>(use: (planner: Planner, ingest: Planner['ingest']) => Promise<T>): Promise<T> {
    const hasKept = this.datasets.size > 0;
    const attempt = (): Promise<T> => use(this.planner, (upload, signal) => this.ingest(upload, signal));
    return attempt().catch((error: unknown) => {
      const isLost =
        error instanceof InputError && error.problems.some(({ reason }) => reason === 'DATASET_NOT_FOUND');
      if (!isLost || !hasKept) throw error;
      this.datasets.clear();
      return attempt();
    });
  }

  close(): Promise<void> {
    return this.planner.close();
  }

  private async ingest(upload: WeatherUpload, signal?: AbortSignal): Promise<Dataset> {
    const digest = sha256(FindDatasetRequest.encode(outlineOf(upload, this.hashes)).finish());
    const dataset = this.datasets.get(digest) ?? (await this.planner.ingest(upload, signal));
    this.datasets.delete(digest);
    this.datasets.set(digest, dataset);
    for (const oldest of [...this.datasets.keys()].slice(0, -MAX_KEPT_DATASETS)) this.datasets.delete(oldest);
    return dataset;
  }
}

interface Lending {
  server?: string | undefined;
  session?: Session | undefined;
  signal?: AbortSignal | undefined;
  timeLimitSeconds?: number | undefined;
}

/** Lends the planner of `session`, or else one that is opened for this use alone. */
export async function withSession<T>(
  { server, session, signal, timeLimitSeconds }: Lending,
  farm: Farm | undefined,
  use: (planner: Planner, ingest: Planner['ingest']) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const lender =
    session instanceof OpenSession
      ? session
      : new OpenSession(await openPlanner(farm, server, timeLimitSeconds));
  try {
    return await lender.lend(use);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    if (lender !== session) await lender.close();
  }
}

/** Opens a session, for the `session` option of other calls. It serves any plan, and warms up on this one. */
export async function openSession(
  loaded: LoadedPlan,
  options: { server?: string | undefined } = {},
): Promise<Session> {
  return new OpenSession(await openPlanner(wholePlan(loaded).plan.farm, options.server));
}
