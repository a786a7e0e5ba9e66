import { makeCertificates, runLull, scratchFolder } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { asProviders, listen, NO_PROXIES } from './test-support/providers';

const { ca, cert, key } = makeCertificates();
const provider = createSecureServer(
  { cert: readFileSync(cert), key: readFileSync(key) },
  (request, response) => asProviders(response, new URL(request.url, 'https://localhost')),
);
const proxy = createServer();
let tunnels: string[];
let hosts: { provider: string; proxy: string };

proxy.on('connect', ({ url, headers }, client) => {
  const user = atob(headers['proxy-authorization']?.slice(6) ?? '');
  tunnels.push(`${url} ${user}`.trim());
  client.on('error', () => client.destroy());
  if (user.includes('wrong')) return void client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  const server = connect(Number(hosts.provider.split(':')[1]), '127.0.0.1', () => {
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(server).pipe(client);
  }).on('error', () => client.destroy());
});

beforeAll(async () => {
  hosts = { provider: await listen(provider), proxy: await listen(proxy) };
});
afterAll(() => {
  provider.closeAllConnections();
  provider.close();
  proxy.close();
});

function fetchWith(env: Record<string, string>) {
  tunnels = [];
  const args = `weather fetch marine --location 55,7 --retries 0 --base-url https://${hosts.provider}`;
  return runLull(args.split(' '), {
    cwd: scratchFolder(),
    env: { ...NO_PROXIES, NODE_EXTRA_CA_CERTS: ca, ...env },
  });
}

test('HTTPS_PROXY is used, with its password', async () => {
  const { stdout } = await fetchWith({ HTTPS_PROXY: `http://ann:p%40ss@${hosts.proxy}` });
  expect([stdout, tunnels]).toEqual(['marine.json\n', [`${hosts.provider} ann:p@ss`]]);
});

test('so is a bare host and port in small letters', async () => {
  const { stdout } = await fetchWith({ https_proxy: hosts.proxy });
  expect([stdout, tunnels]).toEqual(['marine.json\n', [hosts.provider]]);
});

test('NO_PROXY goes round it', async () => {
  const { stdout } = await fetchWith({
    HTTPS_PROXY: `http://${hosts.proxy}`,
    NO_PROXY: 'localhost,127.0.0.1',
  });
  expect([stdout, tunnels]).toEqual(['marine.json\n', []]);
});

test('a proxy that refuses is named, without the password', async () => {
  const { status, stderr } = await fetchWith({ HTTPS_PROXY: `http://ann:wrong@${hosts.proxy}` });
  expect([status, stderr]).toEqual([
    4,
    expect.stringMatching(`through the proxy http://${hosts.proxy}: .*407`),
  ]);
  expect(stderr).not.toContain('wrong');
});

test('a setting that is no HTTP proxy is refused', async () => {
  const { status, stderr } = await fetchWith({ HTTPS_PROXY: `socks5://${hosts.proxy}` });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^HTTPS_PROXY: this is no HTTP proxy/)]);
});
