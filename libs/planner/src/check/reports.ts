import type { JobName, JobProgress, JobSpec, Pin } from '@lull/contracts';
import { LIMITS, parseIsoTime, PLAN_NUMBERS, type Field } from '@lull/foundation';
import { keyOf, mergedSpec, turbinesOf } from '../input/job-specs';
import { instantMs } from '../input/times';
import { isInWindow } from './job';
import type { Scope } from './shared-fields';

/** A log has a few entries for each job. */
const MAX_ENTRIES = 10 * LIMITS.jobs;

/** What people say of single jobs and trips: pins, progress and cancelled trips. */
export function checkReports(root: Field, scope: Scope): void {
  const { pinned, progress, cancelledTrips, vessels } = scope.plan;
  const pinKeyOf = (pin: Pin): string => keyOf(pin) + (pin.visit ? ` on ${pin.visit}` : '');
  checkByJob(root.at('pinned'), pinned, pinKeyOf, scope, checkPin);
  const reportKeyOf = (report: JobProgress, i: number): string =>
    saysWhatIsLeft(report) && !report.repeatsOrder
      ? keyOf(report) + (report.asOf ? ` as of ${report.asOf}` : '')
      : `${i}`;
  checkByJob(root.at('progress'), progress, reportKeyOf, scope, checkProgress);
  const field = root.at('cancelledTrips');
  if (!field.fits(cancelledTrips.length, MAX_ENTRIES, 'entries', 'Remove the oldest.')) return;
  const names = new Set(vessels.map(({ name }) => name));
  cancelledTrips.forEach(({ date, vessel }, i) => {
    checkDate(field.at(i, 'date'), date);
    if (vessel) field.at(i, 'vessel').known('vessel', vessel, names, 'Give the name of one of the vessels.');
  });
}

/** Checks a list whose entries each name one job. `checkEntry` is given that job, if there is one. */
function checkByJob<Entry extends JobName>(
  field: Field,
  entries: readonly Entry[],
  distinctKeyOf: (entry: Entry, index: number) => string,
  scope: Scope,
  checkEntry: (at: Field, entry: Entry, scope: Scope, spec: JobSpec | undefined) => void,
): void {
  const { plan } = scope;
  if (!field.fits(entries.length, MAX_ENTRIES, 'entries', 'Remove the oldest.')) return;
  const byName = new Map(plan.campaigns.map((campaign) => [campaign.name, campaign]));
  field.distinct('job', entries.map(distinctKeyOf));
  entries.forEach((entry, i) => {
    field.at(i, 'campaign').known('campaign', entry.campaign, byName);
    const campaign = byName.get(entry.campaign);
    const isJob =
      campaign && field.at(i, 'turbine').known('turbine', entry.turbine, new Set(turbinesOf(campaign, plan)));
    checkEntry(field.at(i), entry, scope, isJob ? mergedSpec(campaign, entry.turbine) : undefined);
  });
}

function checkDate(at: Field, text: string): boolean {
  if (!at.time(text)) return false;
  if (parseIsoTime(text)?.dateOnly) return true;
  at.refuse('BAD_TIME', `${text} has a time of day`, `Give the date alone, such as ${text.slice(0, 10)}.`);
  return false;
}

function checkPin(at: Field, { start, visit }: Pin, scope: Scope, spec: JobSpec | undefined): void {
  const cure = 'Move the pin, or widen the window under overrides.';
  if ((start === '') === (visit === undefined))
    at.refuse(
      start ? 'CONFLICTING_KEYS' : 'MISSING_KEY',
      'a pin needs either start or visit',
      'Give exactly one of them.',
    );
  else if (visit !== undefined) {
    // A later visit may come after the latest start.
    if (
      checkDate(at.at('visit'), visit) &&
      spec &&
      !isInWindow(visit, { ...spec, latestStart: undefined }, scope)
    )
      at.at('visit').refuse('PIN_OUTSIDE_WINDOW', `${visit} is before the job's window`, cure);
  } else if (at.at('start').time(start) && spec && !isInWindow(start, spec, scope))
    at.at('start').refuse('PIN_OUTSIDE_WINDOW', `${start} is outside the job's window`, cure);
}

const saysWhatIsLeft = ({ done, remainingHours }: JobProgress): boolean =>
  done || remainingHours !== undefined;

function checkProgress(at: Field, report: JobProgress, { zone }: Scope): void {
  const { done, remainingHours, worked, asOf } = report;
  at.numbersOf(report, PLAN_NUMBERS.progress);
  at.at('asOf').time(asOf);
  if (done && remainingHours !== undefined)
    at.refuse(
      'CONFLICTING_KEYS',
      'a report needs either done or remainingHours',
      'Give exactly one of them.',
    );
  else if (!saysWhatIsLeft(report) && worked.length === 0)
    at.refuse(
      'CONFLICTING_KEYS',
      'a report needs either done or remainingHours',
      'Give one of them, or the hours worked.',
    );
  if (!at.at('worked').fits(worked.length, LIMITS.jobs, 'entries', 'Remove the oldest.')) return;
  worked.forEach(({ from, until }, i) => {
    const areTimes = [at.at('worked', i, 'from').time(from), at.at('worked', i, 'until').time(until)].every(
      Boolean,
    );
    if (areTimes && instantMs(until, zone) < instantMs(from, zone))
      at.at('worked', i, 'until').refuse('EMPTY_WINDOW', 'until is before from', 'Check both times.');
  });
}
