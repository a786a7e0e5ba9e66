import { parseIsoTime } from '@lull/foundation';
import { quoted } from '@lull/tables';
import { keyOf } from '../farm/words';
import { nameMatcher, retyped } from '../input/names';
import { isCounter, mostly } from '../lists/cell-kinds';
import type { EntryTable } from '../lists/entry-list';
import { ListFile } from '../lists/list-file';
import { namesIn } from '../lists/list-row';
import { severalFarms, TurbineFinder } from '../lists/turbine-cell';
import type { Doubt, UnreadColumn } from '../lists/unread';
import type { ClosureKeys } from '../schema/work';
import { hasLimits } from './export-limits';
import {
  checkUnread,
  isCalledOff,
  mentionsZone,
  PERIOD_SPEC,
  periodsOf,
  type PeriodKey,
} from './period-table';

type Key = PeriodKey | 'turbines' | 'port' | 'vessels' | 'reason';

const EVERYWHERE =
  /^(\*|-|alle?s?|all (turbines|wtgs?|vessels|areas)|everywhere|(whole |entire )?(wind ?)?(farm|site|field|park)|(gesamter )?windpark|hele parken)$/i;
const PLACE =
  /^(affected)?(wtgs?|weas?|turbine|turbinen|asset|location|position|place|where|area|anlagen?|ort|standort|molle|moller|locatie|functionalloc(ation)?|appliesto|scope)s?(affected|ids?|no|names?)?$/;
const PORT = /^(the )?(port|harbou?r|lock|hafen|havn|haven)( only| closed| closure)?$/i;

/** The reader of a plan's files of closures. */
export function closureTable(
  turbineIds: readonly string[],
  vesselNames: readonly string[],
): EntryTable<Key, ClosureKeys> {
  const finder = new TurbineFinder(turbineIds);
  const vesselOf = nameMatcher(vesselNames, retyped);
  const isVessel = (name: string) => vesselNames.includes(vesselOf(name));
  const listed = (cell: string, isKnown: (name: string) => boolean) =>
    EVERYWHERE.test(cell) ? [] : namesIn(cell, isKnown);
  const turbineNames = (cell: string) => listed(cell, (name) => finder.whole(name) !== undefined);
  const namesTurbines = (cell: string) =>
    !EVERYWHERE.test(cell) && turbineNames(cell).every((name) => finder.find(name).length > 0);
  const namesVessels = (cell: string) => !EVERYWHERE.test(cell) && listed(cell, isVessel).every(isVessel);
  const some = (names: string[]) => (names.length === 0 ? undefined : names);

  function judge({ heading, values }: UnreadColumn): Doubt | undefined {
    const particular = values.filter((cell) => !EVERYWHERE.test(cell));
    const isPlace = PLACE.test(keyOf(heading));
    // Where ids are numbers, a count or a row's number looks like one.
    const isSure = (cell: string) =>
      /\p{L}/u.test(cell) || (turbineIds.includes(cell) && cell.startsWith('0') && !isCounter(heading));
    if (mostly(particular, namesTurbines) && (particular.some(isSure) || !isCounter(heading)))
      return {
        holds: "this farm's turbines",
        use: { key: 'turbines' },
        isRefused: particular.some((cell) => isSure(cell) && finder.spellsId(cell)),
      };
    if (mostly(particular, namesVessels))
      return { holds: "the plan's vessels", use: { key: 'vessels' }, isRefused: true };
    if (values.some((cell) => PORT.test(cell)))
      return {
        holds: 'the word for a port',
        use: 'To bar only the port, give those rows yes in a column named port.',
      };
    if (
      !isPlace &&
      !mostly(
        particular,
        (cell) => finder.find(cell).length > 0 && /^\S+( \S+){0,2}$/.test(cell) && isSure(cell),
      )
    )
      return undefined;
    return particular.length > 0
      ? {
          holds: 'places, while each row closes the whole farm',
          use: `Write turbines' ids in a column named turbines, or choose rows with where: { ${heading}: … }.`,
        }
      : undefined;
  }

  return {
    spec: {
      ...PERIOD_SPEC,
      role: 'closures',
      headings: {
        ...PERIOD_SPEC.headings,
        turbines: ['turbines', 'turbine'],
        port: ['port'],
        vessels: ['vessels', 'vessel'],
        reason: ['reason', 'description', 'comment', 'Grund', 'Årsag', 'Reden', 'Motif'],
      },
      likely: {
        ...PERIOD_SPEC.likely,
        turbines: { heading: PLACE, fits: (cells) => cells.some(namesTurbines) },
        vessels: {
          heading: /^(affected)?(boat|ship|ctv|craft|schiffe?|skibe?|fartoj|schip|vessel)s?(names?)?$/,
          fits: (cells) => cells.some(namesVessels),
        },
      },
      required: ['from', 'until'],
      numbers: {},
      freeText: ['reason'],
      isOtherKind: hasLimits,
    },
    entriesOf(header) {
      const list = new ListFile(header);
      const { periods, leftOut } = periodsOf<Key>(list);
      const entries = periods.map(({ row, from, until }) => {
        const entry = {
          from,
          until,
          turbines: some(turbineNames(row.text('turbines')).map((name) => finder.ofCode(name) ?? name)),
          port: row.flag('port'),
          vessels: some(listed(row.text('vessels'), isVessel).map(vesselOf)),
          reason: row.text('reason'),
        };
        return { row, entry };
      });
      const { turbines: column } = list.index;
      if (column !== undefined && !header.choice.columns.includes(column)) {
        const codes = periods.flatMap(({ row }) => turbineNames(row.text('turbines')));
        const doubt = severalFarms(codes, list.table.header[column], finder);
        if (doubt !== undefined) list.warn(list.table, doubt);
      }
      for (const { row, from } of periods) {
        const reason = row.text('reason');
        if (isCalledOff(reason))
          list.warn(
            row.placeOf(),
            `the closure holds, though its reason is ${quoted(reason)}. Remove the row, or say so in a column named status.`,
          );
        if (mentionsZone(reason) && parseIsoTime(from)?.offsetMs === undefined)
          list.warn(
            list.table,
            `the column ${quoted(row.placeOf('reason').field ?? '')} speaks of a time zone, but the times are taken in the plan's. If they are in another, give it as timeZone beside this file.`,
          );
      }
      checkUnread<Key>(list, periods, judge);
      list.finish(
        periods.map(({ row }) => row),
        { leftOut },
      );
      return entries;
    },
  };
}
