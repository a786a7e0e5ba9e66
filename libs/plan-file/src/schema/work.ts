import { forEachOf, LIMITED_QUANTITIES, meaningOf, PLAN_NUMBERS } from '@lull/foundation';
import * as z from 'zod';
import { listColumns, listOrFile } from './table-keys';
import { amount, clock, either, flag, name, number, oneOf, time, whole } from './values';

const range = (what: string) =>
  z
    .strictObject({
      min: number().describe('The least value allowed.').optional(),
      max: number().describe('The greatest value allowed.').optional(),
    })
    .refine(({ min, max }) => min !== undefined || max !== undefined, {
      error: 'Give min, max or both.',
      when: ({ issues }) => issues.length === 0,
    })
    .describe(what)
    .optional();

export const limits = z
  .strictObject({
    ...forEachOf(LIMITED_QUANTITIES, (quantity) => range(`The bounds on ${meaningOf(quantity)}.`)),
    daylight: flag
      .describe('The whole hour must lie between sunrise and sunset. Needs a position.')
      .optional(),
  })
  .meta({ id: 'limits' });

const weekday = z.preprocess(
  (day) => (typeof day === 'string' ? day.replace(/^(...)(|s|nes|rs|ur)day$/i, '$1') : day),
  oneOf(['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']),
);

const dates = {
  from: time.describe('When it begins.'),
  until: time.describe('When it ends. A date means the start of that day.'),
};

const skills = z.record(z.string(), whole(PLAN_NUMBERS.skill.count));

const availability = z.strictObject({
  ...dates,
  technicians: whole(PLAN_NUMBERS.availability.technicianCount).describe("Replaces the crew's.").optional(),
  skills: skills.describe("Replace the crew's, skill by skill.").optional(),
});

const shift = z.strictObject({
  start: clock.describe('The first working hour, such as "09:00".'),
  end: clock.describe('The end of the last, such as "17:00". At or before start, it is on the next day.'),
  includesSailing: flag
    .describe('Every trip leaves and is back within the shift. By default, sailing comes on top of it.')
    .optional(),
});

export const crew = z.strictObject({
  shift: shift.describe("A day's working hours, from one whole hour to another."),
  maxConcurrent: whole(PLAN_NUMBERS.crew.maxConcurrent)
    .describe('The most turbines being worked on in any hour.')
    .optional(),
  technicians: whole(PLAN_NUMBERS.crew.technicianCount)
    .describe('The most technicians at work in a shift.')
    .optional(),
  costPerTechnicianYear: amount(PLAN_NUMBERS.crew.costPerTechnicianYear)
    .describe('For lull simulate: what each of the technicians costs in a year.')
    .optional(),
  workdays: z.array(weekday).min(1).describe('The days of the week with a shift. Default: all.').optional(),
  blackouts: z.array(time).describe('Dates with no shift.').optional(),
  maxJobsPerDay: whole(PLAN_NUMBERS.crew.maxJobsPerDay)
    .describe('The most jobs that one team does in a shift. Default 1.')
    .optional(),
  skills: skills
    .describe('By skill, the most technicians at work in a shift, such as { rope: 4 }.')
    .optional(),
  availability: z
    .array(availability)
    .describe('Other numbers for some dates. A later entry wins.')
    .optional(),
});

export const job = z.strictObject({
  earliestStart: time
    .describe("The first start allowed. Default: downSince, else --now, else the weather's first hour.")
    .optional(),
  latestStart: time
    .describe(
      'The last start allowed; a date stands for that whole day. Without this or latestFinish: 90 days after the last of its other dates and --now.',
    )
    .optional(),
  days: whole(PLAN_NUMBERS.job.days)
    .describe('The job takes the whole shifts of this many consecutive days.')
    .optional(),
  workHours: whole(PLAN_NUMBERS.job.workHours)
    .describe('In place of days: it takes this many successive working hours.')
    .optional(),
  downtime: oneOf(['whole-days', 'continuous', 'shift-only', 'none'])
    .describe('How long the work stops the turbine. Default: whole-days.')
    .optional(),
  downSince: time.describe('For a repair: the turbine is stopped from then until the job ends.').optional(),
  interruptible: flag.describe('Whether it may pause between visits. Default: false.').optional(),
  partsAvailable: time.describe('No start before this.').optional(),
  limits: limits.describe("Weather limits on top of the plan's.").optional(),
  technicians: whole(PLAN_NUMBERS.job.technicianCount)
    .describe('The size of the team. Default 1.')
    .optional(),
  skills: skills.describe('How many of its technicians need each skill.').optional(),
  minVisitHours: whole(PLAN_NUMBERS.job.minVisitHours)
    .describe("An interruptible job's shortest visit, its last aside. Default 1.")
    .optional(),
  setupHours: whole(PLAN_NUMBERS.job.setupHours)
    .describe('Working time at the start of each visit that makes no progress.')
    .optional(),
  latestFinish: time.describe('The work ends by then. A date stands for that whole day.').optional(),
  finishWithinDays: whole(PLAN_NUMBERS.job.finishWithinDays)
    .describe(
      "In place of latestFinish: the work ends within this many days of downSince, else of the order's report, else of the earliest start.",
    )
    .optional(),
  priority: whole(PLAN_NUMBERS.job.priority)
    .describe('For bestEffort: 1 is the most urgent. Default 3.')
    .optional(),
  lateCostPerDay: amount(PLAN_NUMBERS.job.lateCostPerDay)
    .describe('With objective cost: latestFinish may be passed, at this price for each calendar day.')
    .optional(),
  after: z
    .array(name)
    .describe(
      "Campaigns or orders. It follows each one's job on its own turbine or, with none there, all its jobs.",
    )
    .optional(),
  vessel: name.describe('The name or kind of the vessel that it needs. Default: ctv.').optional(),
  stops: z.array(name).describe('Further turbines that are down whenever its own is.').optional(),
  partsCost: amount(PLAN_NUMBERS.job.partsCost)
    .describe("For lull simulate: what the job's parts cost.")
    .optional(),
  description: z.string().describe('Shown in the outputs.').optional(),
});

export const campaign = z.strictObject({
  name: name.describe('Unique within the plan.'),
  turbines: either(
    [oneOf(['all']), z.array(name).min(1, 'List some ids, write "all", or remove the campaign.')],
    'Give a list of ids such as [T01, T02], or "all".',
  )
    .describe('The turbines that each get this job. Default: all.')
    .optional(),
  repeat: oneOf(['yearly'])
    .describe('For lull simulate: its jobs come again on the same dates of each year.')
    .optional(),
  ...job.shape,
  overrides: z
    .record(z.string(), job)
    .describe(
      "By turbine id: job keys that replace the campaign's. A length replaces one in either unit, a limit that on the same quantity, a list the whole list.",
    )
    .optional(),
});

const turbine = name.describe("The turbine's id.");
const jobName = { campaign: name.describe("The campaign's name."), turbine };

export const outage = z.strictObject({
  turbine,
  from: time.describe('When it stops.'),
  until: time.describe('When it runs again. A date means the start of that day.'),
});

export const pin = z.strictObject({
  ...jobName,
  start: time.describe("The job's start. A date means the start of that day's shift.").optional(),
  visit: time.describe('In place of start: a date on which the job has a visit.').optional(),
});

export const cancelledTrip = z.strictObject({
  date: time.describe('The day on which its shift starts.'),
  vessel: name.describe("The vessel's name. Default: every trip of that day.").optional(),
  reason: z.string().describe('Shown in the outputs.').optional(),
});

export const progress = z.strictObject({
  ...jobName,
  done: flag.describe('The job is finished.').optional(),
  remainingHours: whole(PLAN_NUMBERS.progress.remainingHours)
    .describe('In place of done: the working hours still to do.')
    .optional(),
  asOf: time
    .describe(
      'When done or remainingHours was true. The hours then run down as work goes on. Default: the present, in every replan.',
    )
    .optional(),
  worked: z
    .array(z.strictObject(dates))
    .min(1)
    .describe('The hours really worked, in place of those planned for the same days.')
    .optional(),
});

const vessel = z.strictObject({
  name: name.describe('Unique within the plan.'),
  seats: whole(PLAN_NUMBERS.vessel.seatCount).describe('Seats for technicians.'),
  dayRate: amount(PLAN_NUMBERS.vessel.dayRate)
    .describe("The cost of each day paid for, in the price's currency. Default 0.")
    .optional(),
  speedKn: amount(PLAN_NUMBERS.vessel.speedKn).describe('Cruising speed. Needed with a port.').optional(),
  limits: limits.describe('Weather limits from leaving port to being back.').optional(),
  maxSailingHours: amount(PLAN_NUMBERS.vessel.maxSailingHours)
    .describe(
      "The most time that a trip spends sailing and on transfers, moves between turbines included. Default: the shift's length.",
    )
    .optional(),
  transferMinutes: amount(PLAN_NUMBERS.vessel.transferMinutes)
    .describe('The time for one drop-off or pick-up. Default 0.')
    .optional(),
  kind: name.describe('Any word, by which jobs ask for it. Default: ctv.').optional(),
  available: z
    .array(z.strictObject(dates))
    .min(1)
    .describe('When it can be used. Default: always.')
    .optional(),
  repeat: oneOf(['yearly'])
    .describe('For lull simulate: it is available on the same dates of each year.')
    .optional(),
  payment: oneOf(['per-trip', 'hire', 'charter', 'spot'])
    .describe(
      'The days paid for: those sailed (the default), first use to last, all that are available, or any number of hires.',
    )
    .optional(),
  mobilisationCost: amount(PLAN_NUMBERS.vessel.mobilisationCost)
    .describe('Paid once, if it is used at all. With payment: spot, it is paid for each hire.')
    .optional(),
  minHireDays: whole(PLAN_NUMBERS.vessel.minHireDays)
    .describe('With payment: hire or spot, each hire is paid for at least this long.')
    .optional(),
  noticeDays: whole(PLAN_NUMBERS.vessel.noticeDays)
    .describe('With payment: hire or spot, a hire begins no sooner than this after it is ordered.')
    .optional(),
  staysWithJob: flag
    .describe("It serves one job at a time, from that job's first hour to its last.")
    .optional(),
  staysOffshore: flag
    .describe('It makes no runs to and from port, and its limits hold from first transfer to last.')
    .optional(),
  shift: shift
    .describe("Its own hours, worked by its own people, who count against no cap of the crew's.")
    .optional(),
  maxWaitHours: amount(PLAN_NUMBERS.vessel.maxWaitHours)
    .describe('It may leave this much early, or come home this much late, to pass a closed port. Default 0.')
    .optional(),
});

const closure = z.strictObject({
  ...dates,
  turbines: z.array(name).min(1).describe('Where work is barred. Default: everywhere.').optional(),
  port: flag.describe('Only leaving and entering port is barred.').optional(),
  vessels: z.array(name).min(1).describe('Names or kinds: only these are barred.').optional(),
  reason: z.string().describe('Shown in the outputs.').optional(),
});

const exportLimit = z.strictObject({
  ...dates,
  maxMw: amount(PLAN_NUMBERS.exportLimit.maxMw).describe('The most that the farm may export.'),
});

export const closures = listOrFile(closure, listColumns([...Object.keys(closure.shape), 'status']));
export const exportLimits = listOrFile(
  exportLimit,
  listColumns(['from', 'until', 'maxMw', 'unit', 'status'], { maxMw: 'kW or MW' }),
);

export const vessels = z.array(vessel);

export type JobKeys = z.output<typeof job>;
export type CampaignKeys = z.output<typeof campaign>;
export type ClosureKeys = z.output<typeof closure>;
export type ExportLimitKeys = z.output<typeof exportLimit>;
