import { plural } from '@lull/foundation/browser';
import { signal, type Signal } from '@preact/signals';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { shortDay, spanText } from '../../dates';
import { jobName } from '../../job-name';
import type { View } from '../../protocol';
import { DayMap, DayPicker, JobLink, Some } from '../parts';
import { dayMs, selectedJob, showJob, soughtJob } from '../store';
import { heldJob, priceText, targetMs } from './hold';
import { JobPanel } from './job-panel';
import { COLOUR_COUNT, kindsOf } from './row';
import { FILTERS, GROUPINGS, matching, rowsOf, type Filter, type Grouping } from './rows';
import { ZOOMS, type Zoom } from './scale';
import { Timeline } from './timeline';

// These outlast a visit to another view.
const grouping = signal<Grouping>('Turbine');
const zoom = signal<Zoom>(innerWidth < 600 ? 'Week' : 'Month');
const search = signal('');
const filter = signal<Filter>('All jobs');
const kind = signal('');

/** The timeline with its controls, the selected job and the chosen day's map. */
export function TimelineView({ view }: { view: View }) {
  const jobs = useMemo(
    () => matching(view.jobs, search.value, filter.value, kind.value),
    [view, search.value, filter.value, kind.value],
  );
  const rows = useMemo(() => rowsOf(view, jobs, grouping.value), [view, jobs, grouping.value]);
  const unplaced = jobs.filter(({ status }) => ['new', 'unplaced', 'left-out', 'held'].includes(status));
  const kinds = [...new Set(view.jobs.map((job) => job.kind))];
  useLayoutEffect(() => {
    if (soughtJob.value && !jobs.includes(soughtJob.value))
      [search.value, filter.value, kind.value] = ['', 'All jobs', ''];
  }, [soughtJob.value]);
  return (
    <div class="planning">
      <div class="toolbar">
        <Choice
          label="Rows"
          choices={GROUPINGS.filter((one) => one !== 'Vessel' || view.vessels.length > 0)}
          chosen={grouping}
        />
        <Choice label="Zoom" choices={Object.keys(ZOOMS) as Zoom[]} chosen={zoom} />
        <DayPicker />
        <input
          type="search"
          aria-label="Search"
          placeholder="Search turbines and jobs"
          value={search.value}
          onInput={(event) => (search.value = event.currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && jobs.length > 0 && showJob(jobs[0].key)}
        />
        <select
          aria-label="Show"
          value={filter.value}
          onChange={(event) => (filter.value = event.currentTarget.value as Filter)}
        >
          {Object.keys(FILTERS).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <select
          aria-label="Kind of work"
          value={kind.value}
          onChange={(event) => (kind.value = event.currentTarget.value)}
        >
          <option value="">All kinds</option>
          {kinds.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        <span
          class="muted"
          id="job-count"
        >{`${jobs.length < view.jobs.length ? `${jobs.length} of ` : ''}${plural(view.jobs.length, 'job')}`}</span>
      </div>
      <Timeline view={view} rows={rows} zoom={zoom.value} isByTurbine={grouping.value === 'Turbine'} />
      <Footer view={view} />
      <aside aria-label="Details" tabIndex={0}>
        {selectedJob.value && <JobPanel job={selectedJob.value} view={view} />}
        {unplaced.length > 0 && (
          <section>
            <h2>
              Without a place <span class="count">{unplaced.length}</span>
            </h2>
            <Some items={unplaced} most={4}>
              {(job) => <JobLink jobKey={job.key} />}
            </Some>
          </section>
        )}
        <section>
          <h2>The farm on {shortDay(dayMs.value)}</h2>
          <DayMap view={view} widthPx={240} />
        </section>
      </aside>
    </div>
  );
}

function Choice<T extends string>({
  label,
  choices,
  chosen,
}: {
  label: string;
  choices: readonly T[];
  chosen: Signal<T>;
}) {
  return (
    <div class="choice" role="group" aria-label={label}>
      {choices.map((choice) => (
        <button key={choice} aria-pressed={choice === chosen.value} onClick={() => (chosen.value = choice)}>
          {choice}
        </button>
      ))}
    </div>
  );
}

/** The legend, the keys, and what a screen reader is told as they are used. */
function Footer({ view }: { view: View }) {
  const [held, selected] = [heldJob.value, selectedJob.value];
  const kinds = useMemo(() => kindsOf(view.jobs), [view.jobs]);
  const named = kinds.length > COLOUR_COUNT ? [...kinds.slice(0, COLOUR_COUNT - 1), 'other'] : kinds;
  const hasHires = grouping.value === 'Vessel' && view.hires.length > 0;
  const keys: [string, string | false][] = held
    ? [
        ['saves-3', 'saves'],
        ['costs-3', 'costs more'],
        ['shut', 'closed'],
        ['full', 'full'],
        ['best', 'best day'],
      ]
    : [
        ...named.map((name, i): [string, string] => [`visit kind-${i}`, name]),
        ['visit repair', view.jobs.some((job) => job.downSinceMs !== undefined) && 'repair'],
        ['visit kind-0 provisional', 'provisional'],
        ['visit kind-0 pinned', 'pinned'],
        ['visit kind-0 late', view.figures.lateCount > 0 && 'late'],
        ['visit kind-0 broken', view.brokenRules.length > 0 && 'breaks a rule'],
        ['stopped', 'stopped'],
        ['on-hire', hasHires && 'on hire'],
        ['hire-order', hasHires && 'order the hire'],
        ['before', view.changes.length > 0 && 'as accepted'],
      ];
  return (
    <div class="footer">
      <div class="keys">
        {keys.map(
          ([swatch, label]) =>
            label && (
              <span key={swatch}>
                <i class={swatch} />
                {label}
              </span>
            ),
        )}
      </div>
      <p id="timeline-keys" class="muted">
        {held
          ? 'Choose its day. Keys: ← → a day, ↑ ↓ a week, B the best, Enter drops, Esc puts it back.'
          : 'Drag a job to see what each day costs. Shift takes all its visits. Keys: arrows choose, Enter picks up, P pins.'}
      </p>
      <p class="unseen" aria-live="polite">
        {held
          ? priceText(targetMs.value)
          : selected && [jobName(selected), ...selected.visits.slice(0, 1).map(spanText)].join(', ')}
      </p>
    </div>
  );
}
