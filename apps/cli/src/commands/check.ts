import * as lull from '@lull/api';
import { Dataset, protoJson } from '@lull/contracts';
import { formatProblem, plural, quantityFromProto, TimeZone, WEATHER_QUANTITIES } from '@lull/foundation';
import { filesText } from '@lull/report';
import { print, printError, printJson, printWarning } from '../output';

type Survey = NonNullable<lull.CheckResult['survey']>;

/** `lull check`. Exits with 2 if there are problems, and with 3 if there are none but no schedule fits. */
export async function check(path: string, { json }: { json?: boolean }): Promise<void> {
  const { problems, warnings, files, survey } = await lull.check(path);
  process.exitCode = problems.length > 0 ? 2 : survey?.noSchedule ? 3 : 0;
  if (json) {
    const [weather, history] = [survey?.weather, survey?.history].map(
      (dataset) => dataset && protoJson('lull.weather.v1.Dataset', Dataset.encode(dataset).finish()),
    );
    return printJson({ problems, warnings, files, ...survey, weather, history });
  }
  warnings.forEach(printWarning);
  if (files.length > 0) print(`${filesText(files)}\n`);
  if (survey) print(surveyText(survey, TimeZone.named(survey.timeZone)));
  if (problems.length > 0)
    printError([...problems.map(formatProblem), `${plural(problems.length, 'problem')} found.`].join('\n'));
  else print(survey?.noSchedule ?? 'No problems found, and a feasible schedule exists.');
}

function surveyText(
  { turbineCount, weather, history, historyYears, campaigns }: Survey,
  zone: TimeZone,
): string {
  const years = historyYears ? [`  Years used: ${historyYears.join(', ')}`] : [];
  return [
    turbineCount === undefined
      ? []
      : [`${plural(turbineCount, 'turbine')}, ${plural(campaigns.length, 'campaign')}.`],
    weather ? coverageLines('Weather', weather, zone) : [],
    history ? [...coverageLines('History', history, zone), ...years] : [],
    campaigns.map((campaign) =>
      campaignLine(campaign, historyYears?.length ? ', as a mean over the past years' : ''),
    ),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function labelOf(proto: string): string {
  const quantity = quantityFromProto(proto);
  return quantity ? WEATHER_QUANTITIES[quantity].label : proto;
}

function coverageLines(title: string, { start, end, members, coverage }: Dataset, zone: TimeZone): string[] {
  const [from, to] = [start, end].map((time) => zone.formatTime(time?.getTime() ?? 0));
  const absent = coverage.flatMap((it) => (it.measuredHourCount === 0 ? labelOf(it.quantity) : []));
  const row = (name: string, ...cells: (number | string)[]): string =>
    `  ${name.padEnd(16)}${cells.map((cell) => String(cell).padStart(10)).join('')}`;
  return [
    `${title}: ${from} to ${to} (${zone.name})${members.length > 1 ? `, ${members.length} members` : ''}`,
    row('Hours', 'measured', 'filled', 'unknown'),
    ...coverage
      .filter((it) => it.measuredHourCount > 0)
      .map(({ quantity, measuredHourCount, filledHourCount, unknownHourCount }) =>
        row(labelOf(quantity), measuredHourCount, filledHourCount, unknownHourCount),
      ),
    ...(absent.length > 0 ? [`  Not given: ${absent.join(', ')}`] : []),
  ];
}

function campaignLine(
  {
    name,
    jobCount,
    dayCount,
    workableDayCount,
    closedDayCounts,
    fewestStartCount,
  }: Survey['campaigns'][number],
  mean: string,
): string {
  const closures = Object.entries(closedDayCounts).map(([rule, count]) => `${rule} closes ${count}`);
  const why = closures.length > 0 ? ` (${closures.join(', ')})` : '';
  const fewest = fewestStartCount
    ? `at least ${plural(fewestStartCount, 'possible start')} for each job`
    : 'a job has no possible start';
  const starts = fewestStartCount === undefined ? '' : `; ${fewest}`;
  return `${name}: ${plural(jobCount, 'job')}; ${workableDayCount} of ${plural(dayCount, 'day')} workable${mean}${why}${starts}.`;
}
