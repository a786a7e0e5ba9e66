import type { Day, Gap, Quantity, Schedule } from '@lull/contracts';
import {
  groupBy,
  HOUR_MS,
  LIMITED_QUANTITIES,
  measuredFor,
  protoQuantity,
  quantityFromProto,
  sumOf,
  WEATHER_QUANTITIES,
} from '@lull/foundation';
import type { Clock } from './clock';
import { figures, tabulate, words, type Table } from './table';

function quantityName({ quantity }: Gap): string {
  const key = quantityFromProto(quantity);
  return key ? WEATHER_QUANTITIES[key].label.replace(/^./, (first) => first.toUpperCase()) : quantity;
}

const hoursOf = ({ start, end }: Gap): number => (Number(end) - Number(start)) / HOUR_MS;
const unknown = (gaps: readonly Gap[]): Gap[] => gaps.filter((gap) => !gap.filled);

/** The hours that gaps share with the given days. */
const hoursOn = (days: readonly Day[], gaps: readonly Gap[]): number =>
  sumOf(gaps, ({ start, end }) =>
    sumOf(days, ({ interval }) => {
      const sharedMs =
        Math.min(Number(end), Number(interval?.end)) - Math.max(Number(start), Number(interval?.start));
      return sharedMs > 0 ? sharedMs / HOUR_MS : 0;
    }),
  );

/** Filled and unknown hours on the plan's days, by quantity. */
export const gapTotalsTable = ({ weatherGaps, days }: Schedule, clock: Clock): Table =>
  tabulate(
    [...groupBy(weatherGaps, quantityName)],
    [
      words('Quantity', ([name]) => name),
      figures(
        'Filled (h)',
        ([, gaps]) =>
          hoursOn(
            days,
            gaps.filter((gap) => gap.filled),
          ),
        0,
      ),
      figures('Unknown (h)', ([, gaps]) => hoursOn(days, unknown(gaps)), 0),
      words('Longest unknown run', ([, gaps]) => {
        const longest = unknown(gaps).sort((a, b) => hoursOf(b) - hoursOf(a))[0];
        return longest ? clock.span(longest) : '';
      }),
    ],
  );

/** Each run of unknown hours, with the quantities that it lacks. */
export const unknownRunsTable = ({ weatherGaps }: Schedule, clock: Clock): Table =>
  tabulate(
    [...groupBy(unknown(weatherGaps), (gap) => clock.span(gap))].sort(
      ([, [a]], [, [b]]) => Number(a.start) - Number(b.start),
    ),
    [
      words('Unknown from', ([span]) => span),
      figures('Hours', ([, [gap]]) => hoursOf(gap), 0),
      words('Quantities', ([, gaps]) => gaps.map(quantityName).join(', ')),
    ],
  );

/** What each rule on the weather needs to know. */
const RULE_NEEDS = new Map<string, Quantity[]>(
  LIMITED_QUANTITIES.map((key) => [WEATHER_QUANTITIES[key].rule, measuredFor(key).map(protoQuantity)]),
);

/** True if a rule lacks data in some hour of a day. */
export function lacksData(rule: string, day: Day, gaps: readonly Gap[]): boolean {
  const needed = unknown(gaps).filter(({ quantity }) => RULE_NEEDS.get(rule)?.includes(quantity));
  return rule === 'unknown-wind' || hoursOn([day], needed) > 0;
}
