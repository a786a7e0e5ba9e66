import { groupBy } from '@lull/foundation';
import {
  conversion,
  findConversion,
  isSameUnit,
  quoted,
  unitInNotes,
  wordsOfName,
  type Table,
} from '@lull/tables';
import { keyOf } from '../farm/words';
import { isCounter, mostly, numberIn } from '../lists/cell-kinds';
import type { EntryTable } from '../lists/entry-list';
import { ListFile, type ListHeader } from '../lists/list-file';
import type { Row } from '../lists/list-row';
import { TurbineFinder } from '../lists/turbine-cell';
import type { Doubt, UnreadColumn } from '../lists/unread';
import type { ExportLimitKeys } from '../schema/work';
import { checkUnread, PERIOD_SPEC, periodsOf, type PeriodKey } from './period-table';

type Key = PeriodKey | 'maxMw' | 'unit';

const LIMIT_HEADING =
  /^((max|maximum|maximale|export|grid|power|activepower|feedin|allowed|permitted|available)*(limit|max|maximum|cap|setpoint|grenzwert|grenze|sollwert|graense|limiet|limite)(value|export|power|output|leistung)*|(allowed|permitted|available)(export|power|capacity|output)|max(imale)?(leistung|einspeisung))(in)?([kmg]w)?$/;
/** Also those that give no power, so that they are refused and not passed over. */
const UNIT = /^((%|per ?cent)( of .*)?|p\.?u\.?|(x ?)?(\d+ ?)?[kmg]?(w|wh|va)|(kilo|mega|giga)?watts?)$/i;
const WITH_UNIT = /^(\d+(?:[.,]\d\d?)?) ?([kmg]?w)$/i;
/** No offshore farm exports this much, so a bare number above it is likely in kW. */
const MOST_LIKELY_MW = 5000;

const plainUnit = (unit: string): string => unit.replace(/^(?:([kmg])(?:ilo|ega|iga))?watts?$/i, '$1W');

/** Whether a table has a column of limits. */
export const hasLimits = ({ header }: Table): boolean =>
  header.some((heading) => LIMIT_HEADING.test(keyOf(heading)));

/** The column of the limits' units: the one after them, or else the only one, unless that follows other numbers. */
function unitColumn({ table, index, columns }: ListHeader<Key>): number | undefined {
  const units = [...table.header.keys()].filter(
    (it) => !columns.includes(it) && mostly(table.sample(it), (cell) => UNIT.test(cell)),
  );
  const isOfOthers = (column: number) =>
    !columns.includes(column - 1) &&
    !isCounter(table.header[column - 1] ?? '') &&
    mostly(table.sample(column - 1), (cell) => numberIn(cell) >= 0);
  return (
    index.unit ??
    units.find((column) => column - 1 === index.maxMw) ??
    (units.length === 1 && !isOfOthers(units[0]) ? units[0] : undefined)
  );
}

/** The reader of a plan's files of export limits. */
export function exportLimitTable(turbineIds: readonly string[]): EntryTable<Key, ExportLimitKeys> {
  return {
    spec: {
      ...PERIOD_SPEC,
      role: 'export limits',
      headings: {
        ...PERIOD_SPEC.headings,
        maxMw: ['maxMw', 'limitMw', 'exportLimitMw', 'Export Limit', 'limit', 'max', 'MW'],
        unit: [],
      },
      likely: {
        ...PERIOD_SPEC.likely,
        maxMw: { heading: LIMIT_HEADING, fits: (cells) => mostly(cells, (cell) => /^\d/.test(cell)) },
      },
      required: ['from', 'until', 'maxMw'],
      numbers: { maxMw: (cell) => (WITH_UNIT.test(cell) ? parseFloat(cell.replace(',', '.')) : undefined) },
    },
    entriesOf(header) {
      const {
        table,
        index: { maxMw: column = 0 },
      } = header;
      const ofRows = unitColumn(header);
      const list = new ListFile(header, { columns: [ofRows] });
      const inName = wordsOfName(
        table.header[column].replace(/([kMG])W/, (unit) => ` ${unit.toLowerCase()}`),
      ).find((word) => word !== 'w' && UNIT.test(word));
      const stated =
        header.statedUnit('maxMw') ?? inName ?? (table.header[column].includes('%') ? '%' : undefined);
      const ofColumn =
        stated ??
        (ofRows === undefined
          ? unitInNotes(table, column, 'power', /limit|power|value|export|figure|leistung|angaben|werte/i)
          : undefined);
      const toKw = conversion('power', plainUnit(ofColumn ?? 'MW'), table.placeOf(column));

      function megawattsOf(row: Row<Key>): number {
        const value = row.number('maxMw');
        if (value === undefined && !row.isFaulty)
          row.refuse('maxMw', 'EMPTY_CELL', 'the row gives no limit', 'Fill it in, or remove the row.');
        const [unit, ...others] = [
          WITH_UNIT.exec(row.text('maxMw'))?.[2],
          row.cell(ofRows),
          ofColumn,
        ].flatMap((it) => (it ? plainUnit(it) : []));
        const other = others.find((it) => !isSameUnit('power', it, unit));
        const convert = unit === undefined ? toKw : findConversion('power', unit);
        const at = { ...row.placeOf(), field: table.header[ofRows ?? column] };
        if (convert === undefined)
          row.add({
            ...at,
            reason: 'UNKNOWN_UNIT',
            problem: `unknown unit ${quoted(unit)} for a limit`,
            cure: 'Give it in MW or kW.',
          });
        else if (other !== undefined)
          row.add({
            ...at,
            reason: 'CONFLICTING_UNITS',
            problem: `the limit is said to be in both ${unit} and ${other}`,
            cure: 'Correct one of the two.',
          });
        else if (
          unit === undefined &&
          ofRows !== undefined &&
          table.sample(ofRows).some((it) => !isSameUnit('power', it, 'MW'))
        )
          row.add({
            ...at,
            reason: 'EMPTY_CELL',
            problem: 'the row gives no unit, while others do',
            cure: 'Fill it in.',
          });
        else if (unit === undefined && (value ?? 0) > MOST_LIKELY_MW)
          list.warn(
            table,
            `the column ${quoted(table.header[column])} states no unit, and is read as MW. If it is in kW, head it "${table.header[column]} (kW)".`,
          );
        return (convert?.(value ?? NaN) ?? NaN) / 1000;
      }

      const { periods, leftOut } = periodsOf<Key>(list);
      const entries = periods.map(({ row, from, until }) => ({
        row,
        entry: { from, until, maxMw: megawattsOf(row) },
      }));
      const finder = new TurbineFinder(turbineIds);
      const sameTimes = [...groupBy(entries.keys(), (i) => entries[i].entry.from).values()].filter((rows) =>
        rows.some((i) => entries[i].entry.maxMw !== entries[rows[0]].entry.maxMw),
      );

      function judge({ heading, cells, values }: UnreadColumn): Doubt | undefined {
        if (mostly(values, (cell) => UNIT.test(cell)))
          return ofRows === undefined && ofColumn === undefined
            ? { holds: 'units', use: { key: 'unit' }, isRefused: true }
            : undefined;
        if (mostly(values, (cell) => /\p{L}/u.test(cell) && finder.ofCode(cell)))
          return {
            holds: "this farm's turbines",
            use: 'A limit holds for the whole farm, so add up what its turbines may give.',
            isRefused: values.some((cell) => finder.spellsId(cell)),
          };
        if (
          values.some((cell) =>
            /^(reduction|reduce by|unavailable|curtailed|minimum|min|import|reduzierung)$/i.test(cell),
          )
        )
          return {
            holds: 'words by which a number may be no cap on export',
            use: 'Give the most that the farm may export.',
          };
        const tellsApart =
          sameTimes.length > 0 && sameTimes.every((rows) => rows.some((i) => cells[i] !== cells[rows[0]]));
        return tellsApart && mostly(values, (cell) => /^\p{L}/u.test(cell))
          ? {
              holds: 'what tells apart limits for the same time, of which the lowest counts',
              use: `Choose with where: { ${heading}: … }.`,
            }
          : undefined;
      }

      checkUnread<Key>(list, periods, judge);
      list.finish(
        periods.map(({ row }) => row),
        { leftOut, units: { maxMw: ofRows === undefined ? ofColumn : 'as each row states' } },
      );
      return entries;
    },
  };
}
