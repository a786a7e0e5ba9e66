import { Wake, type Condition, type ConditionPower, type Farm } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { checkFarm, inlinePower } from '@lull/power-service';
import { loadFarm, readConditions } from '@lull/plan-file';
import { PowerText } from '@lull/report';
import { print, printPiece, printWarning } from '../output';
import { applyWakeFlag } from '../wake-flag';

/** Turbine powers in one batch, so that memory stays level however long the table is. */
const BATCH_POWERS = 100_000;

interface PowerFlags {
  conditions: string;
  wake?: string;
  json?: boolean;
}

/** `lull power`. */
export async function power(path: string, flags: PowerFlags): Promise<void> {
  const { farm, warnings, locate } = await loadFarm(path);
  warnings.forEach(printWarning);
  applyWakeFlag(farm, flags.wake);
  const problems = checkFarm(farm);
  if (problems.length > 0) throw new InputError(problems.map(locate));
  const conditions = await readConditions(flags.conditions, farm, printWarning);
  await (flags.json ? printAsJson : printAsText)(farm, conditions);
}

async function printAsJson(farm: Farm, conditions: Condition[]): Promise<void> {
  await printPiece('{"conditions":[');
  let before = '';
  for (const batch of batchesOf(farm, conditions)) {
    await printPiece(before + JSON.stringify(await powersOf(farm, batch)).slice(1, -1));
    before = ',';
  }
  await printPiece(']}\n');
}

async function printAsText(farm: Farm, conditions: Condition[]): Promise<void> {
  const text = new PowerText(farm);
  const unwaked = { ...farm, wake: Wake.create({ model: 'none' }) };
  for (const batch of batchesOf(farm, conditions)) {
    text.add(batch, await powersOf(farm, batch), await powersOf(unwaked, batch));
  }
  print(text.toString());
}

function* batchesOf({ turbines }: Farm, conditions: Condition[]): Generator<Condition[]> {
  const size = Math.ceil(BATCH_POWERS / turbines.length);
  for (let first = 0; first < conditions.length; first += size) yield conditions.slice(first, first + size);
}

const powersOf = async (farm: Farm, conditions: Condition[]): Promise<ConditionPower[]> =>
  (await inlinePower.computePower({ farm, conditions })).conditions;
