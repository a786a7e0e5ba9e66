import { OptimizerClient, progressOf, whyNoResult } from '@lull/clients';
import { ListRunsResponse, protoJson, Run } from '@lull/contracts';
import { compareOptions } from '@lull/planner';
import { backtestText, scheduleText, simulationText, tableLines, tabulate, words } from '@lull/report';
import { print, printError, printJson } from '../output';

interface Flags {
  server: string;
  json?: boolean;
}

async function withClient(server: string, use: (client: OptimizerClient) => Promise<void>): Promise<void> {
  const client = new OptimizerClient(server);
  try {
    await use(client);
  } finally {
    client.close();
  }
}

export const list = ({ server, json, limit }: Flags & { limit: number }): Promise<void> =>
  withClient(server, async (client) => {
    const runs: Run[] = [];
    let pageToken = '';
    do {
      const page = await client.listRuns({ pageSize: limit - runs.length, pageToken });
      runs.push(...page.runs);
      pageToken = page.nextPageToken;
    } while (pageToken !== '' && runs.length < limit);
    if (json) {
      const bytes = ListRunsResponse.encode({ runs, nextPageToken: pageToken }).finish();
      return printJson(protoJson('lull.optimizer.v1.ListRunsResponse', bytes));
    }
    print(runs.length === 0 ? 'The server has no runs.' : runTable(runs));
    if (pageToken !== '') printError('There may be older runs: raise --limit to see them.');
  });

export const show = (id: string, { server, json }: Flags): Promise<void> =>
  withClient(server, async (client) => printRun(await client.getRun(id), json));

/** Ends with the exit status that `lull plan` would have had. */
export const watch = (id: string, { server, json }: Flags): Promise<void> =>
  withClient(server, async (client) => {
    let lastLine = '';
    const note = (line: string): void => {
      if (line !== lastLine) printError((lastLine = line));
    };
    const run = await client.watchRun(id, {
      onRun: (latest) => note(statusOf(latest)),
      onOutage: () => note('waiting for the server'),
    });
    if (json || hasResult(run)) printRun(run, json);
    if (!hasResult(run)) throw whyNoResult(run);
  });

export const cancel = (id: string, { server, json }: Flags): Promise<void> =>
  withClient(server, async (client) => {
    await client.cancelRun(id);
    const run = await client.watchRun(id, { onRun: () => undefined });
    if (json) return printRun(run, json);
    const kept = hasResult(run) ? ' "lull runs show" gives its result.' : '';
    print(`Run ${id} ${stateOf(run) === 'cancelled' ? 'is' : 'had already'} ${stateOf(run)}.${kept}`);
  });

function printRun(run: Run, json = false): void {
  if (json) return printJson(protoJson('lull.optimizer.v1.Run', Run.encode(run).finish()));
  const parts = [
    runTable([run]),
    run.eventWarning,
    run.failure?.message,
    run.schedule && scheduleText(run.schedule),
    run.backtest && backtestText(run.backtest),
    run.simulation &&
      simulationText(
        compareOptions(run.planName, [{ name: run.planName || 'plan', draws: [run.simulation] }]),
      ),
  ];
  print(parts.filter(Boolean).join('\n\n'));
}

const stateOf = ({ state }: Run): string => state.replace('RUN_STATE_', '').toLowerCase();

function statusOf(run: Run): string {
  if (stateOf(run) === 'cancelled' && run.cancelledBy) return `cancelled by ${run.cancelledBy}`;
  if (stateOf(run) !== 'running') return stateOf(run);
  const { stage, fraction } = progressOf(run);
  return `running: ${stage}, ${Math.floor(fraction * 10) * 10}%`;
}

const hasResult = ({ schedule, backtest, simulation }: Run): boolean =>
  Boolean(schedule ?? backtest ?? simulation);

const COLUMNS = [
  words<Run>('Run', ({ id }) => id),
  words<Run>('Task', ({ kind }) => kind.replace('RUN_KIND_', '').toLowerCase()),
  words<Run>('State', statusOf),
  words<Run>(
    'Created (UTC)',
    ({ createTime }) => createTime?.toISOString().slice(0, 19).replace('T', ' ') ?? '',
  ),
  words<Run>('Took', ({ createTime, endTime }) =>
    createTime && endTime ? `${((+endTime - +createTime) / 1000).toFixed(1)} s` : '',
  ),
  words<Run>('Owner', ({ owner }) => owner),
  words<Run>('Plan', ({ planName }) => planName),
];

/** One line for each run, however long, for scripts that search it. */
const runTable = (runs: Run[]): string => tableLines(tabulate(runs, COLUMNS), Infinity).join('\n');
