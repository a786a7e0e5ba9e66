// The cross-section of a Gaussian wake: its value at a hub, and its mean over a rotor.
import { all, below, exp2, HALF, line, minus, ONE, only, plus, root, square, times } from '../lanes';
import { list, List } from '../memory';

/** A Gaussian is cut off this many σ from its peak, where it is down to 1.3e-5. */
export const HUB_CUT: f32 = 4.75;
/** A rotor feels none if its nearest edge is this many σ away. Its mean is then below 4e-5 or so. */
export const EDGE_CUT: f32 = 4;

const HUB_CUT2 = all(HUB_CUT * HUB_CUT);
const EDGE_CUTS = all(EDGE_CUT);
const HALVINGS = all(-Mathf.LOG2E);
const HALVINGS_PER_SIGMA2 = all(-0.5 * Mathf.LOG2E);

/** From the square of the distance in σ. */
export function gaussian(sigmas2: v128): v128 {
  return only(below(sigmas2, HUB_CUT2), exp2(times(HALVINGS_PER_SIGMA2, sigmas2)));
}

/** With `heightsM2`, four times the product of the two hub heights, the wake's image in the sea counts too. */
export function overRotor(
  sigmaM: v128,
  perSigma2: v128,
  offsetM: v128,
  rotorM: v128,
  mirrored: bool,
  heightsM2: v128,
): v128 {
  const reachM2 = square(line(rotorM, EDGE_CUTS, sigmaM));
  const offsetM2 = square(offsetM);
  const felt = below(offsetM2, reachM2);
  if (!v128.any_true(felt)) return all(0);
  const perM2 = times(HALF, perSigma2);
  const a = times(square(rotorM), perM2);
  const mean = discMean(only(felt, a), times(offsetM2, perM2));
  if (!mirrored) return only(felt, mean);
  const imageM2 = plus(offsetM2, heightsM2);
  const imageFelt = below(imageM2, reachM2);
  const image = only(imageFelt, discMean(only(imageFelt, a), times(imageM2, perM2)));
  return only(felt, root(plus(square(mean), square(image))));
}

/** The series serves every rotor in the wake of one no smaller, but for `ishihara2018` close behind it. */
const LARGEST_SERIES_A: f32 = 4;
const SERIES_LIMIT = all(LARGEST_SERIES_A);
/** What the terms that are left out of the series may sum to. */
const SERIES_ERROR = 1e-6;
const MOST_TERMS = 20;
/** For each n from 2: the a beyond which term n counts, and three factors of the step to it. */
const steps = changetype<List<v128>>(memory.data(64 * MOST_TERMS, 16));
for (let n = 2, factorial = 6.0; n < MOST_TERMS; n++, factorial *= n + 1) {
  const m = <f32>n;
  steps[4 * n] = all(min(<f32>Math.pow(SERIES_ERROR * factorial, 1.0 / n), LARGEST_SERIES_A));
  steps[4 * n + 1] = all(1 / (m * (m + 1)));
  steps[4 * n + 2] = all((2 * m - 1) / (m * (m + 1)));
  steps[4 * n + 3] = all((m - 1) / (m * m * (m + 1)));
}

/**
 * The mean of a Gaussian over a disc of radius R whose centre is r from the peak, with a = R²/2σ² and
 * b = r²/2σ². It is e^−b Σ (−a)ⁿ Lₙ(b) / (n + 1)!, with Laguerre's polynomials. Term n is at most aⁿ / (n + 1)!,
 * so far wakes need few, and each lane takes as many as its own a asks.
 */
function discMean(a: v128, b: v128): v128 {
  const small = only(below(a, SERIES_LIMIT), a);
  const ab = times(small, b);
  const a2 = square(small);
  let odd = times(HALF, minus(ab, small));
  let even = nextTerm(2, small, ab, a2, odd, ONE);
  let sum = plus(plus(ONE, odd), even);
  let n = 3;
  let counts = below(steps[4 * n], small);
  do {
    odd = nextTerm(n, small, ab, a2, even, odd);
    even = nextTerm(n + 1, small, ab, a2, odd, even);
    sum = plus(sum, only(counts, plus(odd, even)));
    n += 2;
    counts = below(steps[4 * n], small);
  } while (v128.any_true(counts));
  const mean = times(sum, exp2(times(HALVINGS, b)));
  return v128.any_true(f32x4.ne(small, a)) ? withLargeDiscs(mean, a, b) : mean;
}

function nextTerm(n: i32, a: v128, ab: v128, a2: v128, last: v128, before: v128): v128 {
  const factor = minus(times(steps[4 * n + 1], ab), times(steps[4 * n + 2], a));
  return minus(times(factor, last), times(times(steps[4 * n + 3], a2), before));
}

/** Past this the sum would underflow. The Gaussian is then a dot on the disc, and is taken as this wide. */
const LARGEST_A = 500.0;
const scratch = list<f32>(12);

function withLargeDiscs(means: v128, a: v128, b: v128): v128 {
  scratch.setLanes(0, means);
  scratch.setLanes(4, a);
  scratch.setLanes(8, b);
  for (let lane = 0; lane < 4; lane++) {
    const ownA: f64 = scratch[4 + lane];
    const shrink = min(1, LARGEST_A / ownA);
    if (ownA >= LARGEST_SERIES_A)
      scratch[lane] = <f32>(chanceOfLead(ownA * shrink, shrink * scratch[8 + lane]) / ownA);
  }
  return scratch.lanes(0);
}

/** The chance that a Poisson count of mean `a` exceeds one of mean `b`: the share of the Gaussian on the disc. */
function chanceOfLead(a: f64, b: f64): f64 {
  let chance = 0.0;
  let ofFirst = Math.exp(-a);
  let ofSecond = Math.exp(-b);
  let ofSmallerSecond = 0.0;
  for (let count = 1.0; count <= a || ofFirst > 1e-10; count++) {
    ofFirst *= a / count;
    ofSmallerSecond += ofSecond;
    ofSecond *= b / count;
    chance += ofFirst * ofSmallerSecond;
  }
  return chance;
}
