import type { SimulatedOption, Simulation } from '@lull/contracts';
import { sumOf } from '@lull/foundation';
import { fixed, money, mwh } from '../content/numbers';
import {
  bestFirst,
  COST_KINDS,
  costsTable,
  crewTable,
  differenceOf,
  differencesTable,
  downtimeTable,
  entriesOf,
  headingsOf,
  isByCost,
  livedPhrase,
  mainCauses,
  optionsTable,
  rankedUnit,
  verdictOf,
  vesselsTable,
  WAITS,
  WAITS_EXPLAINED,
} from '../content/simulation';
import { titled } from '../content/table';
import { chart, html, list, table, tile, type Html, type Section } from './markup';
import { page } from './page';
import type { SimulationData, Stacks } from './simulation-data';

/** As many as there are colours. */
const MAX_CHARTED_CAUSES = 8;

/** simulation.html: which option is best, how sure that is, and where the money and the downtime go. */
export function simulationHtml(simulation: Simulation): string {
  const data = dataOf(simulation);
  return page({
    title: [simulation.planName, 'Simulation'].filter(Boolean).join(' · '),
    header: header(simulation),
    sections: sectionsOf(simulation, data),
    footer: 'Made with Lull. The figures are no better than the failure rates and prices that went in.',
    dataId: 'simulation-data',
    data,
  });
}

function header(simulation: Simulation): Html {
  const { planName, currency, warnings, options } = simulation;
  const [best] = bestFirst(simulation);
  const whose = options.length > 1 ? `of "${best.name}"` : 'in a mean year';
  const total = best.costPerYear?.total ?? 0;
  return html`<header>
    <p class="kicker">${planName ? 'Simulation' : 'Lull'}</p>
    <h1>${planName || 'Simulation'}</h1>
    <p class="lede">${livedPhrase(simulation)}. ${verdictOf(simulation)}</p>
    <dl class="tiles">
      ${tile('Available by time', `${fixed(100 * best.availabilityByTime)}%`, whose)}
      ${tile('Available by energy', `${fixed(100 * best.availabilityByEnergy)}%`, whose)}
      ${tile('Lost a year', mwh(best.lostEnergyMwhPerYear), whose)}
      ${total !== 0 && tile('Cost a year', money(total, currency), whose)}
    </dl>
    ${warnings.length > 0 && html`<div class="notice">${list(warnings)}</div>`}
  </header>`;
}

function sectionsOf(simulation: Simulation, data: SimulationData): Section[] {
  const headings = headingsOf(simulation);
  return [
    {
      id: 'options',
      title: 'Options',
      body: html`${table(headings.options, optionsTable(simulation))}
      ${
        data.differences.length > 0 && [
          html`<h3>${headings.differences}</h3>
            <p>Left of the line is better than the plan. A bar that crosses the line may be luck.</p>`,
          chart('difference-bars'),
          table(headings.differences, differencesTable(simulation)),
        ]
      }`,
    },
    data.costs.pieces.length > 0 && {
      id: 'costs',
      title: 'Cost',
      body: html`${chart('cost-stacks')}${table(headings.costs, costsTable(simulation))}`,
    },
    data.causes.pieces.length > 0 && {
      id: 'downtime',
      title: 'Downtime',
      body: html`<h3>What stopped the turbines</h3>
        ${chart('cause-stacks')}
        <h3>What they waited for</h3>
        <p>${WAITS_EXPLAINED}</p>
        ${chart('wait-stacks')}
        <h3>${headings.downtime}</h3>
        ${table(headings.downtime, downtimeTable(simulation))}`,
    },
    {
      id: 'use',
      title: 'Vessels and crew',
      body: html`${table(headings.vessels, vesselsTable(simulation))}${table(headings.crew, crewTable(simulation))}`,
    },
    simulation.options[0].years.length > 1 && {
      id: 'years',
      title: 'Year by year',
      body: html`<p>Each dot is one year of one draw.</p>
        ${chart('year-dots')}`,
    },
    { id: 'basis', title: 'Assumptions', body: html`${list(simulation.assumptions)}` },
  ].filter((section) => section !== false);
}

function dataOf(simulation: Simulation): SimulationData {
  const options = bestFirst(simulation);
  const stacks = (label: string, partsOf: (option: SimulatedOption) => [string, number][]): Stacks => {
    const all = options.flatMap((option) =>
      partsOf(option).map(([part, value]) => ({ option: option.name, part, value })),
    );
    const pieces = all.filter(({ value }) => value !== 0);
    const parts = [...new Set(all.map(({ part }) => part))].filter((part) =>
      pieces.some((piece) => piece.part === part),
    );
    return { label, parts, pieces };
  };
  const daysLabel = 'Days down a year, for each turbine';
  return {
    options: options.map(({ name }) => name),
    costs: stacks(titled('Cost a year', simulation.currency), ({ costPerYear }) =>
      entriesOf(COST_KINDS).map(([key, label]) => [label, costPerYear?.[key] ?? 0]),
    ),
    causes: stacks(daysLabel, (option) =>
      mainCauses(option, MAX_CHARTED_CAUSES, options[0].downtime).map(({ name, downDays }) => [
        name,
        downDays,
      ]),
    ),
    waits: stacks(daysLabel, ({ downtime }) =>
      entriesOf(WAITS).map(([key, label]) => [label, sumOf(downtime, (cause) => cause[key])]),
    ),
    differenceLabel: titled(
      `${isByCost(simulation) ? 'Cost' : 'Lost energy'} a year, less the plan’s`,
      rankedUnit(simulation),
    ),
    differences: options.flatMap((option) => {
      const difference = differenceOf(simulation, option);
      return difference ? [{ option: option.name, ...difference }] : [];
    }),
    years: options.flatMap(({ name, years }) =>
      years.map(({ year, draw, availabilityByEnergy }) => ({
        option: name,
        label: `${year}, draw ${draw + 1}`,
        availablePercent: 100 * availabilityByEnergy,
      })),
    ),
  };
}
