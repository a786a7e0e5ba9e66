import type { Farm, Turbine, TurbineType, Wake } from '@lull/contracts';
import {
  isAllowed,
  LIMITS,
  MAX_CURVE_ROWS,
  SAME_SPOT_M,
  suggest,
  type Allowed,
  type Field,
  type Problem,
} from '@lull/foundation';
import { WAKE_PRESETS, type WakeParameters } from '@lull/wake';
import { isIndex, rootField } from './fields';

/** The names that `farm.wake.model` can take. */
export const WAKE_MODELS: readonly string[] = [...WAKE_PRESETS.keys()];

export const SPEED: Allowed = { min: 0, max: 1000, cure: 'Give a speed from 0 to 1,000 m/s.' };
export const INTENSITY: Allowed = {
  min: 0,
  max: 1,
  cure: 'Give a fraction from 0 to 1, such as 0.06 for 6%.',
};
const COORDINATE: Allowed = { min: -1e8, max: 1e8, cure: 'Give metres, within 100,000 km of the origin.' };
const DIAMETER: Allowed = { min: 0.1, max: 1000, cure: 'Give a diameter from 0.1 to 1,000 m.' };
const HEIGHT = { min: 0.1, max: 1000, cure: 'Give a height from 0.1 to 1,000 m.' };
const RATIO: Allowed = { min: 0.1, max: 10, cure: 'Give a ratio from 0.1 to 10.' };
const POWER: Allowed = { min: -1e6, max: 1e6, cure: 'Give the power in kW, up to 1,000,000.' };
const CT: Allowed = { min: 0, max: 10, cure: 'Give a thrust coefficient from 0 to 10; most are below 1.' };
const EXPANSION: Allowed = { min: 0, max: 1, cure: 'Give a number from 0 to 1, such as 0.04.' };
const PER_TURBULENCE = { min: 0, max: 2, cure: 'Give a number from 0 to 2, such as 0.35.' };
const WIDTH_FACTOR = { min: 0.05, max: 1, cure: 'Give a number from 0.05 to 1, such as 0.2.' };
const ADDED_FACTOR = { min: 0, max: 2, cure: 'Give a number from 0 to 2, such as 0.73.' };
/** Closer than this, two rows of a curve are one speed. */
const SAME_SPEED_MPS = 1e-12;

/** What is wrong with a farm, with fields such as `farm.turbines[3].xM`; nothing if it can be evaluated. */
export function checkFarm(farm: Farm | undefined): Problem[] {
  const root = rootField();
  if (farm === undefined) {
    root
      .at('farm')
      .refuse('MISSING_KEY', 'there is no farm', 'Give its turbines, their types and a wake model.');
    return root.findings.problems;
  }
  if (hasSome(farm.types, 'turbine types', root.at('farm', 'types'))) {
    farm.types.forEach((type, at) => checkType(type, root.at('farm', 'types', at)));
  }
  if (hasSome(farm.turbines, 'turbines', root.at('farm', 'turbines'))) checkTurbines(farm, root);
  checkWake(farm.wake, farm.types, root);
  root.at('farm', 'turbulenceIntensity').number(farm.turbulenceIntensity, INTENSITY);
  return root.findings.problems;
}

function hasSome(items: readonly unknown[], what: string, field: Field): boolean {
  if (items.length === 0) field.refuse('MISSING_KEY', `there are no ${what}`, 'Give at least one.');
  return items.length > 0 && field.fits(items.length, LIMITS.turbines, what, 'Split the farm.');
}

function checkType(type: TurbineType, field: Field): void {
  const { curve } = type;
  field.at('rotorDiameterM').number(type.rotorDiameterM, DIAMETER);
  field.at('hubHeightM').number(type.hubHeightM, HEIGHT);
  field.at('speedRatio').number(type.speedRatio, RATIO);
  if (curve.length < 2)
    field.at('curve').refuse('BAD_CURVE', 'the curve has fewer than two rows', 'Give at least two.');
  if (!field.at('curve').fits(curve.length, MAX_CURVE_ROWS, 'rows', 'Thin the curve.')) return;
  curve.forEach(({ speedMps, powerKw, ct }, at) => {
    const row = field.at('curve', at);
    row.at('speedMps').number(speedMps, SPEED);
    row.at('powerKw').number(powerKw, POWER);
    row.at('ct').number(ct, CT);
    if (at > 0 && speedMps - curve[at - 1].speedMps < SAME_SPEED_MPS) {
      const problem = `${speedMps} m/s follows ${curve[at - 1].speedMps} m/s`;
      row.at('speedMps').refuse('BAD_CURVE', problem, 'Give the rows in rising order, each speed once.');
    }
  });
}

function checkTurbines({ turbines, types }: Farm, root: Field): void {
  const ids = new Set<string>();
  turbines.forEach((turbine, at) => {
    const field = root.at('farm', 'turbines', at);
    field.at('xM').number(turbine.xM, COORDINATE);
    field.at('yM').number(turbine.yM, COORDINATE);
    if (types.length > 0 && !isIndex(turbine.typeIndex, types.length)) {
      const cure = `Give an index from 0 to ${types.length - 1}.`;
      field.at('typeIndex').refuse('UNKNOWN_TURBINE_TYPE', `there is no type ${turbine.typeIndex}`, cure);
    }
    if (turbine.id === '') field.at('id').refuse('MISSING_KEY', 'the turbine has no id', 'Give it one.');
    else if (ids.has(turbine.id)) {
      field
        .at('id')
        .refuse('DUPLICATE_ID', `${quoted(turbine.id)} is given twice`, 'Give each turbine its own id.');
    }
    ids.add(turbine.id);
    const other = earlierOnSpot(turbines, at);
    if (other !== undefined) {
      const problem = `${quoted(turbine.id)} stands within ${SAME_SPOT_M} m of ${quoted(other.id)}`;
      field.refuse('SAME_POSITION', problem, 'Give each turbine its own position, in metres.');
    }
  });
}

function earlierOnSpot(turbines: readonly Turbine[], at: number): Turbine | undefined {
  const { xM, yM } = turbines[at];
  for (let other = 0; other < at; other++) {
    if ((turbines[other].xM - xM) ** 2 + (turbines[other].yM - yM) ** 2 < SAME_SPOT_M ** 2)
      return turbines[other];
  }
  return undefined;
}

function checkWake(wake: Wake | undefined, types: readonly TurbineType[], root: Field): void {
  const name = wake?.model ?? '';
  const preset = WAKE_PRESETS.get(name);
  if (wake === undefined || preset === undefined) {
    const problem = name === '' ? 'no wake model is given' : `there is no wake model ${quoted(name)}`;
    return root.at('farm', 'wake', 'model').refuse('UNKNOWN_WAKE_MODEL', problem, suggest(name, WAKE_MODELS));
  }
  const lowestHubM = types.reduce(
    (least, { hubHeightM }) => (isAllowed(hubHeightM, HEIGHT) ? Math.min(least, hubHeightM) : least),
    HEIGHT.max,
  );
  const roughness = {
    min: 1e-12,
    max: lowestHubM * (1 - 1e-9),
    cure: 'Give a length above 0 and below the hub height, such as 0.0002.',
  };
  const ranges: Record<keyof WakeParameters, Allowed> = {
    expansion: EXPANSION,
    expansionPerTurbulence: PER_TURBULENCE,
    initialWidthFactor: WIDTH_FACTOR,
    addedTurbulenceFactor: ADDED_FACTOR,
    roughnessLengthM: roughness,
  };
  for (const key of Object.keys(ranges) as (keyof WakeParameters)[]) {
    if (key in preset.parameters) root.at('farm', 'wake', key).number(wake[key], ranges[key]);
    else if (wake[key] !== undefined) {
      const takers = WAKE_MODELS.filter((model) => WAKE_PRESETS.get(model)?.parameters[key] !== undefined);
      root
        .at('farm', 'wake', key)
        .refuse('UNUSED_PARAMETER', `${name} takes no ${key}`, `Remove it, or use ${takers.join(' or ')}.`);
    }
  }
}

/** A caller's text, cut short for a message. */
const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
