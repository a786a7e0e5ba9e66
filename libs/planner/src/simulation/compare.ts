import {
  Objective,
  YearlyCost,
  type SimulatedDraw,
  type SimulatedOption,
  type SimulatedYear,
  type Simulation,
} from '@lull/contracts';
import { mean, sumOf } from '@lull/foundation';
import { estimateOf, mayBeZero } from './estimate';

/** An option with all its draws, in order. */
export interface LivedOption {
  name: string;
  draws: readonly SimulatedDraw[];
  /** What is doubtful in the files that it alone names. */
  warnings?: readonly string[];
}

type Figure = (year: SimulatedYear) => number;

const totalCost: Figure = ({ cost }) => cost?.total ?? 0;
const lostEnergy: Figure = ({ lostEnergyMwh }) => lostEnergyMwh;

/** Sets options side by side. All have lived the same years and draws, and the first is the plan itself. */
export function compareOptions(planName: string, lived: readonly LivedOption[]): Simulation {
  const years = lived.map(({ draws }) => draws.flatMap((draw) => draw.years));
  const currencies = new Set(lived.map(({ draws }) => draws[0].currency));
  const isByCost = currencies.size === 1 && lived.every(({ draws }) => draws[0].isPriced);
  const ranked = isByCost ? totalCost : lostEnergy;
  const means = years.map((all) => mean(all.map(ranked)));
  const differenceOf = (option: number, other: number, figure: Figure) =>
    estimateOf(years[option].map((year, i) => figure(year) - figure(years[other][i])));

  const options = lived.map(({ name }, option): SimulatedOption => ({
    ...meanYearOf(years[option]),
    name,
    difference:
      option === 0
        ? undefined
        : {
            availabilityByTime: differenceOf(option, 0, (year) => year.availabilityByTime),
            availabilityByEnergy: differenceOf(option, 0, (year) => year.availabilityByEnergy),
            lostEnergyMwhPerYear: differenceOf(option, 0, lostEnergy),
            costPerYear: differenceOf(option, 0, totalCost),
          },
    rank: 1 + means.filter((other) => other < means[option]).length,
    tiedWith: lived
      .filter((_, other) => other !== option && mayBeZero(differenceOf(option, other, ranked)))
      .map((other) => other.name),
    years: years[option],
  }));
  const [{ draws }] = lived;
  return {
    options,
    planName,
    firstYear: draws[0].years[0].year,
    lastYear: years[0][years[0].length - 1].year,
    drawCount: draws.length,
    currency: draws[0].currency,
    rankedBy: isByCost ? Objective.COST : Objective.ENERGY,
    assumptions: [...sentencesOf(lived, 'assumptions'), ...(lived.length > 1 ? [PAIRING] : [])],
    warnings: [
      ...lived.flatMap(({ name, warnings = [] }) => warnings.map((warning) => `For "${name}": ${warning}`)),
      ...sentencesOf(lived, 'warnings'),
    ],
  };
}

const PAIRING =
  'Every option met the same weather and the same draws. An interval takes each year of each draw as one pair. It shows the luck of failures and weather, and not how far the rates and prices can be trusted.';

/** Each sentence once. One that does not hold for every option names those for which it does. */
function sentencesOf(lived: readonly LivedOption[], kind: 'assumptions' | 'warnings'): string[] {
  const byOption = lived.map(({ draws }) => new Set(draws.flatMap((draw) => draw[kind])));
  return [...new Set(byOption.flatMap((sentences) => [...sentences]))].map((sentence) => {
    const names = lived.filter((_, i) => byOption[i].has(sentence)).map(({ name }) => `"${name}"`);
    return names.length === lived.length ? sentence : `For ${names.join(', ')}: ${sentence}`;
  });
}

function meanYearOf(years: readonly SimulatedYear[]) {
  const potentialMwh = sumOf(years, (year) => year.potentialEnergyMwh);
  const vesselYears = years[0].vessels.map((_, i) => years.map(({ vessels }) => vessels[i]));
  return {
    availabilityByTime: mean(years.map((year) => year.availabilityByTime)),
    availabilityByEnergy: potentialMwh > 0 ? 1 - sumOf(years, lostEnergy) / potentialMwh : 1,
    lostEnergyMwhPerYear: mean(years.map(lostEnergy)),
    costPerYear: meanOf(years.map(({ cost = YearlyCost.create() }) => cost)),
    downtime: years[0].downtime.map((_, i) => meanOf(years.map(({ downtime }) => downtime[i]))),
    vessels: vesselYears.map((uses) => {
      const tripCount = sumOf(uses, (use) => use.tripCount);
      const taken = sumOf(uses, (use) => (use.takenSeatShare ?? 0) * use.tripCount);
      return { ...meanOf(uses), takenSeatShare: tripCount > 0 ? taken / tripCount : undefined };
    }),
    crew: meanOf(years.flatMap(({ crew }) => crew ?? [])),
  };
}

/** The first of some like messages, with each of its numbers replaced by the mean of all. */
function meanOf<Message extends object>(messages: readonly Message[]): Message {
  const entries = Object.entries(messages[0]).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === 'number' ? mean(messages.map((one) => Number(one[key as keyof Message]))) : value,
  ]);
  return Object.fromEntries(entries) as Message;
}
