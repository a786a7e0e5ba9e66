import { Payment, type Plan, type Vessel } from '@lull/contracts';
import { LIMITS, PLAN_NUMBERS, smallest, type Field } from '@lull/foundation';
import { spanOfShifts } from '@lull/scheduling';
import { rosterOf } from '../input/horizon';
import { checkDates, checkLimits, checkShift, type Scope } from './shared-fields';

/** A port further than this from the nearest turbine is in other coordinates than the layout. */
const MAX_PORT_DISTANCE_KM = 2_000;

export function checkVessels(root: Field, scope: Scope): void {
  const { vessels } = scope.plan;
  const field = root.at('vessels');
  if (!field.fits(vessels.length, LIMITS.vessels, 'vessels', 'List those that serve this farm.')) return;
  field.distinct(
    'vessel name',
    vessels.map(({ name }) => name),
    'name',
  );
  vessels.forEach((vessel, i) => checkVessel(field.at(i), vessel, scope));
  if (spanOfShifts(rosterOf(scope.plan)) === undefined) {
    const problem =
      "the crew's and the vessels' shifts last over 24 hours from the first start to the last end";
    const cure = 'Shorten one, or give the vessel the whole day: { start: "00:00", end: "00:00" }.';
    field
      .at(
        vessels.findLastIndex(({ shift }) => shift),
        'shift',
      )
      .refuse('CONFLICTING_KEYS', problem, cure);
  }
  checkPort(root.at('port'), scope.plan);
}

function checkVessel(field: Field, vessel: Vessel, scope: Scope): void {
  field.numbersOf(vessel, PLAN_NUMBERS.vessel);
  checkShift(field.at('shift'), vessel.shift);
  checkLimits(field.at('limits'), vessel.limits, scope);
  if (
    field
      .at('available')
      .fits(vessel.available.length, LIMITS.dateRanges, 'entries', 'Join those that touch.')
  )
    vessel.available.forEach((dates, i) => checkDates(field.at('available', i), dates, scope));
  if (vessel.payment === Payment.UNRECOGNIZED)
    field.at('payment').refuse('OUT_OF_RANGE', 'unknown kind of payment', 'Use a value of Payment.');
  for (const key of ['minHireDays', 'noticeDays'] as const) {
    if (vessel[key] && vessel.payment !== Payment.HIRE && vessel.payment !== Payment.SPOT)
      field
        .at(key)
        .refuse(
          'CONFLICTING_KEYS',
          'the vessel is not hired',
          'Give it payment: spot or hire, or remove this key.',
        );
  }
  if (scope.plan.port && vessel.speedKn === undefined && !vessel.staysOffshore)
    field.refuse('MISSING_KEY', 'the vessel has no speed', 'Add speedKn, or remove the port.');
}

function checkPort(field: Field, { port, farm }: Plan): void {
  if (port === undefined || !farm?.turbines.length) return;
  const distanceKm =
    smallest(farm.turbines.map(({ xM, yM }) => Math.hypot(xM - port.xM, yM - port.yM))) / 1000;
  if (distanceKm <= MAX_PORT_DISTANCE_KM) return;
  const problem = `the port is ${Math.round(distanceKm)} km from the farm`;
  field.refuse('OUT_OF_RANGE', problem, "Give it in the layout's coordinates.");
}
