import { upcoming } from '../jobs/work';
import { eachJob, violation, type Rule } from './rule';

/** A job that has begun does not go on before its parts come, or before a date to which it was put off. */
export const resumption: Rule = {
  ids: ['parts-available', 'start-window'],
  window: (_, { begun }) => ({ firstStart: begun?.resumeHour }),
  check: eachJob((plan, { job, work }) => {
    const [hour = Infinity] = upcoming(plan, work);
    const { resumeHour = -Infinity } = job.begun ?? {};
    if (hour >= resumeHour) return [];
    const { calendar } = plan;
    const [rule, bound] =
      resumeHour === job.partsHour
        ? ['parts-available', 'its parts come at']
        : ['start-window', 'its earliest start is'];
    const message = `it goes on at ${calendar.format(hour)}, but ${bound} ${calendar.format(resumeHour)}`;
    return violation(plan, job, rule, message, hour);
  }),
};
