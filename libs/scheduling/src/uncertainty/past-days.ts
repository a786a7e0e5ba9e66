import { mean, remember } from '@lull/foundation';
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

/** What a stint is, whatever the weather. */
export interface StintFacts {
  /** The days after its first on which it takes a team. */
  furtherDays: readonly number[];
  downtimeHours: number;
  /** What leaving it undone costs, in hours at rated power. */
  undoneHours: number;
}

/**
 * For each day and past year, the cheapest stint of some size that the year would have allowed. The lists are by
 * `day * yearCount + year`, since every morning reads them all.
 */
export interface PastStints {
  /** By day, 1 once it has been worked out. */
  isKnown: Uint8Array;
  /** The vessels that could have carried it, as bits: 1 in a plan without vessels, and 0 where the day was closed. */
  carriers: Int32Array;
  losses: Float64Array;
  /** The mean wind at the hub in its downtime. It is filled in only where the forecast has an error. */
  windsMps: Float64Array;
  facts: (StintFacts | undefined)[];
  /** True if any of them lasts for more than a day. */
  isLong: boolean;
}

/**
 * Keeps what the past years say of each day from one morning to the next. It holds while only the jobs, the present
 * and the forecast change.
 */
export type SeasonMemory = Map<string, PastStints>;

/** What each past year would have made of a day beyond the forecast. */
export class PastDays {
  private readonly vesselLimits: Limit[][];
  /** All that a year must know of an hour. */
  private readonly quantities: Limit[];

  constructor(
    private readonly model: Model,
    private readonly free: FreeLosses,
    private readonly memory: SeasonMemory = new Map(),
  ) {
    this.vesselLimits = model.plan.vessels.map(({ limits }) => listLimits(limits));
    this.quantities = [...model.plan.outlook.sources.limited, 'hubWindSpeedMps' as const].map((quantity) => ({
      quantity,
    }));
  }

  /** The stints of one size that a job, or one alike, could have done. They are worked out for at least some days. */
  of(task: ModelJob, size: number, days: readonly number[]): PastStints {
    const { plan } = this.model;
    const stints = remember(this.memory, `${size} ${shapeKeyOf(plan, task.job, task.layout)}`, () => {
      const count = plan.calendar.days.length * plan.outlook.yearCount;
      return {
        isKnown: new Uint8Array(plan.calendar.days.length),
        carriers: new Int32Array(count),
        losses: new Float64Array(count),
        windsMps: new Float64Array(plan.outlook.hasError ? count : 0),
        facts: new Array<StintFacts | undefined>(count).fill(undefined),
        isLong: false,
      };
    });
    for (const day of days) {
      if (stints.isKnown[day]) continue;
      stints.isKnown[day] = 1;
      for (const stint of stintsOfSize(task, day, size)) this.offer(task, stint, stints);
    }
    return stints;
  }

  /** Puts a stint in the table, in each year that allows it and has none that is cheaper on its day. */
  private offer({ job }: ModelJob, stint: Stint, table: PastStints): void {
    const { model, free } = this;
    const { outlook, turbines } = model.plan;
    const { hubSpeedRatio } = turbines[job.turbine];
    const limits = limitsOf(model.plan, job);
    const hours = hoursOf(stint.visits);
    const downtime = downtimeOfStint(model, stint);
    const downHours = hoursOf(downtime);
    const knowing = outlook.knowingAll([{ limits: this.quantities, hours }]);
    const open = scenariosOf(stint);
    const carriersIn = this.carriersOf(stint);
    const facts = {
      furtherDays: [...new Set(stint.visits.map(({ day }) => day))].slice(1),
      downtimeHours: downHours.length,
      undoneHours: undoneCostOf(model, stint, 1),
    };
    table.isLong ||= facts.furtherDays.length > 0;
    for (let year = 0; year < outlook.yearCount; year++) {
      const cell = stint.day * outlook.yearCount + year;
      const scenario = this.standInFor(year, knowing);
      if (!includes(open, scenario) || !outlook.isSeenOpen(scenario, { limits, hubSpeedRatio, hours }))
        continue;
      const loss = free.over(downtime, job.turbine, scenario);
      const carriers = table.carriers[cell] !== 0 && table.losses[cell] <= loss ? 0 : carriersIn(scenario);
      if (carriers === 0) continue;
      table.carriers[cell] = carriers;
      table.losses[cell] = loss;
      table.facts[cell] = facts;
      if (outlook.hasError)
        table.windsMps[cell] = mean(
          downHours.map((hour) => outlook.valueIn(scenario, 'hubWindSpeedMps', hour, 1)),
        );
    }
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
