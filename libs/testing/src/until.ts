import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for `look` to give something truthy, and gives that. An error counts as "not yet". */
export async function until<T>(what: string, look: () => T | Promise<T>, timeoutMs = 300_000) {
  let trouble = '';
  for (const endMs = Date.now() + timeoutMs; Date.now() < endMs; await sleep(25)) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      trouble = `: ${error}`;
    }
  }
  throw new Error(`Gave up waiting for ${what}${trouble}`);
}
