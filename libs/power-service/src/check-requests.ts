import type {
  ComputeLossesRequest,
  ComputePowerRequest,
  ComputeSensitivitiesRequest,
  ComputeYieldsRequest,
  Period,
} from '@lull/contracts';
import { isAllowed, type Allowed, type Field } from '@lull/foundation';
import { INTENSITY, SPEED } from './check-farm';
import { checkIndices, rootField } from './fields';
import { PAIR_METHODS } from './pair-methods';

const DIRECTION: Allowed = { min: -1e6, max: 1e6, cure: 'Give degrees clockwise from north, such as 270.' };
const WEIGHT: Allowed = { min: -1e100, max: 1e100, cure: 'Give a finite number.' };
const EXPORT_LIMIT: Allowed = { min: -1e100, max: 1e100, cure: 'Give MW, or -1 for no limit.' };

/** The most numbers in one response, not counting pairs. */
const MAX_RESULTS = 50_000_000;
/** The most that one request may ask: conditions times switches or off-sets times the farm's turbines. */
const MAX_WORK = 2e11;
const SPLIT = 'Split the request.';

export function checkPowerRequest({ conditions }: ComputePowerRequest, turbineCount: number): void {
  const root = rootField();
  root.at('conditions').fits(conditions.length * turbineCount, MAX_RESULTS, 'results', SPLIT);
  conditions.forEach(({ speedMps, directionDeg, turbulenceIntensity, off }, at) => {
    // Naming the fields of a good condition would take a good share of the time that it takes to evaluate.
    const isGood =
      isAllowed(speedMps, SPEED) &&
      isAllowed(directionDeg, DIRECTION) &&
      isAllowed(turbulenceIntensity ?? 0, INTENSITY);
    if (isGood && off.length === 0) return;
    const field = root.at('conditions', at);
    field.at('speedMps').number(speedMps, SPEED);
    field.at('directionDeg').number(directionDeg, DIRECTION);
    field.at('turbulenceIntensity').number(turbulenceIntensity, INTENSITY);
    checkIndices(field.at('off'), off, turbineCount);
  });
  root.findings.throwIfAny();
}

export function checkYieldsRequest({ periods }: ComputeYieldsRequest, turbineCount: number): void {
  const root = rootField();
  root.at('periods').fits(2 * periods.length * turbineCount, MAX_RESULTS, 'results', SPLIT);
  periods.forEach((period, at) => checkPeriod(period, turbineCount, root.at('periods', at)));
  root.findings.throwIfAny();
}

export function checkLossesRequest({ queries }: ComputeLossesRequest, turbineCount: number): void {
  const root = rootField();
  let trials = 0;
  queries.forEach(({ period, offSets }, at) => {
    const field = root.at('queries', at);
    checkPeriod(period, turbineCount, field.at('period'));
    offSets.forEach(({ turbines }, set) =>
      checkIndices(field.at('offSets', set, 'turbines'), turbines, turbineCount),
    );
    trials += (period?.weights.length ?? 0) * offSets.length;
  });
  checkWork(trials, turbineCount, root);
  root.findings.throwIfAny();
}

export function checkSensitivitiesRequest(
  { queries, pairDetail }: ComputeSensitivitiesRequest,
  turbineCount: number,
): void {
  const root = rootField();
  if (!PAIR_METHODS.has(pairDetail)) {
    root
      .at('pairDetail')
      .refuse(
        'OUT_OF_RANGE',
        'the value is unknown',
        'Use PAIR_DETAIL_ESTIMATED or PAIR_DETAIL_EXACT, or leave it out.',
      );
  }
  let trials = 0;
  queries.forEach(({ period, off, candidates }, at) => {
    const field = root.at('queries', at);
    checkPeriod(period, turbineCount, field.at('period'));
    checkIndices(field.at('off'), off, turbineCount);
    checkIndices(field.at('candidates'), candidates, turbineCount);
    if (new Set(candidates).size < candidates.length) {
      field.at('candidates').refuse('DUPLICATE_TURBINE', 'a turbine is given twice', 'Give each once.');
    }
    const perCandidate = PAIR_METHODS.get(pairDetail) === 'exact' ? (candidates.length + 1) / 2 : 1;
    trials += (period?.weights.length ?? 0) * candidates.length * perCandidate;
  });
  checkWork(trials, turbineCount, root);
  root.findings.throwIfAny();
}

function checkWork(trials: number, turbineCount: number, root: Field): void {
  root.at('queries').fits(trials, Math.floor(MAX_WORK / turbineCount), 'evaluations of this farm', SPLIT);
}

function checkPeriod(period: Period | undefined, turbineCount: number, field: Field): void {
  if (period === undefined) return field.refuse('MISSING_KEY', 'there is no period', 'Give one.');
  const { speedsMps, directionsDeg, weights, outages, exportLimitsMw = [] } = period;
  if (speedsMps.length !== weights.length || directionsDeg.length !== weights.length) {
    const problem = `its speeds, directions and weights number ${speedsMps.length}, ${directionsDeg.length} and ${weights.length}`;
    field.refuse('UNEQUAL_LISTS', problem, 'Give one of each for every condition.');
  }
  if (exportLimitsMw.length > 0 && exportLimitsMw.length !== weights.length) {
    const problem = `there are ${exportLimitsMw.length} limits for ${weights.length} conditions`;
    field.at('exportLimitsMw').refuse('UNEQUAL_LISTS', problem, 'Give none, or one for every condition.');
  }
  field.at('exportLimitsMw').numbers(exportLimitsMw, EXPORT_LIMIT);
  field.at('speedsMps').numbers(speedsMps, SPEED);
  field.at('directionsDeg').numbers(directionsDeg, DIRECTION);
  field.at('weights').numbers(weights, WEIGHT);
  checkIndices(field.at('outages'), outages, turbineCount);
}
