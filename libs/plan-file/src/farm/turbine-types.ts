import type { TurbineType } from '@lull/contracts';
import {
  brief,
  didYouMean,
  Findings,
  InputError,
  listSome,
  suggest,
  type Path,
  type Place,
} from '@lull/foundation';
import { pathFrom } from '../input/files';
import { refuse } from '../input/refuse';
import { nameMatcher } from '../input/names';
import type { PlanFile } from '../input/validate';
import type { FarmKeys, TurbineKeys } from '../schema/farm';
import { buildCurve } from './build-curve';
import { checkCurve } from './curve-checks';
import type { Layout, Site, TurbineData } from './model';
import { isPlainTurbine } from './non-turbines';
import { readTurbineFile } from './turbine-formats';

/** What the plan says of one kind of turbine, with the file that it names read in. */
interface PlannedType extends TurbineKeys {
  data?: TurbineData;
}

/** How far two figures for one turbine may differ. Towers of one type are built to several heights. */
const SAME_SIZE_SHARE = { rotorDiameterM: 0.02, hubHeightM: 0.1, ratedPowerKw: 0.02 };

/** By name; the default type has none. */
type PlannedTypes = Map<string | undefined, PlannedType>;

/** Reads `farm.turbine` and `farm.turbineTypes`. Undefined if any of them cannot be read. */
export async function readPlannedTypes(
  keys: FarmKeys,
  plan: PlanFile,
  findings: Findings,
): Promise<PlannedTypes | undefined> {
  const written = [[undefined, keys.turbine] as const, ...Object.entries(keys.turbineTypes ?? {})];
  const types: PlannedTypes = new Map();
  let isComplete = true;
  for (const [name, entry] of written) {
    if (entry === undefined) continue;
    const path = pathOf(name);
    const turbine = typeof entry === 'string' ? { file: entry } : entry;
    const at = plan.at(typeof entry === 'string' ? path : [...path, entry.file ? 'file' : 'curve']);
    const read = async () =>
      types.set(name, { ...turbine, data: await readData(turbine, path, plan, findings) });
    if ((await findings.attempt(read, at)) === undefined) isComplete = false;
  }
  return isComplete ? types : undefined;
}

async function readData(
  keys: TurbineKeys,
  path: Path,
  plan: PlanFile,
  findings: Findings,
): Promise<TurbineData | undefined> {
  const { curve, file } = keys;
  if (curve !== undefined && file !== undefined)
    refuse({}, 'CONFLICTING_KEYS', 'both curve and file are given', 'Keep one.');
  const given = curve ?? file;
  if (typeof given === 'string') return readTurbineFile(pathFrom(plan.file, given), keys, findings);
  if (keys.columns ?? keys.where ?? keys.sheet)
    refuse({}, 'CONFLICTING_KEYS', 'columns, where and sheet are for a file', 'Name one, or remove them.');
  if (given === undefined) return undefined;
  const rowAt = (row: number) => plan.at([...path, 'curve', row]);
  const short = given.findIndex((row) => row[2] === undefined);
  if (short >= 0 && !keys.thrust)
    refuse(
      rowAt(short),
      'BAD_CURVE',
      'the row has no Ct',
      'Give three numbers: speed in m/s, power in kW and Ct. Or set thrust: generic.',
    );
  const series = { speedsMps: given.map(([speedMps]) => speedMps), at: plan.at([...path, 'curve']) };
  return {
    power: { ...series, kind: 'kW', values: given.map((row) => row[1]) },
    thrust: short >= 0 ? undefined : { ...series, kind: 'Ct', values: given.map((row) => row[2] as number) },
    at: series.at,
    rowAt,
  };
}

/** The turbine types of a Farm: one for each kind and size that the layout uses. */
export class TypeTable {
  readonly types: TurbineType[] = [];
  /** Where the fields of `types` were written. */
  readonly places = new Map<string, () => Place>();
  readonly doubts = new Findings();
  private readonly indices = new Map<string, number>();
  private readonly brought: (TurbineData | undefined)[];
  private readonly names: string[];
  private readonly match: (written: string) => string;

  constructor(
    private readonly planned: PlannedTypes,
    private readonly layout: Layout,
    private readonly plan: PlanFile,
    private readonly findings: Findings,
  ) {
    this.brought = [...new Set(layout.sites.map(({ turbine }) => turbine))];
    const broughtNames = layout.sites.map(({ type, turbine }) => turbine && type);
    this.names = [...new Set([...planned.keys(), ...broughtNames])].filter((name) => name !== undefined);
    this.match = nameMatcher(this.names);
  }

  indexOf(site: Site): number {
    const name = this.nameOf(site);
    const planned = this.planned.get(name);
    const ownRotorM =
      (planned?.rotorDiameterM ?? (planned?.data ?? site.turbine)?.rotorDiameterM)
        ? null
        : site.rotorDiameterM;
    const key = JSON.stringify([
      name,
      planned?.data ? -1 : this.brought.indexOf(site.turbine),
      site.hubHeightM,
      ownRotorM,
    ]);
    const index = this.indices.get(key) ?? this.add(name, site);
    this.indices.set(key, index);
    return index;
  }

  /** Warns where the layout tells apart turbines that share a curve, or gives them another size than their type's. */
  compare(typeIndices: readonly number[]): void {
    const { sites } = this.layout;
    const cure = 'Name each kind under farm.turbineTypes.';
    const unplanned = sites.filter((site) => site.model !== undefined && this.nameOf(site) === undefined);
    const models = [...new Set(unplanned.map(({ model }) => model as string))];
    if (models.length > 1)
      this.findings.warn(
        unplanned[0].at,
        `the models ${listSome(models)} are all given the curve of farm.turbine. ${cure}`,
      );
    const peaksKw = this.types.map(({ curve }) => Math.max(...curve.map(({ powerKw }) => powerKw)));
    const differs = (given: number, used: number, share: number) => Math.abs(given - used) > share * used;
    const rotor = sites.findIndex(
      ({ rotorDiameterM }, i) =>
        rotorDiameterM && differs(rotorDiameterM, this.types[typeIndices[i]].rotorDiameterM, 0.03),
    );
    if (rotor >= 0) {
      const { id, rotorDiameterM, at } = sites[rotor];
      this.findings.warn(
        at,
        `${id} has a rotor of ${rotorDiameterM} m here, but its type's ${this.types[typeIndices[rotor]].rotorDiameterM} m is used. ${cure}`,
      );
    }
    const rated = sites.findIndex(
      ({ rating }, i) =>
        rating &&
        (rating.isKw ? [1] : [1, 1000, 0.001]).every((factor) =>
          differs(rating.value * factor, peaksKw[typeIndices[i]], 0.08),
        ),
    );
    if (rated >= 0) {
      const { id, rating, at } = sites[rated];
      this.findings.warn(
        at,
        `${id} is rated ${rating?.value}${rating?.isKw ? ' kW' : ''} here, but its curve peaks at ${brief(peaksKw[typeIndices[rated]])} kW. ${cure}`,
      );
    }
  }

  private nameOf({ type, model, at }: Site): string | undefined {
    const name = [type, model]
      .map((one) => one && this.match(one))
      .find((one) => one && this.names.includes(one));
    if (name !== undefined || type === undefined || isPlainTurbine(type)) return name;
    // A layout from elsewhere may well have a type column that only describes its one kind of turbine.
    if (
      this.names.length === 0 &&
      this.layout.sites.every((site) => site.type?.normalize() === type.normalize())
    )
      return undefined;
    const hint = this.names.length > 0 ? suggest(type, this.names) : '';
    const cure = didYouMean(type, this.names) ?? `Describe each type under farm.turbineTypes. ${hint}`.trim();
    return refuse(at, 'UNKNOWN_TURBINE_TYPE', `unknown turbine type "${type}"`, cure);
  }

  /** A size that is left over from another turbine's plan would change every wake. */
  private noteReplacedSizes(
    planned: PlannedType | undefined,
    data: TurbineData,
    keyAt: (key: string) => Place,
  ): void {
    for (const key of ['rotorDiameterM', 'hubHeightM', 'ratedPowerKw'] as const) {
      const [given, stated] = [planned?.[key], data[key]];
      if (given === undefined || stated === undefined || (key === 'hubHeightM' && data.hubHeightDoubt))
        continue;
      if (Math.abs(given - stated) > SAME_SIZE_SHARE[key] * stated)
        this.doubts.warn(
          keyAt(key),
          `${key} is ${given} here, but ${brief(stated)} in ${data.at.file}. The plan's is used; remove it to use the file's.`,
        );
    }
  }

  private add(name: string | undefined, site: Site): number {
    const planned = this.planned.get(name);
    const keyAt = (...keys: string[]) => this.plan.at([...pathOf(name), ...keys]);
    const data = planned?.data ?? site.turbine;
    if (data === undefined) {
      const kind = site.type ?? site.model;
      const problem = `${site.id} has no power curve${kind && !isPlainTurbine(kind) ? `: the layout only names its type, ${kind}` : ''}`;
      refuse(keyAt('curve'), 'MISSING_KEY', problem, 'Give a curve or a turbine file.');
    }
    const rotorDiameterM = planned?.rotorDiameterM ?? data.rotorDiameterM ?? site.rotorDiameterM;
    const hubHeightM = site.hubHeightM ?? planned?.hubHeightM ?? data.hubHeightM;
    if (rotorDiameterM === undefined || hubHeightM === undefined) {
      const missing = Object.entries({ rotorDiameterM, hubHeightM }).filter(
        ([, value]) => value === undefined,
      );
      const what = {
        reason: 'MISSING_KEY',
        problem: 'this key is missing',
        cure: 'Give it: the curve does not.',
      };
      throw new InputError(missing.map(([key]) => ({ ...what, ...keyAt(key) })));
    }
    if (data.hubHeightDoubt && (site.hubHeightM ?? planned?.hubHeightM) === undefined)
      this.findings.warn(data.at, data.hubHeightDoubt);
    this.noteReplacedSizes(planned, data, keyAt);
    const turbine = {
      ...data,
      // Cp and a force belong to the rotor that the file states.
      rotorDiameterM: data.rotorDiameterM ?? rotorDiameterM,
      ratedPowerKw: planned?.ratedPowerKw ?? data.ratedPowerKw,
      cutInMps: planned?.cutInMps ?? data.cutInMps,
      cutOutMps: planned?.cutOutMps ?? data.cutOutMps,
    };
    const genericThrust = planned?.thrust === 'generic' || undefined;
    const { curve, rowAt } = buildCurve(turbine, genericThrust === true, this.findings);
    const type = {
      name: name ?? data.name ?? '',
      curve,
      rotorDiameterM,
      hubHeightM,
      ...(genericThrust && { genericThrust }),
    };
    checkCurve(type, { ...turbine, rowAt }, this.findings);

    const field = `farm.types[${this.types.length}]`;
    this.places.set(field, () => data.at);
    curve.forEach((_, row) => this.places.set(`${field}.curve[${row}]`, () => rowAt?.(row) ?? data.at));
    for (const key of ['rotorDiameterM', 'hubHeightM'] as const)
      if (planned?.[key] !== undefined) this.places.set(`${field}.${key}`, () => keyAt(key));
    if (site.hubHeightM !== undefined)
      this.places.set(`${field}.hubHeightM`, () => ({ field: 'hubHeightM', ...site.at }));
    return this.types.push(type) - 1;
  }
}

const pathOf = (name: string | undefined): Path =>
  name === undefined ? ['farm', 'turbine'] : ['farm', 'turbineTypes', name];
