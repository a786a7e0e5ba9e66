import { listSome } from '@lull/foundation';
import { TOLERANCE_HOURS } from '../dispatch/demands';
import type { Vessel } from '../plan';
import { once } from './remedy';
import { fleetBarrier, type Rule } from './rule';
import { datesPhrase, type StatedDates } from './wording';

export const isAvailable = ({ available }: Vessel, fromHour: number, untilHour: number): boolean =>
  available?.some(
    ({ start, end }) => start <= fromHour + TOLERANCE_HOURS && untilHour - TOLERANCE_HOURS <= end,
  ) ?? true;

/** A vessel sails only within its dates. */
export const vesselAvailable: Rule = {
  ids: ['vessel-available'],
  cures: { 'vessel-available': 'Make a vessel available within its dates, or change those.' },
  wording: {
    ofVessel: ({ available = [] }: { available?: StatedDates[] }) => [
      available.length > 0 && `available ${listSome(available.map(datesPhrase), 5)}`,
    ],
  },
  closes: (plan, job) =>
    fleetBarrier(
      plan,
      job,
      { rule: 'vessel-available', cause: 'the lack of an available vessel' },
      (vessel, hour) => !isAvailable(vessel, hour, hour + 1),
    ),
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
