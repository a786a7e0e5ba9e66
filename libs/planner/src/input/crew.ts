import type { Plan } from '@lull/contracts';
import { largest } from '@lull/foundation';
import type { Calendar, Job, Span, WorkPlan } from '@lull/scheduling';
import { instantMs } from './times';

type Crew = Pick<WorkPlan, 'maxConcurrent' | 'maxJobsPerDay' | 'technicians' | 'skills' | 'crewByHour'>;

/** A number of people for some time, in hours of the calendar with fractions. */
interface Spell extends Span {
  count: number | undefined;
}

/** A checked plan's people, on its calendar. */
export function crewOf({ crew }: Plan, calendar: Calendar, jobs: readonly Job[]): Crew {
  const hourOf = (text: string): number => calendar.clamp(calendar.exactHour(instantMs(text, calendar.zone)));
  const entries = (crew?.availability ?? []).map((entry) => ({
    ...entry,
    start: hourOf(entry.from),
    end: hourOf(entry.until),
  }));
  const byHour = (
    usual: number,
    countIn: (entry: (typeof entries)[number]) => number | undefined,
  ): number[] =>
    countsByHour(
      calendar.hourCount,
      usual,
      entries.map((entry) => ({ ...entry, count: countIn(entry) })),
    );
  const technicians = byHour(crew?.technicianCount ?? Infinity, ({ technicianCount }) => technicianCount);
  const needed = new Set(jobs.flatMap(({ skills }) => Object.keys(skills)));
  const skills = new Map(
    [...needed].map((skill) => [
      skill,
      byHour(crew?.skills.get(skill) ?? 0, (entry) => entry.skills.get(skill)),
    ]),
  );
  const byDay = (counts: readonly number[]): number[] =>
    calendar.days.map(({ crewShift: shift, start }) =>
      largest((shift.length > 0 ? shift : [start]).map((hour) => counts[hour])),
    );
  const changesInAShift = (counts: readonly number[]): boolean =>
    calendar.days.some(({ crewShift: shift }) => shift.some((hour) => counts[hour] !== counts[shift[0]]));
  return {
    maxConcurrent: crew?.maxConcurrent ?? Infinity,
    maxJobsPerDay: crew?.maxJobsPerDay ?? 1,
    technicians: byDay(technicians),
    skills: new Map([...skills].map(([skill, counts]) => [skill, byDay(counts)])),
    crewByHour: [technicians, ...skills.values()].some(changesInAShift) ? { technicians, skills } : undefined,
  };
}

/** For each hour, the fewest people that there are at any moment of it. Of spells that overlap, the later wins. */
function countsByHour(hourCount: number, usual: number, spells: readonly Spell[]): number[] {
  const cuts = [...new Set([0, hourCount, ...spells.flatMap(({ start, end }) => [start, end])])].sort(
    (a, b) => a - b,
  );
  const places = new Map(cuts.map((cut, i) => [cut, i]));
  const between = cuts.slice(1).map(() => usual);
  for (const { start, end, count } of spells)
    if (count !== undefined) between.fill(count, places.get(start), places.get(end));
  const counts = new Array<number>(hourCount).fill(Infinity);
  between.forEach((count, i) => {
    for (let hour = Math.floor(cuts[i]); hour < cuts[i + 1]; hour++)
      counts[hour] = Math.min(counts[hour], count);
  });
  return counts;
}
