import type { Gap } from '@lull/contracts';
import { listSome, plural } from '@lull/foundation';
import { overlap, type Span } from '@lull/scheduling';
import { closedOrdersOf } from '../input/closed-orders';
import { keyOf, listJobs } from '../input/job-specs';
import { keyOfJob } from '../input/jobs';
import type { Prepared } from '../input/prepare';
import { referenceHeightM, speedRatio } from '../input/series';

/** What a schedule's figures rest on. */
export function assumptionsOf(prepared: Prepared): string[] {
  const { plan, work, farm, now, given, filledPriceHours } = prepared;
  const scheduled = new Set(work.jobs.map((job) => keyOfJob(work, job)));
  const finished = plan.progress.filter((report) => !scheduled.has(keyOf(report)));
  const closed = given ? closedOrdersOf(plan, given) : [];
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
    work.bestEffort &&
      "Lateness was weighed against cost. A day late at priority 3 counts as two days of the job's turbine at rated power" +
        `${work.objective === 'cost' && work.vessels.length > 0 ? ' and of its cheapest vessel' : ''}, each step of priority counts fourfold, ` +
        'and leaving a job out counts as 100 days late. No reported figure holds these prices.',
    work.vessels.length > 0 && work.port === undefined && 'No port is given, so sailing takes no time.',
    now &&
      `Work before ${work.calendar.zone.formatTime(now.getTime())} is taken as done, except in hours that broke a limit or that no vessel could reach. Its loss is counted, and vessels are paid for from today.`,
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

/** The filled and unknown weather that touches some days. */
export function gapsWithin({ files, work: { calendar } }: Prepared, days: readonly Span[]): Gap[] {
  const hourOf = (time: Date | undefined): number => calendar.hourAt(time?.getTime() ?? NaN);
  return (files?.dataset.gaps ?? []).filter(({ start, end }) =>
    overlap([{ start: hourOf(start), end: hourOf(end) }], days),
  );
}
