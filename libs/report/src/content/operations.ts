import type { JobChange, Schedule } from '@lull/contracts';
import { DAY_MS, HOUR_MS, plural } from '@lull/foundation';
import { withWeekday, type Clock } from './clock';
import { nameTitle } from './jobs';
import { fixed } from './numbers';
import { alike, figures, tabulate, turbineList, words, type Table } from './table';

/** The broken rules, those of one name together. Jobs that break one in the same way share a row. */
export function violationsTable(schedule: Schedule): Table {
  const sorted = schedule.violations.toSorted((a, b) => a.rule.localeCompare(b.rule, 'en'));
  return tabulate(
    alike(sorted, ({ rule, campaign, message }) => [rule, campaign, message]),
    [
      words('Rule', ([violation]) => violation.rule),
      words(nameTitle(schedule), ([violation]) => violation.campaign),
      words('Turbines', turbineList),
      words('What is wrong', ([violation]) => violation.message),
    ],
  );
}

/** How a replan differs from the schedule before it, the nearest days first. Jobs that moved together share a row. */
export function changesTable(schedule: Schedule, clock: Clock): Table {
  const soonestMs = ({ before, after }: JobChange): number =>
    Math.min(Number(before?.start ?? Infinity), Number(after?.start ?? Infinity));
  const groups = alike(
    schedule.changes.toSorted((a, b) => soonestMs(a) - soonestMs(b)),
    (change) => [change.campaign, change.before?.start, change.after?.start, changePhrase(change, clock)],
  );
  return tabulate(groups, [
    words(nameTitle(schedule), ([change]) => change.campaign),
    words('Turbines', turbineList),
    words('Start was', ([change]) => clock.time(change.before?.start)),
    words('Start is', ([change]) => clock.time(change.after?.start)),
    words('Change', ([change]) => changePhrase(change, clock)),
  ]);
}

function changePhrase({ kind, before, after }: JobChange, clock: Clock): string {
  if (kind !== 'moved' && kind !== 'carried-on') return kind;
  if (!before?.start || !after?.start) return kind;
  const shiftMs = clock.zone.wallMs(after.start.getTime()) - clock.zone.wallMs(before.start.getTime());
  const carried = kind === 'carried-on' ? 'carried on, ' : '';
  if (carried || shiftMs === 0) return `${carried}now ends ${clock.time(after.end)}`;
  const sizeMs = Math.abs(shiftMs);
  const size =
    sizeMs < DAY_MS ? `${fixed(sizeMs / HOUR_MS, 0)} h` : plural(Math.round(sizeMs / DAY_MS), 'day');
  return `${size} ${shiftMs > 0 ? 'later' : 'earlier'}`;
}

/** What a replan did besides the changes that it lists. */
export function changeSentences({ changes, provisionalMoveCount }: Schedule): string[] {
  if (provisionalMoveCount === 0) return changes.length > 0 ? [] : ['No job moved.'];
  const moved = `${plural(provisionalMoveCount, 'provisional job')} moved beyond the forecast.`;
  return [changes.length > 0 ? moved : `No job moved within the forecast. ${moved}`];
}

const LOSS_CAUSES: Record<string, string | undefined> = {
  weather: 'weathered off',
  closure: 'barred by a closure',
  cancelled: 'the trip was cancelled',
  report: 'as reported',
  export: 'as the export says',
};

/** The planned work that did not take place. Jobs that lost as much on one day, for one cause, share a row. */
export const lostVisitsTable = (schedule: Schedule): Table =>
  tabulate(
    alike(schedule.lostVisits, ({ date, campaign, hourCount, cause }) => [date, campaign, hourCount, cause]),
    [
      words('Day', ([visit]) => withWeekday(visit.date)),
      words(nameTitle(schedule), ([visit]) => visit.campaign),
      words('Turbines', turbineList),
      figures('Hours lost', ([visit]) => visit.hourCount, 0),
      words('Why', ([{ cause }]) => LOSS_CAUSES[cause] ?? cause),
    ],
  );
