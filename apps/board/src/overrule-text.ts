import { listSome, plural } from '@lull/foundation/browser';
import type { Overrule } from './actions';
import { periodText, shortDay, wallMsOf } from './dates';

/** `Tern is out on Tue 8 Jun (engine)`. Its times are local ones, with no offset. */
export function overruleText(overrule: Overrule): string {
  const why = 'reason' in overrule && overrule.reason ? ` (${overrule.reason})` : '';
  if (overrule.kind === 'no-sailing')
    return `${overrule.vessel ? `${overrule.vessel} does not sail` : 'Nobody sails'} on ${shortDay(wallMsOf(overrule.date))}${why}`;
  const when = periodText({ startMs: wallMsOf(overrule.from), endMs: wallMsOf(overrule.until) });
  if (overrule.kind === 'vessel-out') return `${overrule.vessel} is out ${when}${why}`;
  if (overrule.kind === 'short-crew') return `${plural(overrule.technicians, 'technician')} at work ${when}`;
  const { turbines } = overrule;
  const where =
    turbines.length === 0 ? 'The site is' : `${listSome(turbines)} ${turbines.length > 1 ? 'are' : 'is'}`;
  return `${where} closed ${when}${why}`;
}
