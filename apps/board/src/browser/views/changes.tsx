import { fixed } from '@lull/report/numbers';
import { signedFixed } from '../../amounts';
import { spanText } from '../../dates';
import { jobName } from '../../job-name';
import type { Figures, State, View } from '../../protocol';
import { Head, JobLink } from '../parts';
import { act } from '../server';
import { canEdit, jobsByKey } from '../store';

/** The draft beside the accepted schedule. */
export function Changes({ state, view }: { state: State; view: View }) {
  const { figures, acceptedFigures: accepted, changes, currency } = view;
  if (accepted === undefined)
    return (
      <section class="page narrow">
        <h2>Nothing to compare</h2>
        <p>
          {state.isDraft
            ? 'No schedule is accepted yet. Accept this draft, and later ones will be compared with it here.'
            : `The board shows revision ${state.acceptedRevision}, as accepted. Move a job or replan to make a draft.`}
        </p>
      </section>
    );
  const unit = currency && ` (${currency})`;
  const rows: [string, keyof Figures, number][] = [
    ['Lost energy (MWh)', 'lostEnergyMwh', 1],
    [`Lost revenue${unit}`, 'lostRevenue', 0],
    [`Vessels${unit}`, 'vesselCost', 0],
    [`Cost${unit}`, 'cost', 0],
    ['Trips', 'tripCount', 0],
    ['Jobs late', 'lateCount', 0],
    ['Jobs without a place', 'unplacedCount', 0],
    ['Broken rules', 'brokenRuleCount', 0],
  ];
  return (
    <div class="page narrow">
      <div class="heading">
        <h2>The draft and revision {state.acceptedRevision}</h2>
        <button disabled={!canEdit.value} onClick={() => void act({ kind: 'discard' })}>
          Discard the draft
        </button>
      </div>
      <section class="card">
        <table aria-label="Figures">
          <Head words={['On today’s plan and weather']} figures={['Accepted', 'Draft', 'Change']} />
          <tbody>
            {rows.map(([label, name, digits]) => {
              const [was, is] = [accepted[name], figures[name]];
              if (was === undefined || is === undefined || (was === 0 && is === 0)) return null;
              return (
                <tr key={name}>
                  <th scope="row">{label}</th>
                  <td class="figure">{fixed(was, digits)}</td>
                  <td class="figure">{fixed(is, digits)}</td>
                  <td class="figure">
                    <b>{signedFixed(is - was, digits)}</b>
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
        {accepted.brokenRuleCount > 0 && (
          <p class="muted">
            The accepted schedule now breaks rules, so its figures cannot be had: they may lack a job, or
            count a day on which nobody can sail.
          </p>
        )}
      </section>
      <section class="card">
        {changes.length === 0 ? (
          <p>No job has moved.</p>
        ) : (
          <table aria-label="Changed jobs">
            <Head words={['Job, the nearest first', 'Accepted', 'Draft', 'Change']} />
            <tbody>
              {changes.map((change) => (
                <tr key={change.key}>
                  <th scope="row">
                    {jobsByKey.value.has(change.key) ? <JobLink jobKey={change.key} /> : jobName(change)}
                  </th>
                  <td>{change.before ? spanText(change.before) : '–'}</td>
                  <td>{change.after ? spanText(change.after) : '–'}</td>
                  <td>{change.what}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </section>
    </div>
  );
}
