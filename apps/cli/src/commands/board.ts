import { printError, printJson, print } from '../output';

interface Flags {
  out?: string;
  port?: number;
  now?: string;
  server?: string;
  effort?: string;
  open: boolean;
  json?: boolean;
}

/** The board is an application with a bundle of its own. */
interface Board {
  serveBoard(path: string, flags: Flags): Promise<{ url: string; close(): Promise<void> }>;
}

/** `lull board`. It serves until Ctrl-C. */
export async function board(path: string, flags: Flags): Promise<void> {
  const stopAsked = new Promise((done) =>
    ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((name) => process.once(name, done)),
  );
  const bundle = '#dist/board.js';
  const { url, close } = await ((await import(bundle)) as Board).serveBoard(path, flags);
  if (flags.json) printJson({ url });
  else {
    print(`The board is at ${url}`);
    printError('Anyone on this machine who has that address can change the plan. Ctrl-C stops the board.');
  }
  // Where there is no browser, the address above is enough.
  if (flags.open && !flags.json && process.stdout.isTTY)
    void import('open').then(({ default: open }) => open(url)).catch(() => undefined);
  await stopAsked;
  await close();
}
