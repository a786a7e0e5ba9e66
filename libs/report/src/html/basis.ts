import type { Plan, Schedule } from '@lull/contracts';
import { methodSentence } from '../content/answer';
import type { Clock } from '../content/clock';
import { gapTotalsTable, unknownRunsTable } from '../content/gaps';
import { filesPart } from './files';
import { html, list, table, type Section } from './markup';
import { rulesTable } from './rules';

/** What the figures rest on: assumptions, the plan's rules, and gaps in the weather. */
export function basisSection(schedule: Schedule, plan: Plan, clock: Clock): Section {
  const gaps = html`<p>
      The totals are for the plan's days. Short gaps are filled from the hours on either side. An hour in
      which a limited quantity is unknown is never workable.
    </p>
    ${table('Gaps', gapTotalsTable(schedule, clock))}
    ${table('Unknown hours', unknownRunsTable(schedule, clock))}`;
  const body = html`${list([methodSentence(schedule), ...schedule.assumptions])}
    <h3>The plan's rules</h3>
    ${table('Rules', rulesTable(plan))} ${filesPart(schedule)}
    <h3>Gaps in the weather</h3>
    ${schedule.weatherGaps.length > 0 ? gaps : html`<p>No filled or unknown hours were reported on the plan's days.</p>`}`;
  return {
    id: 'assumptions',
    title: 'Assumptions and data',
    gist: 'the rules, and how each file was read',
    body,
  };
}
