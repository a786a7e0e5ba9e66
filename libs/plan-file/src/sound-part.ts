import { Plan } from '@lull/contracts';
import type { Problem } from '@lull/foundation';
import type { PlanFile } from './input/validate';

/** The sections that decide nothing about which days are workable, and single campaigns. */
const SEPARATE =
  /^(campaigns\[\d+\]|(name|price|objective|outages|pinned|progress|replanning|grid)(?=$|[.[]))/;

/**
 * The campaigns that no problem touches, with all that decides their workable days and nothing else. Any other
 * problem gives undefined: with a misspelt limit left out, say, a closed day would count as workable.
 */
export function soundPart(plan: Plan, source: PlanFile, problems: readonly Problem[]): Plan | undefined {
  const faulty = new Set(
    problems.map(({ file, field = '' }) => (file === source.file ? SEPARATE.exec(field)?.[0] : undefined)),
  );
  const campaigns = plan.campaigns.filter((_, i) => !faulty.has(source.at(['campaigns', i]).field));
  if (faulty.has(undefined) || campaigns.length === 0) return undefined;
  const { timeZone, farm, weather, limits, vessels, port, position, closures } = plan;
  const crew = { ...plan.crew, maxConcurrent: undefined, technicianCount: undefined };
  return Plan.fromPartial({
    timeZone,
    farm,
    weather,
    limits,
    vessels,
    port,
    position,
    closures,
    crew,
    campaigns,
  });
}
