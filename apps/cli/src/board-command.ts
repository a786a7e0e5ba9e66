import type { Command } from 'commander';
import { effortOption, wholeNumber } from './flags';

export function addBoardCommand(program: Command): void {
  program
    .command('board')
    .description('Open the planning board in a browser: drag a job and see what it costs')
    .argument(
      '[plan]',
      'the plan file, or a folder: its plan.yaml, which is set up in the browser if there is none',
      '.',
    )
    .option(
      '--out <dir>',
      'where the accepted schedule and its revisions are kept (default: out, beside the plan)',
    )
    .option('--port <n>', 'the port on 127.0.0.1 (default: any free one)', wholeNumber(0, 65_535))
    .option('--now <time>', "the present, such as 2019-05-02T06:00 in the plan's zone (default: the clock's)")
    .addOption(effortOption())
    .option('--server <host:port>', 'work on this optimizer service, not in this process')
    .option('--no-open', 'do not open a browser')
    .option('--json', 'print the address as one line of JSON, and open no browser')
    .action(async (path, flags) => (await import('./commands/board')).board(path, flags));
}
