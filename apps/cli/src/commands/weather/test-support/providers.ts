import { runLull, scratchFolder } from '@lull/testing';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export type Answer = (response: ServerResponse, url: URL) => void;

export const buoy = (year: number) =>
  `#YY MM DD hh mm WDIR WSPD GST WVHT\n${year} 03 01 00 50 350 5.0 6.0 1.20\n`;

export const NDBC_FILES = {
  '/data/historical/stdmet/buzm3h2018.txt.gz': gzipSync(buoy(2018)),
  '/data/historical/stdmet/buzm3h2019.txt.gz': gzipSync(buoy(2019)),
  '/data/realtime2/BUZM3.txt': Buffer.from(buoy(2020)),
};

const HOUR_MS = 3_600_000;
export const today = () => new Date().toISOString().slice(0, 10);

/** A field's unit and made-up value at an hour, by what Open-Meteo's models hold; null where they have none. */
function fieldOf(
  name: string,
  { pathname, searchParams: query }: URL,
  time: string,
): [string, number | null] | undefined {
  const model = query.get('models');
  const [, key, day] = /^(.*?)(?:_previous_day([1-7]))?$/.exec(name);
  const speed = query.get('wind_speed_unit') === 'ms' ? ['m/s', 10] : ['km/h', 36];
  const at = (heightM: number, values: unknown[]) =>
    heightM === 80 && pathname === '/v1/archive' ? ['undefined', null] : values;
  return {
    wave_height: ['m', time < '2021-10' && model !== 'era5_ocean' ? null : 1.5 - Number(day ?? 0) / 10],
    wave_peak_period: /^(era5_ocean|ecmwf_wam025)$/.test(model) ? ['s', 7] : ['undefined', null],
    wind_gusts_10m: speed,
    temperature_2m: ['°C', 4],
    visibility: ['m', 9000],
    ...Object.fromEntries(
      [10, 80, 100].flatMap((heightM) => [
        [`wind_speed_${heightM}m`, at(heightM, speed)],
        [`wind_direction_${heightM}m`, at(heightM, ['°', heightM === 10 ? 270 : 280])],
      ]),
    ),
  }[key];
}

/** Open-Meteo's answer, with steady made-up weather; or its reason for refusing. */
export function openMeteo(url: URL) {
  const { pathname, searchParams: query } = url;
  const keys = query.get('hourly').split(',');
  const unknown = keys.find((key) => !fieldOf(key, url, ''));
  if (unknown) return { error: true, reason: `Cannot initialize from invalid String value ${unknown}` };
  const needed = pathname === '/v1/archive' ? ['start_date', 'end_date'] : [];
  const absent = ['latitude', 'longitude', ...needed].find((name) => !query.has(name));
  if (absent) return { error: true, reason: `${absent} is required` };
  const firstMs = Date.parse(query.get('start_date') ?? today());
  const length = query.has('end_date')
    ? (Date.parse(query.get('end_date')) - firstMs) / HOUR_MS + 24
    : 24 * Number(query.get('forecast_days') ?? 7);
  const time = Array.from({ length }, (_, i) => new Date(firstMs + i * HOUR_MS).toISOString().slice(0, 16));
  const columns = keys.flatMap((key) => {
    const [early, late] = ['1940', '2100'].map((year) => fieldOf(key, url, year));
    const values = time.map((it) => (it < '2021-10' ? early : late)[1]);
    return (pathname === '/v1/ensemble' ? [key, `${key}_member01`] : [key]).map((name) => [
      name,
      late[0],
      values,
    ]);
  });
  return {
    latitude: Number(query.get('latitude')),
    longitude: Number(query.get('longitude')),
    utc_offset_seconds: 0,
    hourly_units: Object.fromEntries(columns.map(([name, unit]) => [name, unit])),
    hourly: { time, ...Object.fromEntries(columns.map(([name, , values]) => [name, values])) },
  };
}

export const asProviders: Answer = (response, url) => {
  if (/^\/v1\/(forecast|marine|ensemble|archive)$/.test(url.pathname)) {
    const answer = openMeteo(url);
    return void response.writeHead('error' in answer ? 400 : 200).end(JSON.stringify(answer));
  }
  const file = NDBC_FILES[url.pathname];
  response.writeHead(file ? 200 : 404).end(file ?? '<html><title>404 Not Found</title></html>');
};

/** A refusal in Open-Meteo's form. */
export const refusal =
  (status: number, reason: string): Answer =>
  (response) =>
    response.writeHead(status).end(JSON.stringify({ error: true, reason }));

/** Starts a server on loopback, and gives its host and port. */
export async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Lends a server that gives `answers` first and then acts as the providers. */
export async function withProviders<T>(
  answers: Answer[],
  use: (baseUrl: string, requests: URL[]) => Promise<T>,
) {
  const requests: URL[] = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://localhost');
    (answers[requests.push(url) - 1] ?? asProviders)(response, url);
  });
  try {
    return await use(`http://${await listen(server)}`, requests);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** Keeps the proxies of the machine that runs the tests out of them. */
export const NO_PROXIES = Object.fromEntries(
  [
    'http',
    'https',
    'all',
    'no',
    'npm_config',
    'npm_config_http',
    'npm_config_https',
    'npm_config_no',
  ].flatMap((kind) => [
    [`${kind}_proxy`, ''],
    [`${kind.toUpperCase()}_PROXY`, ''],
  ]),
);

/** Runs `lull weather fetch` against such a server. */
export const fetchFrom = (
  answers: Answer[],
  args: string,
  { files = {}, key = '', cwd = scratchFolder(files) } = {},
) =>
  withProviders(answers, async (baseUrl, requests) => {
    const result = await runLull(['weather', 'fetch', ...args.split(' '), '--base-url', baseUrl], {
      cwd,
      env: { ...NO_PROXIES, LULL_OPEN_METEO_KEY: key },
    });
    const saved = Object.fromEntries(
      readdirSync(cwd, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => [entry.name, readFileSync(join(entry.path, entry.name))]),
    );
    return { ...result, cwd, requests, saved };
  });
