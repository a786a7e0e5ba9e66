import {
  Objective,
  type DowntimeCause,
  type Estimate,
  type SimulatedOption,
  type Simulation,
  type YearlyCost,
} from '@lull/contracts';
import { mean, plural, sumOf } from '@lull/foundation';
import { fixed, inPercent } from './numbers';
import { figures, tabulate, titled, words, type Column, type Table } from './table';

/** The kinds of cost, as the tables and charts name them. */
export const COST_KINDS = {
  lostRevenue: 'Lost revenue',
  vessels: 'Vessels',
  parts: 'Parts',
  technicians: 'Technicians',
  lateness: 'Lateness',
} satisfies Partial<Record<keyof YearlyCost, string>>;

/** What a stopped turbine does. */
export const WAITS = {
  workDays: 'Work',
  partsDays: 'Parts',
  vesselDays: 'Vessel',
  offShiftDays: 'Off shift',
  weatherDays: 'Weather',
  queueDays: 'Queue',
} satisfies Partial<Record<keyof DowntimeCause, string>>;

export const WAITS_EXPLAINED =
  'A stopped turbine is being worked on, or it waits: for parts, for a vessel that can do the job, for the next shift, or for the weather. The queue is the rest: waiting for the next morning’s plan, for people or seats, or for a day on which the whole visit fits and is worth a trip.';

export const entriesOf = <Key extends string>(labels: Record<Key, string>): [Key, string][] =>
  Object.entries(labels) as [Key, string][];

export const isByCost = ({ rankedBy }: Simulation): boolean => rankedBy === Objective.COST;

export const bestFirst = ({ options }: Simulation): SimulatedOption[] =>
  options.toSorted((a, b) => a.rank - b.rank);

/** An option less the plan, in what the options are ranked by. */
export const differenceOf = (
  simulation: Simulation,
  { difference }: SimulatedOption,
): Estimate | undefined =>
  isByCost(simulation) ? difference?.costPerYear : difference?.lostEnergyMwhPerYear;

export const rankedUnit = (simulation: Simulation): string =>
  isByCost(simulation) ? simulation.currency : 'MWh';

/** `2010 to 2014, 3 draws of failures`. */
export const livedPhrase = ({ firstYear, lastYear, drawCount }: Simulation): string =>
  `${firstYear}${lastYear > firstYear ? ` to ${lastYear}` : ''}, ${plural(drawCount, 'draw')} of failures`;

const quoted = (names: readonly string[]): string =>
  new Intl.ListFormat('en-GB').format(names.map((name) => `"${name}"`));

/** Which option is best, and whether these years can show it. Nothing for a plan without options. */
export function verdictOf(simulation: Simulation): string | undefined {
  const [best, next] = bestFirst(simulation);
  if (next === undefined) return undefined;
  const figureOf = (option: SimulatedOption): number =>
    isByCost(simulation) ? (option.costPerYear?.total ?? 0) : option.lostEnergyMwhPerYear;
  if (next.rank === best.rank)
    return `${quoted([best.name, next.name])} ${isByCost(simulation) ? 'cost' : 'lose'} the same, and no option does better.`;
  const lead = `${fixed(figureOf(next) - figureOf(best), 0)} ${rankedUnit(simulation)}`.trimEnd();
  const claim = `"${best.name}" ${isByCost(simulation) ? 'costs' : 'loses'} least: ${lead} a year less than "${next.name}".`;
  if (best.years.length === 1)
    return `${claim} One year cannot tell that from luck: give more years, or more --draws.`;
  return best.tiedWith.length === 0
    ? `${claim} Its lead over each other option is more than the luck of these years would explain.`
    : `${claim} But these years cannot tell it from ${quoted(best.tiedWith)}. More years or --draws may.`;
}

const nameColumn = words<SimulatedOption>('Option', ({ name }) => name);

export const optionsTable = (simulation: Simulation): Table =>
  tabulate(bestFirst(simulation), [
    figures('Rank', ({ rank }) => (simulation.options.length > 1 ? rank : undefined), 0),
    nameColumn,
    figures('Available by\ntime (%)', (option) => 100 * option.availabilityByTime, 2),
    figures('By\nenergy (%)', (option) => 100 * option.availabilityByEnergy, 2),
    figures('Lost a year\n(MWh)', (option) => option.lostEnergyMwhPerYear, 0),
    figures(
      titled('Cost a year', simulation.currency).replace(' (', '\n('),
      (option) => option.costPerYear?.total || undefined,
      0,
    ),
    words('Cannot be\ntold from', ({ tiedWith }) => tiedWith.join(', ')),
  ]);

/** `+1,200 ± 300`. */
function estimatePhrase(estimate: Estimate | undefined, scale: number, digits: number): string {
  if (estimate === undefined) return '';
  const figure = fixed(scale * estimate.mean, digits);
  const reach =
    estimate.high === undefined ? '' : ` ± ${fixed(scale * (estimate.high - estimate.mean), digits)}`;
  return `${estimate.mean > 0 ? '+' : ''}${figure}${reach}`;
}

export function differencesTable(simulation: Simulation): Table {
  const column = (
    title: string,
    pick: (option: SimulatedOption) => Estimate | undefined,
    scale = 1,
    digits = 0,
  ) => ({
    ...words<SimulatedOption>(title, (option) => estimatePhrase(pick(option), scale, digits)),
    numeric: true,
  });
  const hasCosts = simulation.options.some(({ costPerYear }) => costPerYear?.total);
  return tabulate(
    bestFirst(simulation).filter(({ difference }) => difference),
    [
      nameColumn,
      column('By time (points)', ({ difference }) => difference?.availabilityByTime, 100, 2),
      column('By energy (points)', ({ difference }) => difference?.availabilityByEnergy, 100, 2),
      column('Lost (MWh)', ({ difference }) => difference?.lostEnergyMwhPerYear),
      column(titled('Cost', simulation.currency), ({ difference }) =>
        hasCosts ? difference?.costPerYear : undefined,
      ),
    ],
  );
}

/** A column of figures that is left out if all of them are 0. */
function unlessZero<Row>(
  rows: readonly Row[],
  title: string,
  figure: (row: Row) => number,
  digits: number,
): Column<Row>[] {
  return rows.some((row) => figure(row) !== 0) ? [figures(title, figure, digits)] : [];
}

export function costsTable(simulation: Simulation): Table {
  const options = simulation.options.some(({ costPerYear }) => costPerYear?.total)
    ? bestFirst(simulation)
    : [];
  return tabulate(options, [
    nameColumn,
    ...entriesOf({ ...COST_KINDS, total: 'Total' }).flatMap(([key, label]) =>
      unlessZero(options, label, ({ costPerYear }) => costPerYear?.[key] ?? 0, 0),
    ),
  ]);
}

/** The entries of a list that each option has, with the option's name on the first of its own. */
function rowsOf<Entry>(
  simulation: Simulation,
  entriesIn: (option: SimulatedOption) => Entry[],
): (Entry & { option: string })[] {
  return bestFirst(simulation).flatMap((option) =>
    entriesIn(option).map((entry, i) => ({
      ...entry,
      option: i === 0 && simulation.options.length > 1 ? option.name : '',
    })),
  );
}

/** A site with an export of orders has hundreds of causes. Those that stop turbines least are added up. */
export function mainCauses({ downtime }: SimulatedOption, most: number, named = downtime): DowntimeCause[] {
  if (downtime.length <= most) return downtime;
  const kept = new Set(
    named
      .toSorted((a, b) => b.downDays - a.downDays)
      .slice(0, most - 1)
      .map(({ name }) => name),
  );
  const rest = downtime.filter(({ name }) => !kept.has(name));
  const keys = ['count', 'lostEnergyMwh', 'downDays', ...entriesOf(WAITS).map(([key]) => key)] as const;
  const totals = Object.fromEntries(keys.map((key) => [key, sumOf(rest, (cause) => cause[key])]));
  return [...downtime.filter(({ name }) => kept.has(name)), { ...rest[0], ...totals, name: 'All others' }];
}

const MAX_CAUSE_ROWS = 14;

export function downtimeTable(simulation: Simulation): Table {
  const rows = rowsOf(simulation, (option) => mainCauses(option, MAX_CAUSE_ROWS));
  return tabulate(rows, [
    words('Option', (row) => row.option),
    words('Cause', (row) => row.name),
    figures('Count', (row) => row.count),
    figures('Lost\n(MWh)', (row) => row.lostEnergyMwh, 0),
    figures('Days\ndown', (row) => row.downDays, 2),
    ...entriesOf(WAITS).flatMap(([key, label]) =>
      unlessZero(rows, label.replace(' ', '\n'), (row) => row[key], 2),
    ),
  ]);
}

export const vesselsTable = (simulation: Simulation): Table =>
  tabulate(
    rowsOf(simulation, ({ vessels }) => vessels),
    [
      words('Option', (row) => row.option),
      words('Vessel', (row) => row.name),
      figures('Trips', (row) => row.tripCount),
      figures('Days paid', (row) => row.paidDayCount),
      figures('Seats taken (%)', (row) => inPercent(row.takenSeatShare), 0),
      figures(titled('Cost', simulation.currency), (row) => row.cost, 0),
    ],
  );

export const crewTable = (simulation: Simulation): Table =>
  tabulate(bestFirst(simulation), [
    nameColumn,
    figures('Technician days', ({ crew }) => crew?.technicianDayCount, 0),
    figures('Busy (%)', ({ crew }) => inPercent(crew?.busyShare), 0),
    figures('Backlog at year’s end', ({ years }) => mean(years.map((year) => year.backlogJobCount))),
    figures('Jobs given up', ({ years }) => mean(years.map((year) => year.missedJobCount)) || undefined),
  ]);

/** The headings of the tables, for the terminal and the page alike. */
export const headingsOf = ({ currency }: Simulation) => ({
  options: 'A mean year',
  differences: 'Each option less the plan, with its 95% interval',
  costs: titled('Cost a year, by kind', currency),
  downtime: 'Downtime a year, by cause (days are for each turbine)',
  vessels: 'Vessels, in a year',
  crew: 'Crew, in a year',
});
