import { mean, range, remember } from '@lull/foundation';
import type { Quantity } from '../weather/limits';
import type { SeriesName } from '../weather/series';
import { ERRING_NAMES, toErrorScale, type Erring } from './error-model';
import { withMargin } from './lead-days';
import { dayOfInstant, type Issue, type WeatherRecord } from './splice';

/** How far one quantity was off on one lead day, in the terms of an `ErrorTable`. */
export interface LeadDayError {
  quantity: Erring;
  leadDay: number;
  hourCount: number;
  /** The root mean square. */
  error: number;
  /** Positive where the forecasts were too high. */
  bias: number;
}

/** What one margin on one limit would have done on one lead day, counted in shifts over all issues. */
export interface MarginEffect {
  quantity: Quantity;
  max: number;
  leadDay: number;
  margin: number;
  /** Called open under the margin. */
  openCount: number;
  /** Of those, closed in truth. */
  wrongCount: number;
  /** Closed in truth, and kept ashore only by the margin. */
  avoidedCount: number;
  /** Open in truth, and given up to the margin. */
  forgoneCount: number;
}

const MARGINS = [1, 0.95, 0.9, 0.85, 0.8, 0.7];

/** An issue's value, or its members' mean; NaN outside it. */
const valueOf = ({ members, firstHour }: Issue, name: SeriesName, hour: number): number =>
  mean(members.map((series) => series[name][hour - firstHour] ?? NaN));

/** The error of every issue against the files, from its issue time on. */
export function errorsByLeadDay({ calendar, files: [truth], issues }: WeatherRecord): LeadDayError[] {
  return ERRING_NAMES.flatMap((quantity) => {
    const byLeadDay = new Map<number, number[]>();
    for (const issue of issues) {
      const issueDay = dayOfInstant(calendar, issue.issuedMs);
      const end = issue.firstHour + issue.members[0][quantity].length;
      for (const hour of range(Math.max(issue.firstHour, calendar.hourFrom(issue.issuedMs)), end)) {
        const error =
          toErrorScale(quantity, valueOf(issue, quantity, hour)) -
          toErrorScale(quantity, truth[quantity][hour]);
        if (!Number.isNaN(error)) remember(byLeadDay, calendar.dayOf(hour) - issueDay, () => []).push(error);
      }
    }
    return [...byLeadDay]
      .sort(([a], [b]) => a - b)
      .map(([leadDay, errors]) => ({
        quantity,
        leadDay,
        hourCount: errors.length,
        error: Math.sqrt(mean(errors.map((error) => error * error))),
        bias: mean(errors),
      }));
  });
}

/** For one limit, over every shift that an earlier issue and the files both cover in full. */
export function marginEffects(
  { calendar, files: [truth], issues }: WeatherRecord,
  quantity: Quantity,
  max: number,
): MarginEffect[] {
  const byLeadDay = new Map<number, { said: number; isOpen: boolean }[]>();
  for (const issue of issues) {
    const issueDay = dayOfInstant(calendar, issue.issuedMs);
    const lastHour = issue.firstHour + issue.members[0][quantity].length - 1;
    for (const day of range(Math.max(0, issueDay), calendar.dayOf(lastHour) + 1)) {
      const shift = calendar.shiftOn(day);
      if (shift.length === 0 || calendar.instantMs(shift[0]) < issue.issuedMs) continue;
      const said = Math.max(...shift.map((hour) => valueOf(issue, quantity, hour)));
      const found = Math.max(...shift.map((hour) => truth[quantity][hour]));
      if (!Number.isNaN(said + found))
        remember(byLeadDay, day - issueDay, () => []).push({ said, isOpen: found <= max });
    }
  }
  return [...byLeadDay]
    .sort(([a], [b]) => a - b)
    .flatMap(([leadDay, shifts]) =>
      MARGINS.map((margin) => {
        const held = withMargin(max, margin);
        const open = shifts.filter(({ said }) => said <= held);
        const barred = shifts.filter(({ said }) => said > held && said <= max);
        return {
          quantity,
          max,
          leadDay,
          margin,
          openCount: open.length,
          wrongCount: open.filter(({ isOpen }) => !isOpen).length,
          avoidedCount: barred.filter(({ isOpen }) => !isOpen).length,
          forgoneCount: barred.filter(({ isOpen }) => isOpen).length,
        };
      }),
    );
}
