import type { Schedule, ScheduleInput } from './generated/messages/lull/optimizer/v1/schedule.js';

/** As much of a schedule as it takes to score it again, or to replan from it. */
export const scheduleInputOf = (schedule: Schedule): ScheduleInput => ({
  jobs: schedule.jobs.map(({ campaign, turbine, start, work }) => ({
    campaign,
    turbine,
    start: start?.toISOString() ?? '',
    work,
  })),
  unplannedJobs: schedule.unplannedJobs.map(({ campaign, turbine }) => ({ campaign, turbine })),
  now: schedule.now,
  revision: schedule.revision,
  digest: schedule.digest || undefined,
  daySheets: schedule.daySheets,
  pastDaySheets: schedule.pastDaySheets,
  records: schedule.records,
  hires: schedule.hires,
});
