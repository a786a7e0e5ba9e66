import type { WakeModel } from './model';
import { Average, Deficit, Turbulence } from './parts';

/** Jensen's (1983) single wake, with the squared sum that Katić et al. (1986) gave it for whole farms. */
const jensen: WakeModel = {
  deficit: Deficit.Jensen,
  scaleBy: 'free',
  average: Average.Overlap,
  superposition: 'squared',
  parameters: { expansion: 0.04 },
};

/** No wake reaches any turbine. */
const none: WakeModel = { ...jensen, deficit: Deficit.None, parameters: {} };

/** Jensen's, scaled by the wind that the source itself sees. */
const jensenLocal: WakeModel = { ...jensen, scaleBy: 'waked' };

/** Zhang et al. (2023): the expansion follows from the hub's height and the sea's roughness. */
const zhang2023: WakeModel = { ...jensenLocal, parameters: { roughnessLengthM: 0.0002 } };

/** Bastankhah and Porté-Agel (2014), with a fixed rate of growth. */
const bastankhah2014: WakeModel = {
  deficit: Deficit.Bastankhah,
  scaleBy: 'waked',
  average: Average.GaussianAtHub,
  superposition: 'linear',
  parameters: { expansion: 0.0324555, initialWidthFactor: 0.2 },
};

/** Niayifar and Porté-Agel (2016): that wake, growing with the turbulence that its source sees. */
const niayifar2016: WakeModel = {
  deficit: Deficit.Bastankhah,
  scaleBy: 'waked',
  average: Average.GaussianOverRotor,
  superposition: 'linear',
  turbulence: Turbulence.CrespoHernandez,
  parameters: {
    expansion: 0.003678,
    expansionPerTurbulence: 0.3837,
    initialWidthFactor: 0.2,
    addedTurbulenceFactor: 0.73,
  },
};

/** Larsen (2009). */
const larsen2009: WakeModel = {
  deficit: Deficit.Larsen,
  scaleBy: 'free',
  average: Average.LarsenAtHub,
  superposition: 'linear',
  parameters: {},
};

/** TurbOPark, of Pedersen, Svensson, Poulsen and Nygaard (2022). */
const turbopark2022: WakeModel = {
  deficit: Deficit.TurbOPark,
  scaleBy: 'free',
  average: Average.MirroredGaussianOverRotor,
  superposition: 'squared',
  parameters: { expansionPerTurbulence: 0.04, initialWidthFactor: 0.25 },
};

/** The single wake of Frandsen et al. (2006), summed as Jensen's is. */
const frandsen2006: WakeModel = { ...jensen, deficit: Deficit.Frandsen, parameters: {} };

/** The single wake of Ishihara and Qian (2018), summed as Niayifar's is. */
const ishihara2018: WakeModel = {
  ...niayifar2016,
  deficit: Deficit.Ishihara,
  turbulence: Turbulence.Ishihara,
  parameters: { expansion: 0.11, initialWidthFactor: 0.23, addedTurbulenceFactor: 1 },
};

/** Every model, by the name that a plan gives it. */
export const WAKE_PRESETS: ReadonlyMap<string, WakeModel> = new Map([
  ['none', none],
  ['jensen', jensen],
  ['jensen-local', jensenLocal],
  ['zhang2023', zhang2023],
  ['bastankhah2014', bastankhah2014],
  ['niayifar2016', niayifar2016],
  ['larsen2009', larsen2009],
  ['turbopark2022', turbopark2022],
  ['frandsen2006', frandsen2006],
  ['ishihara2018', ishihara2018],
]);
