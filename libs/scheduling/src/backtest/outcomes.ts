import { Prospects } from '../analysis/prospects';
import type { VisitOutcome } from '../forecast/calibration';
import type { Outlook } from '../weather/outlook';
import type { LivedDay } from './season';

/**
 * The chance that a morning gave each of its visits, beside whether it could go ahead in the true weather. Where the
 * truth has a gap nobody knows that, and the visit is left out.
 */
export function outcomesOf({ day, morning, planned, checked }: LivedDay, truth: Outlook): VisitOutcome[] {
  const prospects = new Prospects(morning.plan, checked);
  return planned
    .flatMap((placed) => prospects.visitsOf(placed))
    .filter(({ needs }) => needs.length > 0 && truth.knowingAll(needs) !== 0n)
    .map((visit) => ({
      leadDay: visit.day - day,
      probability: visit.accessProbability,
      couldGoAhead: truth.chanceOf(visit.needs) === 1,
    }));
}
