import { teamName } from '@lull/report/wording';
import type { Job, Span, View, Visit } from '../../protocol';

export const GROUPINGS = ['Turbine', 'Team', 'Vessel'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export const FILTERS = {
  'All jobs': () => true,
  Firm: (job: Job) => job.visits.some((visit) => !visit.isProvisional),
  Provisional: (job: Job) => job.visits.some((visit) => visit.isProvisional),
  Repairs: (job: Job) => job.downSinceMs !== undefined,
  Pinned: (job: Job) => job.pins.length > 0,
  Changed: (job: Job) => job.before !== undefined,
  'Late or left out': (job: Job) => job.whyLate !== undefined || job.status === 'left-out',
  'Breaking a rule': (job: Job) => job.brokenRules.length > 0,
};
export type Filter = keyof typeof FILTERS;

export const LANE_PX = 26;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

export interface Bar {
  job: Job;
  visit: Visit;
  lane: number;
}

export interface Row {
  name: string;
  topPx: number;
  heightPx: number;
  /** In order of time. */
  bars: Bar[];
  /** The jobs that stop a row's turbine, with or without a place. */
  jobs: Job[];
  /** A vessel's trips, from port to port. */
  atSea: Span[];
  hires: View['hires'];
}

/** The jobs that hold every word of a search, pass a filter, and are of a kind if one is given. */
export function matching(jobs: Job[], search: string, filter: Filter, kind: string): Job[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const holdsWords = ({ turbine, campaign, description, kind }: Job): boolean => {
    const text = `${turbine} ${campaign} ${description} ${kind}`.toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return jobs.filter((job) => FILTERS[filter](job) && (!kind || job.kind === kind) && holdsWords(job));
}

/** A row for each turbine, team or vessel that has any of the jobs, and for each hired vessel. Visits at one time lie in lanes. */
export function rowsOf(view: View, jobs: Job[], grouping: Grouping): Row[] {
  const teams = new Set(view.trips.flatMap((trip) => trip.teams.map(({ team }) => team)).filter(Boolean));
  const names = {
    Turbine: view.farm.turbines.map(({ id }) => id),
    Team: [...teams].sort(inOrder).map(teamName),
    Vessel: view.vessels.map(({ name }) => name),
  }[grouping];
  const rows = new Map<string, Row>();
  const rowNamed = (name: string): Row => {
    const row = rows.get(name) ?? {
      name,
      topPx: 0,
      heightPx: LANE_PX,
      bars: [],
      jobs: [],
      atSea: [],
      hires: [],
    };
    rows.set(name, row);
    return row;
  };
  names.forEach(rowNamed);
  for (const job of jobs) {
    if (grouping === 'Turbine') for (const id of [job.turbine, ...job.stops]) rowNamed(id).jobs.push(job);
    for (const visit of job.visits) {
      const name = { Turbine: job.turbine, Team: teamName(visit.team), Vessel: visit.vessel || 'No vessel' }[
        grouping
      ];
      rowNamed(name).bars.push({ job, visit, lane: 0 });
    }
  }
  for (const { vessel, departureMs: startMs, arrivalMs: endMs } of grouping === 'Vessel' ? view.trips : [])
    if (startMs !== undefined && endMs !== undefined) rowNamed(vessel).atSea.push({ startMs, endMs });
  for (const hire of grouping === 'Vessel' ? view.hires : []) rowNamed(hire.vessel).hires.push(hire);
  const shown = [...rows.values()].filter((row) => row.bars.length + row.jobs.length + row.hires.length > 0);
  let topPx = 0;
  for (const row of shown) {
    const laneEndsMs: number[] = [];
    for (const bar of row.bars.sort(
      (a, b) => a.visit.startMs - b.visit.startMs || inOrder(a.visit.team, b.visit.team),
    )) {
      const free = laneEndsMs.findIndex((endMs) => endMs <= bar.visit.startMs);
      bar.lane = free < 0 ? laneEndsMs.length : free;
      laneEndsMs[bar.lane] = bar.visit.endMs;
    }
    row.topPx = topPx;
    topPx += row.heightPx = Math.max(1, laneEndsMs.length) * LANE_PX;
  }
  return shown;
}

/** The bar that an arrow key leads to: the next in its row, or the nearest in time in the next row. */
export function neighbour(rows: Row[], from: Bar, [across, down]: [number, number]): Bar | undefined {
  const filled = rows.filter((row) => row.bars.length > 0);
  const index = filled.findIndex((row) => row.bars.includes(from));
  const { bars = [] } = filled[index + down] ?? {};
  return down === 0 ? bars[bars.indexOf(from) + across] : nearest(bars, from.visit.startMs);
}

export function nearest(bars: Bar[], timeMs: number): Bar | undefined {
  const gapMs = ({ visit }: Bar): number => Math.abs(visit.startMs - timeMs);
  return bars.reduce<Bar | undefined>(
    (best, bar) => (best && gapMs(best) <= gapMs(bar) ? best : bar),
    undefined,
  );
}
