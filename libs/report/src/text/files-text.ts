import type { FileSummary } from '@lull/contracts';
import { mergeAlike } from '@lull/foundation';
import { columnsTable, fileRemarks, fileTitle } from '../content/files';
import { paragraph, section, spaced, tableLines } from './layout';

/** What was understood of each file, for the terminal. */
export const filesText = (files: readonly FileSummary[]): string =>
  spaced(
    mergeAlike(files).map((file) =>
      section(fileTitle(file), [
        ...tableLines(columnsTable(file)),
        ...fileRemarks(file).flatMap((text) => paragraph(text)),
      ]),
    ),
  ).join('\n');
