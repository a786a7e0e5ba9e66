// How much of a rotor a top-hat wake covers, in lanes of either precision.

/** The share of a rotor that lies inside a wake's circle, their centres `offsetM` apart. */
export function overlapShare<T>(wakeM: v128, rotorM: v128, offsetM: v128): v128 {
  // The lens is two segments. Where the circles do not cross, their chords fall outside them.
  const apartM = v128.pmax<T>(offsetM, all<T>(1e-12));
  const perM3 = v128.div<T>(all<T>(0.5), times<T>(times<T>(wakeM, rotorM), apartM));
  const apart2 = times<T>(apartM, apartM);
  const excess2 = times<T>(v128.sub<T>(wakeM, rotorM), v128.add<T>(wakeM, rotorM));
  const wakePerM2 = times<T>(wakeM, perM3);
  const ofWake = segment<T>(times<T>(v128.add<T>(apart2, excess2), times<T>(rotorM, perM3)));
  const ofRotor = segment<T>(times<T>(v128.sub<T>(apart2, excess2), wakePerM2));
  const ratio = times<T>(times<T>(v128.add<T>(wakeM, wakeM), apartM), wakePerM2);
  return v128.add<T>(times<T>(times<T>(ratio, ratio), ofWake), ofRotor);
}

/**
 * The share of the unit circle beyond a chord at `x`, which is (acos x − x √(1 − x²)) / π. A Chebyshev fit in the
 * segment's height gives it to 1e-10, or to single precision.
 */
function segment<T>(x: v128): v128 {
  const h = v128.pmax<T>(v128.sub<T>(all<T>(1), v128.abs<T>(x)), all<T>(0));
  const share = times<T>(times<T>(h, v128.sqrt<T>(h)), sizeof<T>() === 8 ? fineFit(h) : coarseFit(h));
  const rest = v128.sub<T>(all<T>(1), v128.add<T>(share, share));
  return v128.add<T>(share, v128.and(v128.lt<T>(x, all<T>(0)), rest));
}

function fineFit(h: v128): v128 {
  const h2 = times<f64>(h, h);
  let fit = line<f64>(5.07574175572e-5, -2.01789494895e-5, h);
  fit = v128.add<f64>(line<f64>(2.30312068084e-5, -9.12303479254e-5, h), times<f64>(h2, fit));
  fit = v128.add<f64>(line<f64>(-0.000391512025098, -0.000147334334283, h), times<f64>(h2, fit));
  fit = v128.add<f64>(line<f64>(-0.00803843565596, -0.00156433997163, h), times<f64>(h2, fit));
  return v128.add<f64>(line<f64>(0.600210877454, -0.0900316347666, h), times<f64>(h2, fit));
}

function coarseFit(h: v128): v128 {
  const h2 = times<f32>(h, h);
  let fit = line<f32>(-1.8760852e-5, -0.000389114775, h);
  fit = v128.add<f32>(line<f32>(-0.00798421904, -0.00178232842, h), times<f32>(h2, fit));
  return v128.add<f32>(line<f32>(0.600210944, -0.0900364141, h), times<f32>(h2, fit));
}

function all<T>(value: T): v128 {
  return v128.splat<T>(value);
}

function times<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

function line<T>(start: T, slope: T, x: v128): v128 {
  return v128.add<T>(all<T>(start), times<T>(all<T>(slope), x));
}
