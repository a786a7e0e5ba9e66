import { HOUR_MS } from '@lull/foundation';
import { lullJson, QUICK_START, repoPath, scratchFolder, until } from '@lull/testing';
import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { start } from './commands';

/** A Monday. */
export const NOW = '2027-05-03T06:00';

/** From that Monday on: a week that is calm but for Thursday. */
export const WAVES_M = [0.5, 0.6, 0.7, 2.4, 0.9, 1, 1];

/** Days of steady weather from 3 May, with a westerly that rises each day. */
export const weatherCsv = (wavesM = WAVES_M, year = 2027) =>
  [
    'time,windSpeedMps,windDirectionDeg,waveHeightM',
    ...Array.from({ length: 24 * wavesM.length }, (_, hour) => {
      const day = Math.floor(hour / 24);
      return [
        new Date(Date.UTC(year, 4, 3) + hour * HOUR_MS).toISOString(),
        Math.min(10, 5 + day),
        270,
        wavesM[day],
      ];
    }),
  ].join('\n');

export const PLAN = `# Made up, and laid out as a person would.
name: Small Bank      # shown at the top
timeZone: UTC

farm:
  layout:
    - { id: T1, x: 0,    y: 0 }
    - { id: T2, x: 500,  y: 0 }
    - { id: T3, x: 1000, y: 0 }
    - { id: T4, x: 0,    y: 600 }
    - { id: T5, x: 500,  y: 600 }
  turbine:
    curve: [[3, 0, 0.8], [8, 1000, 0.8], [13, 3000, 0.5], [25, 3000, 0.1]]
    rotorDiameterM: 100
    hubHeightM: 80

weather: { files: [forecast.csv], history: [history.csv], windHeightM: 80 }
limits: { hubWindSpeedMps: { max: 12 } }
crew: { shift: { start: "08:00", end: "16:00" }, technicians: 4 }
vessels:
  - { name: Tern, seats: 6, dayRate: 100, speedKn: 20, limits: { waveHeightM: { max: 1.5 } } }
port: { x: 15000, y: 0 }
price: { perMwh: 80, currency: EUR }
objective: cost

campaigns:
  - name: service     # due this month
    turbines: [T1, T2, T3, T4]
    earliestStart: 2027-05-03
    latestStart: 2027-05-14
    workHours: 8
    downtime: shift-only
    technicians: 2

  # - name: painting
`;

const history = [
  weatherCsv(Array(16).fill(1), 2025),
  weatherCsv(Array(16).fill(1), 2026).replace(/^.*\n/, ''),
];

/** Writes the plan beside its weather. */
export const boardSite = (files = {}) =>
  siteIn(
    scratchFolder({
      'plan.yaml': PLAN,
      'forecast.csv': weatherCsv(),
      'history.csv': history.join('\n'),
      ...files,
    }),
  );

export const examplePath = (...path: string[]) => repoPath(join('examples/operators-morning', ...path));

/** A copy of the operator's morning, with Monday's files. That Monday is 7 June 2027. */
export function exampleSite() {
  const folder = scratchFolder();
  for (const name of ['plan.yaml', 'history.csv']) cpSync(examplePath(name), join(folder, name));
  cpSync(examplePath('monday'), folder, { recursive: true });
  return siteIn(folder);
}

export function siteIn(folder: string) {
  const at = (...path: string[]) => join(folder, ...path);
  const read = (...path: string[]) => readFileSync(at(...path), 'utf8');
  return {
    at,
    read,
    plan: at('plan.yaml'),
    /** Has the command line write a schedule to the output folder. */
    planByCommand: () =>
      lullJson(['plan', at('plan.yaml'), '--now', NOW, '--effort', 'quick', '--out', at('out')]),
    /** What the command line makes of a schedule in the output folder. */
    evaluate: (name: string, now = NOW) =>
      lullJson(['evaluate', at('plan.yaml'), at('out', name), '--now', now]),
  };
}

/** A schedule of the plan's four jobs, on these days of May. */
export const scheduleOn = (...days: number[]) =>
  JSON.stringify({
    jobs: days.map((day, i) => ({
      campaign: 'service',
      turbine: `T${i + 1}`,
      start: `2027-05-${String(day).padStart(2, '0')}`,
    })),
  });

/** A test's board lives for seconds, so optimising its code would cost more than it saves. */
const SHORT_LIVED = ['--no-opt', '--no-wasm-dynamic-tiering', '--no-wasm-tier-up'];

/** `lull board`, and the means to speak to it as its page does. */
export async function startBoard(plan: string, flags = ['--now', NOW], env = {}) {
  const command = [repoPath('dist/lull.js'), 'board', plan, '--effort', 'quick', ...flags, '--json'];
  const board = start([process.execPath, ...SHORT_LIVED, ...command], { env: { ...QUICK_START, ...env } });
  const { url } = await board.line();
  const snapshot = async () => (await fetch(`${url}snapshot`)).json();
  const post = async (path: string, body: object) =>
    (await fetch(url + path, { method: 'POST', body: JSON.stringify(body) })).json();
  const settled = (isReady = (found) => found.view) =>
    until('the board to settle', async () => {
      const found = await snapshot();
      // A snapshot is large, and asking for it without a pause would slow what is waited for.
      return !found.state.busy && !found.state.replan && isReady(found) ? found : sleep(200);
    });
  const act = async (action: object, version?: number) =>
    (await post('actions', { version: version ?? (await snapshot()).state.version, action })).message;
  /** Carries out an action that must not be refused, and gives the view once it has ended. */
  const viewAfter = async (action: object) => {
    const { tone, text } = await act(action);
    expect(`${tone}: ${text}`).toMatch(/^done/);
    return (await settled()).view;
  };
  const drop = async (name: string, body: string | Uint8Array) =>
    fetch(`${url}files?name=${encodeURIComponent(name)}`, { method: 'POST', body });
  return { ...board, url, snapshot, post, settled, act, viewAfter, drop };
}

/** A board that follows a clock which the test sets. Times are local ones, in a zone with this offset. */
export async function startBoardAt(plan: string, time: string, offset = 'Z') {
  const clock = join(scratchFolder(), 'clock');
  const set = (to: string) => {
    writeFileSync(`${clock}.new`, to + offset);
    renameSync(`${clock}.new`, clock);
  };
  set(time);
  const board = await startBoard(plan, [], {
    NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'clock.cjs'))}`,
    TEST_CLOCK_FILE: clock,
  });
  const goTo = (to: string) => {
    set(to);
    return board.settled(({ view }) => view?.scoredMs === Date.parse(`${to}Z`));
  };
  return { ...board, goTo, setClock: set };
}

const figure = (value: number, digits: number) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** The whole plan's figures in the page's header, and as it should write those of a schedule. */
export const totals = async (page: Page) => [
  await page.locator('#lost-energy').textContent(),
  await page.locator('#cost').textContent(),
];
export const totalsOf = ({ lostEnergyMwh, cost }) => [
  `${figure(lostEnergyMwh, 1)} MWh`,
  `${figure(cost.total, 0)} EUR`,
];

/** What the board says of a move that makes one schedule into a dearer one. */
export const riseBetween = (before, after) =>
  `+${figure(after.lostEnergyMwh - before.lostEnergyMwh, 1)} MWh lost, +${figure(after.cost.total - before.cost.total, 0)} EUR`;

export const keyOf = (turbine: string, campaign = 'service') => JSON.stringify([campaign, turbine]);

export const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

export const showView = (page: Page, name: string) =>
  page.getByRole('navigation').getByRole('link', { name }).click();

/** Waits for the board's message to hold some text, and gives all of it. */
export const told = (page: Page, text: string | RegExp) =>
  page.locator('#message', { hasText: text }).textContent();

export const bar = (page: Page, name: string) => page.locator(`.row .visit[aria-label^="${name},"]`).first();

/** Takes a job's bar to a day, and holds it there until the prices are shown. */
export async function dragTo(page: Page, name: string, date: string) {
  await bar(page, name).hover();
  await page.mouse.down();
  const [from, to] = [
    await bar(page, name).boundingBox(),
    await page.locator(`[data-day="${date}"]`).boundingBox(),
  ];
  await page.mouse.move(to.x + to.width / 2, from.y + from.height / 2, { steps: 3 });
  await page.locator('.prices').waitFor();
  return page.locator('.tip', { hasText: ` ${Number(date.slice(8))} May` }).textContent();
}

/**
 * The serious and critical findings of axe-core.
 *
 * @param runOnly The rules to keep to.
 */
export async function accessibilityFaults(page: Page, runOnly?: string[]) {
  if (!(await page.evaluate(`'axe' in window`)))
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  // Describing the many nodes that pass takes longer than judging them.
  const options = { resultTypes: ['violations'], runOnly };
  const violations = await page.evaluate(`axe.run(${JSON.stringify(options)}).then((all) => all.violations)`);
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
