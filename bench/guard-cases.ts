import { join } from 'node:path';
import { writeMadeUpSite } from './made-up-site';
import { sharedPath } from './measure';
import { readCase, writePlan } from './plans';
import { failureYear } from './site';

/** A plan on which a change to the search must not do worse. */
export interface GuardCase {
  name: string;
  /** True for the third of the cases that nobody looks at while changing the search. */
  isUnseen: boolean;
  /** Writes its files into a folder, and gives the plan's path. */
  write(folder: string): string;
  /** What the guard charges for a day late at priority 3, where not all the work fits. */
  lateDayCost?: number;
}

/** Two days of a made-up turbine at 6 MW and 80 EUR a MWh, and of the cheapest boat. */
const MADE_UP_LATE_DAY_COST = 2 * (24 * 6 * 80 + 2800);

const V80 = { curve: 'v80', rotorDiameterM: 80, hubHeightM: 70 };
const SWT_36 = { curve: 'swt-3.6-107', rotorDiameterM: 107, hubHeightM: 80 };
const FARMS = [
  { name: 'grid', layout: 'cases/grid25.csv', turbine: SWT_36, maxConcurrent: 11, years: [2014, 2017, 2020] },
  {
    name: 'lillgrund',
    layout: 'data/farms/lillgrund.csv',
    turbine: { curve: 'swt-2.3-93', rotorDiameterM: 93, hubHeightM: 65 },
    maxConcurrent: 11,
    years: [2015, 2018, 2011],
  },
  {
    name: 'hornsrev',
    layout: 'data/farms/hornsrev1.csv',
    turbine: V80,
    maxConcurrent: 16,
    years: [2016, 2019, 2014],
  },
  {
    name: 'anholt',
    layout: 'data/farms/anholt.csv',
    turbine: SWT_36,
    maxConcurrent: 22,
    years: [2017, 2011, 2015],
  },
  {
    name: 'london',
    layout: 'data/farms/london-array.csv',
    turbine: SWT_36,
    maxConcurrent: 35,
    years: [2019, 2020, 2018],
  },
];

/** The paper's rules and its two campaigns, on each layout. The last year of each is unseen. */
const paperCases = FARMS.flatMap(({ name, layout, turbine, maxConcurrent, years }) =>
  years.map((year): GuardCase => ({
    name: `paper-${name}-${year}`,
    isUnseen: year === years.at(-1),
    write(folder) {
      const base = readCase('paper-2010');
      const curve = sharedPath('data/turbines', `${turbine.curve}.csv`);
      return writePlan(folder, 'plan', {
        ...base,
        farm: { ...base.farm, layout: sharedPath(layout), turbine: { ...turbine, curve } },
        weather: { ...base.weather, files: [sharedPath(`data/ndbc/44013h${year}.txt`)] },
        crew: { ...(base.crew as object), maxConcurrent },
        campaigns: JSON.parse(JSON.stringify(base.campaigns).replaceAll('2010', String(year))) as unknown,
      });
    },
  })),
);

const siteCase = (maxJobsPerDay: number, isUnseen = false): GuardCase => ({
  name: `site-${maxJobsPerDay}-a-day`,
  isUnseen,
  write(folder) {
    const base = readCase('site/known-weather');
    return writePlan(folder, 'plan', { ...base, crew: { ...(base.crew as object), maxJobsPerDay } });
  },
});

const madeUpCase = (orderCount: number, siteSeed: number, isUnseen = false): GuardCase => ({
  name: `orders-${orderCount}`,
  isUnseen,
  write: (folder) => writeMadeUpSite(join(folder, 'site'), orderCount, siteSeed),
  lateDayCost: MADE_UP_LATE_DAY_COST,
});

export const GUARD_CASES: readonly GuardCase[] = [
  siteCase(1),
  siteCase(2, true),
  siteCase(3),
  {
    name: 'failures',
    isUnseen: false,
    write: (folder) => writePlan(folder, 'plan', failureYear(readCase('site/known-weather'))),
  },
  madeUpCase(150, 2),
  madeUpCase(200, 3, true),
  madeUpCase(300, 4),
  madeUpCase(400, 5, true),
  madeUpCase(500, 1),
  ...paperCases,
];
