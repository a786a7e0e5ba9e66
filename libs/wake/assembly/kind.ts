import { allocate, list, List } from './memory';

const BUCKETS = 512;
/** Adding this rounds a number to a whole one, which then stands in the low bits. */
const ROUNDER: f64 = 4503599627370496;

/** A row of a power and thrust table, with the slopes towards the next. */
@unmanaged
export class Row {
  speedMps: f64;
  powerKw: f64;
  powerSlope: f64;
  ct: f64;
  ctSlope: f64;

  get next(): Row {
    return changetype<Row>(changetype<usize>(this) + offsetof<Row>());
  }

  powerAt(speedMps: f64): f64 {
    return this.powerKw + this.powerSlope * (speedMps - this.speedMps);
  }

  ctAt(speedMps: f64): f64 {
    return this.ct + this.ctSlope * (speedMps - this.speedMps);
  }
}

/** The row of a turbine that is stopped, or outside its table. */
export const IDLE = changetype<Row>(memory.data(offsetof<Row>(), 8));

/** A kind of turbine on a tower of one height. Its table is linear between the rows, and zero outside them. */
@unmanaged
export class Kind {
  radiusM: f64;
  hubHeightM: f64;
  /** Free wind at this hub divided by a condition's speed. */
  speedRatio: f64;
  mostCt: f64;
  private firstMps: f64;
  private lastMps: f64;
  private bucketsPerMps: f64;
  /** For equal steps of speed, a row at or below all the speeds that round to the step. */
  private buckets: List<Row>;

  /** @param table Speed, power and thrust coefficient of each row in turn. */
  setTable(table: List<f64>, rowCount: i32): void {
    this.firstMps = table[0];
    this.lastMps = table[3 * rowCount - 3];
    this.bucketsPerMps = BUCKETS / (this.lastMps - this.firstMps);
    const first = changetype<Row>(allocate(<usize>(rowCount + 1) * offsetof<Row>()));
    let row = first;
    for (let at = 0; at < 3 * rowCount; at += 3, row = row.next) {
      row.speedMps = table[at];
      row.powerKw = table[at + 1];
      row.ct = table[at + 2];
      this.mostCt = max(this.mostCt, row.ct);
      if (row.speedMps === this.lastMps) continue;
      row.powerSlope = (table[at + 4] - row.powerKw) / (table[at + 3] - row.speedMps);
      row.ctSlope = (table[at + 5] - row.ct) / (table[at + 3] - row.speedMps);
    }
    row.speedMps = Infinity;
    this.buckets = list<Row>(BUCKETS + 1);
    row = first;
    for (let bucket = 0; bucket <= BUCKETS; bucket++) {
      while ((row.next.speedMps - this.firstMps) * this.bucketsPerMps < <f64>bucket - 0.5) row = row.next;
      this.buckets[bucket] = row;
    }
  }

  rowAt(speedMps: f64): Row {
    if (speedMps < this.firstMps || speedMps > this.lastMps) return IDLE;
    let row = this.buckets[<i32>reinterpret<i64>((speedMps - this.firstMps) * this.bucketsPerMps + ROUNDER)];
    while (row.next.speedMps <= speedMps) row = row.next;
    return row;
  }
}
