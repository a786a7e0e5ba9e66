import { Effort, scheduleJson, SolverOptions, type Schedule } from '@lull/contracts';
import { loadPlan, readSchedule } from '@lull/plan-file';
import { inlinePower } from '@lull/power-service';
import { DatasetService } from '@lull/weather-service';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkedPlan, createPlanner } from '..';
import { faultsOf, type Faults, type Revision } from './follow-people';
import { MadeUpWeek } from './made-up-week';

const planner = createPlanner(
  { weather: new DatasetService(), power: inlinePower },
  { skipsBaselines: true },
);

const jsonOf = (schedule: Schedule): Revision => scheduleJson(schedule) as unknown as Revision;

/** The sheets without their weather. */
const tripsOf = ({ pastDaySheets = [], daySheets }: Revision): string =>
  JSON.stringify(
    [...pastDaySheets, ...daySheets].map(({ vessel, departure, arrival, calls }) => [
      vessel,
      departure,
      arrival,
      calls,
    ]),
  );

/** How much a week put to the test. */
export interface Lived {
  faults: Faults;
  story: string[];
  /** The replans with a trip under way, and of those, the ones that gave such a trip a new failure. */
  underWayCount: number;
  divertedCount: number;
}

/**
 * Replans a made-up week through files, as a planner would, until the first fault. Before each replan the last
 * schedule is scored at the new present, as the board does, and after it the new one is.
 */
export async function liveWeek(seed: number, replanCount: number, folder: string): Promise<Lived> {
  const week = new MadeUpWeek(seed);
  const lived: Lived = { faults: [], story: week.story, underWayCount: 0, divertedCount: 0 };
  const path = join(folder, 'schedule.json');
  let last: Revision | undefined;
  for (let count = 0; count <= replanCount && lived.faults.length === 0; count++) {
    if (last) week.goOn(last);
    for (const [name, content] of Object.entries(week.files)) writeFileSync(join(folder, name), content);
    const plan = await checkedPlan(await loadPlan(join(folder, 'plan.json')), planner);
    const now = new Date(week.now).toISOString();
    const previous = last && (await readSchedule(path, plan));
    if (previous) {
      const scored = jsonOf(await planner.evaluate({ plan, schedule: previous, now }));
      const ofTrips = faultsOf({ ...week.site, orders: [] }, last, { ...scored, jobs: [] });
      lived.faults.push(...ofTrips.map((fault) => `when scored, ${fault}`));
    }
    const options = SolverOptions.create({ effort: Effort.QUICK, seed });
    const schedule = await planner.plan({ plan, options, previous, now });
    const next = jsonOf(schedule);
    if (last) writeFileSync(join(folder, 'previous.json'), JSON.stringify(last));
    writeFileSync(path, JSON.stringify(next));
    const again = await planner.evaluate({ plan, schedule: await readSchedule(path, plan) });
    lived.faults.push(
      ...faultsOf(week.site, last, next),
      ...again.violations.map(({ rule, campaign, message }) => `breaks ${rule}: ${campaign}: ${message}`),
      ...(tripsOf(jsonOf(again)) === tripsOf(next) ? [] : ['sheets change when it is scored']),
      ...(Math.abs(Number(again.cost?.total) - Number(schedule.cost?.total)) < 0.01
        ? []
        : ['cost changes when it is scored']),
    );
    const underWay = schedule.daySheets.filter((sheet) => sheet.underWay);
    const added = schedule.changes.filter(({ kind }) => kind === 'added').map(({ campaign }) => campaign);
    lived.underWayCount += Number(underWay.length > 0);
    lived.divertedCount += Number(
      underWay.some(({ calls }) => calls.some(({ campaign }) => added.includes(campaign))),
    );
    last = next;
  }
  return lived;
}
