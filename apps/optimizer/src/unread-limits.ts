import { EvaluateScheduleRequest, type Dataset, type Plan } from '@lull/contracts';
import { OptimizerServiceService } from '@lull/contracts/grpc';
import { needsOf, notUnderstoodBy } from '@lull/contracts/terms';
import { MEASURED_QUANTITIES, protoQuantity } from '@lull/foundation';

/**
 * Refuses a plan that limits a quantity which the weather-ingest that described a dataset is too old to read. Every
 * hour would else be unknown, and the plan would be said to have no schedule.
 */
export function checkLimitsAreRead(plan: Plan | undefined, { coverage }: Dataset): void {
  const unread: unknown[] = MEASURED_QUANTITIES.filter(
    (key) => !coverage.some(({ quantity }) => quantity === protoQuantity(key)),
  );
  // Forecasts have no coverage.
  if (unread.length === 0 || coverage.length === 0) return;
  const request = EvaluateScheduleRequest.encode(EvaluateScheduleRequest.create({ plan })).finish();
  const lacking = needsOf(OptimizerServiceService.evaluateSchedule.path, [request]).filter(({ path }) =>
    unread.includes(path.at(-1)),
  );
  if (lacking.length > 0) throw notUnderstoodBy('weather-ingest', lacking);
}
