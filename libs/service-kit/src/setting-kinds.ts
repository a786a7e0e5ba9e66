// How the text of a setting is read. Each schema's description completes "Give …".
import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { parseAddress, parseTarget } from './address';

/** Text as `read` makes it out. It refuses by giving undefined, or by throwing. */
const readBy = <T>(read: (text: string) => T | undefined) =>
  z.string().transform((text, context): T => {
    try {
      const value = read(text);
      if (value !== undefined) return value;
    } catch {
      // The description is the cure, whatever the cause.
    }
    context.addIssue('unusable');
    return z.NEVER;
  });

export const address = readBy(parseAddress).describe('HOST:PORT, such as 127.0.0.1:50051');

export const target = readBy(parseTarget).describe(
  'HOST:PORT, several of them with commas between, or dns:///NAME:PORT',
);

export const text = z.string().describe('text');

export const token = z
  .string()
  .trim()
  .regex(/^[!-~]+$/)
  .describe('printable ASCII characters without spaces');

export const file = readBy<Buffer>((path) => readFileSync(path)).describe(
  'the path of a file that can be read',
);

export const textFile = readBy((path) => ({
  path,
  text: new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path)),
})).describe('the path of a UTF-8 file that can be read');

export const tokenFile = file
  .transform(String)
  .pipe(token)
  .describe(`the path of a file that holds ${token.description}`);

export const pemFile = file
  .refine((bytes) => bytes.includes('-----BEGIN '))
  .describe('the path of a PEM file that can be read');

const natsUrl = z
  .string()
  .trim()
  .transform((url) => (url.includes('://') ? url : `nats://${url}`))
  .pipe(z.url({ protocol: /^(nats|tls)$/, hostname: /./ }))
  .transform((url) => new URL(url));

export const natsUrls = z
  .string()
  .transform((urls) => urls.split(','))
  .pipe(z.array(natsUrl))
  .describe('nats://HOST:PORT or tls://HOST:PORT, or several of them with commas between');

export const whole = (min: number, max: number) =>
  z
    .string()
    .regex(/^\d+$/)
    .transform(Number)
    .pipe(z.number().min(min).max(max))
    .describe(`a whole number from ${min} to ${max}`);

export const oneOf = <const T extends string>(...choices: T[]) =>
  z.enum(choices).describe(`one of: ${choices.join(', ')}`);
