import { ensureProgram } from '@lull/testing';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';

/** Without these, Chromium makes connections of its own. */
const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/**
 * Starts a browser for a test file, and gives a function that opens an address far from the plan's zone. A test
 * fails if one of its pages logs anything, throws, opens a dialog or asks for what is not under that address.
 */
export function useBrowser() {
  let browser: Browser;
  const troubles: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: ensureProgram('chromium'), args: QUIET_FLAGS });
  }, 600_000);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(troubles.splice(0)).toEqual([]);
  });
  return async (url: string, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage({ timezoneId: 'Pacific/Auckland', locale: 'de-DE', ...options });
    page.on('console', (message) => troubles.push(`console: ${message.text()}`));
    page.on('pageerror', (error) => troubles.push(`error: ${error.stack}`));
    page.on('dialog', (dialog) => troubles.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      'request',
      (request) => !request.url().startsWith(url) && troubles.push(`request: ${request.url()}`),
    );
    await page.goto(url);
    return page;
  };
}

/** The same for a folder's report.html. */
export function useReportBrowser() {
  const open = useBrowser();
  return (folder: string, options?: BrowserContextOptions, file = 'report.html') =>
    open(pathToFileURL(join(folder, file)).href, options);
}

/** A table's rows, each with its cells by column title. It may be in a folded section. */
export const tableRows = (page: Page, name: string): Promise<Record<string, string>[]> =>
  page.getByRole('table', { name, exact: true, includeHidden: true }).evaluate((table) => {
    const [titles, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent));
    return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [titles[i], cell])));
  });

/** The large figures, by label. */
export const tiles = (page: Page): Promise<Record<string, string>> =>
  page.$$eval('.tile', (all) =>
    Object.fromEntries(all.map(({ children }) => [children[0].textContent, children[1].textContent])),
  );

/** The timeline's notes that lie over a bar of work or another note, and charts' words that run off the page. */
export const overprinted = (page: Page): Promise<string[]> =>
  page.evaluate(() => {
    for (const part of document.querySelectorAll('details')) part.open = true;
    const all = (selector: string) =>
      [...document.querySelectorAll(selector)].map((node) => ({ node, box: node.getBoundingClientRect() }));
    const notes = all('#gantt [aria-label^=Jobs] text:has(title)');
    const marks = [
      ...notes,
      ...all('#gantt [aria-label^=Jobs] [aria-label=bar]:not([stroke-dasharray]) rect[stroke]'),
    ];
    const covering = notes.filter(({ node, box }) => {
      const y = (box.top + box.bottom) / 2;
      return marks.some(
        ({ node: other, box: { left, right, top, bottom } }) =>
          other !== node && left < box.right && box.left < right && top < y && y < bottom,
      );
    });
    const cut = all('.chart text').filter(({ node, box }) => {
      const frame = node.closest('.chart').getBoundingClientRect();
      return box.width > 0 && (box.left < frame.left - 1 || box.right > frame.right + 1);
    });
    return [...covering, ...cut].map(({ node }) => node.textContent);
  });
