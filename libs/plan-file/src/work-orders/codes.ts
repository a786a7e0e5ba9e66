import { columnKey } from '@lull/tables';

// What the priorities and units of maintenance systems mean.

/** SAP's own four, and the usual other words for the first and the third. */
const PRIORITIES = {
  veryhigh: 1,
  emergency: 1,
  critical: 1,
  urgent: 1,
  high: 2,
  medium: 3,
  normal: 3,
  low: 4,
};

/** Reads `2`, `2-High`, `P2` and `High`. `own` is a site's table of cells, which wins. */
export function priorityOf(cell: string, own: Record<string, number> = {}): number | undefined {
  const byWord = (table: object) =>
    Object.entries(table).find(([word]) => columnKey(word) === columnKey(cell))?.[1] as number | undefined;
  const digits = /^p?\s*(\d+)(?:[.,]0+)?(?![.,]?\d)/i.exec(cell)?.[1];
  return byWord(own) ?? (digits === undefined ? byWord(PRIORITIES) : Number(digits));
}

/** The working hours in a unit of time; a day is one shift. */
export function hoursIn(unit: string, shiftHours: number): number | undefined {
  if (
    /^(h|hrs?|hours?|hur|std|stunden?|timer?|uur|uren|heures?|horas?|(person|man)?h(ou)?rs?)$/.test(
      columnKey(unit),
    )
  )
    return 1;
  if (/^(min|mins|minut(es?|en|er|ter|os))$/.test(columnKey(unit))) return 1 / 60;
  return /^(d|days?|tage?|dag(e|en|er)?|jours?|shifts?)$/.test(columnKey(unit)) ? shiftHours : undefined;
}

/** Reads `2:30`, `2:30:00`, `2h30`, `2.5 h` and `90 min` as hours. */
export function writtenHours(cell: string, shiftHours: number): number | undefined {
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(cell);
  if (clock) return Number(clock[1]) + Number(clock[2]) / 60 + Number(clock[3] ?? 0) / 3600;
  const both = /^(\d+) ?h ?([0-5]?\d) ?(m|min)?$/i.exec(cell);
  if (both) return Number(both[1]) + Number(both[2]) / 60;
  const [, count, unit = ''] = /^(\d+(?:[.,]\d\d?)?)\s*(\p{L}+)\.?$/u.exec(cell) ?? [];
  const hours = hoursIn(unit, shiftHours);
  return hours && hours * Number(count.replace(',', '.'));
}
