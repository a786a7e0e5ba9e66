import { columnKinds, type Table } from '../content/table';
import { VERDICTS, type Verdict } from '../content/wording';

/** Markup that is safe to put in the page as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

/** What a template takes. `false` and `undefined` give nothing. */
export type Content = Html | string | false | undefined | readonly Content[];

function toMarkup(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
  return content ? content.map(toMarkup).join('') : '';
}

/** A template in which every string is escaped, so that no name can become markup. */
export const html = (parts: TemplateStringsArray, ...values: Content[]): Html =>
  new Html(parts.map((part, i) => part.replace(/\n\s*/g, '\n') + toMarkup(values[i])).join(''));

/** A part of the report, with its entry in the list of contents. */
export interface Section {
  id: string;
  title: string;
  body: Html;
  /** A few words on what it holds, which show while it is folded. */
  gist?: string;
  isFolded?: boolean;
}

/** A heading that opens its body. Paper gets only what is open. */
export const folded = (heading: Html, gist: string | undefined, body: Content, isOpen = false): Html =>
  html`<details ${isOpen && 'open'}>
    <summary>${heading}${gist && html`<span class="aside">${gist}</span>`}</summary>
    ${body}
  </details>`;

/** Go, No-go and the like, in their colours. */
export const verdictTag = (verdict: Verdict): Html =>
  html`<span class="verdict ${verdict}">${VERDICTS[verdict]}</span>`;

/** On a screen, a table with more rows than this scrolls in a box. */
const MAX_OPEN_ROWS = 30;

/** A table; nothing if it has no rows. `name` is read out by screen readers. */
export function table(name: string, { columns, rows }: Table, maxOpenRows = MAX_OPEN_ROWS): Content {
  if (rows.length === 0) return undefined;
  const kinds = columnKinds({ columns, rows });
  const head = columns.map(({ title }, i) => html`<th scope="col" class="${kinds[i]}">${title}</th>`);
  const cells = (row: string[]): Html[] => row.map((cell, i) => html`<td class="${kinds[i]}">${cell}</td>`);
  const isLong = rows.length > maxOpenRows;
  return html`${isLong && html`<p class="hint">${String(rows.length)} rows: scroll the table for more.</p>`}
    <div class="${isLong ? 'scroll tall' : 'scroll'}" tabindex="0">
      <table aria-label="${name}">
        <thead>
          <tr>
            ${head}
          </tr>
        </thead>
        <tbody>
          ${rows.map(
            (row) =>
              html`<tr>
                ${cells(row)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>`;
}

/** A bulleted list; nothing if it is empty. */
export const list = (items: readonly string[]): Content =>
  items.length > 0 &&
  html`<ul>
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;

/** One large figure, with a label above and a remark below. */
export const tile = (label: string, figure: string, remark: string): Html =>
  html`<div class="tile">
    <dt>${label}</dt>
    <dd class="big">${figure}</dd>
    <dd>${remark}</dd>
  </div>`;

/** The place in which the page's script draws a chart. */
export const chart = (id: string): Html => html`<div class="chart" id="${id}"></div>`;
