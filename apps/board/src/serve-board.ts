import { createAdaptorServer } from '@hono/node-server';
import { InputError, messageOf, parseIsoTime } from '@lull/foundation';
import { checkOutputFolder } from '@lull/report';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { Desk } from './desk';
import { boardApp } from './http/routes';
import { Present } from './present';
import type { Setup } from './work/tasks';
import { Workspace } from './workspace';

export interface BoardOptions {
  /** Default: the folder `out` beside the plan. */
  out?: string;
  /** Default: any free one. */
  port?: number;
  now?: string;
  server?: string;
  /** How much work each replan does. */
  effort?: Setup['effort'];
}

/**
 * Starts the board on a plan, or on a folder: its plan.yaml, which the page sets up if there is none. A plan with
 * problems is no error here: the page shows them.
 */
export async function serveBoard(
  path: string,
  options: BoardOptions,
): Promise<{ url: string; close(): Promise<void> }> {
  const stats = await stat(path).catch(() => undefined);
  const canSetUp = stats?.isDirectory() === true;
  const planPath = canSetUp ? join(path, 'plan.yaml') : path;
  const { out = join(dirname(planPath), 'out'), now, server: target, effort } = options;
  if (!canSetUp && !stats?.isFile())
    throw new InputError({
      reason: 'FILE_NOT_FOUND',
      problem: `there is no file ${planPath}`,
      cure: 'Name the plan file, or a folder in which to set one up.',
    });
  if (now !== undefined && parseIsoTime(now) === undefined)
    throw new InputError({
      reason: 'BAD_TIME',
      field: '--now',
      problem: `"${now}" is not a time`,
      cure: 'Give one such as 2027-06-08T06:00.',
    });
  await checkOutputFolder(out);

  const secret = randomBytes(24).toString('base64url');
  const server = createAdaptorServer({ fetch: (request) => app.fetch(request) }) as Server;
  const port = (): number => (server.address() as AddressInfo).port;
  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening').catch((error: unknown) => {
    const problem = `the board cannot listen there (${messageOf(error)})`;
    throw new InputError({
      reason: 'BAD_VALUE',
      field: '--port',
      problem,
      cure: 'Choose another, or leave it out.',
    });
  });

  const files = new Workspace({ planPath, server: target, effort, canSetUp }, out, new Present(now));
  const desk = new Desk(files);
  const app = boardApp(desk, secret, port);
  return {
    url: `http://127.0.0.1:${port()}/${secret}/`,
    async close() {
      server.close().closeAllConnections();
      await desk.close();
    },
  };
}
