import type { Job } from '../plan';
import type { Span } from '../time/spans';

type Work = Span & { job: Job };

/** Scratch space, zero between uses: by hour of a shift, the change in the visits under way. */
const CHANGES = new Int32Array(27);

const techniciansOf = (job: Job): number => job.technicians;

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
  const amounts: number[] = [];
  const isFirst: boolean[] = [];
  const ends: number[] = [];
  let [total, firstHour] = [0, Infinity];
  for (let i = 0; i < visits.length; i++) {
    const { job, start, end } = visits[i];
    let [isRepeat, runsOn] = [false, !needsGap];
    for (let k = 0; k < visits.length; k++) {
      const other = visits[k];
      if (other.job.turbine !== job.turbine) continue;
      isRepeat ||= k < i && other.job === job;
      runsOn ||= other.start === end;
    }
    amounts.push(amountOf(job));
    isFirst.push(!isRepeat);
    ends.push(runsOn ? end : end + 1);
    total += isRepeat ? 0 : amounts[i];
    firstHour = Math.min(firstHour, start);
  }
  if (maxJobsPerDay === 1) return total;
  let people = 0;
  for (let counted = 0, size; ; counted = size) {
    size = Infinity;
    for (const amount of amounts) if (amount > counted) size = Math.min(size, amount);
    if (size === Infinity) return people;
    let [jobCount, atOnce, mostAtOnce] = [0, 0, 0];
    for (let i = 0; i < visits.length; i++) {
      if (amounts[i] < size) continue;
      if (isFirst[i]) jobCount++;
      CHANGES[visits[i].start - firstHour]++;
      CHANGES[ends[i] - firstHour]--;
    }
    for (let hour = 0; hour < CHANGES.length; hour++) {
      mostAtOnce = Math.max(mostAtOnce, (atOnce += CHANGES[hour]));
      CHANGES[hour] = 0;
    }
    people += (size - counted) * Math.max(mostAtOnce, Math.ceil(jobCount / maxJobsPerDay));
  }
}
