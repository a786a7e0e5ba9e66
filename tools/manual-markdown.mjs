export const code = (text) => `\`${text}\``;

/** A Markdown table, of which the first row is the heading. */
export const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
