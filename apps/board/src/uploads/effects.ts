import type { Plan, Schedule } from '@lull/contracts';
import { groupBy, listSome, plural } from '@lull/foundation';
import { Clock, jobKey } from '@lull/report';
import { shortDay } from '../dates';
import { isFault } from '../view/jobs';

interface Side {
  plan: Plan;
  schedule?: Schedule;
}

/** What a file would change, as sentences. */
export function effectsOf(before: Side | undefined, after: Side, isWeather: boolean): string[] {
  const ordersOf = (side?: Side) =>
    new Map(
      side?.plan.campaigns.flatMap(({ name, job }) =>
        job?.workType === undefined ? [] : [[name, JSON.stringify(job)] as const],
      ),
    );
  const [was, is] = [ordersOf(before), ordersOf(after)];
  const orders = Object.entries({
    new: [...is.keys()].filter((id) => !was.has(id)),
    closed: [...was.keys()].filter((id) => !is.has(id)),
    changed: [...is.keys()].filter((id) => was.has(id) && was.get(id) !== is.get(id)),
  }).flatMap(([what, ids]) =>
    ids.length === 0
      ? []
      : `${plural(ids.length, 'order')} ${ids.length === 1 ? 'is' : 'are'} ${what}: ${listSome(ids)}.`,
  );

  const { schedule } = after;
  if (schedule === undefined) return orders;
  const lastFirm = (side?: Side) => side?.schedule?.days.findLast((day) => !day.provisional)?.date;
  const [oldEnd, end] = [lastFirm(before), lastFirm(after)];
  const dayOf = (date: string): string => shortDay(Date.parse(date));
  const issued = schedule.daySheets.find((sheet) => sheet.forecastIssued)?.forecastIssued;
  const weather = [
    end === undefined
      ? 'No coming day has a forecast.'
      : `The plan is firm up to ${dayOf(end)}${oldEnd && oldEnd !== end ? `, not ${dayOf(oldEnd)}` : ''}.`,
    ...(issued ? [`The next trip rests on the forecast issued ${new Clock(schedule).time(issued)}.`] : []),
  ];
  const brokenOf = (one?: Schedule) => new Set(one?.violations.filter(isFault).map(jobKey));
  const wereBroken = brokenOf(before?.schedule);
  const brokenCount = [...brokenOf(schedule)].filter((key) => !wereBroken.has(key)).length;
  const wereLost = new Set(before?.schedule?.lostVisits.map((lost) => jobKey(lost) + lost.date));
  const lost = schedule.lostVisits.filter((one) => !wereLost.has(jobKey(one) + one.date));
  const losses = [...groupBy(lost, ({ date }) => date)].map(
    ([date, ofDay]) =>
      `By this file, ${plural(new Set(ofDay.map(jobKey)).size, 'job')} lost hours on ${dayOf(date)}.`,
  );
  return [
    ...orders,
    ...(isWeather ? weather : []),
    ...losses,
    brokenCount === 0
      ? 'It breaks no further rule of the schedule.'
      : `${plural(brokenCount, 'job')} can no longer go as planned.`,
  ];
}
