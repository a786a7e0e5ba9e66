import { revisionName } from '@lull/report/wording';
import { dayAndClock } from '../../dates';
import type { State } from '../../protocol';
import { capitalised } from '../format';
import { ActionButton } from '../parts';

const PURPOSES: Record<string, string | undefined> = {
  'schedule.csv': 'Every job, for a spreadsheet or the work-order system',
  'schedule.ics': 'Jobs and trips, for a calendar',
  'schedule.json': 'All figures, for programs and for “lull plan --previous”',
  'report.html': 'The report, to read or send on',
  'day-sheets.csv': 'Every trip, call by call',
  'visits.csv': 'Every visit, with its team and vessel',
  'outages.csv': 'Megawatts off, for the trader and the grid operator',
};

/** The accepted schedule's files, and the earlier revisions. */
export function Exports({
  state: { exports, revisions, acceptedRevision, isDraft, outPath },
}: {
  state: State;
}) {
  return (
    <div class="page narrow">
      <section class="card">
        <h2>
          {acceptedRevision === undefined
            ? 'Nothing is accepted yet'
            : capitalised(revisionName(acceptedRevision))}
        </h2>
        <p class="muted">
          {isDraft && 'The draft is not in these files until you accept it. '}The files are kept in {outPath}.
        </p>
        <table aria-label="Files">
          <tbody>
            {exports.map((name) => (
              <tr key={name}>
                <th scope="row" class="tight-fit">
                  <a href={`exports/${name}`} download>
                    {name}
                  </a>
                </th>
                <td>{PURPOSES[name]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {revisions.length > 0 && (
        <section class="card">
          <h2>All revisions</h2>
          <table aria-label="Revisions" class="revisions">
            <tbody>
              {revisions.map(({ name, writtenMs }) => (
                <tr key={name}>
                  <th scope="row">
                    {capitalised(revisionName(parseInt(name)))}{' '}
                    {name.includes('-') && <span class="muted">as found on disk</span>}
                  </th>
                  <td>saved {dayAndClock(writtenMs)}</td>
                  {['schedule.csv', 'report.html'].map((file) => (
                    <td key={file}>
                      <a
                        href={`exports/${file}?revision=${name}`}
                        download
                        aria-label={`${file} of revision ${name}`}
                      >
                        {file}
                      </a>
                    </td>
                  ))}
                  <td class="figure">
                    <ActionButton action={{ kind: 'restore', revision: name }}>
                      Open as the draft
                    </ActionButton>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
    </div>
  );
}
