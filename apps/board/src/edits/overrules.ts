// Each overrule is an entry of `closures`, `cancelledTrips` or `crew.availability`.
import type { Overrule } from '../actions';
import type { Entry, Value } from '../files/text-edit';
import { overruleText } from '../overrule-text';
import { Refusal } from '../refusal';
import { changed, listed, removals, type Listed, type PlanEdit } from './plan-edit';

const LISTS = {
  'vessel-out': 'closures',
  'area-closed': 'closures',
  'no-sailing': 'cancelledTrips',
  'short-crew': 'crew.availability',
} satisfies Record<Overrule['kind'], string>;

export interface ListedOverrule extends Listed {
  id: string;
  overrule: Overrule;
}

/** The plan file's entries that the board can show and change. Files of entries and rarer forms are left alone. */
export const listedOverrules = (keys: Entry): ListedOverrule[] =>
  [...new Set(Object.values(LISTS))]
    .flatMap((list) => listed(keys, list))
    .flatMap((one) => {
      const overrule = overruleIn(one);
      return overrule ? { ...one, id: `${one.list} ${one.index}`, overrule } : [];
    });

function overruleIn({ list, entry }: Listed): Overrule | undefined {
  const text = (key: string): string | undefined => (entry[key] ? String(entry[key]) : undefined);
  const names = (key: string): string[] => [entry[key] ?? []].flat().map(String);
  const [date, from, until, reason] = ['date', 'from', 'until', 'reason'].map(text);
  if (date) return { kind: 'no-sailing', date, vessel: text('vessel'), reason };
  if (!from || !until || entry.port) return undefined;
  if (list === LISTS['short-crew'])
    return text('technicians') === undefined
      ? undefined
      : { kind: 'short-crew', from, until, technicians: Number(entry.technicians) };
  const [vessels, turbines] = [names('vessels'), names('turbines')];
  if (vessels.length === 0) return { kind: 'area-closed', turbines, from, until, reason };
  return vessels.length === 1 && turbines.length === 0
    ? { kind: 'vessel-out', vessel: vessels[0], from, until, reason }
    : undefined;
}

function keysOf(overrule: Overrule): Record<string, Value | undefined> {
  if (overrule.kind === 'no-sailing')
    return { date: overrule.date, vessel: overrule.vessel, reason: overrule.reason };
  const { from, until } = overrule;
  if (until <= from) throw new Refusal('“Until” must be later than “From”.');
  if (overrule.kind === 'short-crew') return { from, until, technicians: overrule.technicians };
  const where =
    overrule.kind === 'vessel-out' ? { vessels: [overrule.vessel] } : { turbines: overrule.turbines };
  return { from, until, ...where, reason: overrule.reason };
}

function listedOverrule(keys: Entry, id: string, kind?: Overrule['kind']): ListedOverrule {
  const found = listedOverrules(keys).find(
    (one) => one.id === id && (kind ?? one.overrule.kind) === one.overrule.kind,
  );
  if (found === undefined) throw new Refusal('The plan has no such overrule.');
  return found;
}

/** Adds an overrule, or with `id` changes one. */
export function setOverrule(keys: Entry, overrule: Overrule, id?: string): PlanEdit {
  const old = id === undefined ? undefined : listedOverrule(keys, id, overrule.kind);
  const entry = changed(old?.entry ?? {}, keysOf(overrule));
  return {
    edits: [{ list: LISTS[overrule.kind], index: old?.index, entry }],
    label: `${old ? 'change' : 'add'} “${overruleText(overrule)}”`,
    told: `Noted: ${overruleText(overrule)}.`,
  };
}

export function removeOverrule(keys: Entry, id: string): PlanEdit {
  const old = listedOverrule(keys, id);
  return {
    edits: removals([old]),
    label: `remove “${overruleText(old.overrule)}”`,
    told: `Removed: ${overruleText(old.overrule)}.`,
  };
}
