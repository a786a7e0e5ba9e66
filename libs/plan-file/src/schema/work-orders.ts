import { PLAN_NUMBERS } from '@lull/foundation';
import * as z from 'zod';
import { COLUMNS } from '../work-orders/headings';
import { listColumns, timedTableKeys } from './table-keys';
import { either, flag, name, oneOf, path, time, whole } from './values';
import { job } from './work';

/** As an order's `downSince`: the turbine has been down since the order was reported. */
export const SINCE_REPORTED = 'reported';

const orderJob = job
  .extend({
    downSince: either([oneOf([SINCE_REPORTED]), time], 'Give a time, or "reported".')
      .describe(
        'The turbine is stopped from then until the job ends; "reported" takes the date of each report.',
      )
      .optional(),
  })
  .meta({ id: 'orderJob' });

const TIME_UNITS = 'h, min or d';

export const orderFile = z.strictObject({
  file: path.describe('A table or .xlsx workbook with a row for each order, or for each of its operations.'),
  columns: listColumns(COLUMNS, {
    workHours: TIME_UNITS,
    personHours: TIME_UNITS,
    remainingHours: TIME_UNITS,
  }),
  ...timedTableKeys,
  defaults: orderJob.describe('Job keys for every order.').optional(),
  types: z
    .record(z.string(), orderJob)
    .describe("Job keys by a row's type. The row's own cells win.")
    .optional(),
  priorities: z
    .record(z.string(), whole(PLAN_NUMBERS.job.priority))
    .describe('The priority that each cell stands for, such as { A: 1, B: 2 }.')
    .optional(),
  closedStatuses: z.array(name).describe('Further statuses of orders that are left out.').optional(),
  openStatuses: z.array(name).describe('Further statuses of orders that are planned.').optional(),
  holdStatuses: z
    .array(name)
    .describe('Statuses of orders that are on hold, and are not planned until they have a partsAvailable.')
    .optional(),
  skipUnknownTurbines: flag
    .describe('Leaves out orders that name no turbine, in place of refusing them.')
    .optional(),
});

export type OrderFileKeys = z.output<typeof orderFile>;
