import type { Plan, SimulatedYear, VesselUse } from '@lull/contracts';
import { sum, sumOf } from '@lull/foundation';
import { billsWithin, type LivedYear, type Oracle, type Year } from '@lull/scheduling';
import { keyOf, specsOf } from '../input/job-specs';
import { keyOfJob } from '../input/jobs';
import { repairsOf } from './plan-in-year';

/** The figures of a year that was lived through. */
export async function yearResult(
  plan: Plan,
  { year, span }: Year,
  draw: number,
  lived: LivedYear,
  oracle: Oracle,
): Promise<SimulatedYear> {
  const { truth, downtime, counts } = lived;
  const energy = await downtime.losses(oracle, 'energy');
  const hoursByCause = downtime.hoursByCause();
  const days = (hours = 0): number => hours / 24 / truth.turbines.length;
  const causes = [...plan.failures, ...plan.campaigns].map(({ name }) => {
    const hours = hoursByCause.get(name);
    return {
      name,
      count: counts.get(name) ?? 0,
      lostEnergyMwh: energy.byCause.get(name) ?? 0,
      downDays: days(sum(Object.values(hours ?? {}))),
      workDays: days(hours?.work),
      partsDays: days(hours?.parts),
      vesselDays: days(hours?.vessel),
      offShiftDays: days(hours?.offShift),
      weatherDays: days(hours?.weather),
      queueDays: days(hours?.queue),
    };
  });
  const vessels = vesselUsesOf(lived, span);
  const costs = {
    lostRevenue:
      truth.pricesPerMwh === undefined
        ? 0
        : plan.price?.perMwh === undefined
          ? (await downtime.losses(oracle, 'revenue')).lost
          : plan.price.perMwh * energy.lost,
    vessels: sumOf(vessels, ({ cost }) => cost),
    parts: partsCostOf(plan, lived),
    technicians: (plan.crew?.costPerTechnicianYear ?? 0) * (plan.crew?.technicianCount ?? 0),
    lateness: lived.lateCost,
  };
  const presentDayCount = sum(
    truth.calendar.days.map(({ start, off }, day) =>
      !off && start >= span.start && start < span.end ? truth.technicians[day] : 0,
    ),
  );
  const { technicianDayCount } = lived;
  return {
    year,
    draw,
    availabilityByTime: 1 - sumOf(causes, ({ downDays }) => downDays) / ((span.end - span.start) / 24),
    availabilityByEnergy: energy.potential > 0 ? 1 - energy.lost / energy.potential : 1,
    potentialEnergyMwh: energy.potential,
    lostEnergyMwh: energy.lost,
    cost: { ...costs, total: sum(Object.values(costs)) },
    downtime: causes,
    vessels,
    crew: {
      technicianDayCount,
      busyShare:
        presentDayCount > 0 && presentDayCount < Infinity ? technicianDayCount / presentDayCount : undefined,
    },
    backlogJobCount: lived.backlogCount,
    missedJobCount: lived.missedCount,
  };
}

function vesselUsesOf({ truth, season }: LivedYear, span: Year['span']): VesselUse[] {
  return billsWithin(truth, span, season).map(
    ({ vessel: { name, seats }, tripCount, paidDayCount, total }) => {
      const teams = season.trips.filter(({ vessel }) => vessel.name === name).flatMap((trip) => trip.teams);
      const takenSeatShare =
        tripCount > 0 ? sumOf(teams, (team) => team.technicians) / (tripCount * seats) : undefined;
      return { name, tripCount, paidDayCount, cost: total, takenSeatShare };
    },
  );
}

/** A job's parts are paid for when its work begins, and those of a stop that needs nobody when it happens. */
function partsCostOf(plan: Plan, { truth, begun, counts }: LivedYear): number {
  const campaigns = [...plan.campaigns, ...plan.failures.map((failure) => repairsOf(failure, 0))];
  const costs = new Map(specsOf({ ...plan, campaigns }).map((job) => [keyOf(job), job.spec.partsCost ?? 0]));
  const unattended = plan.failures.filter(({ downHours }) => downHours !== undefined);
  return (
    sumOf(begun, (job) => costs.get(keyOfJob(truth, job)) ?? 0) +
    sumOf(unattended, ({ name, job }) => (counts.get(name) ?? 0) * (job?.partsCost ?? 0))
  );
}
