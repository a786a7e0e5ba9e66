import { distFile } from '@lull/foundation';
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addBoardCommand } from './board-command';
import { addWeatherCommand } from './commands/weather/command';
import { keyAndValue } from './flags';
import { addPlanningCommands } from './planning-commands';
import { addServiceCommands } from './service-commands';

/**
 * Every command and flag. Each command's code is loaded only when it runs, so that none waits for the
 * libraries of the others.
 */
export function createProgram(): Command {
  const program = new Command('lull')
    .description('Plans offshore wind farm maintenance so that it loses the least energy.')
    .version(packageVersion())
    .exitOverride();

  addPlanningCommands(program);
  addBoardCommand(program);

  program
    .command('power')
    .description("Work out each turbine's power in given wind conditions")
    .argument('<plan>', 'the plan file; only its farm is needed')
    .requiredOption(
      '--conditions <csv>',
      'speedMps and directionDeg at hub height, and optionally turbulenceIntensity and off',
    )
    .option('--wake <model>', "a wake model in place of the plan's")
    .option('--json', 'print one JSON document')
    .action(async (path, flags) => (await import('./commands/power')).power(path, flags));

  addWeatherCommand(program);
  addServiceCommands(program);

  program
    .command('init')
    .description('Write a commented plan for your own files, or for a made-up farm; it replaces no file')
    .argument('[dir]', 'the folder to write to', '.')
    .option(
      '--from <files...>',
      'your layout, turbine, weather, work orders, prices and closures, in any order',
    )
    .option(
      '--answer <key=value>',
      'answer one question of --from, such as teamSize=2; may be repeated',
      keyAndValue,
    )
    .action(async (dir: string, flags) => (await import('./commands/init')).init(dir, flags));

  program
    .command('schema')
    .description('Print the JSON Schema of the plan file, for editors')
    .option('--json', 'changes nothing: the schema is JSON')
    .action(async () => (await import('./commands/schema')).schema());

  // Or else `weather` takes the flags that it shares with `weather fetch`. Set last, so that no command inherits it.
  return program.enablePositionalOptions();
}

/** The built files lie one folder below package.json. */
function packageVersion(): string {
  const text = readFileSync(join(distFile('lull.js'), '../../package.json'), 'utf8');
  return (JSON.parse(text) as { version: string }).version;
}
