import { hasEnded } from '@lull/clients';
import {
  CreateRunRequest,
  Run,
  RunKind,
  RunState,
  type ListRunsRequest,
  type ListRunsResponse,
} from '@lull/contracts';
import { InputError, UnavailableError } from '@lull/foundation';
import { isRunId, shorten, type Call, type Caller, type Settings } from '@lull/service-kit';
import { createHash, randomBytes } from 'node:crypto';
import { Intake } from './intake';
import { UnreadableRecordError } from './store/format';
import { askedToStop, newRecord, planNameOf, toRun, type RunRecord } from './store/run-record';
import type { Store, Stores } from './store/store';
import { newTicket, runIdOf, tagIn, tagOf, taskBlobOf, type Ticket } from './store/ticket';

const DEFAULT_PAGE_SIZE = 50;
const MAX_PAGE_SIZE = 1_000;
/** A caller's own runs may lie far apart in the log. */
const MIN_LOG_BATCH = 64;

type Task = Omit<CreateRunRequest, 'requestId'>;

export const planOfTask = ({ plan, backtest, simulation }: Task) => (plan ?? backtest ?? simulation)?.plan;

/** Runs as their callers see them. Another caller's run is no different from one that does not exist. */
export class Runs {
  private readonly intake: Intake;

  constructor(
    private readonly store: Store,
    settings: Settings,
  ) {
    this.intake = new Intake(store, settings);
  }

  /** Queues a checked task, or finds the run that its request id made. `admit` may refuse a new one. */
  async create(
    { requestId, ...task }: CreateRunRequest,
    call: Call,
    admit: () => Promise<void>,
  ): Promise<{ run: Run; isNew: boolean }> {
    const id = runIdOf(requestId || randomBytes(32).toString('hex'), call.caller.name);
    const ticket = newTicket(id, call.caller.name);
    const draft = newRecord({
      ...ticket,
      caller: call.caller.name || undefined,
      kind: task.plan ? RunKind.PLAN : RunKind.BACKTEST,
      isSimulation: task.simulation && true,
      planName: planNameOf(planOfTask(task)?.name),
      isDraft: task.plan?.draft || undefined,
      createTimeMs: Date.now(),
      taskHash: hashOf(task),
      taskBlob: taskBlobOf(ticket),
    });
    let record = await this.store.use(({ records }) => records.get(id));
    if (record === undefined) {
      await admit();
      const bytes = CreateRunRequest.encode({ requestId: '', ...task }).finish();
      record = await this.intake.enqueue(draft, bytes, requestId !== '', call);
    }
    if (record.taskHash === draft.taskHash || (await this.presentHashOf(record)) === draft.taskHash)
      return { run: toRun(record), isNew: record.ticket === draft.ticket };
    const problem = `this id already made run ${id}, for another task`;
    throw new InputError({
      reason: 'REQUEST_ID_REUSED',
      field: 'requestId',
      problem,
      cure: 'Give each task its own id.',
    });
  }

  /** The run, and its encoded result if it has one. */
  async get(id: string, caller: Caller): Promise<{ run: Run; result?: Uint8Array }> {
    const record = await this.read(id, caller);
    const [run, { resultBlob }] = [toRun(record), record];
    if (resultBlob === undefined || !hasEnded(run.state)) return { run };
    const result = await this.store.use(({ blobs }) => blobs.get(resultBlob));
    if (result === undefined) throw new Error(`The result of run ${id} has gone from the store.`);
    return { run, result };
  }

  async list({ pageSize, pageToken }: ListRunsRequest, caller: Caller): Promise<ListRunsResponse> {
    if (!/^\d{0,15}$/.test(pageToken)) {
      const cure = 'Use the next_page_token of the page before.';
      throw new InputError({
        reason: 'BAD_PAGE_TOKEN',
        field: 'pageToken',
        problem: 'this is no page token',
        cure,
      });
    }
    const size = Math.min(pageSize || DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE);
    return this.store.use(async (stores) => {
      const runs: Run[] = [];
      const [from, tag] = [pageToken === '' ? Infinity : Number(pageToken), tagOf(caller.name)];
      for await (const batch of stores.log.readBack(from, Math.max(size, MIN_LOG_BATCH))) {
        const tickets = batch.filter((ticket) => caller.admin || tagIn(ticket) === tag);
        const entries = await Promise.all(tickets.map((ticket) => listed(stores, ticket, caller)));
        for (const [index, run] of entries.entries())
          if (run !== undefined && runs.push(run) === size)
            return { runs, nextPageToken: tickets[index].next?.toString() ?? '' };
      }
      return { runs, nextPageToken: '' };
    });
  }

  /** The run now and at each change, until it has ended. Throws if `signal` aborts first. */
  async *watch(id: string, caller: Caller, signal: AbortSignal): AsyncGenerator<Run> {
    checkId(id);
    let last = '';
    for await (const record of this.store.follow(id, signal)) {
      const run = toRun(found(id, record, caller));
      const text = JSON.stringify(run);
      if (text !== last) yield run;
      if (hasEnded(run.state)) return;
      last = text;
    }
    throw new UnavailableError('The optimizer is stopping. Watch the run again.');
  }

  async cancel(id: string, { caller, callerLabel }: Call): Promise<Run> {
    checkId(id);
    const record = await this.store.use(async ({ records, queue }) => {
      const after = await records.update(id, (run) =>
        reaches(caller, run) ? askedToStop(run, callerLabel) : run,
      );
      // Its delivery would free its place too, but later.
      if (after?.state === RunState.CANCELLED && after.attemptCount === 0)
        await queue.remove(after).catch(() => undefined);
      return after;
    });
    return toRun(found(id, record, caller));
  }

  private async read(id: string, caller: Caller): Promise<RunRecord> {
    checkId(id);
    return found(id, await this.store.use(({ records }) => records.get(id)), caller);
  }

  /** A hash covers the fields that its version knew, so that of another version is taken anew from the task. */
  private async presentHashOf({ taskBlob }: RunRecord): Promise<string | undefined> {
    const bytes = await this.store.use(({ blobs }) => blobs.get(taskBlob));
    return bytes && hashOf(CreateRunRequest.decode(bytes));
  }
}

const hashOf = ({ plan, backtest, simulation }: Task): string =>
  createHash('sha256').update(JSON.stringify({ plan, backtest, simulation }, withSortedMaps)).digest('hex');

const reaches = ({ name, admin }: Caller, record: RunRecord): boolean => admin || record.caller === name;

async function listed({ records }: Stores, { id, ticket }: Ticket, caller: Caller): Promise<Run | undefined> {
  try {
    const record = await records.get(id);
    return record?.ticket === ticket && reaches(caller, record) ? toRun(record) : undefined;
  } catch (error) {
    if (error instanceof UnreadableRecordError) return Run.create({ id });
    throw error;
  }
}

/** Clients may send the entries of a map in another order each time. */
const withSortedMaps = (_: string, value: unknown): unknown =>
  value instanceof Map ? [...value].sort(([a], [b]) => (a < b ? -1 : 1)) : value;

/** Only an id of the server's own making may become a key. */
function checkId(id: string): void {
  if (id === '')
    throw new InputError({
      reason: 'MISSING_KEY',
      field: 'runId',
      problem: 'no run is named',
      cure: 'Give its id.',
    });
  if (!isRunId(id)) throw notFound(id);
}

function found(id: string, record: RunRecord | undefined, caller: Caller): RunRecord {
  if (record !== undefined && reaches(caller, record)) return record;
  throw notFound(id);
}

const notFound = (id: string): InputError =>
  new InputError({
    reason: 'RUN_NOT_FOUND',
    field: 'runId',
    problem: `there is no run "${shorten(id, 64)}"`,
    cure: 'List the runs to see their ids; old ones expire.',
  });
