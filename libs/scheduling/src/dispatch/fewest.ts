import type { Job } from '../plan';
import type { Span } from '../time/spans';

type Work = Span & { job: Job };

// Scratch space, zero between uses.
/** By hour of a shift, the change in the visits under way. */
const CHANGES = new Int32Array(27);
/** By turbine, the hours at which visits to it start, as bits. */
let startsOn = new Int32Array(0);

const techniciansOf = ({ job }: Work): number => job.technicians;

/**
 * The fewest people that the teams for a day's visits can have. For each size, it counts the teams that must be at
 * least that large: as many as such visits are under way at once, and enough to share those jobs out.
 *
 * @param needsGap Whether a team needs time to change turbines, so that it cannot start on one as it ends on another.
 */
export function fewestPeople(
  visits: readonly Work[],
  maxJobsPerDay: number,
  needsGap = false,
  amountOf = techniciansOf,
): number {
  let firstHour = Infinity;
  for (const { start, job } of visits) {
    firstHour = Math.min(firstHour, start);
    if (job.turbine >= startsOn.length) startsOn = new Int32Array(2 * job.turbine + 1);
  }
  // A job that is visited twice is one job of one team.
  const counted: { amount: number; start: number; end: number; turbine: number; isFirst: boolean }[] = [];
  visits.forEach((visit, i) => {
    const { job, start, end } = visit;
    const { turbine } = job;
    const amount = amountOf(visit);
    const isFirst = startsOn[turbine] === 0 || visits.findIndex((other) => other.job === job) === i;
    startsOn[turbine] |= 1 << (start - firstHour);
    if (amount > 0)
      counted.push({ amount, start: start - firstHour, end: end - firstHour, turbine, isFirst });
  });
  for (const visit of counted) if (needsGap && !(startsOn[visit.turbine] & (1 << visit.end))) visit.end++;
  for (const { job } of visits) startsOn[job.turbine] = 0;

  let people = 0;
  if (maxJobsPerDay === 1) {
    for (const { amount, isFirst } of counted) if (isFirst) people += amount;
    return people;
  }
  for (let below = 0, size; ; below = size) {
    size = Infinity;
    for (const { amount } of counted) if (amount > below && amount < size) size = amount;
    if (size === Infinity) return people;
    let [jobCount, atOnce, mostAtOnce] = [0, 0, 0];
    for (const { amount, start, end, isFirst } of counted) {
      if (amount < size) continue;
      if (isFirst) jobCount++;
      CHANGES[start]++;
      CHANGES[end]--;
    }
    for (let hour = 0; hour < CHANGES.length; hour++) {
      mostAtOnce = Math.max(mostAtOnce, (atOnce += CHANGES[hour]));
      CHANGES[hour] = 0;
    }
    people += (size - below) * Math.max(mostAtOnce, Math.ceil(jobCount / maxJobsPerDay));
  }
}
