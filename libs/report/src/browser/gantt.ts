import * as Plot from '@observablehq/plot';
import type { ChartData, ChartJob, Span } from '../html/chart-data';
import { element, legend, type Key } from './dom';
import { COLOUR, PAGE_WIDTH, plot, shortened, WORK_COLOURS } from './theme';
import {
  clipped,
  dateAxis,
  dayGrid,
  evenParts,
  overlaps,
  stretches,
  stretchTitle,
  timeScale,
  type Stretch,
} from './time-axis';
import { closedShade, MARGINS, weatherStrips } from './weather-strips';

/** A panel holds this much, which keeps its labels readable and fits it on one printed page. */
const MAX_DAYS = 45;
const MAX_ROWS = 52;
const ROW_HEIGHT = 15;
const NOTE_LETTER_WIDTH = 6;

const groupColour = (group: string, { groups }: ChartData): string =>
  WORK_COLOURS[groups.indexOf(group) % WORK_COLOURS.length];

/** One line of a panel. */
interface Row {
  turbine: string;
  jobs: ChartJob[];
  outages: Span[];
}

/** A job, or one stretch of its work, in its row. */
type RowJob = ChartJob & { row: number; provisional?: boolean };

interface Panel {
  stretch: Stretch;
  rows: Row[];
}

/** The Gantt chart over the weather, in panels. A stretch with no job and no forecast is left out. */
export const gantt = (data: ChartData): Element[] =>
  stretches(daysInUse(data), MAX_DAYS).flatMap((stretch) => {
    const panels = panelsOf(stretch, data);
    if (panels[0].rows.every((row) => row.jobs.length === 0) && stretch.days.every((day) => day.provisional))
      return [];
    return panels.map((panel, i) => {
      const part = panels.length > 1 ? ` (part ${i + 1} of ${panels.length})` : '';
      const remark = panel.rows.length === 0 ? ': no jobs' : part;
      return element(
        'figure',
        'panel',
        element('figcaption', '', stretchTitle(stretch) + remark),
        legend(keys(panel, data)),
        panel.rows.length > 0 && bars(panel, data),
        ...weatherStrips(stretch, data),
      );
    });
  });

/** An open-ended job's window can run far past the weather. Such days say nothing once all work is over. */
function daysInUse({ days, jobs }: ChartData): ChartData['days'] {
  const endMs = jobs.reduce((last, job) => Math.max(last, job.endMs), -Infinity);
  return days.slice(0, 1 + days.findLastIndex((day) => day.windMps !== undefined || day.startMs <= endMs));
}

/** A turbine's jobs share a row, unless notes or earlier dates would then lie over each other. */
function panelsOf(stretch: Stretch, data: ChartData): Panel[] {
  const isShown = (span: Span): boolean => overlaps(span, stretch);
  const jobs = data.jobs
    .filter((job) => [job, ...job.downtime].some(isShown))
    .sort((a, b) => a.startMs - b.startMs);
  const allOutages = data.outages.filter(isShown);
  const rows = [...new Set([...jobs, ...allOutages].map((item) => item.turbine))].flatMap(
    (turbine): Row[] => {
      const own = jobs.filter((job) => job.turbine === turbine);
      const outages = allOutages.filter((outage) => outage.turbine === turbine);
      const needsRoom = own.some((job) => job.note !== '' || job.before.length > 0);
      return (needsRoom ? own.map((job) => [job]) : [own]).map((some) => ({ turbine, jobs: some, outages }));
    },
  );
  return evenParts(rows, MAX_ROWS).map((part) => ({ stretch, rows: part }));
}

function keys({ rows }: Panel, data: ChartData): (Key | false)[] {
  const jobs = rows.flatMap((row) => row.jobs);
  const groups = data.groups.filter((name) => jobs.some((job) => job.group === name));
  const colour = groups.length === 1 ? groupColour(groups[0], data) : COLOUR.muted;
  return [
    ...groups.map((name) => ({
      label: `${shortened(name, 40)}: at work`,
      colour: groupColour(name, data),
    })),
    jobs.some((job) => job.work.some((span) => span.provisional)) && {
      label: 'provisional work',
      colour,
      shape: 'hollow',
    },
    jobs.length > 0 && { label: 'stopped', colour, shape: 'pale' },
    jobs.some((job) => job.before.length > 0) && {
      label: 'before the replan',
      colour: COLOUR.muted,
      shape: 'dotted',
    },
    rows.some((row) => row.outages.length > 0) && { label: 'outage', colour: COLOUR.grey },
  ];
}

function bars({ stretch, rows }: Panel, data: ChartData): Element {
  const inside = <T extends Span>(spans: T[]): T[] =>
    spans.filter((span) => overlaps(span, stretch)).map((span) => ({ ...span, ...clipped(span, stretch) }));
  const jobs = rows.flatMap((one, row) => one.jobs.map((job) => ({ ...job, row })));
  const outages = rows.flatMap((one, row) => one.outages.map((outage) => ({ ...outage, row })));
  const pieces = (part: 'work' | 'downtime' | 'before'): RowJob[] =>
    inside(jobs.flatMap((job) => job[part].map((span) => ({ ...job, ...span }))));
  const colour = (job: ChartJob): string => groupColour(job.group, data);
  const bar = { x1: 'startMs', x2: 'endMs', y: 'row', title: 'tooltip' };
  return plot(`Jobs, ${stretchTitle(stretch)}`, {
    ...MARGINS,
    height: 48 + ROW_HEIGHT * rows.length,
    marginTop: 32,
    marginBottom: 16,
    x: timeScale(stretch),
    y: {
      type: 'band',
      domain: [...rows.keys()],
      padding: 0.24,
      round: false,
      tickSize: 0,
      label: null,
      grid: true,
      tickFormat: (row: number) => shortened(rows[row].turbine, 15),
    },
    color: { type: 'identity' },
    marks: [
      closedShade(stretch),
      dayGrid(stretch),
      dateAxis(stretch, 'top'),
      Plot.barX(inside(outages), { ...bar, fill: COLOUR.grey, title: () => 'Outage' }),
      Plot.barX(pieces('before'), {
        ...bar,
        stroke: COLOUR.muted,
        strokeDasharray: '2 2',
        title: () => 'Before the replan',
      }),
      Plot.barX(pieces('downtime'), { ...bar, fill: colour, fillOpacity: 0.3 }),
      Plot.barX(pieces('work'), {
        ...bar,
        fill: (job: RowJob) => (job.provisional ? COLOUR.paper : colour(job)),
        stroke: colour,
      }),
      moment(data.nowMs, 'now', 'end', stretch),
      moment(data.forecastEndMs, 'forecast ends', 'start', stretch),
      notes(jobs, stretch),
    ],
  });
}

/** Each job's note, on the side of its bars that has more room, and cut to fit there. */
function notes(jobs: RowJob[], stretch: Stretch): Plot.Markish {
  const pixelsPerMs =
    (PAGE_WIDTH - MARGINS.marginLeft - MARGINS.marginRight) / (stretch.endMs - stretch.startMs);
  const noted = jobs
    .filter((job) => job.note !== '' && overlaps(job, stretch))
    .map((job) => {
      const { startMs, endMs } = clipped(
        {
          startMs: job.downtime.at(0)?.startMs ?? job.startMs,
          endMs: job.downtime.at(-1)?.endMs ?? job.endMs,
        },
        stretch,
      );
      const [beforeMs, afterMs] = [startMs - stretch.startMs, stretch.endMs - endMs];
      const lettersIn = (ms: number): number => Math.floor((ms * pixelsPerMs) / NOTE_LETTER_WIDTH);
      const isAfter = afterMs >= beforeMs || lettersIn(afterMs) >= job.note.length;
      const note = shortened(job.note, Math.max(1, lettersIn(isAfter ? afterMs : beforeMs)));
      return { ...job, note, isAfter, atMs: isAfter ? endMs : startMs };
    });
  const text = {
    x: 'atMs',
    y: 'row',
    text: 'note',
    title: 'tooltip',
    fill: (job: ChartJob) => (job.isAmiss ? COLOUR.bad : COLOUR.muted),
    stroke: COLOUR.paper,
    fontSize: 10.5,
  };
  return [
    Plot.text(
      noted.filter((job) => job.isAfter),
      { ...text, textAnchor: 'start', dx: 5 },
    ),
    Plot.text(
      noted.filter((job) => !job.isAfter),
      { ...text, textAnchor: 'end', dx: -5 },
    ),
  ];
}

/** A labelled line down the panel, if the moment falls inside it. */
function moment(
  ms: number | undefined,
  label: string,
  textAnchor: 'start' | 'end',
  span: Span,
): Plot.Markish {
  if (ms === undefined || ms < span.startMs || ms >= span.endMs) return [];
  const dx = textAnchor === 'start' ? 3 : -3;
  return [
    Plot.ruleX([ms], { stroke: COLOUR.ink, strokeDasharray: '5 3', insetBottom: -14 }),
    Plot.text([label], {
      x: ms,
      frameAnchor: 'bottom',
      textAnchor,
      dx,
      dy: 14,
      fontSize: 11,
      fontWeight: 600,
    }),
  ];
}
