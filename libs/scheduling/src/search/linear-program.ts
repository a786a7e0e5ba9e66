import type { Highs } from 'highs';
import type { Control } from '../control';

/** Branching ends after this many nodes, so that a result depends on a count of work and not on the clock. */
const MAX_NODES = 300;

/** Steps of HiGHS that cost these programs more time than they save. */
const LEAN = {
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_root_reduced_cost: false,
};

export type Term = readonly [column: number, value: number];

export type Outcome =
  { status: 'solved'; values: Float64Array; rowPrices: Float64Array } | { status: 'infeasible' | 'unknown' };

/** How near to the optimum an integer solution must be shown to be: either will do. */
export interface Gap {
  relative: number;
  absolute?: number;
}

let runtime: Promise<Highs> | undefined;

/** Starts to compile the solver, so that this overlaps other waiting. */
export const loadSolver = (): Promise<Highs> =>
  (runtime ??= import('highs').then(({ default: load }) => load()));

/** A minimisation over columns from 0 to an upper bound, solved by HiGHS. With integer columns it is a MILP. */
export class LinearProgram {
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly costs: number[] = [];
  private readonly uppers: number[] = [];
  private readonly integrality: number[] = [];
  /** By column: a row, its value, and so on. */
  private readonly entries: number[][] = [];

  get columnCount(): number {
    return this.costs.length;
  }

  addColumn(cost: number, upper: number, isInteger: boolean): number {
    this.entries.push([]);
    this.uppers.push(upper);
    this.integrality.push(Number(isInteger));
    return this.costs.push(cost) - 1;
  }

  /** Terms of one column add up. Gives the row's index. */
  addRow(lower: number, upper: number, terms: readonly Term[]): number {
    const row = this.rowUpper.push(upper) - 1;
    this.rowLower.push(lower);
    for (const [column, value] of terms) {
      const entries = this.entries[column];
      if (entries[entries.length - 2] === row) entries[entries.length - 1] += value;
      else entries.push(row, value);
    }
    return row;
  }

  /** Adds all of another program. Gives the column that its first becomes. */
  include(other: LinearProgram): number {
    const [firstColumn, firstRow] = [this.costs.length, this.rowLower.length];
    other.costs.forEach((cost, column) => {
      this.addColumn(cost, other.uppers[column], other.integrality[column] === 1);
      this.entries[firstColumn + column] = other.entries[column].map((entry, i) =>
        i % 2 === 0 ? firstRow + entry : entry,
      );
    });
    other.rowLower.forEach((lower, row) => this.addRow(lower, other.rowUpper[row], []));
    return firstColumn;
  }

  /** Holds a row to one value. */
  fixRow(row: number, value: number): void {
    this.rowLower[row] = this.rowUpper[row] = value;
  }

  async solve(control: Control, gap: Gap = { relative: 1e-6 }, maxNodes = MAX_NODES): Promise<Outcome> {
    const highs = await loadSolver();
    await control.pause();
    if (control.stopped) return { status: 'unknown' };
    const size = { numCols: this.costs.length, numRows: this.rowLower.length };
    const [starts, indices, values]: number[][] = [[0], [], []];
    for (const entries of this.entries) {
      for (let i = 0; i < entries.length; i += 2) {
        indices.push(entries[i]);
        values.push(entries[i + 1]);
      }
      starts.push(indices.length);
    }
    const data = {
      ...size,
      colCost: this.costs,
      colLower: new Float64Array(size.numCols),
      colUpper: this.uppers,
      rowLower: this.rowLower,
      rowUpper: this.rowUpper,
      matrix: {
        ...size,
        format: 'csc' as const,
        starts,
        indices,
        values,
      },
      integrality: this.integrality.includes(1) ? Int32Array.from(this.integrality) : undefined,
    };
    return highs.withModel(data, (model): Outcome => {
      model.options.set({
        ...LEAN,
        output_flag: false,
        mip_rel_gap: gap.relative,
        mip_abs_gap: gap.absolute ?? 1e-6,
        mip_max_nodes: maxNodes,
      });
      if (control.secondsLeft() < Infinity)
        model.options.set('time_limit', Math.max(0.05, control.secondsLeft() / 2));
      const { modelStatus } = model.run();
      const codes = highs.constants.modelStatus;
      if (modelStatus === codes.infeasible || modelStatus === codes.unboundedOrInfeasible)
        return { status: 'infeasible' };
      if (model.info.get('primal_solution_status') !== highs.constants.solutionStatus.feasible)
        return { status: 'unknown' };
      const { colValue, rowDual } = model.getSolution();
      return { status: 'solved', values: colValue, rowPrices: rowDual };
    });
  }
}
