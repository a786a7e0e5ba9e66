import type { LostVisit, MissedJob, Schedule } from '@lull/contracts';
import { groupBy, listSome, plural } from '@lull/foundation';
import {
  cancellationOf,
  hoursNeededBy,
  nameOf,
  namesOf,
  presentOf,
  type Accounts,
  type PlacedJob,
  type Prospects,
  type Trip,
  type Violation,
} from '@lull/scheduling';
import { listJobs, specsOf } from '../input/job-specs';
import type { Prepared } from '../input/prepare';

type PastPart = Pick<Schedule, 'records' | 'heldJobs' | 'lostVisits' | 'warnings'>;

/** What a schedule says of the state that it starts from: what is left, what is on hold, and what did not happen. */
export function pastOf(
  prepared: Prepared,
  schedule: readonly PlacedJob[],
  { trips, prospects, energy }: { trips: readonly Trip[]; prospects: Prospects; energy: Accounts },
): PastPart {
  const { work, news } = prepared;
  const jobs = new Map(work.jobs.map((job) => [job.id, job]));
  const lostVisits = (work.past?.lost ?? [])
    .toSorted((a, b) => a.day - b.day)
    .map(({ jobId, day, hourCount, cause }): LostVisit => {
      const { campaign, turbine } = news.records[jobId];
      return { campaign, turbine, date: work.calendar.days[day].date, hourCount, cause };
    });
  const heldJobs = heldJobsOf(prepared, schedule, energy);
  return {
    records: news.records.map((record, id) => ({ ...record, remainingHours: hoursNeededBy(jobs.get(id)) })),
    heldJobs,
    lostVisits,
    warnings: [
      ...turnedBackWarnings(prepared),
      ...lossWarnings(lostVisits),
      ...tripWarnings(prepared, trips, prospects),
      ...news.warnings,
      ...(heldJobs.length > 0 ? [`On hold, and not planned: ${listJobs(heldJobs, 5)}.`] : []),
    ],
  };
}

function heldJobsOf({ plan, work }: Prepared, schedule: readonly PlacedJob[], energy: Accounts): MissedJob[] {
  const specs = schedule.some(({ job }) => job.hold) ? specsOf(plan) : [];
  const held = schedule.flatMap(({ job }, i): MissedJob[] => {
    if (!job.hold) return [];
    const { order, description = '' } = specs[job.id].spec;
    const first = work.jobs.find(({ id }) => id === job.hold?.waitsFor);
    const why = first
      ? `It must follow ${nameOf(work, first)}, which is on hold.`
      : `It is on hold${order?.status ? `, in the status ${order.status}` : ''}.`;
    const isDown = job.downSinceHour !== undefined;
    return [
      {
        ...namesOf(work, job),
        reason: isDown ? `${why} Its turbine stays down.` : why,
        cure: `Give ${first ? 'that order' : 'it'} a partsAvailable date, or change its status.`,
        priority: job.priority,
        lateDayCount: 0,
        description,
        lostEnergyMwh: isDown ? energy.jobs[i].loss : 0,
      },
    ];
  });
  return held.sort((a, b) => a.priority - b.priority);
}

/** A present before the previous schedule's is most likely a slip, and it puts vessels that are out back in port. */
function turnedBackWarnings({ work, previous: { presentHour } }: Prepared): string[] {
  const { calendar, exactNowHour = Infinity } = work;
  if (exactNowHour >= presentHour) return [];
  return [
    `The present, ${calendar.format(exactNowHour)}, is before that of the given schedule, ${calendar.format(presentHour)}. ` +
      'Work and trips between the two count as not begun. If a vessel is out, give the true time.',
  ];
}

const LOSSES: Record<string, (date: string) => string> = {
  weather: (date) => `Work on ${date} was weathered off`,
  closure: (date) => `Work on ${date} was barred by a closure`,
  cancelled: (date) => `A trip on ${date} was cancelled`,
  report: (date) => `Less work is reported for ${date} than was planned`,
  export: (date) => `By the jobs' dates or remaining hours, work planned for ${date} was not done`,
};

const lossWarnings = (lost: readonly LostVisit[]): string[] =>
  [...groupBy(lost, ({ date, cause }) => `${date} ${cause}`).values()].map((visits) => {
    const [{ date, cause }] = visits;
    return `${LOSSES[cause](date)}: ${plural(visits.length, 'job')} lost hours (${listJobs(visits, 5)}).`;
  });

/** Whatever could leave people at sea unseen, or sends a vessel into danger to fetch them. */
function tripWarnings({ work, previous }: Prepared, trips: readonly Trip[], prospects: Prospects): string[] {
  const presentHour = presentOf(work);
  const sailed = work.past?.trips ?? [];
  const isOutNow = ({
    departureHour,
    arrivalHour,
  }: {
    departureHour: number;
    arrivalHour: number;
  }): boolean => departureHour < presentHour && presentHour < arrivalHour;
  const inPort = previous.trips.filter(
    (trip) => isOutNow(trip) && !sailed.some(({ day, vessel }) => day === trip.day && vessel === trip.vessel),
  );
  const strangers = sailed.filter(
    (trip) => isOutNow(trip) && !work.vessels.some(({ name }) => name === trip.vessel),
  );
  const atRisk = trips.filter(
    (trip) => trip.hasLeft && (trip.isForced || prospects.ofTrip(trip).accessProbability === 0),
  );
  const supposed = sailed.filter((trip) => isOutNow(trip) && !previous.sheets.has(trip));
  return [
    ...inPort.map(({ day, vessel }) => {
      const cause = cancellationOf(work.cancelledTrips, day, vessel)
        ? 'cancelledTrips says'
        : 'the weather suggests';
      return `${vessel} was to be at sea now, but is taken never to have left, as ${cause}. Make sure that no team is out.`;
    }),
    ...strangers.map(
      ({ vessel }) =>
        `${vessel} is at sea, but no longer among the vessels. Its sheet stays as it was: make sure that its teams are fetched.`,
    ),
    ...atRisk.map(
      ({ vessel }) =>
        `${vessel.name} is at sea, and cannot fetch its teams and be back without breaking a limit or a closure. Its sheet has it do so all the same: its master must decide.`,
    ),
    ...(supposed.length > 0
      ? [
          `Today's sheet has ${listSome(supposed.map(({ vessel }) => vessel))} leaving port before now. That was worked out from the jobs' hours, so check it against where the teams are.`,
        ]
      : []),
  ];
}

/** One sentence for each rule that was broken in hours that are past. */
export const pastFaultWarnings = (faults: readonly Violation[]): string[] =>
  [...groupBy(faults, ({ rule }) => rule)].map(
    ([rule, broken]) =>
      `Work that is now past broke the rule ${rule}, on ${listJobs(broken, 3)}: ${broken[0].message}.`,
  );
