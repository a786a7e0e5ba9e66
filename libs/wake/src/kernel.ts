import { KERNEL_BASE64 } from './compiled.js';
import type { Site } from './farm';
import type { WakeModel } from './model';
import { Turbulence, type Average, type Deficit, type Pairing } from './parts';

/** A byte's place in the kernel's memory. */
type Address = number;

/** What ../assembly/index.ts exports. Each is described where it is defined. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  bytesInUse(): number;

  setParts(
    deficit: Deficit,
    average: Average,
    turbulence: Turbulence,
    waked: boolean,
    squares: boolean,
  ): void;
  setConstants(growth: number, perTurbulence: number, width: number, added: number, roughnessM: number): void;
  beginLayout(kindCount: number, turbineCount: number): void;
  newNumbers(count: number): Address;
  addKind(radiusM: number, hubHeightM: number, speedRatio: number, table: Address, rowCount: number): void;
  addTurbine(xM: number, yM: number, kind: number): void;
  prepare(mostIntensity: number): void;

  clearOutages(): void;
  addOutage(turbine: number): void;
  setWind(speedMps: number, directionDeg: number, intensity: number): 0 | 1;
  sweepFull(): Address;
  beginYields(): Address;
  addYields(weight: number): void;
  beginLosses(): Address;
  addStop(offSet: number, turbine: number): void;
  addLosses(offSetCount: number, weight: number, limitMw: number): void;
  beginSensitivities(candidateCount: number, pairing: Pairing): Address;
  setCandidate(candidate: number, turbine: number): void;
  addSensitivities(weight: number, limitMw: number): void;
  listPairs(faint: number, most: number): number;
  pairEnds(): Address;
  pairInteractions(): Address;
}

/** Node has it, but TypeScript declares it for browsers alone. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

let compiled: object | undefined;

/** An instance of the WebAssembly kernel that holds one farm. */
export class Kernel {
  readonly exports: Exports;
  private doubles = new Float64Array(0);
  /** A list of doubles for each turbine. Copying it is the quickest way to a new one. */
  private readonly blank: number[];

  /** @param mostIntensity No wind that it is given has a higher turbulence intensity. */
  constructor(
    sites: readonly Site[],
    model: WakeModel,
    readonly mostIntensity: number,
  ) {
    compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BASE64, 'base64'));
    this.exports = new WebAssembly.Instance(compiled).exports;
    this.blank = sites.map(() => NaN);
    this.setModel(model);
    this.setLayout(sites);
    this.exports.prepare(mostIntensity);
  }

  setOutages(turbines: readonly number[]): void {
    this.exports.clearOutages();
    for (const turbine of turbines) this.exports.addOutage(turbine);
  }

  /** Copies a list out of the kernel. */
  numbers(address: Address, count: number): number[] {
    const doubles = this.view();
    const values = count === this.blank.length ? this.blank.slice() : new Array<number>(count);
    for (let at = 0, from = address >>> 3; at < count; at++) values[at] = doubles[from + at];
    return values;
  }

  /** Copies every second one of a list of integers. */
  alternateIntegers(address: Address, count: number): number[] {
    const integers = new Int32Array(this.view().buffer, address, 2 * count);
    const values = new Array<number>(count);
    for (let at = 0; at < count; at++) values[at] = integers[2 * at];
    return values;
  }

  /** When the memory grows, a view of it becomes empty. */
  private view(): Float64Array {
    if (this.doubles.length === 0) this.doubles = new Float64Array(this.exports.memory.buffer);
    return this.doubles;
  }

  private setModel({
    deficit,
    average,
    turbulence = Turbulence.None,
    scaleBy,
    superposition,
    parameters,
  }: WakeModel): void {
    this.exports.setParts(deficit, average, turbulence, scaleBy === 'waked', superposition === 'squared');
    this.exports.setConstants(
      parameters.expansion ?? 0,
      parameters.expansionPerTurbulence ?? 0,
      parameters.initialWidthFactor ?? 0,
      parameters.addedTurbulenceFactor ?? 0,
      parameters.roughnessLengthM ?? 0,
    );
  }

  private setLayout(sites: readonly Site[]): void {
    const { exports } = this;
    const kinds = [...new Set(sites.map(({ kind }) => kind))];
    exports.beginLayout(kinds.length, sites.length);
    const table = exports.newNumbers(3 * Math.max(...kinds.map(({ curve }) => curve.length)));
    for (const { curve, rotorDiameterM, hubHeightM, speedRatio } of kinds) {
      this.view().set(
        curve.flatMap(({ speedMps, powerKw, ct }) => [speedMps, powerKw, ct]),
        table >>> 3,
      );
      exports.addKind(rotorDiameterM / 2, hubHeightM, speedRatio, table, curve.length);
    }
    for (const { xM, yM, kind } of sites) exports.addTurbine(xM, yM, kinds.indexOf(kind));
  }
}
