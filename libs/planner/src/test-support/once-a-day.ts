import { remember } from '@lull/foundation';

/** Something that a job does on one day, from 1. Parts with one name are the same. */
export interface Part {
  day: number;
  name: string;
}

/**
 * Gives a function that finds `resultOf` for each day of a schedule. Brute force meets the same day in thousands
 * of schedules, so each list of parts is worked out once.
 */
export function onceADay<Way, P extends Part, Result>(
  dayCount: number,
  partsOf: (way: Way) => P[],
  resultOf: (parts: P[]) => Result,
): (schedule: Way[]) => Result[] {
  interface Day {
    parts: P[];
    result?: Result;
    withOneMore: Map<P, Day>;
  }
  const newDay = (parts: P[]): Day => ({ parts, withOneMore: new Map() });
  const empty = newDay([]);
  const partsByName = new Map<string, P>();
  const partsByWay = new Map<Way, P[]>();
  const intern = (part: P) => remember(partsByName, part.name, () => part);
  return (schedule) => {
    const days = new Array<Day>(dayCount).fill(empty);
    for (const way of schedule)
      for (const part of remember(partsByWay, way, () => partsOf(way).map(intern))) {
        const { parts, withOneMore } = days[part.day - 1];
        days[part.day - 1] = remember(withOneMore, part, () => newDay([...parts, part]));
      }
    return days.map((day) => (day.result ??= resultOf(day.parts)));
  };
}
