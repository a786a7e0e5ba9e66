import { LIMITS, PLAN_NUMBERS } from '@lull/foundation';
import * as z from 'zod';
import { farm, position } from './farm';
import { price } from './price';
import { failure, option } from './simulation';
import { listColumns, listOrFile } from './table-keys';
import { amount, flag, latitude, longitude, name, oneOf, whole } from './values';
import { weather } from './weather';
import {
  campaign,
  cancelledTrip,
  closures,
  crew,
  exportLimits,
  limits,
  outage,
  pin,
  progress,
  vessels,
} from './work';
import { orderFile } from './work-orders';

const ZONES = 'an IANA name such as Europe/Copenhagen, UTC, or an offset such as "-05:00"';

/** The plan file. It settles how each value is spelt, and the JSON Schema is made from it. */
export const planSchema = z
  .strictObject({
    $schema: z.string().describe('Tells an editor where the JSON Schema is.').optional(),
    name: name.describe('Shown in the outputs.').optional(),
    timeZone: z.string(`Give ${ZONES}.`).describe(`The zone of all dates and shifts: ${ZONES}.`),
    farm,
    weather: weather.describe('The weather to plan on. Give any of files, forecasts and history.'),
    limits: limits
      .describe('Every working hour must be within these. An unknown value closes the hour.')
      .optional(),
    crew: crew.describe('When and how much work can be done.'),
    campaigns: z
      .array(campaign, 'Give a list of campaigns, each starting with "- name:".')
      .describe('The work: one job for each turbine of each campaign. Give these, workOrders or both.')
      .optional(),
    workOrders: z
      .array(orderFile, 'Give a list of files, each starting with "- file:".')
      .describe('Exports of work orders: each order is one job.')
      .optional(),
    bestEffort: flag.describe('Where not all jobs fit, the least urgent are late or left out.').optional(),
    closures: closures
      .describe('Times at which work, the port or vessels are barred, in each hour that they touch.')
      .optional(),
    position: z
      .strictObject({ latitude, longitude })
      .describe('Where the farm lies, for daylight. Default: the centre of a layout in degrees.')
      .optional(),
    price: price.describe('What energy is worth. Give perMwh or file.').optional(),
    objective: oneOf(['energy', 'cost'])
      .describe(
        'What to minimise. Default: energy. cost is lost revenue, vessels and lateness, and needs a price.',
      )
      .optional(),
    outages: z
      .array(outage)
      .describe(
        'Turbines that are off whatever the schedule, with no power or wake. What they miss is no loss.',
      )
      .optional(),
    pinned: z.array(pin).describe('Jobs whose start, or the day of one visit, is fixed.').optional(),
    progress: listOrFile(progress, listColumns([...Object.keys(progress.shape), 'from', 'until']))
      .describe('For a replan: what has really been done.')
      .optional(),
    cancelledTrips: listOrFile(cancelledTrip).describe('Trips that did not sail, or will not.').optional(),
    replanning: z
      .strictObject({
        minSavingMwh: amount(PLAN_NUMBERS.replanning.minSavingMwh)
          .describe('With objective energy: what each moved job must save.')
          .optional(),
        minSavingCost: amount(PLAN_NUMBERS.replanning.minSavingCost)
          .describe('With objective cost: what each moved job must save.')
          .optional(),
        freezeDays: whole(PLAN_NUMBERS.replanning.freezeDays)
          .describe('Visits on this many days, today included, move only if forced.')
          .optional(),
      })
      .describe('Keeps a replan from moving jobs for little gain.')
      .optional(),
    grid: z
      .strictObject({
        maxOfflineMw: amount(PLAN_NUMBERS.grid.maxOfflineMw)
          .describe("The most power stopped in any hour, counting each curve's peak.")
          .optional(),
        exportLimits: exportLimits
          .describe("Curtailment: caps on the farm's power, as entries or a file of them.")
          .optional(),
      })
      .describe('What the grid allows.')
      .optional(),
    vessels: vessels.describe("With any vessel given, each day's jobs need seats on one.").optional(),
    port: z
      .strictObject(position)
      .describe('Where the vessels sail from, in the units of the layout. Without it, sailing takes no time.')
      .optional(),
    failures: z
      .array(failure)
      .describe('For lull simulate: the failures to draw, each with its rate and repair.')
      .optional(),
    options: z
      .array(option)
      .max(LIMITS.options)
      .describe('For lull simulate: other ways to run the site, to set beside the plan.')
      .optional(),
  })
  .meta({ title: 'Lull plan' });

/** A plan's keys as its file gives them. */
export type WrittenKeys = z.output<typeof planSchema>;

/** The same, with the reports that have files of their own read in. */
export type PlanKeys = Omit<WrittenKeys, 'progress' | 'cancelledTrips'> & {
  progress?: z.output<typeof progress>[];
  cancelledTrips?: z.output<typeof cancelledTrip>[];
};

/** The JSON Schema of a plan file, for editors. */
export const planJsonSchema = (): object => z.toJSONSchema(planSchema, { io: 'input', target: 'draft-7' });
