import { Random } from '@lull/foundation';
import { unlessStopped, type Control } from './control';
import { mayWait, type Model, type ModelJob, type Solution } from './model/model';
import { firstFreeDayOf } from './model/move-prices';
import { compareScores, Objective, type Guidance } from './model/objective';
import { Scorer } from './model/scorer';
import { NO_STINTS, Timetable } from './model/timetable';
import { measureOf, type LossOracle } from './oracle';
import { budgetOf, type Effort, type Pass } from './search/effort';
import type { Feasibility } from './search/feasible';
import { genetic } from './search/genetic';
import { byUrgency, fillEarliest } from './search/greedy';
import { Incumbent, type Step } from './search/incumbent';
import { LossModel } from './search/loss-model';
import { restore } from './search/mending';
import { Search, type Opening } from './search/search';
import { SearchState } from './search/search-state';
import { STARTS } from './search/starts';
import { daysFirst, settleDays } from './search/starts/days-first';
import { splitHire } from './search/starts/split-hire';
import { isOverbooked } from './search/starts/start';
import { cutTo } from './uncertainty/forecast-days';
import { FreeLosses, type FreePower } from './uncertainty/free-losses';
import { freeOracleOf } from './uncertainty/free-oracle';
import { LaterDays } from './uncertainty/later-days';
import { PastDays, type SeasonMemory } from './uncertainty/past-days';
import { withProvisionalDates } from './uncertainty/provisional';
import { Risk } from './uncertainty/risk';

export interface SolveOptions {
  seed: number;
  /** `trial` only asks whether a schedule is easy to find. */
  effort: Effort | 'trial';
  /** What stopping turbines loses. Without it, any schedule that keeps the rules will do. */
  oracle?: LossOracle;
  /** True if that oracle knows no wakes, which leaves less to search for. */
  isWakeBlind?: boolean;
  /** The turbines' power in free wind. Without it, uncertain weather is taken to be its mean. */
  power?: FreePower;
  /** Gives no provisional dates: a job that waits beyond the forecast may have only part of its work, or none. */
  isForecastOnly?: boolean;
  /** Start it empty, and pass it to each morning of a season. */
  memory?: SeasonMemory;
  solver?: 'search' | 'genetic';
  /** An earlier result for the same model, to go on from. */
  from?: Solved;
  /** What progress reports call the search. */
  stage?: string;
}

export interface Solved {
  /** It keeps every rule, but may lack jobs: `Model.isComplete` tells. */
  solution: Solution;
  feasibility: Feasibility;
  steps: Step[];
  isProvenOptimal: boolean;
  /** The share of the search's work that was done: under 1 if the stop, or the nearness of the time limit, ended it. */
  doneFraction: number;
  /** What it was doing then. */
  stage: string;
  /** What was searched: the whole season or, where work may wait beyond a forecast, the forecast's days. */
  searched?: Searched;
}

export interface Searched {
  objective: Objective;
  /** Feasible solutions, the best first. */
  known: readonly Solution[];
}

/** The steps that need losses. They keep `solved` up to date as they go. */
export class Solver {
  private readonly freeOracle?: LossOracle;

  constructor(
    private readonly season: Model,
    private readonly options: SolveOptions & { effort: Effort; oracle: LossOracle },
    private readonly solved: Solved,
    private readonly control: Control,
  ) {
    this.freeOracle = options.power && freeOracleOf(season.plan, options.power);
  }

  /** Puts a price on weather risk and, given the forecast's days, on the work that waits beyond them. */
  async weighUncertainty(first: Searched, forecastDays: Model | undefined): Promise<Searched> {
    const { season, options, control, freeOracle } = this;
    const { plan } = season;
    if (!options.power || !freeOracle || !plan.outlook.isUncertain) return first;
    control.report((this.solved.stage = 'weighing the uncertain weather'), 0);
    const free = new FreeLosses(plan, options.power, measureOf(plan));
    const risk = new Risk(season, free);
    const guidance: Guidance = {
      ...first.objective.guidance,
      riskOf: ({ index }, stint) =>
        risk.priceOf(season.jobs[index], stint, first.objective.ratedHourOf(season.jobs[index])),
    };
    const objective = new Objective(forecastDays ?? season, guidance);
    if (!forecastDays) return { ...first, objective };

    const known =
      first.objective.model === forecastDays
        ? first.known
        : first.known.map((solution) => completed(forecastDays, cutTo(forecastDays, solution)));
    const state = new SearchState(
      objective,
      new LossModel(forecastDays, new Scorer(forecastDays, freeOracle, measureOf(plan))),
    );
    const groundwork = {
      state,
      best: known[0],
      kept: promisedOf(forecastDays),
      hopeless: this.hopelessIn(forecastDays),
      budget: budgetOf(forecastDays, options.effort, 'days', false),
      random: new Random(options.seed),
      control,
    };
    let later: LaterDays | undefined;
    const past = new PastDays(season, free, options.memory);
    const laterOf = (base: Timetable): LaterDays => (later = new LaterDays(season, objective, base, past));
    const start = await settleDays(groundwork, forecastDays.jobs.some(mayWait) ? laterOf : undefined);
    const waiting = await later?.pricesAround(start, control);
    if (later && !waiting) return { ...first, objective: new Objective(first.objective.model, guidance) };
    return { objective: new Objective(forecastDays, { ...guidance, waiting }), known: [start, ...known] };
  }

  async search({ objective, known }: Searched): Promise<void> {
    const { season, options, control, solved } = this;
    const { model } = objective;
    const isSeason = model === season;
    // Beyond the forecast wakes are left out. A search that leaves them out everywhere then needs to ask nobody.
    const laterOracle = isSeason ? undefined : this.freeOracle;
    const oracle = (options.isWakeBlind && laterOracle) || options.oracle;
    const scorer = new Scorer(model, oracle, measureOf(model.plan), laterOracle);
    const incumbent = new Incumbent(known[0], objective, scorer);
    await unlessStopped(control, () => {
      const stage = (solved.stage = options.stage ?? 'searching');
      if (options.solver === 'genetic') return genetic(incumbent, new Random(options.seed), control, stage);
      const pass = options.isWakeBlind ? 'days' : options.from ? 'turbines' : 'all';
      // Vessels and lack of room settle the days whatever the wakes, and the forecast's days are settled already.
      const areDaysOpen = !objective.paysVessels && model.leftOutOf(known[0]).length === 0;
      const starts = !isSeason ? [splitHire] : pass !== 'turbines' ? STARTS : areDaysOpen ? [daysFirst] : [];
      return this.run(incumbent, pass, { known, starts, kept: promisedOf(model), stage });
    });
    const { steps, isProvenOptimal, doneFraction } = incumbent;
    const searched = { objective, known: [incumbent.solution, ...known] };
    Object.assign(solved, { searched, steps, isProvenOptimal, doneFraction });
    solved.solution =
      isSeason || options.isForecastOnly ? incumbent.solution : await this.withDates(searched);
  }

  /**
   * A solution for the forecast's days, with provisional dates for the rest. They are dealt near the previous ones,
   * and searched for only once: a later pass mends those of the first, unless a job then misses its dates.
   */
  private async withDates({
    objective: { model: forecastDays, guidance },
    known: [firm],
  }: Searched): Promise<Solution> {
    const { season, options, solved, control } = this;
    const { laterDay } = forecastDays;
    const near = solved.solution;
    const objective = new Objective(season, {
      ...guidance,
      waiting: undefined,
      settled: { solution: firm, laterDay },
    });
    const dealt = withProvisionalDates(objective, firm, laterDay, near);
    const isNoWorse = compareScores(objective.missesOf(dealt), objective.missesOf(near)) <= 0;
    if (!this.freeOracle || (options.from && isNoWorse)) return isNoWorse ? dealt : near;
    const incumbent = new Incumbent(
      isNoWorse ? dealt : near,
      objective,
      new Scorer(season, this.freeOracle, measureOf(season.plan)),
    );
    const opening = { known: [dealt, near], starts: STARTS, kept: firm, stage: 'giving provisional dates' };
    await unlessStopped(control, () => this.run(incumbent, 'dates', opening));
    if (solved.doneFraction === 1 && incumbent.doneFraction < 1)
      Object.assign(solved, { doneFraction: incumbent.doneFraction, stage: opening.stage });
    return incumbent.solution;
  }

  private run(incumbent: Incumbent, pass: Pass, opening: Omit<Opening, 'hopeless'>): Promise<void> {
    const { model } = incumbent.objective;
    const { effort, seed } = this.options;
    const hopeless = this.hopelessIn(model);
    const budget = budgetOf(model, effort, pass, isOverbooked(model, incumbent.solution, hopeless));
    return new Search(incumbent, { ...opening, hopeless }, budget, new Random(seed), this.control).run();
  }

  private hopelessIn({ jobs }: Model): Set<ModelJob> {
    return new Set([...this.solved.feasibility.hopeless].map(({ index }) => jobs[index]));
  }
}

/** The stints that are promised for today and tomorrow, or frozen, and still fit. */
const promisedOf = (model: Model): Solution =>
  model.isReplan
    ? restore(model, firstFreeDayOf(model.plan)).timetable.solution
    : model.jobs.map(() => NO_STINTS);

const completed = (model: Model, solution: Solution): Solution =>
  fillEarliest(new Timetable(model, solution), byUrgency(model, model.open));
