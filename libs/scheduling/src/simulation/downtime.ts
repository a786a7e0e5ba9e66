import { range, remember, sum, sumOf } from '@lull/foundation';
import { periodOf, type Measure, type Oracle } from '../oracle';
import { ratedMwOf, type WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import type { Stop } from './stops';
import { Phases, type Phase } from './waiting';

/** In place of the index of a stop. */
const [RUNNING, IN_OUTAGE] = [-1, -2];

/** What some stops lost, in MWh or in money. */
export interface StopLosses {
  /** What the farm would have made without them. */
  potential: number;
  lost: number;
  byCause: Map<string, number>;
}

/** Which stop holds each turbine in each hour of a span. Of several, it is the one that began first. */
export class Downtime {
  private readonly stops: readonly Stop[];
  /** By hour of the span, then by turbine. */
  private readonly holders: Int32Array;
  private readonly turbines: number[];

  constructor(
    private readonly truth: WorkPlan,
    private readonly span: Span,
    stops: readonly Stop[],
  ) {
    this.turbines = [...truth.turbines.keys()];
    this.stops = stops.toSorted((a, b) => a.start - b.start);
    this.holders = new Int32Array((span.end - span.start) * this.turbines.length).fill(RUNNING);
    const hold = ({ start, end }: Span, turbine: number, holder: number): void => {
      for (let hour = Math.max(start, span.start); hour < Math.min(end, span.end); hour++) {
        const holders = this.holdersAt(hour);
        if (holders[turbine] === RUNNING) holders[turbine] = holder;
      }
    };
    for (const outage of truth.outages) hold(outage, outage.turbine, IN_OUTAGE);
    this.stops.forEach((stop, index) => stop.turbines.forEach((turbine) => hold(stop, turbine, index)));
  }

  /** By cause, the hours that turbines stood still, added up over the turbines. */
  hoursByCause(): Map<string, Record<Phase, number>> {
    const phases = new Phases(this.truth);
    const byCause = new Map<string, Record<Phase, number>>();
    for (const hour of range(this.span.start, this.span.end)) {
      for (const holder of this.holdersAt(hour)) {
        if (holder < 0) continue;
        const { cause, job } = this.stops[holder];
        remember(byCause, cause, () => ({ work: 0, parts: 0, vessel: 0, offShift: 0, weather: 0, queue: 0 }))[
          phases.at(hour, job)
        ]++;
      }
    }
    return byCause;
  }

  /** The exact loss, wakes included. Turbines that stand still together share it by their rated power. */
  async losses(oracle: Oracle, measure: Measure): Promise<StopLosses> {
    const { truth, turbines } = this;
    const spells = this.spells().map((spell) => {
      const holders = this.holdersAt(spell.start);
      const off = turbines.filter((turbine) => holders[turbine] >= 0);
      const all = turbines.filter((turbine) => holders[turbine] !== IN_OUTAGE);
      return { holders, off, query: { period: periodOf(truth, spell, measure), offSets: [off, all] } };
    });
    const answers = await oracle.losses(spells.map(({ query }) => query));
    const byCause = new Map<string, number>();
    spells.forEach(({ holders, off }, i) => {
      const lossPerMw = answers[i][0] / ratedMwOf(truth, off);
      for (const turbine of off) {
        const { cause } = this.stops[holders[turbine]];
        byCause.set(cause, (byCause.get(cause) ?? 0) + lossPerMw * truth.turbines[turbine].ratedMw);
      }
    });
    return { potential: sumOf(answers, ([, all]) => all), lost: sum(byCause.values()), byCause };
  }

  private holdersAt(hour: number): Int32Array {
    const first = (hour - this.span.start) * this.turbines.length;
    return this.holders.subarray(first, first + this.turbines.length);
  }

  /** The runs of hours in which no turbine stops or starts. */
  private spells(): Span[] {
    const spells: Span[] = [];
    for (const hour of range(this.span.start, this.span.end)) {
      const last = spells.at(-1);
      const before = last && this.holdersAt(last.start);
      if (last && this.holdersAt(hour).every((holder, turbine) => holder === before?.[turbine])) last.end++;
      else spells.push({ start: hour, end: hour + 1 });
    }
    return spells;
  }
}
