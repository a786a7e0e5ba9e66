import { Objective, type Plan, type Schedule } from '@lull/contracts';
import { DEFAULT_VESSEL_KIND, largest } from '@lull/foundation';
import { Clock, farmData, jobKey } from '@lull/report';
import type { Overrule } from '../actions';
import { DAY_MS, dayOf, isoDay, isoMinute, wallMsOf } from '../dates';
import { listedOverrules } from '../edits/overrules';
import { valueAt } from '../files/text-edit';
import { jobName } from '../job-name';
import type { Figures, Forecast, Hour, View } from '../protocol';
import { withAcceptedSheets } from './accepted-sheets';
import { changesOf } from './changes';
import { isFault, jobsOf } from './jobs';
import { dayToCloseOf, lostWorkOf } from './past-days';
import type { Sources } from './sources';
import { tripsOf } from './trips';
import { twinsOf } from './twins';
import { WallClock } from './wall-clock';

/** The warnings that only sum up what has a card of its own. */
const REPEATED =
  /^\d+ jobs? (is|are) (late|left out):|^On hold, and|(weathered off|by a closure|cancelled): \d+ jobs? lost hours/;

/** All that the page draws of a scored schedule. */
export function viewOf(sources: Sources): View {
  const { plan, warnings, accepted, current, written, now } = sources;
  const [wall, clock] = [new WallClock(plan.timeZone), new Clock(plan)];
  const { schedule: shown, stoppedDates } = withAcceptedSheets(sources.shown, written);
  const jobs = jobsOf(sources, shown, wall);
  const known = new Set(jobs.map(({ key }) => key));
  const [startHour, endHour] = [plan.crew?.shift?.start, plan.crew?.shift?.end].map((text) =>
    parseInt(text ?? ''),
  );
  const forecast = forecastOf(sources, wall);
  const isOlder = Number(current.now) < Number(written?.now);
  return {
    name: plan.name,
    zoneName: clock.zoneName,
    currency: shown.cost?.currency ?? plan.price?.currency ?? '',
    isByCost: plan.objective === Objective.COST,
    shift: { startHour, endHour },
    vessels: plan.vessels.map(({ name, kind }) => ({ name, kind: kind || DEFAULT_VESSEL_KIND })),
    hires: shown.hires.map(({ vessel, orderedAt, from, until }) => ({
      ...wall.span({ start: from, end: until }),
      vessel,
      orderDayMs: dayOf(wall.ms(orderedAt)),
    })),
    technicianCount: plan.crew?.technicianCount,
    scoredMs: wall.ms(now),
    forecast,
    figures: figuresOf(sources.shown),
    acceptedFigures: accepted && figuresOf(accepted),
    jobs,
    trips: tripsOf(shown, { hasVessels: plan.vessels.length > 0, stoppedDates, forecast, wall }),
    changes: changesOf(sources, shown, jobs, wall),
    dayToClose: dayToCloseOf(sources, jobs, wall),
    lostWork: lostWorkOf(sources, wall),
    overrules: overrulesOf(sources, wall),
    twins: twinsOf(sources, jobs),
    brokenRules: shown.violations
      .filter(isFault)
      .sort((a, b) => Number(a.time ?? 0) - Number(b.time ?? 0))
      .map((one) => ({
        key: jobKey(one),
        text: `${known.has(jobKey(one)) || !one.turbine ? '' : `${jobName(one)}: `}${one.message}`,
      })),
    warnings: [
      ...(isOlder
        ? ['This draft is of an earlier time than the accepted schedule. Compare them before you accept it.']
        : []),
      ...jobs
        .filter(({ report }) => report?.hoursLeft && report.asOfMs === undefined)
        .map(
          (job) =>
            `The hours left on ${jobName(job)} were reported with no time, so each replan books them again. Give them anew on the timeline.`,
        ),
      ...new Set([...shown.warnings, ...warnings].filter((warning) => !REPEATED.test(warning))),
    ],
    // The board draws no wind roses, and they would be most of what it sends.
    farm: farmData({ ...shown, days: shown.days.map((day) => ({ ...day, windRose: [] })) }, plan, clock),
    shifts: shown.days
      .filter((day) => !day.provisional)
      .map((day) => ({
        dayMs: Date.parse(day.date),
        windMps: day.worstHubWindSpeedMps,
        waveM: day.worstWaveHeightM,
      })),
    hours: hoursOf(shown, wall),
    limits: { windMps: limitOn(plan, 'hubWindSpeedMps'), waveM: limitOn(plan, 'waveHeightM') },
  };
}

/** The forecast of the next trip. */
function forecastOf({ shown, notes, keys }: Sources, wall: WallClock): Forecast {
  const issued = shown.daySheets.find((sheet) => sheet.forecastIssued)?.forecastIssued;
  if (issued) return { issuedMs: wall.ms(issued) };
  // What the board knows of `weather.files` says nothing of the issues in `weather.forecasts`.
  const received = valueAt(keys, ['weather', 'forecasts']) ? undefined : notes.forecasts?.at(0)?.received;
  return received ? { receivedMs: wall.ms(new Date(received)) } : {};
}

/** Each with its times as a form takes them. Yesterday's are kept, since a slip is often found a day later. */
function overrulesOf({ keys, now }: Sources, wall: WallClock): View['overrules'] {
  const local = (text: string): number => wall.ofText(text) ?? 0;
  const inLocalTime = (one: Overrule): Overrule =>
    one.kind === 'no-sailing'
      ? { ...one, date: isoDay(local(one.date)) }
      : { ...one, from: isoMinute(local(one.from)), until: isoMinute(local(one.until)) };
  const endMs = (one: Overrule): number =>
    one.kind === 'no-sailing' ? wallMsOf(one.date) + DAY_MS : wallMsOf(one.until);
  return listedOverrules(keys)
    .map(({ id, overrule }) => ({ id, overrule: inLocalTime(overrule) }))
    .filter(({ overrule }) => endMs(overrule) > dayOf(wall.ms(now)) - DAY_MS)
    .sort((a, b) => endMs(a.overrule) - endMs(b.overrule));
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
  brokenRuleCount: violations.filter(isFault).length,
  lateCount: lateJobs.length,
  unplacedCount: unplannedJobs.length + violations.filter((one) => !isFault(one)).length,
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

/** Past years' weather says nothing of one coming day, so the days beyond the forecast are left out. */
function hoursOf({ hours, days }: Schedule, wall: WallClock): Hour[] {
  const lastFirm = days.findLast((day) => !day.provisional)?.interval?.end;
  return hours
    .filter(({ time }) => Number(time) < Number(lastFirm))
    .map((hour) => ({
      startMs: wall.ms(hour.time),
      windMps: hour.hubWindSpeedMps,
      waveM: hour.waveHeightM,
      price: hour.pricePerMwh,
      isInShift: hour.inShift,
      closedBy: hour.closedBy.join(', ').replaceAll('-', ' ') || undefined,
    }));
}
