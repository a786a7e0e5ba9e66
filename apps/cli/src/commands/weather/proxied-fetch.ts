import { fetch, ProxyAgent, type RequestInit } from 'undici';

/** Node's own fetch knows no proxies. This one is large, so it is loaded only when a proxy is set. */
export function proxiedFetch(uri: string, { protocol }: URL) {
  const dispatcher = new ProxyAgent({ uri, proxyTunnel: protocol === 'https:' });
  return {
    fetch: (url: URL, init: RequestInit) => fetch(url, { ...init, dispatcher }),
    close: () => dispatcher.destroy(),
  };
}
