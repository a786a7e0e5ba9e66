import { repoPath, runLull, scratchFolder } from '@lull/testing';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const contents = (folder: string) => readdirSync(folder).map((name) => [name, read(folder, name)]);

describe('lull init', () => {
  const folder = scratchFolder();
  beforeAll(() => runLull(['init', folder]));

  test('writes the committed example, with the schema of lull schema', async () => {
    expect(contents(folder)).toEqual(contents(repoPath('examples/first-plan')));
    expect((await runLull(['schema'])).stdout).toBe(read(folder, 'plan.schema.json'));
  });

  test('replaces nothing', async () => {
    const cwd = scratchFolder({ 'example-weather.csv': 'mine' });
    expect(await runLull(['init'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('example-weather.csv: this file exists already'),
    });
    expect(contents(cwd)).toEqual([['example-weather.csv', 'mine']]);
  });

  test('its plan is sound with every commented-out key in use', async () => {
    const text = read(folder, 'plan.yaml').replace(/^( *)# (?!yaml-)(?=[ -]*\w+: )/gm, '$1');
    const cwd = scratchFolder({ ...Object.fromEntries(contents(folder)), 'plan.yaml': text });
    expect(text).toContain('\nobjective: cost');
    expect(await runLull(['check', 'plan.yaml'], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('3 campaigns'),
      stderr: '',
    });
  });
});

/** Ten days from 3 May 2027, as Open-Meteo gives them. The 6th and 7th are all but calm, and the 9th is calm but rough. */
function openMeteo(path: string) {
  const hours = [...Array(240).keys()];
  const daily = (values: number[]) => hours.map((hour) => values[Math.floor((hour + 2) / 24) % 10]);
  const time = hours.map((hour) => new Date(Date.UTC(2027, 4, 3, hour)).toISOString().slice(0, 16));
  const columns: [string, string, unknown[]][] = path.startsWith('/v1/marine')
    ? [['wave_height', 'm', daily([1, 1, 1, 1, 1, 1, 2, 1, 1, 1])]]
    : [
        ['wind_speed_10m', 'm/s', daily([9, 9, 8, 4, 4, 8, 1, 9, 9, 9])],
        ['wind_direction_10m', '°', hours.map(() => 260)],
        ['wind_gusts_10m', 'm/s', daily([12, 12, 11, 6, 6, 11, 2, 12, 12, 12])],
        ['temperature_2m', '°C', hours.map(() => 11)],
      ];
  columns.push(['time', 'iso8601', time]);
  return JSON.stringify({
    latitude: 55.7,
    longitude: 7.6,
    utc_offset_seconds: 0,
    hourly_units: Object.fromEntries(columns.map(([name, unit]) => [name, unit])),
    hourly: Object.fromEntries(columns.map(([name, , values]) => [name, values])),
  });
}

test('the first-plan guide works as written', async () => {
  const server = createServer(({ url = '' }, response) => response.end(openMeteo(url))).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const guide = read(repoPath('docs/first-plan.md'));
  const blocks = [...guide.matchAll(/(?:as `([\w.]+)`:\n\n)?```(\w+)\n(.*?)```/gs)];
  let cwd = scratchFolder();
  try {
    for (const [, name, language, text] of blocks) {
      if (name) writeFileSync(join(cwd, name), text);
      for (const line of language === 'sh' ? text.trim().split('\n') : []) {
        const [program, ...args] = line.split(' ');
        if (program === 'cd') cwd = join(cwd, args[0]);
        else {
          const local = args[1] === 'fetch' ? ['--base-url', baseUrl] : [];
          const { status, stderr } = await runLull([...args, ...local], { cwd });
          expect({ line, status, stderr }).toEqual({
            line: expect.stringMatching(/^lull /),
            status: 0,
            stderr: expect.not.stringContaining('Warning'),
          });
        }
      }
    }
  } finally {
    server.close();
  }
  const { jobs } = JSON.parse(read(cwd, 'result/schedule.json'));
  expect(jobs.map(({ start }) => start.slice(5, 13)).sort()).toEqual([
    ...Array(3).fill('05-06T05'),
    ...Array(3).fill('05-07T05'),
  ]);

  writeFileSync(join(cwd, 'plan.yaml'), read(cwd, 'plan.yaml').replace('waveHeightM', 'waveHieghtM'));
  writeFileSync(join(cwd, 'turbines.csv'), read(cwd, 'turbines.csv').replace('7,628', '7,62B'));
  const shown = blocks.find(([, , language]) => language === 'text')?.[3];
  expect(await runLull(['check', 'plan.yaml'], { cwd })).toMatchObject({ status: 2, stderr: shown });
});
