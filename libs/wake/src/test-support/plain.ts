// The models straight from their equations, with every pair of turbines and no cut-off, table or index.
// It shares no code with the kernel.
import type { Site, Wind } from '../farm';

const { abs, acos, cbrt, cos, exp, hypot, log, max, min, PI, sin, sqrt } = Math;
const m = (c) => 1 - sqrt(1 - min(c, 1));
const beta = (c) => (1 + sqrt(1 - c)) / (2 * sqrt(1 - c));
const angle = (cosine) => acos(max(-1, min(1, cosine)));

/** The share of a rotor of radius R inside a circle of radius w, r away. */
function overlap(w, R, r) {
  if (r >= w + R) return 0;
  if (r <= abs(w - R)) return min(1, w ** 2 / R ** 2);
  const p = angle((w ** 2 + r ** 2 - R ** 2) / (2 * w * r));
  const q = angle((R ** 2 + r ** 2 - w ** 2) / (2 * R * r));
  return (w ** 2 * p + R ** 2 * q - w * r * sin(p)) / (PI * R ** 2);
}

/** The mean of a Gaussian over a rotor of radius R, r away. */
function gaussianMean(sigma, R, r) {
  const a = R ** 2 / (2 * sigma ** 2);
  const b = r ** 2 / (2 * sigma ** 2);
  let sum = 0;
  for (let n = 1, outer = exp(-a), inner = 0, term = exp(-b); n < 30 + 3 * a; term *= b / n, n++) {
    outer *= a / n;
    inner += term;
    sum += outer * inner;
  }
  return sum / a;
}

const topHat = (speed, k, { ct, D, s, R, r }) => ({
  d: speed * m(ct) * (D / (D + 2 * k * s)) ** 2 * overlap(D / 2 + k * s, R, r),
});

function bastankhah(k, width, { ct, D, s }) {
  const sigma = k * s + width * D * sqrt(beta(min(ct, 0.899)));
  return { sigma, C: m((ct * D ** 2) / (8 * sigma ** 2)) };
}

/** Each gives the deficit `d` in m/s, and perhaps the added turbulence, from one source at one target. */
const WAKES = {
  none: () => ({ d: 0 }),
  jensen: (pair, { expansion = 0.04 }) => topHat(pair.U0, expansion, pair),
  'jensen-local': (pair, { expansion = 0.04 }) => topHat(pair.U, expansion, pair),
  zhang2023: (pair, { roughnessLengthM = 0.0002 }) =>
    topHat(pair.U, 0.5 / log(pair.H / roughnessLengthM), pair),

  bastankhah2014(pair, { expansion = 0.0324555, initialWidthFactor = 0.2 }) {
    const { sigma, C } = bastankhah(expansion, initialWidthFactor, pair);
    return { d: pair.U * C * exp(-(pair.r ** 2) / (2 * sigma ** 2)) };
  },

  niayifar2016(
    pair,
    {
      expansion = 0.003678,
      expansionPerTurbulence = 0.3837,
      initialWidthFactor = 0.2,
      addedTurbulenceFactor = 0.73,
    },
  ) {
    const { U, I, I0, ct, D, s, R, r } = pair;
    const { sigma, C } = bastankhah(expansionPerTurbulence * I + expansion, initialWidthFactor, pair);
    const added =
      addedTurbulenceFactor *
      (m(ct) / 2) ** 0.8325 *
      I0 ** 0.0325 *
      (s / D) ** -0.32 *
      overlap(2 * sigma, R, r);
    return { d: U * C * gaussianMean(sigma, R, r), added };
  },

  larsen2009({ U0, I0, ct, D, s, r }) {
    const w0 = (D / 2) * sqrt(beta(ct));
    const w96 =
      0.435449861 * exp(0.797853685 * ct ** 2 - 0.124807893 * ct + 0.136821858) * (15.6298 * I0 + 1) * D;
    if (ct >= 1 || w96 <= w0) return { d: 0 };
    const w = w0 * cbrt(1 + (((w96 / w0) ** 3 - 1) * s) / (9.6 * D));
    return { d: r < w ? U0 * (35 / 18) * ct * (D / 2 / w) ** 2 * (1 - (r / w) ** 1.5) ** 2 : 0 };
  },

  turbopark2022(
    { U0, I0, ct, D, H, s, R, r, y, z },
    { expansionPerTurbulence = 0.04, initialWidthFactor = 0.25 },
  ) {
    const g = (0.8 * s) / (D * sqrt(ct));
    const [near, far] = [hypot(1, 1.5 * I0), hypot(1, 1.5 * I0 + g * I0)];
    const E =
      expansionPerTurbulence *
      (sqrt(ct) / 0.8) *
      (far - near - log((far + 1) / (near + 1)) + log(1 + g / 1.5));
    const sigma = D * (initialWidthFactor * sqrt(beta(min(ct, 0.999))) + E);
    const C = m((ct * D ** 2) / (8 * sigma ** 2));
    return { d: U0 * C * hypot(gaussianMean(sigma, R, r), gaussianMean(sigma, R, hypot(y, z + H))) };
  },

  frandsen2006({ U0, ct, D, s, R, r }) {
    const wakeD = D * sqrt(beta(min(ct, 0.999)) + (0.7 * s) / D);
    return { d: (U0 / 2) * m(2 * ct * (D / wakeD) ** 2) * overlap(wakeD / 2, R, r) };
  },

  ishihara2018(
    { U, I: seen, ct, D, H, s, R, r, z },
    { expansion = 0.11, initialWidthFactor = 0.23, addedTurbulenceFactor = 1 },
  ) {
    const [I, x, wide] = [max(seen, 0.01), s / D, max(ct, 0.03)];
    const sigma =
      D * (expansion * wide ** 1.07 * I ** 0.2 * x + initialWidthFactor * wide ** -0.25 * I ** 0.17);
    const recovery =
      0.93 * ct ** -0.75 * I ** 0.17 +
      0.42 * ct ** 0.6 * I ** 0.2 * x +
      (0.15 * ct ** -0.25 * I ** -0.7) / (1 + x) ** 2;
    const decay = 2.3 * ct ** -1.2 + I ** 0.1 * x + (0.7 * ct ** -3.2 * I ** -0.45) / (1 + x) ** 2;
    const k1 = r > D / 2 ? 1 : cos((PI / 2) * (r / D - 0.5)) ** 2;
    const k2 = r > D / 2 ? 0 : cos((PI / 2) * (r / D + 0.5)) ** 2;
    const ring =
      k1 * exp(-((r - D / 2) ** 2) / (2 * sigma ** 2)) + k2 * exp(-((r + D / 2) ** 2) / (2 * sigma ** 2));
    const damping = z < H ? I * sin((PI * (H - z)) / H) ** 2 : 0;
    return {
      d: U * min(1, recovery ** -2) * gaussianMean(sigma, R, r),
      added: addedTurbulenceFactor * (ring / decay - damping),
    };
  },
};

const LINEAR = ['bastankhah2014', 'niayifar2016', 'larsen2009', 'ishihara2018'];

function lookUp(curve, U, key) {
  if (U < curve[0].speedMps || U > curve.at(-1).speedMps) return 0;
  const above = max(
    1,
    curve.findIndex((row) => row.speedMps >= U),
  );
  const [low, high] = [curve[above - 1], curve[above]];
  return low[key] + ((high[key] - low[key]) * (U - low.speedMps)) / (high.speedMps - low.speedMps);
}

/** Each turbine's power. */
export function plainPowerKw(sites: Site[], model: string, wind: Wind, off: number[] = [], parameters = {}) {
  const [sine, cosine] = [sin((wind.directionDeg * PI) / 180), cos((wind.directionDeg * PI) / 180)];
  const along = ({ xM, yM }) => -(xM - sites[0].xM) * sine - (yM - sites[0].yM) * cosine;
  const I0 = wind.turbulenceIntensity;
  const powerKw = sites.map(() => 0);
  const sources = [];
  for (const site of sites.toSorted((a, b) => along(a) - along(b))) {
    if (off.includes(sites.indexOf(site))) continue;
    const { curve, rotorDiameterM: D, hubHeightM: H, speedRatio } = site.kind;
    const wakes = sources.flatMap((source) => {
      const s = along(site) - along(source);
      const y = (site.xM - source.xM) * cosine - (site.yM - source.yM) * sine;
      return s > 1e-6
        ? WAKES[model]({ ...source, I0, s, y, z: H, r: hypot(y, H - source.H), R: D / 2 }, parameters)
        : [];
    });
    const deficits = wakes.map(({ d }) => d);
    const U0 = wind.speedMps * speedRatio;
    const U = max(
      0,
      U0 - (LINEAR.includes(model) ? deficits.reduce((a, b) => a + b, 0) : hypot(...deficits)),
    );
    const I = hypot(I0, max(0, ...wakes.map(({ added = 0 }) => added)));
    const ct = lookUp(curve, U, 'ct');
    powerKw[sites.indexOf(site)] = lookUp(curve, U, 'powerKw');
    if (ct > 0) sources.push({ xM: site.xM, yM: site.yM, D, H, U0, U, I, ct });
  }
  return powerKw;
}
