import { range, remember } from '@lull/foundation';
import { bitCount, bitsOver, lowestBit, placeOf, runsOf } from '../bits';
import { visitOf, type VisitTime } from '../dispatch/visits';
import { lastStartHour } from '../jobs/lateness';
import type { ModelJob } from '../model/model';
import type { Shape, Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';
import { vesselsFor, type Job, type WorkPlan } from '../plan';
import { shiftLengthHours } from '../time/calendar';
import { Insertion } from './insertion';

/** After so many refusals, a team takes no more work, or a day no new team for such work. */
const MAX_REFUSALS = 3;
/** The hours that a trip may take from the start and the end of a day's open hours, the fewest first. */
const TRIMS = range(0, 16)
  .map((i) => [i % 4, i >> 2])
  .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
/** Less than this is no use to another job. */
const USEFUL_HOURS = 3;
/** Early days are lost unless they are filled, so each day's delay counts as this share of an hour's work. */
const DELAY_SHARE = 0.004;
/** Outweighs any waste. */
const FORBIDDING = 100;

/** One team's shift, as far as it is filled. The dispatcher forms the real teams. */
interface TeamShift {
  /** The vessels that could carry it, by name. */
  fleet: string;
  technicians: number;
  /** As bits. */
  busyHours: number;
  jobCount: number;
  refusalCount: number;
}

/** What alike jobs know of one day. */
interface Opening {
  /** The hours, as bits, that they could work and a usual trip could bring them to. */
  hours: number;
  refusalCount: number;
}

/** A run of free hours, in a team or a new one, and what would be done in it. */
interface Offer {
  day: number;
  team?: TeamShift;
  room: number;
  progress: number;
  cost: number;
}

/** Puts jobs where they waste least of the crew's time: it fills the shifts of teams that are out before it sends another. */
export class Packer {
  private readonly teams: TeamShift[][];
  private readonly openings = new Map<Shape, (Opening | undefined)[]>();
  private readonly fleets = new Map<Shape, string>();
  /** What a team needs to change turbines. */
  private readonly gapHours: number;

  /** @param spareWorth What a free hour of a team that is out counts for, against one of a team that is not. */
  constructor(
    private readonly timetable: Timetable,
    private readonly spareWorth: number,
    private readonly isClosedTo: (task: ModelJob, day: number) => boolean,
  ) {
    const { plan, jobs } = timetable.model;
    this.teams = plan.calendar.days.map(() => []);
    this.gapHours = Number(plan.vessels.length > 0);
    for (const task of jobs) this.note(task, timetable.stints[task.index]);
  }

  /** @param campaignDay For work from a hired vessel: the day from which it goes as early as it can. */
  insert(task: ModelJob, campaignDay?: number): boolean {
    const { timetable } = this;
    const before = timetable.stints[task.index];
    const insertion = new Insertion(timetable, task);
    const days = insertion.days.filter((day) => day >= (campaignDay ?? 0) && !this.isClosedTo(task, day));
    const chosen = new Map<Stint, TeamShift | undefined>();
    const isUsual = ({ visits }: Stint): boolean =>
      visits.every((visit) => !(this.hoursOf(visit) & ~this.openingOf(task, visit.day).hours));
    const isPlaced = this.isPackable(task)
      ? insertion.offered((left) =>
          this.offers(task, insertion, days, left, campaignDay !== undefined, chosen),
        )
      : insertion.earliest(days, isUsual) || insertion.earliest(days);
    const added = timetable.stints[task.index].filter((stint) => !before.includes(stint));
    this.note(task, added, chosen);
    return isPlaced;
  }

  /** Work in hours that lies within shifts, at times of the planner's choice. */
  private isPackable({ layout, job, need, heldFrom, keepsTurbine }: ModelJob): boolean {
    const shiftHours = shiftLengthHours(this.timetable.model.plan.calendar.roster);
    const fitsShift =
      layout === 'unbroken' && job.length.unit === 'hours' && need + job.setupHours <= shiftHours;
    return (
      (layout === 'hours' || fitsShift) &&
      heldFrom < 0 &&
      !keepsTurbine &&
      job.pinnedHour === undefined &&
      !job.pinnedDays
    );
  }

  /** Stints for the work that is left, the least wasteful first. It is resumed only if the last one was refused. */
  private *offers(
    task: ModelJob,
    insertion: Insertion,
    days: readonly number[],
    left: number,
    isHurried: boolean,
    chosen: Map<Stint, TeamShift | undefined>,
  ): Generator<Stint> {
    const { shape, layout, job } = task;
    const { calendar } = this.timetable.model.plan;
    const dueDay = calendar.dayAt(lastStartHour(job));
    const offers = days.flatMap((day) => this.offersOn(task, day, left));
    for (const offer of offers)
      offer.cost +=
        offer.day * (isHurried ? FORBIDDING : DELAY_SHARE) + (offer.day > dueDay ? FORBIDDING : 0);
    for (const { day, team, room, progress } of offers.sort((a, b) => a.cost - b.cost)) {
      const refuser = team ?? this.openingOf(task, day);
      const length = progress + job.setupHours;
      const first = placeOf(lowestBit(room));
      for (const offset of new Set([first, first + bitCount(room) - length])) {
        if (refuser.refusalCount >= MAX_REFUSALS) break;
        const stint =
          layout === 'hours' ? shape.on(day, bitsOver(offset, length)) : shape.from(day, offset, progress);
        if (!stint || !insertion.mayTake(stint)) continue;
        chosen.set(stint, team);
        yield stint;
        refuser.refusalCount++;
      }
    }
  }

  /** Each costs the crew's hours that it uses up, for an hour of progress. */
  private offersOn(task: ModelJob, day: number, left: number): Offer[] {
    const { model } = this.timetable;
    const { technicians, setupHours } = task.job;
    const opening = this.openingOf(task, day);
    const dayHours = bitCount(opening.hours);
    const offers: Offer[] = [];
    const offerIn = (team: TeamShift | undefined, free: number): void => {
      for (const room of runsOf(free)) {
        const roomHours = bitCount(room);
        const progress = this.progressIn(task, roomHours, left);
        if (progress <= 0) continue;
        const restHours = roomHours - progress - setupHours - this.gapHours;
        const mayGoOn = restHours >= USEFUL_HOURS && (team?.jobCount ?? 0) + 1 < model.plan.maxJobsPerDay;
        const [had, has] = [team?.technicians ?? 0, Math.max(technicians, team?.technicians ?? 0)];
        const spareHours = had * (roomHours + this.gapHours) - (mayGoOn ? has * restHours : 0);
        const hours = (has - had) * dayHours + this.spareWorth * spareHours;
        offers.push({ day, team, room, progress, cost: hours / (Math.max(1, technicians) * progress) });
      }
    };
    if (opening.refusalCount < MAX_REFUSALS) offerIn(undefined, opening.hours);
    const fleet = this.fleetOf(task);
    for (const team of dayHours === 0 ? [] : this.teams[day])
      if (this.isOpen(team, fleet)) offerIn(team, opening.hours & ~this.withGaps(team.busyHours));
    model.work += 0.1 + 0.05 * offers.length;
    return offers;
  }

  /** What a job would get done in some hours, leaving no rest that is too short for a visit; 0 if they are too few. */
  private progressIn({ layout, job }: ModelJob, hours: number, left: number): number {
    const most = hours - job.setupHours;
    if (most >= left) return left;
    const least = Math.max(1, job.minVisitHours - job.setupHours);
    const progress = Math.min(most, left - least);
    return layout === 'hours' && progress >= least ? progress : 0;
  }

  private note(task: ModelJob, stints: readonly Stint[], chosen?: Map<Stint, TeamShift | undefined>): void {
    const { technicians } = task.job;
    const fleet = this.fleetOf(task);
    for (const stint of stints) {
      for (const day of new Set(stint.visits.map((visit) => visit.day))) {
        const hours = stint.visits
          .filter((visit) => visit.day === day)
          .reduce((bits, visit) => bits | this.hoursOf(visit), 0);
        const hasRoom = (team: TeamShift): boolean =>
          this.isOpen(team, fleet) &&
          team.technicians >= technicians &&
          !(hours & this.withGaps(team.busyHours));
        let team = chosen?.has(stint) ? chosen.get(stint) : this.teams[day].find(hasRoom);
        if (!team)
          this.teams[day].push((team = { fleet, technicians, busyHours: 0, jobCount: 0, refusalCount: 0 }));
        team.technicians = Math.max(team.technicians, technicians);
        team.busyHours |= hours;
        team.jobCount++;
      }
    }
  }

  private isOpen({ fleet, jobCount, refusalCount }: TeamShift, wanted: string): boolean {
    return (
      fleet === wanted && jobCount < this.timetable.model.plan.maxJobsPerDay && refusalCount < MAX_REFUSALS
    );
  }

  private withGaps(hours: number): number {
    return hours | (hours << this.gapHours) | (hours >> this.gapHours);
  }

  private fleetOf({ shape, job }: ModelJob): string {
    return remember(this.fleets, shape, () => fleetNameOf(this.timetable.model.plan, job));
  }

  private openingOf(task: ModelJob, day: number): Opening {
    const known = remember(this.openings, task.shape, (): (Opening | undefined)[] => []);
    const reachable = (run: number): number =>
      TRIMS.map(([early, late]) => run & (run << early) & (run >> late)).find(
        (hours) => hours !== 0 && this.isUsual(task, day, hours),
      ) ?? run;
    return (known[day] ??= {
      hours: runsOf(task.shape.openOn(day)).reduce((bits, run) => bits | reachable(run), 0),
      refusalCount: 0,
    });
  }

  /** Whether a full vessel could bring a team to a run of hours. A visit that it could not would keep others ashore. */
  private isUsual({ job }: ModelJob, day: number, run: number): boolean {
    const { plan, dispatcher } = this.timetable.model;
    const { everyScenario: scenarios } = plan.outlook;
    const [firstHour] = plan.calendar.days[day].shift;
    const [start, end] = [firstHour + placeOf(lowestBit(run)), firstHour + placeOf(run) + 1];
    const visit = visitOf(job, {
      day,
      start,
      end,
      scenarios,
      spareMembers: plan.outlook.spareMembers(scenarios),
    });
    return plan.vessels.length === 0 || dispatcher.quick.usualCarriersOf(visit) !== 0;
  }

  private hoursOf({ day, start, end }: VisitTime): number {
    return bitsOver(start - this.timetable.model.plan.calendar.days[day].shift[0], end - start);
  }
}

/** Equal for jobs that the same vessels could carry. */
export const fleetNameOf = (plan: WorkPlan, job: Job): string =>
  JSON.stringify(vesselsFor(plan, job).map(({ name }) => name));
