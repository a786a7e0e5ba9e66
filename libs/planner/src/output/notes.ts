import type { Gap } from '@lull/contracts';
import { listSome, plural } from '@lull/foundation';
import {
  checkGridCap,
  hoursOf,
  lacksWind,
  nameOf,
  overlap,
  QUANTITIES,
  stoppagesOf,
  type PlacedJob,
  type Span,
  unpricedHours,
  type Checked,
  type Prospects,
  type WorkPlan,
} from '@lull/scheduling';
import { keyOf, listJobs, specsOf } from '../input/job-specs';
import { keyOfJob } from '../input/jobs';
import type { Prepared } from '../input/prepare';
import { referenceHeightM, speedRatio } from '../input/series';

/** The filled and unknown weather that touches some days. */
export function gapsWithin({ files, work: { calendar } }: Prepared, days: readonly Span[]): Gap[] {
  const hourOf = (time: Date | undefined): number => calendar.hourAt(time?.getTime() ?? NaN);
  return (files?.dataset.gaps ?? []).filter(({ start, end }) =>
    overlap([{ start: hourOf(start), end: hourOf(end) }], days),
  );
}

/** What a schedule's figures rest on. */
export function assumptionsOf(prepared: Prepared): string[] {
  const { plan, work, farm, now, given, filledPriceHours } = prepared;
  const scheduled = new Set(work.jobs.map((job) => keyOfJob(work, job)));
  const finished = plan.progress.filter((report) => !scheduled.has(keyOf(report)));
  const closedIds = new Set(plan.closedOrderIds);
  const closed = given?.jobs.filter(({ campaign }) => closedIds.has(campaign)) ?? [];
  const sentences = [
    farm.wake?.model === 'none'
      ? 'Wakes are left out.'
      : `Wakes follow the ${farm.wake?.model} model, in steady wind that is the same across the farm.`,
    plan.farm?.types.some((type) => type.genericThrust) &&
      'Thrust follows a generic curve, estimated from the power curve, so wake losses are rough.',
    shearSentence(prepared),
    ...weatherSentences(prepared),
    filledPriceHours.length > 0 &&
      `Prices were filled from their neighbours for ${plural(filledPriceHours.length, 'hour')}.`,
    work.vessels.length > 0 && work.port === undefined && 'No port is given, so sailing takes no time.',
    now &&
      `Work before ${work.calendar.zone.formatTime(now.getTime())} is taken as done, except in hours that broke a limit or that no vessel could reach. Its loss is counted; its vessel days are not.`,
    finished.length > 0 && `Marked as done, and left out: ${listJobs(finished)}.`,
    closed.length > 0 && `Closed since this work was planned, and left out: ${listJobs(closed)}.`,
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}

function shearSentence({ plan, files, weather, history }: Prepared): string | undefined {
  const fromM = files?.windHeightM ?? weather.forecasts?.windHeightM ?? history?.windHeightM;
  const toM = referenceHeightM(plan);
  if (fromM === undefined || fromM === toM) return undefined;
  const { exponent, roughnessLengthM = 0.0002 } = plan.weather?.shear ?? {};
  const law =
    exponent === undefined
      ? `the log law with a roughness length of ${roughnessLengthM} m`
      : `the power law with an exponent of ${exponent}`;
  return `Wind is carried from ${fromM} m to the hub at ${toM} m by ${law}, a factor of ${speedRatio(plan, fromM, toM).toFixed(3)}.`;
}

function weatherSentences({ work: { outlook, calendar, jobs }, historyYears, weather }: Prepared): string[] {
  const sentences = [...weather.assumptions];
  if (outlook.memberCount > 1) {
    const percent = Math.round(100 * outlook.sources.minAccessProbability);
    sentences.push(
      `A job inside the forecast is workable in at least ${percent}% of its ${outlook.memberCount} members.`,
    );
  }
  if (historyYears.length > 0) {
    const { start, end } = outlook.firm;
    const startsLate = jobs.some((job) => (job.downSinceHour ?? job.earliestHour) < start);
    const before = startsLate ? `Before ${calendar.format(start)} and from` : 'From';
    const when = end > start ? `${before} ${calendar.format(end)} on` : 'Throughout';
    sentences.push(
      `${when}, the weather is that of ${listSome(historyYears.map(String), 12)}, each equally likely, and jobs are provisional.`,
    );
  }
  return sentences;
}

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

/** What a planner should look at before acting on a schedule. */
export function warningsOf(
  { plan: message, files, history, weather, work: plan, now }: Prepared,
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
  const underWay = trips.filter(
    ({ departureHour }) => now && calendar.instantMs(departureHour) < now.getTime(),
  );
  const unlikely = schedule
    .filter((placed) => placed.job.pinnedHour !== undefined && placed.work.length > 0)
    .filter((placed) => {
      const { provisional, accessProbability } = prospects.ofJob(placed, prospects.visitsOf(placed));
      return provisional && accessProbability === 0;
    })
    .map(({ job }) => nameOf(plan, job));
  const specs = specsOf(message);
  const stillOpen = schedule
    .filter(({ job }) => job.begun?.hoursLeft === 0 && specs[job.id].spec.workType !== undefined)
    .map(({ job }) => job.campaign);
  const excess = plan.hasGridExcess && checkGridCap({ ...plan, hasGridExcess: false }, schedule).at(0);
  const sentences = [
    ...(files?.dataset.warnings ?? []),
    ...(history?.dataset.warnings ?? []),
    ...weather.warnings,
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
    underWay.length > 0 &&
      `Today's sheet has ${listSome(underWay.map(({ vessel }) => vessel.name))} leaving port before now; check it against where the teams are.`,
  ];
  return [...new Set(sentences.filter((sentence) => typeof sentence === 'string'))];
}
