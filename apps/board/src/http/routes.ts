import { distFile } from '@lull/foundation';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { streamSSE } from 'hono/streaming';
import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { action, dayMs } from '../actions';
import type { Desk } from '../desk';
import { MAX_UPLOAD_BYTES } from '../protocol';
import { admit, strictHeaders } from './guards';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Lull</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="board-page.css">
<script type="module" src="board-page.js"></script>
<body></body>
</html>
`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="6" fill="#00629b"/><path d="M16 29V14m0 0V3m0 11l-9.5 5.5M16 14l9.5 5.5" stroke="#fff" stroke-width="2.5" stroke-linecap="round"/></svg>`;

const MAX_BODY_BYTES = 16_384;

async function bodyOf<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  const { data, error } = schema.safeParse(await context.req.json().catch(() => undefined));
  if (error === undefined) return data;
  const message = { tone: 'refused', text: z.prettifyError(error) };
  throw new HTTPException(400, { res: context.json({ version: 0, message }, 400) });
}

/** All that the board serves. No path that is read is made from a request's text, so no other file can be had. */
export function boardApp(desk: Desk, secret: string, port: () => number): Hono {
  const board = new Hono();
  const version = z.int();
  const assets = {
    'icon.svg': ['image/svg+xml', ICON],
    'board-page.js': ['text/javascript', readFileSync(distFile('board-page.js'), 'utf8')],
    'board-page.css': ['text/css', readFileSync(distFile('board-page.css'), 'utf8')],
  };
  for (const [name, [type, text]] of Object.entries(assets))
    board.get(name, (context) => context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8` }));

  board.get('snapshot', (context) => context.json(desk.snapshot()));
  board.get('events', (context) =>
    streamSSE(context, async (stream) => {
      const send = (): void => void stream.writeSSE({ data: JSON.stringify(desk.state()), retry: 1000 });
      const unfollow = desk.follow(send);
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      unfollow();
    }),
  );
  board.post('actions', async (context) => {
    const body = await bodyOf(context, z.strictObject({ version, action }));
    return context.json(await desk.act(body.version, body.action));
  });
  board.post('prices', async (context) => {
    const body = await bodyOf(
      context,
      z.strictObject({ version, key: z.string(), visitDayMs: dayMs.optional() }),
    );
    return context.json(await desk.prices(body.version, body.key, body.visitDayMs));
  });
  board.post('files', async (context) => {
    const bytes = new Uint8Array(await context.req.arrayBuffer());
    return context.json(await desk.receive(context.req.query('name') ?? '', bytes));
  });
  board.post('stop', (context) => {
    desk.stopReplan();
    return context.json({});
  });
  board.get('exports/:name', async (context) => {
    const name = context.req.param('name');
    const content = await desk.files.revisions.read(name, context.req.query('revision'));
    if (content === undefined) return context.notFound();
    // Never shown in place: the report's script must not run with the board's secret in reach.
    const headers = {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename="${name}"`,
    };
    return context.body(new Uint8Array(content), 200, headers);
  });

  const [small, large] = [MAX_BODY_BYTES, MAX_UPLOAD_BYTES].map((maxSize) => bodyLimit({ maxSize }));
  return new Hono()
    .use(strictHeaders, admit(secret, port))
    .use((context, next) => (context.req.path === `/${secret}/files` ? large : small)(context, next))
    .get('/:secret', (context) => context.redirect(`/${secret}/`))
    .get('/:secret/', (context) => context.html(PAGE))
    .route('/:secret', board);
}
