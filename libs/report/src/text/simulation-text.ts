import type { Simulation } from '@lull/contracts';
import {
  costsTable,
  crewTable,
  differencesTable,
  downtimeTable,
  headingsOf,
  livedPhrase,
  optionsTable,
  verdictOf,
  vesselsTable,
} from '../content/simulation';
import { bullets, paragraph, section, spaced, tableLines } from './layout';

/** A simulation for the terminal: which option is best, and then why. */
export function simulationText(simulation: Simulation): string {
  const { planName, assumptions } = simulation;
  const [headings, verdict] = [headingsOf(simulation), verdictOf(simulation)];
  return spaced([
    section(planName ? `Simulation of ${planName}` : 'Simulation', [
      `${livedPhrase(simulation)}.`,
      ...(verdict ? paragraph(verdict) : []),
    ]),
    section(headings.options, tableLines(optionsTable(simulation))),
    section(headings.differences, tableLines(differencesTable(simulation))),
    section(headings.costs, tableLines(costsTable(simulation))),
    section(headings.downtime, tableLines(downtimeTable(simulation))),
    section(headings.vessels, tableLines(vesselsTable(simulation))),
    section(headings.crew, tableLines(crewTable(simulation))),
    section('Assumptions', bullets(assumptions)),
  ]).join('\n');
}
