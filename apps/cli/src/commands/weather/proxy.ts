import { InputError } from '@lull/foundation';
import { getProxyForUrl } from 'proxy-from-env';

/** The way to a server: straight, or through a proxy. Close it after use. */
export interface Route {
  /** The proxy's address, without any password. */
  proxy?: string;
  fetch(
    url: URL,
    init: { signal: AbortSignal; headers: Record<string, string> },
  ): Promise<
    Pick<Response, 'ok' | 'status'> & {
      headers: Pick<Headers, 'get'>;
      body: AsyncIterable<Uint8Array> | null;
    }
  >;
  close: () => Promise<void>;
}

/** By `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`, in either case of letters. */
export async function routeTo(url: URL): Promise<Route> {
  const setting = getProxyForUrl(url.href);
  if (setting === '') return { fetch, close: async () => {} };
  const name = `${url.protocol.slice(0, -1).toUpperCase()}_PROXY`;
  // The library puts the server's scheme before a bare host and port, where curl and others put http.
  const bare = setting.slice(url.protocol.length + 2);
  const uri = [process.env[name], process.env[name.toLowerCase()]].includes(bare)
    ? `http://${bare}`
    : setting;
  if (!/^https?:/i.test(uri) || !URL.canParse(uri)) {
    const what = { problem: 'this is no HTTP proxy', cure: 'Write it like http://proxy.example:8080.' };
    throw new InputError({ reason: 'BAD_OPTION', field: name, ...what });
  }
  return { proxy: new URL(uri).origin, ...(await import('./proxied-fetch')).proxiedFetch(uri, url) };
}
