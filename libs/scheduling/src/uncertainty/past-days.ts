import { mean, range, remember } from '@lull/foundation';
import { bitsOf } from '../bits';
import { visitOf } from '../dispatch/visits';
import { limitsOf } from '../jobs/access';
import type { Model, ModelJob } from '../model/model';
import { shapeKeyOf, type Stint } from '../model/shape';
import { stintsOfSize } from '../search/sizes';
import { hoursOf } from '../time/spans';
import { listLimits, type Limit } from '../weather/limits';
import { includes, type ScenarioSet } from '../weather/outlook';
import type { FreeLosses } from './free-losses';
import { downtimeOfStint, scenariosOf, undoneCostOf } from './risk';

/** The cheapest stint of some size that one past year would have allowed on some day. */
export interface PastStint {
  loss: number;
  /** The vessels that could have carried it, as bits; 1 in a plan without vessels. */
  carriers: number;
  /** The days on which it takes a team. */
  days: readonly number[];
  downtimeHours: number;
  /** The mean wind at the hub in those hours; NaN where the forecast has no error, as nothing then asks. */
  windMps: number;
  /** What leaving it undone costs, in hours at rated power. */
  undoneHours: number;
}

/** By year; undefined where the year closed the day. */
type PastDay = readonly (PastStint | undefined)[];

/**
 * Keeps what the past years say of each day from one morning to the next. It holds while only the jobs, the present
 * and the forecast change.
 */
export type SeasonMemory = Map<string, (PastDay | undefined)[]>;

/** What each past year would have made of a day beyond the forecast. */
export class PastDays {
  private readonly vesselLimits: Limit[][];

  constructor(
    private readonly model: Model,
    private readonly free: FreeLosses,
    private readonly memory: SeasonMemory = new Map(),
  ) {
    this.vesselLimits = model.plan.vessels.map(({ limits }) => listLimits(limits));
  }

  /** Gives for any day the stints of one size that a job, or one alike, could have done. */
  of(task: ModelJob, size: number): (day: number) => PastDay {
    const key = `${size} ${shapeKeyOf(this.model.plan, task.job, task.layout)}`;
    const known = remember(this.memory, key, (): (PastDay | undefined)[] => []);
    const limits = limitsOf(this.model.plan, task.job);
    return (day) => (known[day] ??= this.dayOf(task, limits, stintsOfSize(task, day, size)));
  }

  private dayOf({ job }: ModelJob, limits: readonly Limit[], stints: readonly Stint[]): PastDay {
    const { model, free } = this;
    const { outlook, turbines } = model.plan;
    const { hubSpeedRatio } = turbines[job.turbine];
    const quantities = [...outlook.sources.limited, 'hubWindSpeedMps' as const].map((quantity) => ({
      quantity,
    }));
    const cheapest = range(0, outlook.yearCount).map((): PastStint | undefined => undefined);
    for (const stint of stints) {
      const hours = hoursOf(stint.visits);
      const downtime = downtimeOfStint(model, stint);
      const knowing = outlook.knowingAll([{ limits: quantities, hours }]);
      const open = scenariosOf(stint);
      const carriersIn = this.carriersOf(stint);
      const facts = {
        days: [...new Set(stint.visits.map(({ day }) => day))],
        downtimeHours: hoursOf(downtime).length,
        undoneHours: undoneCostOf(model, stint, 1),
      };
      cheapest.forEach((best, year) => {
        const scenario = this.standInFor(year, knowing);
        if (!includes(open, scenario) || !outlook.isSeenOpen(scenario, { limits, hubSpeedRatio, hours }))
          return;
        const loss = free.over(downtime, job.turbine, scenario);
        const carriers = best && best.loss <= loss ? 0 : carriersIn(scenario);
        if (carriers === 0) return;
        const windOf = (hour: number): number => outlook.valueIn(scenario, 'hubWindSpeedMps', hour, 1);
        const windMps = outlook.hasError ? mean(hoursOf(downtime).map(windOf)) : NaN;
        cheapest[year] = { ...facts, loss, carriers, windMps };
      });
    }
    return cheapest;
  }

  /**
   * A year itself or, in a gap of its records, the next that has them. A gap is no storm, and taken as one it would
   * send the crew out too early.
   */
  private standInFor(year: number, knowing: ScenarioSet): number {
    const { memberCount, yearCount } = this.model.plan.outlook;
    for (let step = 0; step < yearCount; step++) {
      const scenario = memberCount + ((year + step) % yearCount);
      if (includes(knowing, scenario)) return scenario;
    }
    return memberCount + year;
  }

  private carriersOf({ shape, visits }: Stint): (scenario: number) => number {
    const { plan, dispatcher } = this.model;
    const { outlook, vessels } = plan;
    if (vessels.length === 0) return () => 1;
    const hours = hoursOf(visits);
    const usual = visits.reduce(
      (bits, time) => bits & dispatcher.quick.usualCarriersOf(visitOf(shape.job, time)),
      -1,
    );
    const sailable = this.vesselLimits.map((limits) => outlook.throughout(outlook.openIn(limits), hours));
    return (scenario) =>
      usual &
      bitsOf(
        this.vesselLimits,
        (limits, i) => includes(sailable[i], scenario) && outlook.isSeenOpen(scenario, { limits, hours }),
      );
  }
}
