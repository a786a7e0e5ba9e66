import { LIMITS, plural } from '@lull/foundation';
import type { Sheet } from '@lull/tables';
import { sheetNotes } from '../lists/open-list';
import { refuse } from '../input/refuse';
import type { Layout, Site } from './model';
import type { LayoutReading } from './reading';
import { readSiteFacts } from './site-rows';
import { holdsPositions, holdsWholePositions, readPositions } from './table-positions';
import { TableRows } from './table-rows';

/** A layout in a text table, or on the first of some sheets that has one. */
export function readLayoutTable(sheets: readonly (string | Sheet)[], reading: LayoutReading): Layout {
  const headers = [
    (cells: readonly string[]) => holdsPositions(cells, reading.keys.columns),
    holdsWholePositions,
  ];
  const rows = TableRows.open(sheets, reading, {
    headers,
    columns: 'x,y or latitude,longitude',
    mostRows: LIMITS.turbines,
  });
  sheetNotes(rows.table).forEach((note) => reading.note(note));
  const facts = readSiteFacts(rows, reading);
  checkRowsAreTurbines(facts, reading);
  const positions = readPositions(rows, reading);
  reading.leaveOut('columns', rows.unused());
  if (rows.noteCount > 0) reading.leaveOut(`${plural(rows.noteCount, 'line')} of notes`);
  return { sites: facts.map((site, row) => ({ ...site, ...positions[row] })), at: { file: reading.file } };
}

/** A row of sums, or one that was meant to be commented out, has numbers just as a turbine has. */
function checkRowsAreTurbines(sites: readonly Pick<Site, 'id' | 'at'>[], reading: LayoutReading): void {
  const sums = sites.find(({ id }) => /^(grand )?(totals?|sum|summe|average|mean):?$/i.test(id));
  if (sums) refuse(sums.at, 'NOT_A_TURBINE', `"${sums.id}" looks like a row of sums`, 'Remove the row.');
  const marked = sites.filter(({ id }) => id.startsWith('#'));
  if (marked.length > 0 && marked.length < sites.length)
    reading.warn(`"${marked[0].id}" is read as a turbine. To leave one out, delete its row.`, marked[0].at);
}
