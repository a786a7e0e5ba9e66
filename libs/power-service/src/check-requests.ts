import type {
  ComputeLossesRequest,
  ComputePowerRequest,
  ComputeSensitivitiesRequest,
  ComputeYieldsRequest,
  Period,
} from '@lull/contracts';
import { INTENSITY, SPEED } from './check-farm';
import { Findings, within, type Range } from './findings';
import { PAIR_METHODS } from './pair-methods';

const DIRECTION: Range = { min: -1e6, max: 1e6, cure: 'Give degrees clockwise from north, such as 270.' };
const WEIGHT: Range = { min: -1e100, max: 1e100, cure: 'Give a finite number.' };
const EXPORT_LIMIT: Range = { min: -1e100, max: 1e100, cure: 'Give MW, or -1 for no limit.' };

/** The most numbers in one response, not counting pairs. */
const MAX_RESULTS = 50_000_000;
/** The most that one request may ask: conditions times switches or off-sets times the farm's turbines. */
const MAX_WORK = 2e11;
const SPLIT = 'Split the request.';

export function checkPowerRequest({ conditions }: ComputePowerRequest, turbineCount: number): void {
  const findings = new Findings();
  findings.fits('conditions', conditions.length * turbineCount, MAX_RESULTS, 'results', SPLIT);
  conditions.forEach(({ speedMps, directionDeg, turbulenceIntensity, off }, at) => {
    // Naming the fields of a good condition would take a good share of the time that it takes to evaluate.
    const isGood =
      within(speedMps, SPEED) &&
      within(directionDeg, DIRECTION) &&
      within(turbulenceIntensity ?? 0, INTENSITY);
    if (isGood && off.length === 0) return;
    const field = `conditions[${at}]`;
    findings.number(`${field}.speedMps`, speedMps, SPEED);
    findings.number(`${field}.directionDeg`, directionDeg, DIRECTION);
    findings.number(`${field}.turbulenceIntensity`, turbulenceIntensity, INTENSITY);
    findings.turbines(`${field}.off`, off, turbineCount);
  });
  findings.throwIfAny();
}

export function checkYieldsRequest({ periods }: ComputeYieldsRequest, turbineCount: number): void {
  const findings = new Findings();
  findings.fits('periods', 2 * periods.length * turbineCount, MAX_RESULTS, 'results', SPLIT);
  periods.forEach((period, at) => checkPeriod(period, turbineCount, `periods[${at}]`, findings));
  findings.throwIfAny();
}

export function checkLossesRequest({ queries }: ComputeLossesRequest, turbineCount: number): void {
  const findings = new Findings();
  let trials = 0;
  queries.forEach(({ period, offSets }, at) => {
    const field = `queries[${at}]`;
    checkPeriod(period, turbineCount, `${field}.period`, findings);
    offSets.forEach(({ turbines }, set) =>
      findings.turbines(`${field}.offSets[${set}].turbines`, turbines, turbineCount),
    );
    trials += (period?.weights.length ?? 0) * offSets.length;
  });
  checkWork(trials, turbineCount, findings);
  findings.throwIfAny();
}

export function checkSensitivitiesRequest(
  { queries, pairDetail }: ComputeSensitivitiesRequest,
  turbineCount: number,
): void {
  const findings = new Findings();
  if (!PAIR_METHODS.has(pairDetail)) {
    findings.add(
      'pairDetail',
      'OUT_OF_RANGE',
      'the value is unknown',
      'Use PAIR_DETAIL_ESTIMATED or PAIR_DETAIL_EXACT, or leave it out.',
    );
  }
  let trials = 0;
  queries.forEach(({ period, off, candidates }, at) => {
    const field = `queries[${at}]`;
    checkPeriod(period, turbineCount, `${field}.period`, findings);
    findings.turbines(`${field}.off`, off, turbineCount);
    findings.turbines(`${field}.candidates`, candidates, turbineCount);
    if (new Set(candidates).size < candidates.length) {
      findings.add(`${field}.candidates`, 'DUPLICATE_TURBINE', 'a turbine is given twice', 'Give each once.');
    }
    const perCandidate = PAIR_METHODS.get(pairDetail) === 'exact' ? (candidates.length + 1) / 2 : 1;
    trials += (period?.weights.length ?? 0) * candidates.length * perCandidate;
  });
  checkWork(trials, turbineCount, findings);
  findings.throwIfAny();
}

function checkWork(trials: number, turbineCount: number, findings: Findings): void {
  findings.fits('queries', trials, Math.floor(MAX_WORK / turbineCount), 'evaluations of this farm', SPLIT);
}

function checkPeriod(
  period: Period | undefined,
  turbineCount: number,
  field: string,
  findings: Findings,
): void {
  if (period === undefined) return findings.add(field, 'MISSING_KEY', 'there is no period', 'Give one.');
  const { speedsMps, directionsDeg, weights, outages, exportLimitsMw = [] } = period;
  if (speedsMps.length !== weights.length || directionsDeg.length !== weights.length) {
    const problem = `its speeds, directions and weights number ${speedsMps.length}, ${directionsDeg.length} and ${weights.length}`;
    findings.add(field, 'UNEQUAL_LISTS', problem, 'Give one of each for every condition.');
  }
  if (exportLimitsMw.length > 0 && exportLimitsMw.length !== weights.length) {
    const problem = `there are ${exportLimitsMw.length} limits for ${weights.length} conditions`;
    findings.add(
      `${field}.exportLimitsMw`,
      'UNEQUAL_LISTS',
      problem,
      'Give none, or one for every condition.',
    );
  }
  findings.numbers(`${field}.exportLimitsMw`, exportLimitsMw, EXPORT_LIMIT);
  findings.numbers(`${field}.speedsMps`, speedsMps, SPEED);
  findings.numbers(`${field}.directionsDeg`, directionsDeg, DIRECTION);
  findings.numbers(`${field}.weights`, weights, WEIGHT);
  findings.turbines(`${field}.outages`, outages, turbineCount);
}
