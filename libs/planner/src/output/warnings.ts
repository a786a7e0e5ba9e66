import { listSome, plural } from '@lull/foundation';
import {
  checkGridCap,
  closureSatOut,
  hoursOf,
  lacksWind,
  nameOf,
  QUANTITIES,
  stoppagesOf,
  unpricedHours,
  waitingRepairsOf,
  type Checked,
  type Oracle,
  type PlacedJob,
  type Prospects,
  type Trip,
  type WorkPlan,
} from '@lull/scheduling';
import { idleKeyWarnings } from '../check/idle-keys';
import { specsOf } from '../input/job-specs';
import type { Prepared } from '../input/prepare';

/** Says so if a forecast is given but decides no hour to come, which would else pass for a plan made on it. */
function nothingFirmSentence({ outlook, nowHour }: WorkPlan): string | undefined {
  const { firm, windForecast, sources } = outlook;
  if (firm.end > Math.max(firm.start, nowHour)) return undefined;
  const absent = sources.limited.filter((quantity) =>
    sources.members.every((series) => series[quantity].subarray(nowHour).every(Number.isNaN)),
  );
  const cause =
    windForecast.end > nowHour && absent.length > 0
      ? `give no ${absent.map((quantity) => QUANTITIES[quantity].label).join(' or ')}, which the plan limits`
      : "cover none of the plan's coming hours";
  return `weather.files ${cause}, so all work to come rests on history and is provisional.`;
}

/** A closure bars work and transfers, but does not empty a turbine. Whether that is safe is for the planner to judge. */
function satOutSentence(plan: WorkPlan, trips: readonly Trip[]): string | undefined {
  const stays = (plan.closures.length > 0 ? trips : []).flatMap(({ calls, day }) =>
    calls.flatMap(({ kind, team, visit: { job }, hour }, i) => {
      const pickUp = kind === 'drop-off' && calls.slice(i + 1).find((call) => call.team === team);
      const closure = pickUp && closureSatOut(plan, job.turbine, hour, pickUp.hour);
      const reason = closure && closure.reason ? ` (${closure.reason})` : '';
      return closure ? `${plan.turbines[job.turbine].id} on ${plan.calendar.days[day].date}${reason}` : [];
    }),
  );
  return stays.length === 0
    ? undefined
    : `A team stays on its turbine through a closure, with no transfer possible: ${listSome([...new Set(stays)], 5)}. If nobody may be there then, extend the closure to the start or end of the shift.`;
}

/** What a planner should look at before acting on a schedule. */
export function warningsOf(
  { plan: message, files, history, weather, work: plan }: Prepared,
  schedule: readonly PlacedJob[],
  { trips, unsettledDays }: Checked,
  prospects: Prospects,
): string[] {
  const { calendar } = plan;
  const from = (hours: number[]): string =>
    `${plural(hours.length, 'hour')} of downtime, from ${calendar.format(hours[0])},`;
  const stopped = hoursOf(stoppagesOf(plan, schedule));
  const unknown = stopped.filter((hour) => lacksWind(plan, hour));
  const unpricedPast = stopped.filter(
    (hour) => hour < plan.nowHour && Number.isNaN(plan.pricesPerMwh?.[hour]),
  );
  const unpriced = plan.pricesPerMwh ? unpricedHours(plan, schedule) : [];
  const unlikely = schedule
    .filter((placed) => placed.job.pinnedHour !== undefined && placed.work.length > 0)
    .filter((placed) => {
      const { provisional, accessProbability } = prospects.ofJob(placed, prospects.visitsOf(placed));
      return provisional && accessProbability === 0;
    })
    .map(({ job }) => nameOf(plan, job));
  const specs = specsOf(message);
  const stillOpen = schedule
    .filter(({ job }) => job.begun?.hoursLeft === 0 && !job.hold && specs[job.id].spec.workType !== undefined)
    .map(({ job }) => job.campaign);
  const excess = plan.hasGridExcess && checkGridCap({ ...plan, hasGridExcess: false }, schedule).at(0);
  const sentences = [
    ...(files?.dataset.warnings ?? []),
    ...(history?.dataset.warnings ?? []),
    ...weather.warnings,
    ...idleKeyWarnings(message),
    satOutSentence(plan, trips),
    (files ?? weather.forecasts) && history && nothingFirmSentence(plan),
    unsettledDays.length > 0 &&
      `For ${listSome(unsettledDays.map((day) => calendar.days[day].date))}, Lull could neither form teams and trips nor show that none exist. Those days have no sheet and no vessel cost: do not sail by them.`,
    unknown.length > 0 && `For ${from(unknown)} the wind is unknown; they count as no loss.`,
    unpriced.length > 0 && `For ${from(unpriced)} there is no price, so lost revenue is left out.`,
    unpriced.length === 0 &&
      unpricedPast.length > 0 &&
      `For ${from(unpricedPast)} there is no price; they are past, and count as no lost revenue.`,
    excess &&
      `Failures and started jobs cannot be kept under the grid's cap: ${excess.message}. No other job may stop a turbine while it is passed.`,
    stillOpen.length > 0 &&
      `Taken as done, though still open in the export: ${listSome(stillOpen)}. Close them, or give their remaining duration.`,
    unlikely.length > 0 && `Pinned to dates that were workable in no past year: ${listSome(unlikely)}.`,
  ];
  return [...new Set(sentences.filter((sentence) => typeof sentence === 'string'))];
}

/**
 * Says which repairs would lose less if they could be done in parts.
 *
 * @param losses Each job's, in the objective's unit.
 */
export async function waitingWarnings(
  { plan, work }: Prepared,
  schedule: readonly PlacedJob[],
  losses: readonly number[] | undefined,
  oracle: Oracle,
): Promise<string[]> {
  const unit = work.objective === 'cost' ? (plan.price?.currency ?? '') : 'MWh';
  const figure = (value: number): string =>
    `${value.toLocaleString('en', { maximumFractionDigits: work.objective === 'cost' ? 0 : 1 })} ${unit}`.trim();
  const repairs = losses ? await waitingRepairsOf(work, schedule, oracle) : [];
  return repairs
    .filter(({ saving }) => saving > 0)
    .map(({ job, endHour, saving }) => {
      const loss = losses?.[schedule.findIndex((placed) => placed.job === job)] ?? NaN;
      return (
        `${nameOf(work, job)} waits until it can be done in one go, and loses ${figure(loss)}. ` +
        `With interruptible: true it could end at ${work.calendar.format(endHour)}, and lose ${figure(loss - saving)}.`
      );
    });
}
