import { Wake, type Farm } from '@lull/contracts';
import { InputError, suggest } from '@lull/foundation';
import { WAKE_MODELS } from '@lull/power-service';

/** Gives a farm the model that `--wake` names, if any. Parameters stay with the model that they were given for. */
export function applyWakeFlag(farm: Farm | undefined, model: string | undefined): void {
  if (farm === undefined || model === undefined || model === farm.wake?.model) return;
  if (!WAKE_MODELS.includes(model)) {
    throw new InputError({
      reason: 'UNKNOWN_WAKE_MODEL',
      field: '--wake',
      problem: `unknown model "${model}"`,
      cure: suggest(model, WAKE_MODELS),
    });
  }
  farm.wake = Wake.create({ model });
}
