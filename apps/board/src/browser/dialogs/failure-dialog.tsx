import { useRef } from 'preact/hooks';
import { isoMinute } from '../../dates';
import { jobName } from '../../job-name';
import type { Job, View } from '../../protocol';
import { nowMs } from '../store';
import { FormDialog, Pick } from './form-dialog';

/** Adds a repair to the plan, or changes the one of `job`. */
export function FailureDialog({ view, job }: { view: View; job?: Job }) {
  const openedMs = useRef(nowMs.peek()).current;
  const repair = job?.repair;
  const kinds = [...new Set(view.vessels.map(({ kind }) => kind))].filter((kind) => kind !== 'ctv');
  return (
    <FormDialog
      title={job ? `Edit ${jobName(job)}` : 'Report a failure'}
      submitLabel={job ? 'Save' : 'Add the repair'}
      removal={job && { kind: 'remove-failure', key: job.key }}
      actionOf={(field) => ({
        kind: 'failure',
        key: job?.key,
        turbine: field('turbine'),
        description: field('description') || undefined,
        downSince: field('downSince'),
        partsAvailable: field('partsAvailable') || undefined,
        workHours: Number(field('workHours')),
        technicians: Number(field('technicians')),
        vessel: field('vessel') || undefined,
      })}
    >
      <p class="muted wide">The turbine counts as stopped until its repair ends.</p>
      <label>
        Turbine
        <Pick
          name="turbine"
          choices={view.farm.turbines.map(({ id }) => id)}
          first={repair?.turbine}
          none="Choose…"
          isRequired
        />
      </label>
      <label>
        Down since
        <input
          name="downSince"
          type="datetime-local"
          required
          defaultValue={repair?.downSince ?? isoMinute(openedMs)}
        />
      </label>
      <label>
        Hours of work
        <input
          name="workHours"
          type="number"
          min={1}
          max={10_000}
          required
          defaultValue={`${repair?.workHours ?? 6}`}
        />
      </label>
      <label>
        Technicians
        <input
          name="technicians"
          type="number"
          min={1}
          max={1000}
          required
          defaultValue={`${repair?.technicians ?? 2}`}
        />
      </label>
      <label>
        Parts arrive (if not in stock)
        <input
          name="partsAvailable"
          type={repair?.partsAvailable?.includes('T') ? 'datetime-local' : 'date'}
          defaultValue={repair?.partsAvailable}
        />
      </label>
      {(kinds.length > 0 || repair?.vessel) && (
        <label>
          Vessel
          <Pick name="vessel" choices={kinds} first={repair?.vessel} none="Any crew transfer vessel" />
        </label>
      )}
      <label class="wide">
        What is wrong (optional)
        <input name="description" maxLength={500} defaultValue={repair?.description} />
      </label>
    </FormDialog>
  );
}
