import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { createHash, timingSafeEqual } from 'node:crypto';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The page runs its own script and style sheet, talks to its own server, and does nothing else. */
export const strictHeaders = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'"],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
    requireTrustedTypesFor: ["'script'"],
  },
  referrerPolicy: 'same-origin',
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
});

/**
 * Lets in only a request that names this server as its Host (against DNS rebinding), comes from no other site's
 * page, and has the secret as the first step of its path. A cookie would reach every other port of the machine.
 */
export function admit(secret: string, port: () => number): MiddlewareHandler {
  return async (context, next) => {
    context.header('Cache-Control', 'no-store');
    const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port()}`).host);
    const [host = '', origin] = [context.req.header('Host'), context.req.header('Origin')];
    if (!hosts.includes(host.toLowerCase())) return context.text('The board answers only on 127.0.0.1.', 403);
    if (origin !== undefined && origin !== `http://${host.toLowerCase()}`)
      return context.text('The board answers only its own page.', 403);
    const given = context.req.path.split('/')[1] ?? '';
    if (!timingSafeEqual(digest(given), digest(secret)))
      return context.text('Open the whole address that "lull board" printed. It is new at each start.', 403);
    return next();
  };
}
