import { distFile } from '@lull/foundation';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { folded, Html, html, type Section } from './markup';

interface Parts {
  title: string;
  header: Html;
  sections: readonly Section[];
  footer: string;
  /** Tells the page's script which charts `data` is for. */
  dataId: 'chart-data' | 'backtest-data' | 'simulation-data';
  data: unknown;
}

/** One file that needs no network. Words and tables are in its markup; its script adds the charts. */
export function page({ title, header, sections, footer, dataId, data }: Parts): string {
  const [script, style] = ['js', 'css'].map((kind) => readFileSync(distFile(`report-page.${kind}`), 'utf8'));
  // With no "<" in it, the data cannot end its element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${securityPolicy(script)}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${new Html(`<style>${style}</style>`)}
      </head>
      <body>
        ${header}
        <nav aria-label="Contents">
          ${sections.filter(({ isFolded }) => !isFolded).map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}
        </nav>
        <noscript
          ><p class="notice">The charts need JavaScript. Every table is complete without it.</p></noscript
        >
        <main>${sections.map(section)}</main>
        <footer>${footer}</footer>
        ${new Html(`<script type="application/json" id="${dataId}">${json}</script><script>${script}</script>`)}
      </body>
    </html>`.markup;
}

function section({ id, title, body, gist, isFolded }: Section): Html {
  const heading = html`<h2>${title}</h2>`;
  return isFolded
    ? html`<section id="${id}" class="folded">${folded(heading, gist, body)}</section>`
    : html`<section id="${id}">${heading}${body}</section>`;
}

/** Allows the page's own script and styles, and no request at all. */
function securityPolicy(script: string): string {
  const digest = createHash('sha256').update(script).digest('base64');
  return `default-src 'none'; script-src 'sha256-${digest}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
}
