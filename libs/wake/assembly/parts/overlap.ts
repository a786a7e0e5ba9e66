// How much of a rotor a top-hat wake covers, in lanes of either precision.
import { all, cubic, HALF, ONE, quintic } from '../lanes';
import { List } from '../memory';

/** The share of a rotor that lies inside a wake's circle, their centres `offsetM` apart. */
export function overlapShare(wakeM: v128, rotorM: v128, offsetM: v128): v128 {
  return times<f32>(times<f32>(wakeM, wakeM), overlapPerM2<f32>(wakeM, rotorM, offsetM));
}

const FINE_ONE = pair(1);
const FINE_HALF = pair(0.5);
/** Keeps circles with one centre from a division by 0. */
const FINE_NEAREST_M = pair(1e-12);
const NEAREST_M = all(1e-12);

/** That share over the square of the wake's radius. */
export function overlapPerM2<T>(wakeM: v128, rotorM: v128, offsetM: v128): v128 {
  // The lens is two segments. Where the circles do not cross, their chords fall outside them.
  const apartM = v128.pmax<T>(offsetM, sizeof<T>() === 8 ? FINE_NEAREST_M : NEAREST_M);
  const perM3 = v128.div<T>(sizeof<T>() === 8 ? FINE_HALF : HALF, times<T>(times<T>(wakeM, rotorM), apartM));
  const apartM2 = times<T>(apartM, apartM);
  const excessM2 = times<T>(v128.sub<T>(wakeM, rotorM), v128.add<T>(wakeM, rotorM));
  const wakePerM2 = times<T>(wakeM, perM3);
  const rotorPerM2 = times<T>(rotorM, perM3);
  const ofWake = segment<T>(times<T>(v128.add<T>(apartM2, excessM2), rotorPerM2));
  const ofRotor = segment<T>(times<T>(v128.sub<T>(apartM2, excessM2), wakePerM2));
  const twiceM = v128.add<T>(apartM, apartM);
  const perRotor = times<T>(twiceM, wakePerM2);
  const perWake = times<T>(twiceM, rotorPerM2);
  return v128.add<T>(
    times<T>(times<T>(perRotor, perRotor), ofWake),
    times<T>(times<T>(perWake, perWake), ofRotor),
  );
}

/** Chebyshev fits of a segment's share over its height to the power 1.5: to 1e-10, and to single precision. */
const FINE_FIT = changetype<List<f64>>(
  memory.data<f64>([
    0.600210877454, -0.0900316347666, -0.00803843565596, -0.00156433997163, -0.000391512025098,
    -0.000147334334283, 2.30312068084e-5, -9.12303479254e-5, 5.07574175572e-5, -2.01789494895e-5,
  ]),
);
const FIT = changetype<List<f32>>(
  memory.data<f32>([
    0.600210944, -0.0900364141, -0.00798421904, -0.00178232842, -1.8760852e-5, -0.000389114775,
  ]),
);

/** The share of the unit circle beyond a chord at `x`, which is (acos x − x √(1 − x²)) / π. */
function segment<T>(x: v128): v128 {
  const one = sizeof<T>() === 8 ? FINE_ONE : ONE;
  const zero = i64x2.splat(0);
  const height = v128.pmax<T>(v128.sub<T>(one, v128.abs<T>(x)), zero);
  const fit = sizeof<T>() === 8 ? fineFit(height) : quintic<f32>(FIT, 0, height);
  const share = times<T>(times<T>(height, v128.sqrt<T>(height)), fit);
  return v128.abs<T>(v128.sub<T>(v128.and(v128.lt<T>(x, zero), one), share));
}

function fineFit(height: v128): v128 {
  const height2 = f64x2.mul(height, height);
  const high = f64x2.mul(f64x2.mul(height2, height2), quintic<f64>(FINE_FIT, 4, height));
  return f64x2.add(cubic<f64>(FINE_FIT, 0, height), high);
}

function pair(value: f64): v128 {
  return f64x2.splat(value);
}

function times<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}
