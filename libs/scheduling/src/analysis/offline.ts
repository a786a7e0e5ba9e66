import { downtimeOf } from '../jobs/work';
import { ratedMwOf, stoppedBy, type PlacedJob, type WorkPlan } from '../plan';
import { Segments, type Span } from '../time/spans';

/** A run of hours in which the same turbines are stopped, for the same reasons. */
export interface Offline extends Span {
  turbines: number[];
  offlineMw: number;
  failedMw: number;
  provisional: boolean;
}

/** The rated power that jobs, failures and outages stop. Outages count only within the plan's own time. */
export function offlineOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  within: Span,
  isProvisional: (placed: PlacedJob, span: Span) => boolean,
): Offline[] {
  const stops = [
    ...schedule.flatMap((placed) =>
      downtimeOf(plan, placed).map((span) => ({
        start: span.start,
        end: span.end,
        turbines: stoppedBy(placed.job),
        isFailure: placed.job.downSinceHour !== undefined,
        provisional: isProvisional(placed, span),
      })),
    ),
    ...plan.outages
      .map(({ turbine, start, end }) => ({
        start: Math.max(start, within.start),
        end: Math.min(end, within.end),
        turbines: [turbine],
        isFailure: false,
        provisional: false,
      }))
      .filter(({ start, end }) => start < end),
  ];
  const segments = new Segments(plan.calendar.hourCount, stops);
  const causes = segments.spans.map((): typeof stops => []);
  for (const stop of stops) for (const segment of segments.within([stop])) causes[segment].push(stop);
  const offline: Offline[] = [];
  segments.spans.forEach((span, segment) => {
    const turbinesOf = (some: typeof stops): number[] =>
      [...new Set(some.flatMap(({ turbines }) => turbines))].sort((a, b) => a - b);
    const turbines = turbinesOf(causes[segment]);
    const failedMw = ratedMwOf(plan, turbinesOf(causes[segment].filter(({ isFailure }) => isFailure)));
    const provisional = causes[segment].some((stop) => stop.provisional);
    const last = offline.at(-1);
    const goesOn =
      last?.end === span.start &&
      last.turbines.join() === turbines.join() &&
      last.failedMw === failedMw &&
      last.provisional === provisional;
    if (goesOn) last.end = span.end;
    else offline.push({ turbines, offlineMw: ratedMwOf(plan, turbines), failedMw, provisional, ...span });
  });
  return offline;
}
