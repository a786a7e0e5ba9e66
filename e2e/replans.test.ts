// Replans from what earlier releases wrote, by the command, embedded and served.
import { lullJson, runLull, scratchFolder } from '@lull/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sampleOf } from './test-support/releases';
import { startSystem } from './test-support/services';

const sample = (name: string) => sampleOf('3b51225', join('replans', name));
const replan = (previous: string, now: string, ...flags: string[]) =>
  lullJson([
    'plan',
    sample('plan.yaml'),
    '--previous',
    previous,
    '--now',
    now,
    '--effort',
    'quick',
    ...flags,
  ]);

const story = ({ departure, calls }) => [
  departure.slice(8, 16),
  ...calls.map(({ kind, turbine, time }) => `${kind} ${turbine} ${time.slice(11, 16)}`),
];
/** The port is half an hour from T1, and a transfer takes ten minutes. */
const MONDAY = ['02T07:20', 'drop-off T1 07:50', 'pick-up T1 16:00'];

test.each(['morning.json', 'morning.csv'])(
  "3b51225's %s gives its past trip and a mobilised vessel",
  async (name) => {
    const { pastDaySheets, jobs, cost } = await replan(sample(name), '2031-06-03T06:00');
    expect(pastDaySheets.map(story)).toEqual([MONDAY]);
    expect(jobs[0]).toMatchObject({
      status: 'JOB_STATUS_DONE',
      visits: [{ vessel: 'tern', team: 'team-1' }],
    });
    expect(cost.vessels).toMatchObject([{ vessel: 'tern', mobilisationCost: 0 }]);
  },
);

test('its trip under way goes on, and on a server the same schedule comes of it', async () => {
  const noon = await replan(sample('morning.json'), '2031-06-02T10:45');
  expect(noon.daySheets.filter(({ date }) => date === '2031-06-02').map(story)).toEqual([MONDAY]);
  const path = join(scratchFolder(), 'noon.json');
  writeFileSync(path, JSON.stringify(noon));
  const { server } = await startSystem();
  const later = await replan(path, '2031-06-02T15:10');
  expect(later.daySheets[0].underWay).toBe(true);
  expect(await replan(path, '2031-06-02T15:10', ...server)).toEqual(later);
});

test('its second departure is named by evaluate, and a replan fetches the team that it forgot', async () => {
  const { status, stdout } = await runLull(['evaluate', sample('plan.yaml'), sample('noon.json'), '--json']);
  expect([status, JSON.parse(stdout).violations]).toMatchObject([
    3,
    [{ rule: 'trip-under-way', turbine: 'T1' }],
  ]);
  const { daySheets } = await replan(sample('noon.json'), '2031-06-02T10:50');
  expect(story(daySheets[0]).slice(0, 2)).toEqual(MONDAY.slice(0, 2));
  expect(daySheets[0].pickUps).toContainEqual(expect.objectContaining({ turbine: 'T1' }));
});

test("e12e183's sheets, which name no teams, are carried on too", async () => {
  const [plan, previous] = ['plan.yaml', 'schedule.json'].map((name) => sampleOf('e12e183', name));
  const { daySheets } = await lullJson(['plan', plan, '--previous', previous, '--now', '2027-05-02T09:00']);
  expect(story(daySheets[0]).slice(0, 3)).toEqual(['02T05:36', 'drop-off T2 05:59', 'drop-off T1 06:00']);
  expect(daySheets[0].pickUps.map(({ team }) => team).sort()).toEqual(['team-1', 'team-2']);
});
