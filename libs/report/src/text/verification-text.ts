import type { ForecastVerification, LeadDayError, MarginEffect } from '@lull/contracts';
import { groupBy, plural, WEATHER_QUANTITIES, type LimitedQuantity } from '@lull/foundation';
import { figures, tabulate, words, type Column } from '../content/table';
import { bullets, paragraph, section, spaced, tableLines } from './layout';

/** A site's forecast error for the terminal, with lines to paste into its plan. */
export function verificationText(verification: ForecastVerification): string {
  const { planName, issueCount, firstDate, lastDate, forecastError, errors, margins } = verification;
  const sizes = Object.entries({ ...forecastError }).flatMap(([key, given]) =>
    given ? `    ${key}: [${given.values.join(', ')}]` : [],
  );
  return spaced([
    section(
      planName ? `Forecast error at ${planName}` : 'Forecast error',
      paragraph(
        `${plural(issueCount, 'issue')} against the weather files, from ${firstDate} to ${lastDate}.`,
      ),
    ),
    section('By lead day', errorLines(errors)),
    section('For the plan', sizes.length > 0 ? ['weather:', '  forecastError:', ...sizes] : []),
    ...[...groupBy(margins, ({ quantity, max }) => `${quantity} ${max}`).values()].map(marginSection),
    section(
      'Notes',
      bullets([
        'An error is the root mean square, scaled to a hub wind of 10 m/s and a sea of 1.5 m. A positive bias means that the forecasts were too high.',
        ...(margins.length > 0
          ? [
              'Margins count whole shifts, once for each issue. "Wrong" shifts were called open with no margin, and were closed in truth. Under each margin: how many of those it would have avoided / how many good shifts it would have cost.',
            ]
          : []),
      ]),
    ),
  ]).join('\n');
}

const rowOf = (quantity: string) => WEATHER_QUANTITIES[quantity as LimitedQuantity];

const byLeadDay = <T extends { leadDay: number }>(items: readonly T[]): T[][] =>
  [...groupBy(items, ({ leadDay }) => leadDay).values()].sort(([a], [b]) => a.leadDay - b.leadDay);

const leadDayColumn: Column<{ leadDay: number }[]> = figures('Lead\nday', ([first]) => first.leadDay, 0);

function errorLines(errors: readonly LeadDayError[]): string[] {
  const columns = [...new Set(errors.map(({ quantity }) => quantity))].flatMap((quantity) => {
    const own = (day: LeadDayError[]): LeadDayError | undefined =>
      day.find((one) => one.quantity === quantity);
    const { label, unit } = rowOf(quantity);
    return [
      figures<LeadDayError[]>(`${label}\nerror (${unit})`, (day) => own(day)?.error, 2),
      figures<LeadDayError[]>('bias', (day) => own(day)?.bias, 2),
      figures<LeadDayError[]>('hours', (day) => own(day)?.hourCount, 0),
    ];
  });
  return tableLines(tabulate(byLeadDay(errors), [leadDayColumn, ...columns]));
}

function marginSection(effects: MarginEffect[]): string[] {
  const days = byLeadDay(effects);
  const [{ quantity, max }] = effects;
  const { label, unit } = rowOf(quantity);
  const columns = days[0].slice(1).map(({ margin }, i) => ({
    ...words<MarginEffect[]>(
      `Margin\n${margin}`,
      (day) => `${day[i + 1].avoidedCount} / ${day[i + 1].forgoneCount}`,
    ),
    numeric: true,
  }));
  const table = tabulate(days, [
    leadDayColumn,
    figures('Called\nopen', ([none]) => none.openCount, 0),
    figures('Wrong', ([none]) => none.wrongCount, 0),
    ...columns,
  ]);
  return section(`Margins on ${label} of at most ${max} ${unit}: shifts avoided / cost`, tableLines(table));
}
