import type { Schedule } from '@lull/contracts';
import { NoScheduleError, range, sum } from '@lull/foundation';
import { faultsOf } from '../test-support/audit';
import { day, plan } from '../test-support/by-hand';
import { bestScore, missPricesOf, wayCount } from '../test-support/site-brute-force';
import { groundOf } from '../test-support/site-ground';
import { siteCase, siteProblem, type SiteProblem, type SiteShape } from '../test-support/site-problems';

function scoreOf(problem: SiteProblem, { jobs, cost, lostEnergyMwh }: Schedule) {
  const priceOf = missPricesOf(problem);
  const hourOf = (time?: Date) => (Number(time) - Date.parse(day(1))) / 3_600_000;
  const prices = problem.jobs.map((job) => {
    const spans = jobs.find(({ campaign }) => campaign === job.campaign)?.work ?? [];
    return priceOf(
      job,
      spans.flatMap(({ start, end }) => range(hourOf(start), hourOf(end))),
    );
  });
  return sum(prices) + (problem.objective === 'cost' ? (cost?.total ?? NaN) : lostEnergyMwh);
}

/** Holds the search against brute force on the first problems of some size, and counts how they came out. */
async function outcomes(firstSeed: number, count: number, shape: SiteShape, [fewest, most]: number[]) {
  const found = { none: 0, proven: 0, searched: 0, withTeams: 0 };
  for (let seed = firstSeed, left = count; left > 0; seed++) {
    const problem = siteProblem(seed, shape);
    const ways = wayCount(problem, most);
    if (ways < fewest || ways > most) continue;
    left--;
    const outcome = await plan(siteCase(problem), { seed, skipsBaselines: true }).catch((error) => {
      if (error instanceof NoScheduleError) return error;
      throw new Error(`Seed ${seed}: ${error.message}`, { cause: error });
    });
    const rounded = (score?: number) => score && Number(score.toFixed(4)) + 0;
    const isNone = outcome instanceof NoScheduleError;
    expect({ seed, score: isNone ? undefined : rounded(scoreOf(problem, outcome)) }).toEqual({
      seed,
      score: rounded(bestScore(problem)),
    });
    if (isNone) {
      expect({ seed, isProven: outcome.proven }).toEqual({ seed, isProven: true });
      found.none++;
      continue;
    }
    expect({ seed, faults: faultsOf(outcome, groundOf(problem)) }).toEqual({ seed, faults: [] });
    found[outcome.solver?.provenOptimal ? 'proven' : 'searched']++;
    const teams = outcome.jobs.flatMap(({ visits }) => [
      ...new Set(visits.map(({ date, team }) => date + team)),
    ]);
    found.withTeams += Number(new Set(teams).size < teams.length);
  }
  return found;
}

/** Set this to try other problems. */
const FIRST_SEED = Number(process.env.LULL_FIRST_SEED ?? 0);

describe.each(['energy', 'cost'] as const)('for the least %s', (objective) => {
  const seed = FIRST_SEED + (objective === 'cost' ? 1000 : 5000);
  const small = { dayCount: 3, jobCount: 3, shiftHours: 4, objective };

  test('teams, vessels and part days: the optimum, and whether there is a schedule at all', async () => {
    const found = await outcomes(seed, 25, small, [0, 4000]);
    expect(Math.min(found.none, found.proven, found.withTeams)).toBeGreaterThan(1);
  });

  test('mixes of the rules of sites', async () => {
    const found = await outcomes(seed + 1000, 30, { ...small, hasSiteRules: true }, [1, 4000]);
    expect(Math.min(found.none, found.proven)).toBeGreaterThan(1);
  });

  test('mixes of spot hires, notice, stays with a job, own shifts, tides and sailing within the shift', async () => {
    const found = await outcomes(seed + 5000, 12, { ...small, dayCount: 4, hasVesselTerms: true }, [1, 3000]);
    expect(found.proven).toBeGreaterThan(2);
  });

  test('daylight on vessels, crew that changes during a shift, and closures around it', async () => {
    const found = await outcomes(seed + 4000, 20, { ...small, hasSafetyKeys: true }, [1, 4000]);
    expect(Math.min(found.none, found.proven)).toBeGreaterThan(1);
  });

  test('best effort: the objective, with its prices for what is late or left out', async () => {
    const found = await outcomes(
      seed + 2000,
      20,
      { ...small, dayCount: 2, jobCount: 4, hasSiteRules: true, bestEffort: true },
      [1, 4000],
    );
    expect(found.none).toBe(0);
  });

  test('with too many schedules to compare, annealing finds the best', async () => {
    const found = await outcomes(
      seed + 3000,
      3,
      { ...small, dayCount: 5, hasSiteRules: true, scale: 2 },
      [40_000, 70_000],
    );
    expect(found.searched).toBeGreaterThan(0);
  });
});

test.each([1, 2, 3, 4])(
  'a fully searched site of 30 jobs has no unsafe hour, missed seat or impossible move (seed %d)',
  async (seed) => {
    const shape = {
      dayCount: 12,
      jobCount: 30,
      shiftHours: 9,
      turbineCount: 6,
      objective: 'cost',
      hasSiteRules: true,
      hasSafetyKeys: seed % 2 === 0,
      bestEffort: true,
      scale: 2,
    } as const;
    const problem = { ...siteProblem(FIRST_SEED + seed, shape), maxJobsPerDay: 3 };
    const schedule = await plan(siteCase(problem), { seed, skipsBaselines: true });
    expect(schedule.jobs.length).toBeGreaterThan(20);
    expect(faultsOf(schedule, groundOf(problem))).toEqual([]);
  },
);

test('the audit finds a rough hour, a lost seat and a vessel that is too slow', async () => {
  const [problem] = [1, 2, 3, 4, 5, 6]
    .map((seed) =>
      siteProblem(seed, { dayCount: 6, jobCount: 3, shiftHours: 4, objective: 'cost', bestEffort: true }),
    )
    .filter(({ vessels }) => vessels.length > 0);
  const schedule = await plan(siteCase(problem));
  const vessels = problem.vessels.map((vessel) => ({ ...vessel, seats: 0, speedKn: 1 }));
  const faults = faultsOf(schedule, groundOf({ ...problem, vessels, hours: [] })).join();
  expect(faults).toMatch(/works an unsafe hour.*lacks seats.*is out in an unsafe hour.*cannot make call/);
  const closures = problem.hours.map((_, hour) => ({ hour }));
  const crewChanges = problem.hours.map((_, hour) => ({ hour, technicians: 0 }));
  expect(faultsOf(schedule, groundOf({ ...problem, closures, crewChanges })).join()).toMatch(
    /lacks technicians.*while it is closed/,
  );
});
