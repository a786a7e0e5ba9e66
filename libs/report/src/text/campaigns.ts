import { JobStatus, type Backtest, type Schedule, type ScheduledJob } from '@lull/contracts';
import { groupBy, plural, sumOf } from '@lull/foundation';
import { byStart, type Clock } from '../content/clock';
import { jobNotes, orderTest, timeNotes } from '../content/jobs';
import { mwh } from '../content/numbers';
import { alike, figures, tabulate, turbineList, words } from '../content/table';
import { moreLine, section, tableLines } from './layout';

type Noted = ScheduledJob & { note: string };

const MAX_ORDERS = 60;

/** A section for each campaign, and one for all work orders. Jobs with the same times and notes share a row. */
export function campaignSections(schedule: Schedule | Backtest, clock: Clock): string[][] {
  const isBacktest = 'forecastDays' in schedule;
  const isUncertain = 'uncertainty' in schedule && schedule.uncertainty !== undefined;
  const isOrder = orderTest(schedule.jobs);
  const withNotes = (jobs: ScheduledJob[]): Noted[] =>
    jobs.toSorted(byStart).map((job) => ({
      ...job,
      note: [
        ...jobNotes(job, isUncertain).filter((note) => !isBacktest || note !== 'done'),
        ...timeNotes(job, clock),
      ].join(', '),
    }));
  const campaigns = groupBy(
    schedule.jobs.filter((job) => !isOrder(job)),
    (job) => job.campaign,
  );
  const sections = [...campaigns].map(([name, jobs]) => {
    const rows = alike(withNotes(jobs), ({ start, end, note }) => [start, end, note]);
    const table = tabulate(rows, [
      words('Start', ([job]) => clock.time(job.start)),
      words('End', ([job]) => clock.time(job.end)),
      figures('Lost\n(MWh)', (row) => sumOf(row, (job) => job.lostEnergyMwh)),
      words('Turbines', turbineList),
      words('Note', ([job]) => job.note),
    ]);
    const lostMwh = sumOf(jobs, (job) => job.lostEnergyMwh);
    return section(`Campaign ${name}: ${plural(jobs.length, 'job')}, ${mwh(lostMwh)}`, tableLines(table));
  });
  return [...sections, ordersSection(withNotes(schedule.jobs.filter(isOrder)), clock)];
}

/** The orders that are still to do come first, the soonest at the top. */
function ordersSection(orders: Noted[], clock: Clock): string[] {
  const isDone = (job: Noted) => Number(job.status === JobStatus.DONE);
  const table = tabulate(orders.toSorted((a, b) => isDone(a) - isDone(b)).slice(0, MAX_ORDERS), [
    words('Start', (job) => clock.time(job.start)),
    words('End', (job) =>
      clock.time(job.end).slice(clock.date(job.end) === clock.date(job.start) ? -5 : -11),
    ),
    words('Order', (job) => job.campaign),
    words('Turbine', (job) => job.turbine),
    figures('Lost\n(MWh)', (job) => job.lostEnergyMwh),
    words('Work', (job) => job.description),
    words('Note', (job) => job.note),
  ]);
  const heading = `Work orders: ${plural(orders.length, 'job')}, ${mwh(sumOf(orders, (job) => job.lostEnergyMwh))}`;
  return section(heading, [...tableLines(table), ...moreLine(orders.length - MAX_ORDERS)]);
}
