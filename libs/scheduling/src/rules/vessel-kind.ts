import { DEFAULT_VESSEL_KIND } from '@lull/foundation';
import { suits } from '../plan';
import type { Rule } from './rule';

/** A job rides only on the vessels that it asks for, or on crew vessels if it asks for none. */
export const vesselKind: Rule = {
  ids: ['vessel-kind'],
  cures: { 'vessel-kind': 'Add a vessel of that kind.' },
  wording: {
    ofJob: ({ vessel }: { vessel?: string }) => [vessel && `needs the vessel ${vessel}`],
    ofVessel: ({ kind }: { kind?: string }) => [kind],
  },
  demands: ({ vessels, jobs }) =>
    vessels.every((vessel) => jobs.every((job) => suits(vessel, job)))
      ? []
      : [
          {
            rule: 'vessel-kind',
            carries: (vessel, { job }) => suits(vessel, job),
            isAtFault: ({ job }) => !vessels.some((vessel) => suits(vessel, job)),
            describe(visits) {
              const job = visits.find(({ job }) => !vessels.some((vessel) => suits(vessel, job)))?.job;
              return `it needs a vessel of the kind ${job?.vessel ?? DEFAULT_VESSEL_KIND}, and the plan has none`;
            },
          },
        ],
};
