import type { State } from '../../protocol';
import { act } from '../server';

/** In place of the views: a broken plan's problems, or why there is no schedule yet. */
export function NoSchedule({ state: { problems, planPath, replan, busy, news } }: { state: State }) {
  if (problems.length > 0)
    return (
      <section class="page narrow" role="alert">
        <h2>The plan cannot be used</h2>
        <p>
          Put this right and save the file: the board then carries on by itself, with your draft as it was.
        </p>
        <ul class="problems">
          {problems.map((problem, i) => (
            <li key={i}>{problem}</li>
          ))}
        </ul>
      </section>
    );
  if (replan ?? busy)
    return (
      <section class="page narrow">
        <h2>{replan ? 'Making the first schedule' : busy}…</h2>
        <p class="muted">{planPath}</p>
      </section>
    );
  return (
    <section class="page narrow">
      <h2>There is no schedule yet</h2>
      <p class="lines">{news?.text}</p>
      {news?.next && (
        <p>
          <button class="primary" onClick={() => void act(...(news.next?.actions ?? []))}>
            {news.next.label}
          </button>
        </p>
      )}
      <p>Change {planPath} and save it, or press Replan.</p>
    </section>
  );
}
