import { groupBy, largest, sumOf } from '@lull/foundation';
import { stayAt, staysOf, type Stay, type TripRecord } from '../past/records';
import { firstOpenDayOf, namesOf, presentOf, type Job, type WorkPlan } from '../plan';
import { spansOf, type Span } from '../time/spans';
import type { TeamOut, Visit } from './visits';

/** A trip that has left, in a shift that is not over. It may be back already. */
export interface TripOut {
  record: TripRecord;
  /** Its place among the plan's vessels; -1 if the plan no longer has it. */
  vesselIndex: number;
  /** False if its calls stay as they are: it is back, has none, or its vessel or a turbine has left the plan. */
  mayChange: boolean;
  /** True if its people are not the crew's. */
  hasOwnCrew: boolean;
  teams: TeamOut[];
}

/** The trips that have left, and bear on the work still to come: their vessels and their people are taken. */
export function currentTripsOf(plan: WorkPlan): TripRecord[] {
  const [presentHour, firstDay] = [presentOf(plan), firstOpenDayOf(plan)];
  return (plan.past?.trips ?? []).filter(
    ({ day, arrivalHour }) => plan.calendar.days[day] && (day >= firstDay || arrivalHour > presentHour),
  );
}

/** Those trips with their teams, by day. */
export function tripsOutOf(plan: WorkPlan): Map<number, TripOut[]> {
  const records = plan.vessels.length > 0 ? currentTripsOf(plan) : [];
  const trips = records.map((record): TripOut => {
    const vesselIndex = plan.vessels.findIndex(({ name }) => name === record.vessel);
    const isLaidOut =
      vesselIndex >= 0 &&
      record.calls.length > 0 &&
      record.calls.every(({ turbine }) => turbineIndexOf(plan, turbine) >= 0);
    const sameDay = records.filter(({ day }) => day === record.day);
    return {
      record,
      vesselIndex,
      mayChange: isLaidOut && record.arrivalHour > presentOf(plan),
      hasOwnCrew: plan.vessels[vesselIndex]?.shift !== undefined,
      teams: teamsOf(plan, record, sameDay),
    };
  });
  return groupBy(trips, ({ record }) => record.day);
}

export const turbineIndexOf = ({ turbines }: WorkPlan, id: string): number =>
  turbines.findIndex((turbine) => turbine.id === id);

/** A call that has begun is past. */
export const isPastCall = (plan: WorkPlan, { hour }: { hour: number }): boolean => hour <= presentOf(plan);

/** One job's hours in one stay. */
interface Turn {
  stay: Stay;
  job: Job;
  hours: number[];
}

function teamsOf(plan: WorkPlan, record: TripRecord, sameDay: readonly TripRecord[]): TeamOut[] {
  const { shift } = plan.calendar.days[record.day];
  const turnsIn = (hoursOf: (job: Job) => readonly number[] | undefined): Turn[] =>
    plan.jobs.flatMap((job) => {
      const hours = (hoursOf(job) ?? []).filter((hour) => shift.includes(hour));
      return [...groupBy(hours, (hour) => stayAt(sameDay, namesOf(plan, job), hour))].flatMap(
        ([stay, inStay]) => (stay?.trip === record ? { stay, job, hours: inStay } : []),
      );
    });
  const worked = turnsIn((job) => job.begun?.worked).sort((a, b) => a.hours[0] - b.hours[0]);
  const planned = turnsIn((job) => job.previousWork?.filter((hour) => hour >= plan.nowHour));
  const teams = [...groupBy(staysOf(record), ({ dropOff }) => dropOff.team)].map(([number, stays]) => {
    const isOfTeam = ({ stay }: Turn): boolean => stay.dropOff.team === number;
    return teamOf(plan, stays, worked.filter(isOfTeam), planned.filter(isOfTeam));
  });
  // People whose work fell away before they were set down are in no call, but they are aboard.
  const technicians = record.technicians - sumOf(teams, (team) => team.technicians);
  if (technicians <= 0) return teams;
  const people = { technicians, skills: {} };
  const idle = { ...people, jobsDone: [], plannedHours: new Map(), isSheetValid: true };
  return [...teams, { ...idle, taken: [standInVisit(record.day, people, firstHourOf(shift))] }];
}

const firstHourOf = ([start]: readonly number[]): Span => ({ start, end: start + 1 });

function teamOf(plan: WorkPlan, stays: readonly Stay[], worked: Turn[], planned: Turn[]): TeamOut {
  const [{ trip, dropOff: first }] = stays;
  const jobOf = ({ dropOff }: Stay): Job | undefined =>
    plan.jobs.find(
      (job) => job.campaign === dropOff.campaign && plan.turbines[job.turbine].id === dropOff.turbine,
    );
  const jobs = [
    ...[...worked, ...planned].map(({ job }) => job),
    ...stays.flatMap((stay) => jobOf(stay) ?? []),
  ];
  const skillNames = new Set(jobs.flatMap(({ skills }) => Object.keys(skills)));
  const people = {
    technicians: first.technicians,
    skills: Object.fromEntries(
      [...skillNames].map((name) => [name, largest(jobs.map(({ skills }) => skills[name] ?? 0))]),
    ),
  };
  const begun = stays.filter(({ dropOff }) => isPastCall(plan, dropOff));
  const spans = [
    ...worked.flatMap(({ hours }) => spansOf(hours)),
    ...(worked.length > 0 ? [] : [firstHourOf(plan.calendar.days[trip.day].crewShift)]),
  ];
  const present = begun.findLast(({ pickUp }) => !pickUp || !isPastCall(plan, pickUp));
  return {
    ...people,
    number: first.team,
    stay: present && presentVisitOf(plan, present, worked, people),
    taken: spans.map((span) => standInVisit(trip.day, people, span)),
    jobsDone: [
      ...begun.filter((stay) => !jobOf(stay)).map(() => STAND_IN_ID),
      ...new Set(worked.map(({ job }) => job.id)),
    ],
    plannedHours: new Map(planned.flatMap(({ job, hours }) => hours.map((hour) => [hour, job.id] as const))),
    isSheetValid: stays.every(
      (stay) => stay.pickUp && (begun.includes(stay) || planned.some((turn) => turn.stay === stay)),
    ),
  };
}

/** A team's time on the turbine where it is now. It ends when the team is free to leave. */
function presentVisitOf(plan: WorkPlan, stay: Stay, worked: readonly Turn[], people: People): Visit {
  const last = worked.findLast((turn) => turn.stay === stay);
  const end = Math.max(presentOf(plan), (last?.hours.at(-1) ?? -Infinity) + 1);
  const place = {
    campaign: last?.job.campaign ?? stay.dropOff.campaign,
    turbine: turbineIndexOf(plan, stay.dropOff.turbine),
  };
  return standInVisit(stay.trip.day, { ...people, ...place }, { start: stay.start, end });
}

type People = Pick<Job, 'technicians' | 'skills'>;

const STAND_IN_ID = -1;

/** A visit that only says where some people are. Their job may have left the plan, so it has none of the plan's. */
export function standInVisit(day: number, keys: Partial<Job>, { start, end }: Span): Visit {
  const job: Job = {
    id: STAND_IN_ID,
    campaign: '',
    turbine: 0,
    stops: [],
    earliestHour: start,
    latestHour: start,
    priority: 1,
    after: [],
    length: { unit: 'hours', count: 0 },
    setupHours: 0,
    minVisitHours: 1,
    downtime: 'none',
    interruptible: false,
    limits: {},
    needsDaylight: false,
    technicians: 0,
    skills: {},
    ...keys,
  };
  return { job, day, start, end, scenarios: 0n, spareMembers: 0 };
}
