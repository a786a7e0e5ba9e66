import { createHash } from 'node:crypto';
import type { FindDatasetRequest } from '../index';
import type { WeatherUpload } from './ports';

/** As hexadecimal digits. */
export const sha256 = (data: Uint8Array | string): string => createHash('sha256').update(data).digest('hex');

/**
 * An upload with a hash in place of each file's bytes.
 * @param hashes Those that are known, for a caller that sees the same files again and again. New ones are added.
 */
export function outlineOf(
  { options, files }: WeatherUpload,
  hashes = new WeakMap<Uint8Array, string>(),
): FindDatasetRequest {
  const hashOf = (bytes: Uint8Array): string => {
    const hash = hashes.get(bytes) ?? sha256(bytes);
    hashes.set(bytes, hash);
    return hash;
  };
  return { options, files: files.map(({ header, bytes }) => ({ header, sha256: hashOf(bytes) })) };
}
