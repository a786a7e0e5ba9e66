import { LIMITS } from '@lull/foundation';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { effortOption, positiveNumber, wholeNumber, yearRun, years } from './flags';

const PLAN_FILE = 'the plan file, YAML or JSON';

const seedOption = (): Option =>
  new Option('--seed <n>', 'the seed of all random choices (default: 1)').argParser(
    wholeNumber(0, 2 ** 32 - 1),
  );

const solverOption = (): Option =>
  new Option('--solver <name>', "Lull's own search, or the paper's genetic algorithm")
    .choices(['search', 'genetic'])
    .default('search');

const bestEffortOption = (): Option =>
  new Option('--best-effort', 'where not all jobs fit, let the least urgent be late or left out');

const withServerAndJson = (command: Command): Command =>
  command
    .option('--server <host:port>', 'work on this optimizer service, not in this process')
    .option('--json', 'print one JSON document');

const withCommonFlags = (command: Command): Command =>
  withServerAndJson(command.option('--wake <model>', "a wake model in place of the plan's"));

function forecastError(text: string): number | 'typical' {
  if (text.toLowerCase() === 'typical') return 'typical';
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give typical, or a number from 0 to 1, such as 0.05.');
}

/** `plan`, `evaluate`, `check`, `study`, `backtest`, `simulate` and `forecast-error`. */
export function addPlanningCommands(program: Command): void {
  withCommonFlags(program.command('plan'))
    .description('Find the schedule that loses least')
    .argument('<plan>', PLAN_FILE)
    .addOption(solverOption())
    .addOption(seedOption())
    .addOption(effortOption())
    .addOption(bestEffortOption())
    .option(
      '--time-limit <seconds>',
      'end the whole command by then, with the best schedule so far',
      positiveNumber,
    )
    .option('--ignore-wakes', 'plan as if there were no wakes, then score with them')
    .option('--previous <schedule>', 'replan from this schedule.json or schedule.csv; needs --now')
    .option(
      '--now <time>',
      "the present, such as 2019-05-02T06:00 in the plan's zone; nothing new starts before it, and no later forecast is used",
    )
    .option('--out <dir>', 'write report.html, schedule.json, the calendar and the sheets here')
    .action(async (path, flags) => (await import('./commands/plan')).plan(path, flags));

  withCommonFlags(program.command('evaluate'))
    .description('Score a schedule, and check it against every rule')
    .argument('<plan>', PLAN_FILE)
    .argument('<schedule>', 'the JSON of "lull plan", or a CSV with campaign,turbine,start')
    .addOption(bestEffortOption())
    .option(
      '--now <time>',
      'score it as it stands at this time, on the newest forecasts; past faults are warnings',
    )
    .option('--out <dir>', 'write the same files as "lull plan --out" here')
    .action(async (path, schedule, flags) =>
      (await import('./commands/evaluate')).evaluate(path, schedule, flags),
    );

  program
    .command('check')
    .description("List all that is wrong with a plan, with its weather's coverage and its workable days")
    .argument('<plan>', PLAN_FILE)
    .option('--json', 'print one JSON document')
    .action(async (path, flags) => (await import('./commands/check')).check(path, flags));

  withCommonFlags(program.command('study'))
    .description('Compare planning with wakes, without them and at random, over several plans')
    .argument('<plans...>', 'the plan files')
    .addOption(solverOption())
    .addOption(seedOption())
    .action(async (paths, flags) => (await import('./commands/study')).study(paths, flags));

  withCommonFlags(program.command('backtest'))
    .description("Replan day by day against the plan's weather files as the truth")
    .argument('<plans...>', 'the plan file; several are pooled')
    .option(
      '--forecast-days <n>',
      'the days that each morning sees, today included; needed unless the plan has weather.forecasts',
      wholeNumber(1, 1096),
    )
    .option(
      '--forecast-error <error>',
      'makes forecasts up with an error: typical, or a share for each day of lead time, such as 0.05',
      forecastError,
    )
    .option(
      '--years <list>',
      "take each of the weather's years as the truth, and pool them: 2011,2014-2019",
      years,
    )
    .addOption(seedOption())
    .option('--out <dir>', 'write backtest.json and backtest.html here')
    .action(async (paths, flags) => (await import('./commands/backtest')).backtest(paths, flags));

  withServerAndJson(program.command('simulate'))
    .description("Live through years of drawn failures, and compare the plan's options")
    .argument('<plan>', PLAN_FILE)
    .option('--years <first-last>', "the years to live through (default: the weather's whole years)", yearRun)
    .option(
      '--draws <n>',
      'how often to live through them, each time with other failures (default: 1)',
      wholeNumber(1, LIMITS.draws),
    )
    .addOption(seedOption())
    .option(
      '--forecast-days <n>',
      'the days that each morning sees, today included (default: 7)',
      wholeNumber(1, 366),
    )
    .option('--out <dir>', 'write simulation.json and simulation.html here')
    .action(async (path, flags) => (await import('./commands/simulate')).simulate(path, flags));

  program
    .command('forecast-error')
    .description("Measure past forecasts against the plan's weather files, and try margins on them")
    .argument('<plan>', PLAN_FILE)
    .option('--json', 'print one JSON document')
    .action(async (path, flags) => (await import('./commands/forecast-error')).forecastError(path, flags));
}
