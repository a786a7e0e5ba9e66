import { Objective, type Plan, type Schedule } from '@lull/contracts';
import { DAY_MS, DEFAULT_VESSEL_KIND, largest, plural, smallest } from '@lull/foundation';
import { farmData, jobKey, Clock } from '@lull/report';
import { jobName } from '../job-name';
import type { Change, Figures, Hour, Job, View } from '../protocol';
import type { Scored } from '../workspace';
import { changedJobs, differingWork } from './changes';
import { jobsOf } from './jobs';
import { tripsOf } from './trips';
import { WallClock } from './wall-clock';

/** All that the page draws of a scored schedule. */
export function viewOf({ plan, warnings, shown, accepted }: Scored & { shown: Schedule }): View {
  const [wall, clock] = [new WallClock(plan.timeZone), new Clock(plan)];
  const jobs = jobsOf(plan, shown, accepted, wall);
  const known = new Set(jobs.map(({ key }) => key));
  const [startHour, endHour] = [plan.crew?.shift?.start, plan.crew?.shift?.end].map((text) =>
    parseInt(text ?? ''),
  );
  const isOlder = Number(shown.now) < Number(accepted?.now);
  return {
    name: plan.name,
    zoneName: clock.zoneName,
    currency: shown.cost?.currency ?? plan.price?.currency ?? '',
    isByCost: plan.objective === Objective.COST,
    shift: { startHour, endHour },
    vessels: plan.vessels.map(({ name, kind }) => ({ name, kind: kind || DEFAULT_VESSEL_KIND })),
    figures: figuresOf(shown),
    acceptedFigures: accepted && figuresOf(accepted),
    jobs,
    trips: tripsOf(shown, plan.vessels.length > 0, wall),
    changes: accepted ? changesOf(accepted, shown, jobs, wall) : [],
    brokenRules: shown.violations
      .toSorted((a, b) => Number(a.time ?? 0) - Number(b.time ?? 0))
      .map((one) => ({
        key: jobKey(one),
        text: `${known.has(jobKey(one)) ? '' : `${jobName(one)}: `}${one.message}`,
      })),
    warnings: [
      ...(isOlder
        ? ['This draft is of an earlier time than the accepted schedule. Compare them before you accept it.']
        : []),
      ...new Set([...shown.warnings, ...warnings]),
    ],
    farm: farmData(shown, plan, clock),
    hours: hoursOf(shown, wall),
    limits: { windMps: limitOn(plan, 'hubWindSpeedMps'), waveM: limitOn(plan, 'waveHeightM') },
  };
}

const figuresOf = ({
  lostEnergyMwh,
  cost,
  daySheets,
  violations,
  lateJobs,
  unplannedJobs,
}: Schedule): Figures => ({
  lostEnergyMwh,
  cost: cost?.total,
  lostRevenue: cost?.lostRevenue,
  vesselCost: cost?.vesselCost,
  tripCount: cost?.vesselDayCount ?? daySheets.length,
  brokenRuleCount: violations.length,
  lateCount: lateJobs.length,
  unplacedCount: unplannedJobs.length + violations.filter(({ rule }) => rule === 'missing-job').length,
});

/** Above this no job can be done. */
function limitOn({ limits, vessels }: Plan, quantity: 'hubWindSpeedMps' | 'waveHeightM'): number | undefined {
  const ofFleet =
    vessels.length > 0
      ? largest(vessels.map((vessel) => vessel.limits?.[quantity]?.max ?? Infinity))
      : Infinity;
  const limit = Math.min(limits?.[quantity]?.max ?? Infinity, ofFleet);
  return limit < Infinity ? limit : undefined;
}

function changesOf(accepted: Schedule, shown: Schedule, jobs: Job[], wall: WallClock): Change[] {
  const statuses = new Map(jobs.map(({ key, status }) => [key, status]));
  return changedJobs(accepted, shown)
    .map(({ job, was, is }): Change => {
      const [before, after] = [was && wall.span(was), is && wall.span(is)];
      const days =
        before && after ? Math.floor(after.startMs / DAY_MS) - Math.floor(before.startMs / DAY_MS) : 0;
      const firstMs = smallest(differingWork(was, is).map(({ start }) => wall.ms(start)));
      let what = `${plural(Math.abs(days), 'day')} ${days > 0 ? 'later' : 'earlier'}`;
      if (days === 0)
        what = is?.visits.every(({ date }, i) => date === was?.visits[i]?.date)
          ? 'other hours'
          : 'other days after its first';
      if (!before) what = 'added';
      if (!after) what = statuses.get(jobKey(job)) === 'done' ? 'done' : 'left out';
      return { key: jobKey(job), campaign: job.campaign, turbine: job.turbine, what, before, after, firstMs };
    })
    .sort((a, b) => a.firstMs - b.firstMs);
}

const hoursOf = ({ hours }: Schedule, wall: WallClock): Hour[] =>
  hours.map((hour) => ({
    startMs: wall.ms(hour.time),
    windMps: hour.hubWindSpeedMps,
    waveM: hour.waveHeightM,
    price: hour.pricePerMwh,
    isInShift: hour.inShift,
    closedBy: hour.closedBy.join(', ').replaceAll('-', ' ') || undefined,
  }));
