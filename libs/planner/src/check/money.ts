import { Objective, type Plan } from '@lull/contracts';
import { isAllowed, PLAN_NUMBERS, type Field } from '@lull/foundation';

/** Prices, the objective, and what a move costs in its unit. */
export function checkMoney(root: Field, { price, objective, replanning }: Plan): void {
  const { perMwh } = PLAN_NUMBERS.price;
  root.at('price', 'perMwh').number(price?.perMwh, perMwh);
  price?.hours.forEach(({ time, pricePerMwh }, i) => {
    if (!isAllowed(pricePerMwh, perMwh))
      root.at('price', 'hours', i, 'pricePerMwh').number(pricePerMwh, perMwh);
    if (!Number.isFinite(time?.getTime()))
      root.at('price', 'hours', i, 'time').refuse('BAD_TIME', 'the price has no time', 'Set it.');
  });
  const sources = Number(price?.perMwh !== undefined) + Number(Boolean(price?.hours.length));
  const isCost = objective === Objective.COST;
  if (sources === 2)
    root
      .at('price')
      .refuse('CONFLICTING_KEYS', 'both one price and hourly prices are given', 'Keep one of them.');
  if (sources === 0 && isCost)
    root
      .at('objective')
      .refuse('MISSING_KEY', 'minimising cost needs a price', 'Add price.perMwh or price.file.');
  if (objective === Objective.UNRECOGNIZED)
    root.at('objective').refuse('OUT_OF_RANGE', 'unknown objective', 'Use a value of Objective.');

  root.at('replanning').numbersOf(replanning, PLAN_NUMBERS.replanning);
  const [right, wrong] = isCost
    ? (['minSavingCost', 'minSavingMwh'] as const)
    : (['minSavingMwh', 'minSavingCost'] as const);
  if (replanning?.[wrong] !== undefined)
    root
      .at('replanning', wrong)
      .refuse('CONFLICTING_KEYS', `the plan minimises ${isCost ? 'cost' : 'energy'}`, `Use ${right}.`);
}
