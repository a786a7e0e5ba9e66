import { TOLERANCE_HOURS } from '../dispatch/demands';
import type { Vessel } from '../plan';
import { once } from './remedy';
import type { Rule } from './rule';

export const isAvailable = ({ available }: Vessel, fromHour: number, untilHour: number): boolean =>
  available?.some(
    ({ start, end }) => start <= fromHour + TOLERANCE_HOURS && untilHour - TOLERANCE_HOURS <= end,
  ) ?? true;

/** A vessel sails only within its dates. */
export const vesselAvailable: Rule = {
  demands: ({ vessels }) =>
    vessels.some(({ available }) => available)
      ? [
          {
            rule: 'vessel-available',
            carries: (vessel, { start, end }) => isAvailable(vessel, start, end),
            allows: ({ vessel, departureHour, arrivalHour }) =>
              isAvailable(vessel, departureHour, arrivalHour),
            describe: (_, date) => `a vessel that the work needs is not available on ${date}`,
          },
        ]
      : [],
  remedies: (plan) =>
    plan.vessels.flatMap((vessel) =>
      once(
        vessel.available !== undefined,
        {
          ...plan,
          vessels: plan.vessels.map((own) => (own === vessel ? { ...own, available: undefined } : own)),
        },
        `make ${vessel.name} available on more dates`,
      ),
    ),
};
