import { Random } from '@lull/foundation';
import { farmOf, kindOf, rowOf, wind } from './test-support/farms';
import { plainPowerKw } from './test-support/plain';

/** Its power in kW is 100 times its wind speed, and its thrust coefficient is 0.75: m = 0.5 and β = 1.5. */
const gauge = (rotorDiameterM = 80, hubHeightM = 70, speedRatio = 1) =>
  kindOf(
    [
      [0, 0, 0.75],
      [30, 3000, 0.75],
    ],
    rotorDiameterM,
    hubHeightM,
    speedRatio,
  );

/** The wind at each turbine, in a west wind of 10 m/s with 10% turbulence. */
const speedsMps = (sites, model, parameters = {}) =>
  farmOf(sites, model, 0.06, parameters)
    .powerKw(wind(10, 270, 0.1), [])
    .map((powerKw) => powerKw / 100);

const near = (...values) => values.map((value) => expect.closeTo(value, 4));
const behind = (xM, yM, kind = gauge(), front = gauge()) => [
  { xM: 0, yM: 0, kind: front },
  { xM, yM, kind },
];

describe('frandsen2006, worked from its equations', () => {
  // At 5 D the wake has 1.5 + 0.7 × 5 = 5 rotor areas, and takes (1 − √(1 − 1.5/5)) / 2 = 0.081670.
  // At 10 D it has 8.5, and takes (1 − √(1 − 1.5/8.5)) / 2 = 0.046257. The two sum in squares to 0.093860.
  test('three in line, five diameters apart', () => {
    expect(speedsMps(rowOf(3, 400, gauge()), 'frandsen2006')).toEqual(near(10, 9.1833, 9.0614));
  });

  // The wake's radius is 40 √5 = 89.44 m. By quadrature it covers 0.601298 of a rotor 80 m aside.
  test('a rotor partly in the wake, and one clear of it', () => {
    expect(speedsMps(behind(400, 80), 'frandsen2006')).toEqual(near(10, 9.50892));
    expect(speedsMps(behind(400, 129.5), 'frandsen2006')).toEqual([10, 10]);
  });
});

describe('ishihara2018, worked from its equations', () => {
  // Ct = 0.75 and I = 0.1 give k = 0.051016, ε = 0.167095, a = 0.780166, b = 0.222990 and c = 0.807841.
  // At 5 D, σ = 0.422176 D and the axis loses 0.271959. By quadrature, the Gaussian's mean over the rotor is
  // 0.718741 on the axis and 0.440145 half a diameter aside.
  test('one wake, on its axis and beside it', () => {
    expect(speedsMps(behind(400, 0), 'ishihara2018')).toEqual(near(10, 8.04532));
    expect(speedsMps(behind(400, 40), 'ishihara2018')).toEqual(near(10, 8.80299));
  });

  // d = 3.248286, e = 0.794328 and f = 4.953384 add 0.067404 at the second hub, whose I is so 0.120595.
  // Its wake then takes 0.254410 × 0.734131 of 8.04532 m/s, and the first's 0.109881 × 0.875317 of 10 m/s.
  test('added turbulence shortens the second wake', () => {
    expect(speedsMps(rowOf(3, 400, gauge()), 'ishihara2018')).toEqual(near(10, 8.04532, 7.53557));
  });
});

describe('mixed farms, under jensen', () => {
  test("a wake has its source's size, and is averaged over its target's rotor", () => {
    // A wake of 60 m that takes 2/9 covers 9/16 of a rotor of 80 m. One of 100 m takes 0.32, and covers all.
    const large = gauge(160, 100);
    const small = gauge(80, 100);
    expect(speedsMps(behind(500, 0, large, small), 'jensen')).toEqual(near(10, 8.75));
    expect(speedsMps(behind(500, 0, small, large), 'jensen')).toEqual(near(10, 6.8));
  });

  test('a difference in height counts as one to the side', () => {
    const [, aside] = speedsMps(behind(500, 50), 'jensen');
    expect(aside).toBeLessThan(9);
    expect(speedsMps(behind(500, 30, gauge(80, 110)), 'jensen')).toEqual(near(10, aside));
    expect(speedsMps(behind(500, 0, gauge(80, 170)), 'jensen')).toEqual([10, 10]);
  });

  test("each hub has its own free wind, and a deficit is a share of its source's", () => {
    const sites = behind(500, 0, gauge(80, 70, 1.1), gauge(80, 70, 0.9));
    expect(speedsMps(sites, 'jensen')).toEqual(near(9, 11 - (9 * 2) / 9));
  });
});

test("a Gaussian's mean over a rotor equals the plain series, from a far wake to a dot on the disc", () => {
  const random = new Random(1);
  for (let run = 0; run < 200; run++) {
    const rotorDiameterM = 10 * 60 ** random.next();
    const sites = behind(400, (rotorDiameterM / 2 + 130) * random.next(), gauge(rotorDiameterM));
    const [, plainKw] = plainPowerKw(sites, 'niayifar2016', wind(10, 270, 0.1));
    expect(speedsMps(sites, 'niayifar2016')[1]).toBeCloseTo(plainKw / 100, 5);
  }
});

describe('parameters', () => {
  test('expansion', () => {
    expect(speedsMps(behind(500, 0), 'jensen', { expansion: 0.08 })).toEqual(near(10, 8.75));
    expect(speedsMps(behind(500, 0), 'jensen-local', { expansion: 0 })).toEqual(near(10, 5));
  });

  test('roughnessLengthM', () => {
    // An expansion of 0.5 / 6.25 = 0.08.
    const roughnessLengthM = 70 / Math.exp(6.25);
    expect(speedsMps(behind(500, 0), 'zhang2023', { roughnessLengthM })).toEqual(near(10, 8.75));
  });
});
