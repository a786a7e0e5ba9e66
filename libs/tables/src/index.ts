export { decodeText, plainYaml } from './decode-text';
export type { TableSpec } from './header';
export { bareKey, columnKey, inBrackets, withoutBrackets, wordsOfName } from './headings';
export { isMissing, numberColumn } from './number-column';
export { countLineBreaks } from './records';
export * from './rows';
export { isErrorCell, type Sheet } from './sheet';
export { splitHeading, unitInNotes } from './stated-unit';
export { statedZone, zoneInHeading, zoneOfTimes } from './stated-zone';
export { EMPTY_CELL, findTable, quoted, readTable, type ColumnReader, type Table } from './table';
export {
  doubtAboutSheet,
  isWorkbook,
  openTable,
  openTables,
  sheetsToSearch,
  workbookSheets,
} from './table-file';
export { labelColumn, textColumn, type Labels } from './text-column';
export { timeAxis, type RowTimes, type TimeSettings } from './time-axis';
export { timeColumn } from './time-column';
export { columnNamed, countTimeHeadings, withoutZone } from './time-headings';
export { needsOrder, parseTime, type DateOrder } from './time-text';
export { conversion, findConversion, isSameUnit, tidy, type Conversion, type Measure } from './units';
export { offsetName, offsetOfSuffixMs, zonesInValue } from './zone-names';
