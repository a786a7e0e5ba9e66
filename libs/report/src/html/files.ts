import type { Schedule } from '@lull/contracts';
import { columnsTable, fileRemarks, fileTitle } from '../content/files';
import { html, table, type Content } from './markup';

/** What was understood of each input file; nothing for a schedule that does not say. */
export const filesPart = ({ files }: Schedule): Content =>
  files.length > 0 &&
  html`<h3>How the files were read</h3>
    ${files.map(
      (file, i) =>
        html`<h4>${fileTitle(file)}</h4>
          ${table(`Columns of file ${i + 1}`, columnsTable(file))}
          ${fileRemarks(file).map((text) => html`<p>${text}</p>`)}`,
    )}`;
