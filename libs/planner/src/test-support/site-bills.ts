/** What a small site's vessels cost, by trying every way to board each day and to cut each vessel's days into hires. */
import { range } from '@lull/foundation';
import type { SiteProblem, SiteVessel } from './site-problems';
import { dayOf, moveHours, total, type Boarding, type Visit } from './site-trips';

/** From each job's first hour to its last, in order. */
const claimsOf = (visits: Visit[]): Visit[] =>
  [...new Set(visits.map(({ job }) => job))]
    .map((job) => {
      const ofJob = visits.filter((visit) => visit.job === job);
      return {
        job,
        start: Math.min(...ofJob.map(({ start }) => start)),
        end: Math.max(...ofJob.map(({ end }) => end)),
      };
    })
    .sort((a, b) => a.start - b.start);

/** Whether a vessel has its jobs to itself, and one after the other. */
function stays(vessel: SiteVessel, carried: Visit[], all: Visit[]): boolean {
  const claims = claimsOf(carried);
  const isInTime = (next: Visit, before: Visit) =>
    before.end +
      (before.job.turbine === next.job.turbine
        ? 0
        : moveHours(vessel, before.job.turbine, next.job.turbine)) <=
    next.start;
  return (
    all.every((visit) => carried.includes(visit) || !claims.some(({ job }) => job === visit.job)) &&
    claims.slice(1).every((next, i) => isInTime(next, claims[i]))
  );
}

function billOf(vessel: SiteVessel, carried: Visit[]): number {
  const { payment, dayRate, mobilisationCost, minHireDays = 0, days } = vessel;
  const used = [...new Set(carried.map(({ start }) => dayOf(start)))].sort((a, b) => a - b);
  const mobilisation = used.length > 0 ? mobilisationCost : 0;
  if (payment === 'charter') return (days[1] - days[0]) * dayRate + mobilisation;
  if (payment === 'per-trip' || used.length === 0) return used.length * dayRate + mobilisation;
  const mayEndAfter = (day: number) =>
    payment === 'spot' &&
    !(
      vessel.staysWithJob &&
      claimsOf(carried).some(({ start, end }) => dayOf(start) <= day && day < dayOf(end - 1))
    );
  const leastFrom = (first: number): number =>
    Math.min(
      ...range(first, used.length).map((last) => {
        const cost = mobilisationCost + dayRate * Math.max(minHireDays, used[last] + 1 - used[first]);
        return last === used.length - 1
          ? cost
          : mayEndAfter(used[last])
            ? cost + leastFrom(last + 1)
            : Infinity;
      }),
    );
  return leastFrom(0);
}

/** Infinity if no choice lets each vessel that stays with its job do so. */
export function leastVesselCost(problem: SiteProblem, byDay: Boarding[][], chosen: Boarding[] = []): number {
  if (chosen.length < byDay.length)
    return Math.min(
      ...byDay[chosen.length].map((boarding) => leastVesselCost(problem, byDay, [...chosen, boarding])),
    );
  return total(
    problem.vessels.map((vessel, v) => {
      const carried = chosen.flatMap((boarding) => boarding[v]);
      return vessel.staysWithJob && !stays(vessel, carried, chosen.flat(2))
        ? Infinity
        : billOf(vessel, carried);
    }),
  );
}
