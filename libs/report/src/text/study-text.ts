import type { Saving, Schedule } from '@lull/contracts';
import { fixed, money } from '../content/numbers';
import { figures, tabulate, titled, words } from '../content/table';
import { bullets, section, spaced, tableLines } from './layout';

const NOTES = [
  'Every schedule is scored with wakes. "At random" is the mean of random feasible schedules, and the first two ' +
    'savings are on that. "Owed to wakes" is what planning with wakes saves on planning without.',
  "Hours are of the farm's mean power. They and the share of the year's production need weather that covers a year.",
];

type Gain = Partial<Omit<Saving, 'baseline'>>;

/** One way of planning one plan. */
interface Row extends Gain {
  way: string;
  lostMwh?: number;
  currency: string;
}

/** The comparison of Zhang et al. (2023), Tables 1 to 3, as one table with a block of rows for each schedule. */
export function studyText(schedules: readonly Schedule[]): string {
  const blocks = schedules.map(rowsOf);
  const rows = blocks.flat();
  const lines = tableLines(
    tabulate(rows, [
      words('Planned', (row) => row.way),
      figures('Lost (MWh)', (row) => row.lostMwh),
      figures('Saved (MWh)', (row) => row.energyMwh),
      figures('Saved (%)', (row) => row.percent),
      figures('Hours', (row) => row.equivalentHours),
      figures('Of year (%)', (row) => row.annualProductionPercent, 2),
      {
        title: 'Money',
        numeric: true,
        cell: (row) => (row.money === undefined ? '' : money(row.money, row.currency)),
      },
    ]),
  );
  const head = lines.splice(0, 1).map((line) => `  ${line}`);
  const body = schedules.flatMap((schedule, i) =>
    section(heading(schedule, i), lines.splice(0, blocks[i].length)),
  );
  return spaced([[...head, ...body], bullets(NOTES)]).join('\n');
}

const heading = ({ planName, annual, solver }: Schedule, index: number): string =>
  titled(
    planName || `Plan ${index + 1}`,
    [annual && `mean power ${fixed(annual.meanPowerMw)} MW`, solver?.stoppedEarly && 'stopped early']
      .filter(Boolean)
      .join(', '),
  );

function rowsOf({ lostEnergyMwh, baselines, savings, cost }: Schedule): Row[] {
  const [onRandom, onBlind] = ['random', 'wake-blind'].map((name) =>
    savings.find(({ baseline }) => baseline === name),
  );
  const { randomMwh, wakeBlindMwh } = baselines ?? {};
  const blindOnRandom = onRandom && onBlind && difference(onRandom, onBlind, randomMwh);
  return [
    { way: 'with wakes', lostMwh: lostEnergyMwh, ...onRandom },
    { way: 'without wakes', lostMwh: wakeBlindMwh, ...blindOnRandom },
    { way: 'at random', lostMwh: randomMwh },
    { way: 'owed to wakes', lostMwh: undefined, ...onBlind },
  ]
    .map((row): Row => ({ ...row, currency: cost?.currency ?? '' }))
    .filter((row) => (row.lostMwh ?? row.energyMwh) !== undefined);
}

/** What one baseline saves on another that loses `baseMwh`, from a schedule's savings on both. */
function difference(onBase: Saving, onOther: Saving, baseMwh: number | undefined): Gain {
  const less = (key: Exclude<keyof Gain, 'headline'>): number | undefined => {
    const [whole, part] = [onBase[key], onOther[key]];
    return whole === undefined || part === undefined ? undefined : whole - part;
  };
  const energyMwh = onBase.energyMwh - onOther.energyMwh;
  return {
    energyMwh,
    percent: baseMwh ? (100 * energyMwh) / Math.abs(baseMwh) : undefined,
    equivalentHours: less('equivalentHours'),
    annualProductionPercent: less('annualProductionPercent'),
    money: less('money'),
  };
}
