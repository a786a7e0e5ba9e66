import { Objective, type Plan } from '@lull/contracts';
import { checkLimit, LIMITS, parseIsoTime, smallest, TimeZone, type Problem } from '@lull/foundation';
import { checkFarm } from '@lull/power-service';
import { reachOf } from '../input/horizon';
import { clockHour, instantMs, WEEKDAYS } from '../input/times';
import { checkCampaigns } from './campaigns';
import { Findings } from './findings';

/** A port further than this from the nearest turbine is in other coordinates than the layout. */
const MAX_PORT_DISTANCE_KM = 2_000;

/** All that is wrong with a plan, short of what only its weather can show. Its datasets need not be set yet. */
export function problemsOf(plan: Plan): Problem[] {
  const findings = new Findings();
  let zone = TimeZone.named('UTC');
  findings.absorb(() => (zone = TimeZone.named(plan.timeZone)));
  findings.problems.push(...checkFarm(plan.farm));
  const turbineIds = new Set(plan.farm?.turbines.map(({ id }) => id));
  findings.limits('limits', plan.limits);
  checkWeather(findings, plan);
  checkCrew(findings, plan);
  findings.absorb(() => checkCampaigns(findings, plan, zone, turbineIds));
  findings.absorb(() => checkOutages(findings, plan, zone, turbineIds));
  findings.absorb(() => checkVessels(findings, plan));
  checkMoney(findings, plan);
  if (findings.problems.length === 0) findings.absorb(() => reachOf(plan, zone));
  return findings.problems;
}

function checkWeather(findings: Findings, { weather, farm }: Plan): void {
  const { roughnessLengthM, exponent } = weather?.shear ?? {};
  const lowestHubM = smallest(farm?.types.map(({ hubHeightM }) => hubHeightM) ?? []);
  findings.number('weather.shear.roughnessLengthM', roughnessLengthM, 1e-9, Math.min(10, lowestHubM / 2));
  findings.number('weather.shear.exponent', exponent, -1, 1);
  findings.number('weather.minAccessProbability', weather?.minAccessProbability, 0, 1);
  if (roughnessLengthM === undefined || exponent === undefined) return;
  findings.add(
    'weather.shear',
    'CONFLICTING_KEYS',
    'both roughnessLengthM and exponent are given',
    'Keep one of them.',
  );
}

function checkCrew(findings: Findings, { crew, grid }: Plan): void {
  if (crew?.shift === undefined)
    findings.add(
      'crew.shift',
      'MISSING_KEY',
      'there is no shift',
      'Add one, such as { start: "09:00", end: "17:00" }.',
    );
  for (const [key, text] of Object.entries({ ...crew?.shift })) {
    if (clockHour(text) !== undefined) continue;
    findings.add(
      `crew.shift.${key}`,
      'BAD_TIME',
      `"${text}" is not a whole hour`,
      'Lull plans hour by hour: write a time such as "09:00".',
    );
  }
  findings.number('crew.maxConcurrent', crew?.maxConcurrent, 1);
  findings.number('grid.maxOfflineMw', grid?.maxOfflineMw, 0);
  crew?.workdays.forEach((name, i) =>
    findings.known(`crew.workdays[${i}]`, 'weekday', name, new Set(WEEKDAYS)),
  );
  crew?.blackouts.forEach((text, i) => {
    if (!parseIsoTime(text)?.dateOnly)
      findings.add(`crew.blackouts[${i}]`, 'BAD_TIME', `"${text}" is no date`, 'Write it as 2019-04-19.');
  });
}

function checkOutages(
  findings: Findings,
  { outages }: Plan,
  zone: TimeZone,
  turbineIds: ReadonlySet<string>,
): void {
  checkLimit(outages.length, LIMITS.jobs, 'outages', {
    field: 'outages',
    cure: "Leave out those outside the plan's dates.",
  });
  outages.forEach(({ turbine, from, until }, i) => {
    findings.known(`outages[${i}].turbine`, 'turbine', turbine, turbineIds);
    const areTimes = findings.time(`outages[${i}].from`, from) && findings.time(`outages[${i}].until`, until);
    if (!areTimes || instantMs(until, zone) > instantMs(from, zone)) return;
    findings.add(
      `outages[${i}].until`,
      'EMPTY_WINDOW',
      'until is not after from',
      'The end is exclusive: for one day, give the next date.',
    );
  });
}

function checkVessels(findings: Findings, { vessels, port, farm }: Plan): void {
  checkLimit(vessels.length, LIMITS.vessels, 'vessels', {
    field: 'vessels',
    cure: 'List those that serve this farm.',
  });
  findings.distinct(
    (i) => `vessels[${i}].name`,
    'vessel name',
    vessels.map(({ name }) => name),
  );
  vessels.forEach((vessel, i) => {
    const field = `vessels[${i}]`;
    findings.number(`${field}.seatCount`, vessel.seatCount, 1);
    findings.number(`${field}.dayRate`, vessel.dayRate, 0, 1e12);
    findings.number(`${field}.speedKn`, vessel.speedKn, 0.1, 300);
    findings.number(`${field}.maxSailingHours`, vessel.maxSailingHours, 0, 24);
    findings.number(`${field}.transferMinutes`, vessel.transferMinutes, 0, 720);
    findings.limits(`${field}.limits`, vessel.limits);
    if (port && vessel.speedKn === undefined)
      findings.add(field, 'MISSING_KEY', 'the vessel has no speed', 'Add speedKn, or remove the port.');
  });
  if (port === undefined || !farm?.turbines.length) return;
  const distanceKm =
    smallest(farm.turbines.map(({ xM, yM }) => Math.hypot(xM - port.xM, yM - port.yM))) / 1000;
  if (distanceKm <= MAX_PORT_DISTANCE_KM) return;
  findings.add(
    'port',
    'OUT_OF_RANGE',
    `the port is ${Math.round(distanceKm)} km from the farm`,
    "Give it in the layout's coordinates.",
  );
}

function checkMoney(findings: Findings, { price, objective, replanning }: Plan): void {
  findings.number('price.perMwh', price?.perMwh, -1e12, 1e12);
  price?.hours.forEach(({ time, pricePerMwh }, i) => {
    findings.number(`price.hours[${i}].pricePerMwh`, pricePerMwh, -1e12, 1e12);
    if (!Number.isFinite(time?.getTime()))
      findings.add(`price.hours[${i}].time`, 'BAD_TIME', 'the price has no time', 'Set it.');
  });
  const sources = Number(price?.perMwh !== undefined) + Number(Boolean(price?.hours.length));
  const isCost = objective === Objective.COST;
  if (sources === 2)
    findings.add(
      'price',
      'CONFLICTING_KEYS',
      'both one price and hourly prices are given',
      'Keep one of them.',
    );
  if (sources === 0 && isCost)
    findings.add(
      'objective',
      'MISSING_KEY',
      'minimising cost needs a price',
      'Add price.perMwh or price.file.',
    );
  if (objective === Objective.UNRECOGNIZED)
    findings.add('objective', 'OUT_OF_RANGE', 'unknown objective', 'Use a value of Objective.');

  const [right, wrong] = isCost
    ? (['minSavingCost', 'minSavingMwh'] as const)
    : (['minSavingMwh', 'minSavingCost'] as const);
  findings.number(`replanning.${right}`, replanning?.[right], 0, 1e12);
  if (replanning?.[wrong] === undefined) return;
  findings.add(
    `replanning.${wrong}`,
    'CONFLICTING_KEYS',
    `the plan minimises ${isCost ? 'cost' : 'energy'}`,
    `Use ${right}.`,
  );
}
