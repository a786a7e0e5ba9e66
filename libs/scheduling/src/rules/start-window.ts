import { plural } from '@lull/foundation';
import { lastLateHour, MAX_LATE_DAYS } from '../jobs/lateness';
import { campaignsOf, changing, MAX_DAYS_LATER } from './remedy';
import { startRule, type Rule } from './rule';
import { timePhrase } from './wording';

/** A job starts within its window or, with best effort, up to 90 days after it. */
export const startWindow: Rule = {
  ...startRule(
    'start-window',
    ({ calendar, bestEffort }, { earliestHour, latestHour }) => ({
      firstStart: earliestHour,
      lastStart: bestEffort ? lastLateHour(calendar, latestHour) : latestHour,
    }),
    ({ calendar, bestEffort }, { earliestHour, latestHour, downSinceHour = -Infinity }, start) =>
      start > latestHour
        ? `its latest start is ${calendar.format(latestHour)}${bestEffort ? `, over ${MAX_LATE_DAYS} days before` : ''}`
        : start >= downSinceHour && `its earliest start is ${calendar.format(earliestHour)}`,
  ),
  wording: {
    ofJob: (job: { earliestStart?: string; latestStart?: string }) => [
      timePhrase('earliest start', job.earliestStart),
      timePhrase('latest start', job.latestStart),
    ],
  },
  remedies(plan, misfits) {
    const dated = misfits.filter(({ latestHour, begun }) => latestHour < Infinity && !begun);
    return [
      {
        most: dated.length > 0 ? MAX_DAYS_LATER : 0,
        apply: (days) => changing(plan, dated, ({ latestHour }) => ({ latestHour: latestHour + 24 * days })),
        describe: (days) => `put latestStart of ${campaignsOf(dated)} ${plural(days, 'day')} later`,
      },
    ];
  },
};
