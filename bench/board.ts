import { distFile, largest, quantile, range } from '@lull/foundation';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { measureLull, scratchFolder, sharedPath } from './measure';
import { readCase, writePlan } from './plans';
import { printTable } from './table';

const MOVE_COUNT = 12;
const SCROLL_FRAMES = 300;

/**
 * Runs in the page, as text because the benchmark has no DOM types. A time runs from the key's press to the frame
 * after the one that shows the result.
 */
const PROBES = `
  const frame = () => new Promise(requestAnimationFrame);
  const timeline = () => document.querySelector('.timeline');
  window.timeKey = async (key, selector) => {
    const startMs = performance.now();
    timeline().dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    do await frame(); while (!document.querySelector(selector));
    await frame();
    return performance.now() - startMs;
  };
  window.timeScroll = async (frameCount, whileSelector) => {
    const gapsMs = [];
    for (let lastMs = await frame(); gapsMs.length < frameCount && document.querySelector(whileSelector); ) {
      const way = Math.floor(gapsMs.length / 75) % 2 ? -1 : 1;
      timeline().scrollBy(30 * way, 30 * way);
      const nowMs = await frame();
      gapsMs.push(nowMs - lastMs);
      lastMs = nowMs;
    }
    return gapsMs;
  };`;

const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).click();

const row = (name: string, timesMs: number[]): string[] => [
  name,
  String(timesMs.length),
  ...[quantile(timesMs, 0.5), quantile(timesMs, 0.95), largest(timesMs)].map((ms) => ms.toFixed(0)),
];

/** Opens a build's board on the timeline of a planned folder, which it copies. */
async function openBoard(browser: Browser, script: string, plan: string, now: string, planned: string) {
  const out = scratchFolder();
  cpSync(planned, out, { recursive: true });
  const args = [script, 'board', plan, '--now', now, '--out', out, '--json'];
  const board = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const stop = (): boolean => board.kill('SIGINT');
  process.once('exit', stop);
  board.once('exit', () => process.off('exit', stop));
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const { url } = JSON.parse(String((await once(board.stdout, 'data'))[0])) as { url: string };
  page.setDefaultTimeout(300_000);
  await page.goto(`${url}#timeline`);
  await page.locator('.timeline').waitFor();
  await page.evaluate(`{${PROBES}}`);
  const close = (): Promise<boolean> => page.close().then(stop);
  return { page, out, close, shadingMs: [] as number[], dropMs: [] as number[] };
}

type Board = Awaited<ReturnType<typeof openBoard>>;

async function planned(script: string, plan: string, now: string, flags: string[] = []): Promise<string> {
  const out = scratchFolder();
  await measureLull(['plan', plan, '--now', now, '--out', out, ...flags], { script });
  return out;
}

/** Picks up the job that a search finds, with nothing asked ahead, and drops it on the next open day. */
async function timeMove({ page, shadingMs, dropMs }: Board, search: string): Promise<void> {
  const refusal = async (): Promise<Error> =>
    new Error(`${search}: ${await page.locator('#message').textContent()}`);
  await page.getByLabel('Search').fill(search);
  await page.getByLabel('Search').press('Enter');
  await page.getByLabel('Search').fill('');
  await page.locator('.timeline').focus();
  shadingMs.push(await page.evaluate<number>(`timeKey('Enter', '.prices, .toast.refused')`));
  if ((await page.locator('.prices').count()) === 0) throw await refusal();
  let isOpen = false;
  for (let step = 0; step < 60 && !isOpen; step++) {
    await page.keyboard.press('ArrowRight');
    isOpen = (await page.locator('.tip.refused').count()) === 0;
  }
  if (isOpen) dropMs.push(await page.evaluate<number>(`timeKey('Enter', '.toast.done, .toast.refused')`));
  else await page.keyboard.press('Escape');
  if (await page.locator('.toast.refused').count()) throw await refusal();
}

/** With a release, both boards start from its schedule and take turns at each move, so a busy machine slows both. */
async function moveRows(browser: Browser, release: string | undefined): Promise<string[][]> {
  const [site, now] = [sharedPath('cases/site/morning-1.yaml'), '2021-04-12T06:00'];
  const scripts = [distFile('lull.js'), ...(release ? [join(release, 'dist/lull.js')] : [])];
  const first = await planned(scripts[scripts.length - 1], site, now);
  const boards: Board[] = [];
  for (const script of scripts) boards.push(await openBoard(browser, script, site, now, first));
  for (const i of range(0, MOVE_COUNT))
    for (const board of boards) await timeMove(board, `T${10 + 6 * i} ${i % 2 ? 'service' : 'statutory'}`);

  const [{ page, out }, released] = [boards[0], boards.at(1)];
  const compared = (name: string, of: 'shadingMs' | 'dropMs'): string[][] => {
    if (released === undefined) return [row(name, boards[0][of])];
    const share = quantile(boards[0][of], 0.5) / quantile(released[of], 0.5);
    return [
      row(`${name} (${share.toFixed(2)} of the release's)`, boards[0][of]),
      row('  the release', released[of]),
    ];
  };
  const command = await measureLull(['evaluate', site, join(out, 'draft.json'), '--now', now, '--json']);
  await press(page, 'Replan');
  await page.locator('#replan').waitFor();
  const framesMs = await page.evaluate<number[]>(`timeScroll(Infinity, '#replan')`);
  for (const board of boards) await board.close();
  return [
    ...compared('site/morning-1: from picking up to the shading', 'shadingMs'),
    ...compared('from a drop to its exact cost', 'dropMs'),
    row('the same cost from lull evaluate', [1000 * command.seconds]),
    row('a frame, scrolling during a replan', framesMs),
  ];
}

async function scrollRows(browser: Browser): Promise<string[][]> {
  const [script, plan, now] = [distFile('lull.js'), largePlan(), '2016-05-01T06:00'];
  const { page, close } = await openBoard(
    browser,
    script,
    plan,
    now,
    await planned(script, plan, now, ['--effort', 'quick']),
  );
  const rows: string[][] = [];
  for (const zoom of ['Month', 'Season']) {
    await press(page, zoom);
    const framesMs = await page.evaluate<number[]>(`timeScroll(${SCROLL_FRAMES}, '.timeline')`);
    rows.push(row(`175 turbines, 1,000 jobs: a frame, scrolling a ${zoom.toLowerCase()}`, framesMs));
  }
  await close();
  return rows;
}

/** What a planner waits for on the board, in Chromium. LULL_BENCH_RELEASE names a built checkout to compare with. */
export async function boardBench(): Promise<void> {
  const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim();
  if (!executablePath) return console.log('\nThe board is not measured: install chromium.');
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-background-networking'],
  });
  const columns = ['', 'count', 'median', '95%', 'worst'];
  try {
    printTable('The board, in ms.', columns, await moveRows(browser, process.env.LULL_BENCH_RELEASE));
    printTable('A large board, in ms. A frame of 17 ms is 60 a second.', columns, await scrollRows(browser));
  } finally {
    await browser.close();
  }
}

/** The London Array case with 1,000 short jobs. */
function largePlan(): string {
  const plan = readCase('london-array-summer');
  const ids = readFileSync(String(plan.farm.layout), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',')[0]);
  const campaigns = range(0, 6).map((i) => ({
    name: `round-${i + 1}`,
    turbines: ids.slice(0, 1000 - i * ids.length),
    earliestStart: `2016-0${5 + Math.floor(i / 2)}-01`,
    latestStart: '2016-09-30',
    days: 1,
    downtime: 'shift-only',
  }));
  return writePlan(scratchFolder(), 'large', {
    ...plan,
    crew: { ...(plan.crew as object), maxConcurrent: 14 },
    campaigns,
  });
}
