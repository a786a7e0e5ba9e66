import { LIMITS, parseIsoTime, type Location } from '@lull/foundation';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { positiveNumber, wholeNumber, years } from '../../flags';
import {
  OPEN_METEO,
  type NdbcFlags,
  type OpenMeteoApi,
  type OpenMeteoFlags,
  type PlanFlags,
  type ShowFlags,
} from './flags';

/** Adds `lull weather` and `lull weather fetch`. */
export function addWeatherCommand(program: Command): void {
  const weather = program
    .command('weather')
    .description('Print the hourly series that weather files give; or download files with "weather fetch"')
    .enablePositionalOptions()
    .argument('<file...>', "tables, NetCDF, or NDBC's, Open-Meteo's or MET Norway's files; merged by time")
    .option(
      '--max-gap-hours <n>',
      'the longest gap to fill (default: 3)',
      wholeNumber(0, LIMITS.weatherHours),
    )
    .option('--time-zone <zone>', 'the zone of clock hours, and of times with no offset', 'UTC')
    .option(
      '--wind-height <metres>',
      'the height to take, and that of files which state none',
      positiveNumber,
    )
    .option('--location <lat,lon>', 'the site, to choose among the points of a file', location)
    .option('--model <name>', 'the weather model to take from a file of several')
    .option('--members', 'take each file as one member of an ensemble')
    .option('--column <quantity=name[:unit]>', 'map a column, as in gustMps=peak:kn (repeatable)', addColumn)
    .option('--time-column <name>', 'the column with the times, or several as "Day + Clock"')
    .option('--file-time-zone <zone>', "the zone of a table's times, whatever it states")
    .option('--where <column=value>', 'take only such rows of a table (repeatable)', addWhere)
    .addOption(
      new Option('--date-order <order>', 'how to read 01/02/2024').choices(['day-first', 'month-first']),
    )
    .option('--missing <number>', 'a value that stands for "missing" in a table (repeatable)', addNumber)
    .option('--json', 'print one JSON document')
    .action(async (paths: string[], flags: ShowFlags) => (await import('./show')).showWeather(paths, flags));
  addFetchCommand(weather);
}

function addFetchCommand(weather: Command): void {
  const fetch = weather.command('fetch').description('Download weather into files');
  const plan = fetch
    .command('plan')
    .description(
      "All that a plan needs at its farm's position: a forecast, waves and past years, from Open-Meteo",
    )
    .argument('<plan>', 'the plan file')
    .option(
      '--years <list>',
      'the past years, such as 2015-2024 (default: the last ten, unless the plan has history)',
      years,
    )
    .addOption(locationOption())
    .addOption(windHeightOption())
    .addOption(daysOption(OPEN_METEO.forecast.mostDays))
    .addOption(previousDaysOption().conflicts('years'))
    .action(async (path: string, flags: PlanFlags) =>
      (await import('./fetch-plan')).fetchForPlan(path, flags),
    );
  addDownloadFlags(addSpan(plan, false));
  const ndbc = fetch
    .command('ndbc')
    .description("A buoy's readings, from the US National Data Buoy Center")
    .argument('<station>', 'its id, such as 44013', station)
    .option('--years <list>', 'whole years, such as 2011,2014-2019', years)
    .option('--realtime', 'the last 45 days (the default without --years)')
    .action(async (id: string, flags: NdbcFlags) => (await import('./fetch-ndbc')).fetchNdbc(id, flags));
  addDownloadFlags(ndbc);
  for (const api of Object.keys(OPEN_METEO) as OpenMeteoApi[]) addDownloadFlags(addOpenMeteo(fetch, api));
}

function addOpenMeteo(fetch: Command, api: OpenMeteoApi): Command {
  const { mostDays, about } = OPEN_METEO[api];
  const command = fetch
    .command(api)
    .description(about)
    .addOption(locationOption().makeOptionMandatory(api === 'archive'))
    .option('--model <name>', "one of Open-Meteo's weather models")
    .action(async (flags: OpenMeteoFlags) =>
      flags.plan === undefined
        ? (await import('./fetch-open-meteo')).fetchOpenMeteo(api, flags)
        : (await import('./fetch-plan')).fetchOneForPlan(api, flags.plan, flags),
    );
  if (api !== 'marine') command.addOption(windHeightOption());
  if (mostDays > 0) {
    command
      .addOption(daysOption(mostDays))
      .option('--plan <file>', "ask for this plan's farm, and keep the issue in its folder of forecasts")
      .addOption(
        new Option('--keep', 'save it as an issue of its own, named and dated by its time').conflicts('from'),
      );
  }
  if (api === 'forecast' || api === 'marine') command.addOption(previousDaysOption());
  return api === 'ensemble' ? command : addSpan(command, api === 'archive');
}

const locationOption = (): Option =>
  new Option('--location <lat,lon>', 'the site, in degrees north and east').argParser(location);

const windHeightOption = (): Option =>
  new Option(
    '--wind-height <metres>',
    "the height of the wind (default: 10, or 100 if that is nearer to the plan's)",
  ).argParser(wholeNumber(10, 200));

const daysOption = (mostDays: number): Option =>
  new Option('--days <n>', `the days to get, today included, up to ${mostDays} (default: 7)`)
    .argParser(wholeNumber(1, mostDays))
    .conflicts(['from', 'to']);

const previousDaysOption = (): Option =>
  new Option(
    '--previous-days <n>',
    'for a backtest: what was forecast 1 to n (at most 7) days before each day from --from to --to',
  ).argParser(wholeNumber(1, 7));

function addSpan(command: Command, isMandatory: boolean): Command {
  for (const [flag, which] of Object.entries({ from: 'first', to: 'last' })) {
    const option = new Option(`--${flag} <date>`, `the ${which} day, in UTC`).argParser(date);
    command.addOption(option.makeOptionMandatory(isMandatory));
  }
  return command;
}

function addDownloadFlags(command: Command): void {
  command
    .option('--out <dir>', "the folder for the files (default: the plan's, or else the current one)")
    .option('--base-url <url>', "a server to ask in place of the provider's", baseUrl)
    .option('--timeout <seconds>', 'the longest that one try may take', wholeNumber(1, 3600), 120)
    .option(
      '--retries <n>',
      'the further tries after a failure that may pass, up to 10',
      wholeNumber(0, 10),
      3,
    )
    .option('--json', 'print one JSON document');
}

function location(text: string): Location {
  const [, north, east] = /^\s*([-+]?[\d.]+)\s*,\s*([-+]?[\d.]+)\s*$/.exec(text) ?? [];
  const [latitudeDeg, longitudeDeg] = [Number(north), Number(east)];
  if (Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 180) return { latitudeDeg, longitudeDeg };
  throw new InvalidArgumentError('Give degrees north and east, such as 42.35,-70.65.');
}

function addColumn(text: string, earlier: ShowFlags['column'] = []): ShowFlags['column'] {
  const match = /^(\w+)=(.+?)(?::([^:]*))?$/.exec(text);
  if (match !== null) return [...earlier, { quantity: match[1], column: match[2], unit: match[3] }];
  throw new InvalidArgumentError('Write it like waveHeightM=hs, or with a unit, like gustMps=peak:kn.');
}

function addWhere(text: string, earlier: ShowFlags['where']): ShowFlags['where'] {
  const match = /^(.+?)=(.+)$/.exec(text);
  if (match !== null) return { ...earlier, [match[1]]: match[2] };
  throw new InvalidArgumentError('Write it like station=North.');
}

function addNumber(text: string, earlier: number[] = []): number[] {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return [...earlier, Number(text)];
  throw new InvalidArgumentError('Give a number, such as -999.');
}

function station(text: string): string {
  if (/^[a-z\d]{4,7}$/i.test(text)) return text;
  throw new InvalidArgumentError('Give the letters and digits of its id, such as 44013 or BUZM3.');
}

function date(text: string): string {
  if (parseIsoTime(text)?.dateOnly) return text;
  throw new InvalidArgumentError('Give a date such as 2019-03-01.');
}

function baseUrl(text: string): string {
  if (/^https?:\/\/[^@?#]+$/i.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw new InvalidArgumentError('Give an address such as http://localhost:8080, with no password or query.');
}
