import { groupBy } from '@lull/foundation/browser';
import { clipped, overlaps } from '@lull/report/charts';
import { Component } from 'preact';
import { periodText, shortDay, spanText } from '../../dates';
import { jobName } from '../../job-name';
import type { Job, Span } from '../../protocol';
import { isPinned } from './hold';
import { LANE_PX, type Bar, type Row } from './rows';
import { wholeDay, type Viewport } from './scale';

/** There are this many colours for kinds of work; repairs have one of their own. */
export const COLOUR_COUNT = 5;

/** The kinds of planned work, the commonest first. */
export function kindsOf(jobs: Job[]): string[] {
  const planned = jobs.filter(({ downSinceMs }) => downSinceMs === undefined);
  return [...groupBy(planned, ({ kind }) => kind)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind]) => kind);
}

const colourOf = ({ kind, downSinceMs }: Pick<Job, 'kind' | 'downSinceMs'>, kinds: string[]): string =>
  downSinceMs === undefined ? `kind-${Math.min(kinds.indexOf(kind), COLOUR_COUNT - 1)}` : 'repair';

/** What a screen reader says of a bar, and its tooltip. */
const barText = ({ job, visit }: Bar): string =>
  [
    jobName(job),
    spanText(visit),
    job.description,
    visit.isProvisional && 'provisional',
    job.status !== 'planned' && job.status,
    isPinned(job, visit) && 'pinned',
    job.whyLate && 'late',
    job.brokenRules.length > 0 && 'breaks a rule',
  ]
    .filter(Boolean)
    .join(', ');

interface Props extends Viewport {
  row: Row;
  kinds: string[];
  isByTurbine: boolean;
  /** Only if it is in this row, so that choosing a job redraws few rows. */
  selected?: Job;
  onPress(event: PointerEvent, bar: Bar): void;
}

/** A row is drawn again only if it changes, which keeps scrolling smooth. */
export class TimelineRow extends Component<Props> {
  override shouldComponentUpdate(next: Props): boolean {
    return (Object.keys(next) as (keyof Props)[]).some((name) => next[name] !== this.props[name]);
  }

  override render({ row, scale, shown, kinds, isByTurbine, view, selected, onPress }: Props) {
    const marks = (kind: string, spans: Span[], title: string) =>
      spans
        .filter((span) => overlaps(span, shown))
        .map((span) => <div class={kind} style={scale.place(clipped(span, shown), 2)} title={title} />);
    return (
      <div
        class={`row ${selected ? 'selected' : ''}`}
        style={{ top: `${row.topPx}px`, height: `${row.heightPx}px` }}
      >
        <div class="label" title={row.name}>
          {row.name}
        </div>
        <div class="track">
          {isByTurbine &&
            marks(
              'outage',
              view.farm.outages.filter(({ turbine }) => turbine === row.name),
              'Outage',
            )}
          {row.hires.flatMap((hire) => [
            ...marks('on-hire', [hire], `On hire ${periodText(hire)}`),
            ...marks(
              'hire-order',
              [wholeDay(hire.orderDayMs)],
              `Order it on ${shortDay(hire.orderDayMs)}, for its hire ${periodText(hire)}`,
            ),
          ])}
          {marks('at-sea', row.atSea, 'At sea')}
          {row.jobs.flatMap((job) => [
            ...marks(
              job.downSinceMs === undefined ? 'stopped' : 'stopped failed',
              job.downtime,
              `Stopped for ${job.campaign}`,
            ),
            ...marks('before', job.before ?? [], `${jobName(job)} in the accepted schedule`),
          ])}
          {row.bars
            .filter(({ visit }) => overlaps(visit, shown))
            .map((bar) => {
              const { job, visit, lane } = bar;
              const widthPx = scale.x(visit.endMs) - scale.x(visit.startMs);
              const classes = [
                'visit',
                colourOf(job, kinds),
                visit.isProvisional && 'provisional',
                job.status === 'done' && 'done',
                isPinned(job, visit) && 'pinned',
                job.whyLate && 'late',
                job.brokenRules.length > 0 && 'broken',
                job === selected && 'selected',
                widthPx < 9 && 'narrow',
              ];
              const [name, fuller] = isByTurbine
                ? [job.description ? job.kind : job.campaign, job.description || job.campaign]
                : [job.turbine, jobName(job)];
              return (
                <button
                  key={`${job.key}${visit.startMs}`}
                  tabIndex={-1}
                  class={classes.filter(Boolean).join(' ')}
                  style={{ ...scale.place(visit, 3), top: `${lane * LANE_PX}px` }}
                  title={barText(bar)}
                  aria-label={barText(bar)}
                  onPointerDown={(event) => onPress(event, bar)}
                >
                  {widthPx > 80 ? fuller : widthPx > 6.5 * name.length && name}
                </button>
              );
            })}
        </div>
      </div>
    );
  }
}
