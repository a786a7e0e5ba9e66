import type { ChartData, ChartDay } from '../html/chart-data';
import { element } from './dom';
import { farmMap, windPhrase } from './farm-map';
import { oneDecimal } from './theme';
import { overlaps } from './time-axis';
import { windRose } from './wind-rose';

/** Paper has no picker, so it gets this many days besides the chosen one. */
const PRINTED_DAY_COUNT = 3;

const CATEGORY_TERMS: Record<string, string | undefined> = {
  I: 'Stopped, in wakes (I)',
  II: 'Stopped, casts wakes (II)',
  III: 'Stopped, in and casts wakes (III)',
  none: 'Stopped, no part in wakes',
};

/** The farm on a day of the reader's choice. It opens on the next day of work, or else on the busiest. */
export function farmByDay(data: ChartData): Element[] {
  const days = data.days.filter((day) => day.down.length > 0);
  const isPast = (day: ChartDay): number => Number(day.endMs <= (data.nowMs ?? -Infinity));
  const busiest = days.toSorted(
    (a, b) => isPast(a) - isPast(b) || b.down.length - a.down.length || b.lostEnergyMwh - a.lostEnergyMwh,
  );
  const hasWork = (day: ChartDay): boolean =>
    data.jobs.some((job) => job.work.some((span) => overlaps(span, day)));
  const first = days.find((day) => day.endMs > (data.nowMs ?? Infinity) && hasWork(day)) ?? busiest[0];
  const select = element(
    'select',
    '',
    ...days.map((day) => element('option', '', `${day.label}: ${day.down.length} down`)),
  );
  const [earlier, later] = ['← Earlier', 'Later →'].map((label) => element('button', '', label));
  const [view, printed] = [element('div', ''), element('div', 'print-only')];
  const show = (index: number): void => {
    select.selectedIndex = index;
    earlier.disabled = index === 0;
    later.disabled = index === days.length - 1;
    view.replaceChildren(dayView(days[index], data));
    printed.replaceChildren(...otherDays(days[index], busiest).map((day) => dayView(day, data)));
  };
  select.onchange = () => show(select.selectedIndex);
  earlier.onclick = () => show(select.selectedIndex - 1);
  later.onclick = () => show(select.selectedIndex + 1);
  show(days.indexOf(first));
  return [element('div', 'picker', element('label', '', 'Day ', select), earlier, later), view, printed];
}

/** The busiest days on which other sets of turbines are down, in order of date. */
function otherDays(chosen: ChartDay, busiest: ChartDay[]): ChartDay[] {
  const bySet = new Map<string, ChartDay>();
  for (const day of [chosen, ...busiest]) {
    const set = JSON.stringify(day.down);
    if (!bySet.has(set)) bySet.set(set, day);
  }
  return [...bySet.values()].slice(1, 1 + PRINTED_DAY_COUNT).sort((a, b) => a.startMs - b.startMs);
}

function dayView(day: ChartDay, data: ChartData): Element {
  const { label, provisional, lostEnergyMwh } = day;
  const caption = `${label}: ${oneDecimal(lostEnergyMwh)} MWh lost, ${windPhrase(day)}${provisional ? ' in past years' : ''}`;
  return element(
    'figure',
    'panel farm-day',
    element('figcaption', '', caption),
    element('div', 'farm-map', ...farmMap(day, data)),
    element('div', '', windRose(day), stoppedList(day, data)),
  );
}

function stoppedList(day: ChartDay, { jobs, hasWakes }: ChartData): Element {
  const stopping = jobs.filter((job) => job.downtime.some((span) => overlaps(span, day)));
  const categories = [...new Set(stopping.map((job) => job.category))].sort();
  const entries = categories.flatMap((category) => {
    const turbines = new Set(stopping.filter((job) => job.category === category).map((job) => job.turbine));
    const term = hasWakes ? CATEGORY_TERMS[category] : undefined;
    return [element('dt', '', term ?? 'Stopped'), element('dd', '', [...turbines].join(', '))];
  });
  return element('dl', 'stopped', ...entries);
}
