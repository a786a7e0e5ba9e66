import { NoScheduleError } from '@lull/foundation';
import { WAKE_MODELS } from '@lull/power-service';
import { combinationCount, leastLoss } from '../test-support/brute-force';
import { plan } from '../test-support/by-hand';
import {
  caseOf,
  RATED_MW,
  smallProblem,
  type Shape,
  type SmallProblem,
} from '../test-support/small-problems';

/** Holds the search against brute force, and gives its schedule if there is one. */
async function agree(seed: number, problem: SmallProblem) {
  const least = await leastLoss(problem);
  const schedule = await plan(caseOf(problem), { seed, skipsBaselines: true }).catch((error) => {
    if (error instanceof NoScheduleError) return undefined;
    throw error;
  });
  const found = problem.objective === 'cost' ? schedule?.cost?.total : schedule?.lostEnergyMwh;
  const rounded = (value?: number) => value && Number(value.toFixed(5));
  expect({ seed, loss: rounded(found) }).toEqual({ seed, loss: rounded(least) });
  return schedule;
}

/** The first problems from a seed on whose number of combinations lies in a range. */
function problems(firstSeed: number, count: number, shape: Shape, [fewest, most]: number[]) {
  const found: [number, SmallProblem][] = [];
  for (let seed = firstSeed; found.length < count; seed++) {
    const problem = smallProblem(seed, shape);
    const combinations = combinationCount(problem);
    if (combinations >= fewest && combinations <= most) found.push([seed, problem]);
  }
  return found;
}

async function outcomes(all: [number, SmallProblem][]) {
  const schedules = [];
  for (const [seed, problem] of all) schedules.push(await agree(seed, problem));
  return {
    infeasible: schedules.filter((schedule) => !schedule).length,
    compared: schedules.filter((schedule) => schedule?.solver?.provenOptimal).length,
    annealed: schedules.filter((schedule) => schedule?.solver?.provenOptimal === false).length,
  };
}

const FEW = [1, 5_000];
/** Mostly too many for the search to compare them all itself, so that it has to anneal. */
const MANY = [100_000, 400_000];

test.each(WAKE_MODELS.map((model, i) => [model, 1000 * i] as const))(
  'search finds what brute force does under %s',
  async (model, seed) => {
    const few = await outcomes(problems(seed, 4, { model, dayCount: 5, jobCount: 4 }, FEW));
    const roomy = problems(seed, 1, { model, dayCount: 9, jobCount: 5 }, MANY);
    const many = await outcomes(roomy.map(([seed, problem]) => [seed, { ...problem, maxConcurrent: 3 }]));
    expect(few.compared).toBeGreaterThan(0);
    expect(many.annealed).toBeGreaterThan(0);
  },
);

describe.each(['energy', 'cost'] as const)(
  'mixes of the rules of operations, for the least %s',
  (objective) => {
    const seed = objective === 'cost' ? 50_000 : 60_000;

    test('search compares all schedules as brute force does, and knows when there is none', async () => {
      const found = await outcomes(
        problems(seed, 40, { model: 'jensen', dayCount: 6, jobCount: 4, objective }, FEW),
      );
      expect(found.compared).toBeGreaterThan(15);
      expect(found.infeasible).toBeGreaterThan(2);
    });

    test('annealing finds what brute force does', async () => {
      const found = await outcomes(
        problems(seed, 8, { model: 'jensen', dayCount: 9, jobCount: 5, objective }, MANY),
      );
      expect(found.annealed).toBeGreaterThan(2);
    });
  },
);

test('with a crew that can barely do the work, search finds a schedule whenever there is one', async () => {
  const tight = problems(
    70_000,
    20,
    { model: 'jensen', dayCount: 7, jobCount: 6, roughShare: 0.1 },
    [25_000, 5e6],
  );
  const found = await outcomes(tight.map(([seed, problem]) => [seed, { ...problem, maxConcurrent: 1 }]));
  expect(found.compared + found.annealed).toBeGreaterThan(2);
  expect(found.infeasible).toBeGreaterThan(2);
});

test("with failures past the grid's cap, search fits the other jobs around them as brute force does", async () => {
  const shape = { model: 'jensen', dayCount: 7, jobCount: 4, objective: 'energy', roughShare: 0.1 } as const;
  const found = await outcomes(
    problems(80_000, 12, shape, [50, 20_000]).map(([seed, problem]) => {
      const jobs = problem.jobs.map((job, i) => (i < 2 ? { ...job, turbine: i, downSinceHour: 5 * i } : job));
      return [seed, { ...problem, jobs, maxOfflineMw: RATED_MW }];
    }),
  );
  expect(found.compared + found.annealed).toBeGreaterThan(2);
});
