import type { Plan } from '@lull/contracts';
import {
  DEFAULT_VESSEL_KIND,
  Field,
  Findings,
  PLAN_NUMBERS,
  smallest,
  TimeZone,
  type Problem,
} from '@lull/foundation';
import { checkFarm } from '@lull/power-service';
import { reachOf } from '../input/horizon';
import { checkCampaigns } from './campaigns';
import { checkCrew } from './crew';
import { checkFailures } from './failures';
import { checkForecastSettings } from './forecasts';
import { checkMoney } from './money';
import { checkReports } from './reports';
import { checkLimits, type Scope } from './shared-fields';
import { checkSite } from './site';
import { checkVessels } from './vessels';

/** More than this would bury the first. */
const MAX_PROBLEMS = 100;

/** The top of a plan or a task, for checking its fields. */
export const rootField = (): Field => new Field(new Findings(MAX_PROBLEMS));

/**
 * All that is wrong with a plan, short of what only its weather can show. Its datasets need not be set yet. A
 * plan file's schema settles only how values are spelt; what they may be is checked here, for files and gRPC alike.
 */
export function problemsOf(plan: Plan): Problem[] {
  const root = rootField();
  const { findings } = root;
  const { crew, farm, vessels } = plan;
  const scope: Scope = {
    plan,
    zone: findings.attemptSync(() => TimeZone.named(plan.timeZone)) ?? TimeZone.named('UTC'),
    turbineIds: new Set(farm?.turbines.map(({ id }) => id)),
    vessels: new Set(vessels.flatMap(({ name, kind }) => [name, kind || DEFAULT_VESSEL_KIND])),
    skills: new Set((crew ? [crew, ...crew.availability] : []).flatMap(({ skills }) => [...skills.keys()])),
  };
  findings.problems.push(...checkFarm(farm));
  checkLimits(root.at('limits'), plan.limits, scope);
  checkWeather(root.at('weather'), plan);
  checkCrew(root.at('crew'), scope);
  checkCampaigns(root, scope);
  checkFailures(root.at('failures'), scope);
  checkReports(root, scope);
  checkSite(root, scope);
  checkVessels(root, scope);
  checkMoney(root, plan);
  // How far back work orders reach depends on the present, which is not known yet.
  const campaigns = plan.campaigns.filter(({ job }) => job?.workType === undefined);
  if (findings.problems.length === 0) findings.attemptSync(() => reachOf({ ...plan, campaigns }, scope.zone));
  return findings.problems;
}

function checkWeather(field: Field, { weather, farm }: Plan): void {
  const lowestHubM = smallest(farm?.types.map(({ hubHeightM }) => hubHeightM) ?? []);
  field.at('shear').numbersOf(weather?.shear, {
    roughnessLengthM: { min: 1e-9, max: Math.min(10, lowestHubM / 2) },
    exponent: { min: -1, max: 1 },
  });
  field.numbersOf(weather, PLAN_NUMBERS.weather);
  checkForecastSettings(field, weather);
  if (weather?.shear?.roughnessLengthM !== undefined && weather.shear.exponent !== undefined)
    field
      .at('shear')
      .refuse('CONFLICTING_KEYS', 'both roughnessLengthM and exponent are given', 'Keep one of them.');
}
