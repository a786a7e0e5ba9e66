import { largest, range, remember } from '@lull/foundation';
import type { Trip } from '../dispatch/trips';
import type { Team } from '../dispatch/visits';
import { Access, limitsOf } from '../jobs/access';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import { spanAtSea } from '../rules/vessel-weather';
import { contains, hoursOf, type Span } from '../time/spans';
import { listLimits, type Limit } from '../weather/limits';
import type { Need } from '../weather/outlook';

/** One side of a limit, beside the worst value that any member gives; NaN if one is unknown. */
export interface Margin {
  limit: Limit;
  isMinimum: boolean;
  bound: number;
  worst: number;
}

/** How sure some coming work or a trip is. */
export interface Prospect {
  provisional: boolean;
  accessProbability: number;
}

export interface VisitProspect extends Span, Prospect {
  day: number;
  /** Counted from 1 in each shift; absent for a past visit. */
  team?: number;
  trip?: Trip;
  /** All that it needs of the weather. */
  needs: Need[];
}

/** What the weather holds for a schedule's visits and trips. */
export class Prospects {
  private readonly teamsByJob = new Map<Job, { team: Team; number: number }[]>();
  private readonly numbers = new Map<Team, number>();
  private readonly tripsByTeam = new Map<Team, Trip>();

  constructor(
    private readonly plan: WorkPlan,
    { teams, trips }: { teams: ReadonlyMap<number, readonly Team[]>; trips: readonly Trip[] },
  ) {
    for (const ofDay of teams.values())
      ofDay.forEach((team, i) => this.numbers.set(team, team.number ?? i + 1));
    for (const trip of trips) for (const team of trip.teams) this.tripsByTeam.set(team, trip);
    for (const [team, number] of this.numbers)
      for (const { job } of team.visits) remember(this.teamsByJob, job, () => []).push({ team, number });
  }

  ofTrip(trip: Trip): Prospect {
    return this.ofNeeds([this.needOfTrip(trip)]);
  }

  visitsOf({ job, work }: PlacedJob): VisitProspect[] {
    const { calendar, nowHour } = this.plan;
    return calendar.visitsIn(work).map((span) => {
      const isOwn = (visit: Team['visits'][number]): boolean =>
        visit.job === job && visit.start < span.end && span.start < visit.end;
      const crewed = this.teamsByJob.get(job)?.find(({ team }) => team.visits.some(isOwn));
      const trip = crewed && this.tripsByTeam.get(crewed.team);
      const hours = range(Math.max(span.start, nowHour), span.end);
      const needs =
        hours.length === 0 ? [] : [this.needOf(job, hours), ...(trip ? [this.needOfTrip(trip)] : [])];
      const day = calendar.shiftDayOf(span.start);
      return {
        start: span.start,
        end: span.end,
        day: day < 0 ? calendar.dayOf(span.start) : day,
        team: crewed?.number,
        trip,
        needs,
        ...this.ofNeeds(needs),
      };
    });
  }

  /** For a job whose days stand apart, the probability is that of its least likely day. */
  ofJob({ job, work }: PlacedJob, visits: readonly VisitProspect[]): Prospect {
    const spells = new Access(this.plan, job).spellsOf(work).map((hours) => {
      const span = { start: hours[0], end: hours[hours.length - 1] + 1 };
      return this.ofNeeds(visits.filter(({ end }) => contains(span, end - 1)).flatMap(({ needs }) => needs));
    });
    return {
      provisional: spells.some(({ provisional }) => provisional),
      accessProbability: Math.min(1, ...spells.map(({ accessProbability }) => accessProbability)),
    };
  }

  /** How near some needs come to each of their limits, where a margin of the forecast has lowered one, to that. */
  marginsOf(needs: readonly Need[]): Margin[] {
    const { outlook } = this.plan;
    const members = range(0, outlook.memberCount);
    return needs.flatMap(({ limits, hours, hubSpeedRatio = 1 }) =>
      limits.flatMap((limit) =>
        (['min', 'max'] as const).flatMap((side): Margin[] => {
          if (limit[side] === undefined || members.length === 0 || hours.length === 0) return [];
          const sign = side === 'max' ? 1 : -1;
          const readings = members.flatMap((member) =>
            hours.map((hour) => ({
              bound: outlook.limitIn(member, limit, hour)[side] ?? NaN,
              worst: outlook.valueIn(member, limit.quantity, hour, hubSpeedRatio),
            })),
          );
          const excesses = readings.map(({ bound, worst }) =>
            Number.isNaN(worst) ? Infinity : sign * (worst - bound),
          );
          return [{ limit, isMinimum: side === 'min', ...readings[excesses.indexOf(largest(excesses))] }];
        }),
      ),
    );
  }

  needOfTrip(trip: Trip): Need {
    return { limits: listLimits(trip.vessel.limits), hours: hoursOf([spanAtSea(this.plan, trip)]) };
  }

  private needOf(job: Job, hours: number[]): Need {
    const limits = limitsOf(this.plan, job);
    return { limits, hours, hubSpeedRatio: this.plan.turbines[job.turbine].hubSpeedRatio };
  }

  private ofNeeds(needs: readonly Need[]): Prospect {
    const { outlook } = this.plan;
    return {
      provisional: needs.some(({ hours }) => hours.some((hour) => !outlook.isFirm(hour))),
      accessProbability: outlook.chanceOf(needs),
    };
  }
}
