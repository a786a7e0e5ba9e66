import { groupBy, plural } from '@lull/foundation/browser';
import { fixed } from '@lull/report/numbers';
import { signedFixed } from '../../amounts';
import { dayAndClock, longDay } from '../../dates';
import type { Change, Figures, State, View } from '../../protocol';
import { acceptedName } from '../format';
import { ActionButton, Head, JobLink } from '../parts';
import { jobsByKey, todayMs } from '../store';

const SIGNS = { added: '+', removed: '−', changed: '~' };

/** The draft beside the accepted schedule, day by day. */
export function Changes({ state, view }: { state: State; view: View }) {
  const { changes, acceptedFigures } = view;
  if (acceptedFigures === undefined || !state.isDraft)
    return (
      <section class="page narrow">
        <h2>Nothing to compare</h2>
        <p>
          {state.isDraft
            ? 'No schedule is accepted yet. Accept this draft, and later ones will be compared with it here.'
            : `The board shows ${acceptedName(state)}, as accepted. Move a job or replan to make a draft.`}
        </p>
      </section>
    );
  const [firm, provisional] = [false, true].map((kind) =>
    changes.filter((one) => one.isProvisional === kind),
  );
  return (
    <div class="page narrow">
      <div class="heading">
        <h2>The draft against {acceptedName(state)}</h2>
        <ActionButton action={{ kind: 'discard' }}>Discard the draft</ActionButton>
      </div>
      {firm.length === 0 && <p>Nothing changes on the days that the forecast covers.</p>}
      <Days changes={firm} />
      {provisional.length > 0 && (
        <details class="folded">
          <summary>
            Beyond the forecast: {plural(new Set(provisional.map(({ name }) => name)).size, 'job')} with other
            provisional dates
          </summary>
          <Days changes={provisional} />
        </details>
      )}
      <FiguresTable view={view} accepted={acceptedFigures} />
    </div>
  );
}

function Days({ changes }: { changes: Change[] }) {
  return [...groupBy(changes, ({ dayMs }) => dayMs)].map(([dayMs, all]) => (
    <section key={dayMs} class="card changes" aria-label={longDay(dayMs)}>
      <h3>{`${dayMs === todayMs.value ? 'Today, ' : ''}${longDay(dayMs)}`}</h3>
      {[...groupBy(all, ({ cause }) => cause)].map(([cause, alike]) => (
        <ul key={cause}>
          {alike.map(({ key = '', name, kind, what }, i) => (
            <li key={key + name} class={kind}>
              <i aria-hidden="true">{SIGNS[kind]}</i>
              <b>{jobsByKey.value.has(key) ? <JobLink jobKey={key} /> : name}</b>
              <span>{what}</span>
              <span class={i === 0 ? 'muted' : 'unseen'}>{cause}</span>
            </li>
          ))}
        </ul>
      ))}
    </section>
  ));
}

function FiguresTable({
  view: { figures, currency, scoredMs, lostWork },
  accepted,
}: {
  view: View;
  accepted: Figures;
}) {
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
    <section class="card">
      <table aria-label="Figures">
        <Head words={['The whole plan']} figures={['Accepted', 'Draft', 'Change']} />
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
      <p class="muted">
        Both are scored as of {dayAndClock(scoredMs)}, on the same plan and weather.
        {(accepted.brokenRuleCount > 0 ||
          lostWork.length > 0 ||
          accepted.unplacedCount > figures.unplacedCount) &&
          ' The accepted schedule looks cheaper than it is: it lacks work, or counts a day on which nobody can sail.'}
      </p>
    </section>
  );
}
