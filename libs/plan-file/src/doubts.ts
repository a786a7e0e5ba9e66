// What a sound plan says, or leaves to a default, that a site is unlikely to mean.
import { Findings, listSome, plural } from '@lull/foundation';
import type { PlanFile } from './input/validate';
import type { PlanKeys } from './schema/plan';
import type { CampaignKeys } from './schema/work';
import { isCorrective } from './work-orders/corrective';

type Work = CampaignKeys & { workType?: string };

/** Warnings on a plan's work, once its orders have been read in as campaigns. */
export function workDoubts(keys: Partial<PlanKeys>, plan: PlanFile): string[] {
  const { workOrders = [], vessels = [], crew } = keys;
  const work: Work[] = keys.campaigns ?? [];
  const orders = work.filter(({ workType }) => workType !== undefined);
  const findings = new Findings();
  const warn = (key: string, text: string) => findings.warn(plan.at([key]), text);
  const names = (some: Work[]) =>
    listSome(
      some.map(({ name }) => name),
      3,
    );
  const isAlone = ({ technicians, turbines, overrides = {} }: Work) =>
    technicians === undefined &&
    !(Array.isArray(turbines) && turbines.every((id) => overrides[id]?.technicians));

  const aloneOrders = orders.filter(isAlone);
  if (aloneOrders.length > 0)
    warn(
      'workOrders',
      `a team of one technician is taken for ${plural(aloneOrders.length, 'order')} (${names(aloneOrders)}), since nothing gives its size. Add defaults: { technicians: 3 } beside the file.`,
    );
  // Without seats or a crew to count against, a team's size changes nothing.
  const aloneCampaigns = work.filter((one) => one.workType === undefined && isAlone(one));
  if (aloneCampaigns.length > 0 && (vessels.length > 0 || crew?.technicians !== undefined))
    warn(
      'campaigns',
      `a team of one technician is taken for ${names(aloneCampaigns)}, since nothing gives its size. Add technicians to each campaign.`,
    );

  const described = workOrders.flatMap(({ types = {} }) =>
    Object.keys(types).map((type) => type.toLowerCase()),
  );
  const running = orders.filter(
    ({ workType = '', downSince, downtime }) =>
      isCorrective(workType) &&
      !downSince &&
      downtime !== 'none' &&
      !described.includes(workType.toLowerCase()),
  );
  if (running.length > 0) {
    const [{ workType }] = running;
    warn(
      'workOrders',
      `the export has ${plural(running.length, 'corrective order')} (${names(running)}), but the plan takes such turbines to be running. If they have stopped, add types: { ${workType}: { downSince: reported } } beside the file; if not, types: { ${workType}: {} }.`,
    );
  }
  if (orders.length > 0 && keys.vessels === undefined)
    warn(
      'workOrders',
      'the plan has no vessel, so there will be no day sheets to sail by. List yours under vessels.',
    );
  return findings.warnings;
}
