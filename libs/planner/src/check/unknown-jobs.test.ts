import { Plan, ScheduleInput } from '@lull/contracts';
import { unknownJobs } from './unknown-jobs';

const plan = Plan.fromPartial({
  campaigns: [
    { name: 'service', turbines: ['WTG01', 'WTG02'] },
    { name: 'blades', turbines: ['WTG01'] },
  ],
});
const given = [
  { campaign: 'service', turbine: 'WTG01' },
  { campaign: 'blades', turbine: 'WTG01' },
];

test.each([
  ['servise', 'WTG02', '. Did you mean "service"?'],
  ['painting', 'WTG02', '. Use one of: service, blades.'],
  // WTG01 is nearer, but the schedule has it already.
  ['service', 'WTG011', '. Did you mean "WTG02"?'],
  ['blades', 'WTG02', ''],
])('a job of %s at %s is unknown%s', (campaign, turbine, cure) =>
  expect(unknownJobs(plan, ScheduleInput.fromPartial({ jobs: [...given, { campaign, turbine }] }))).toEqual([
    {
      rule: 'unknown-job',
      campaign,
      turbine,
      message: `the plan has no such job, so it is not scored${cure}`,
    },
  ]),
);
