import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { root } from './run.mjs';

/** The text of the Apache licence, for a library that names it and ships no copy. */
const APACHE_LICENCE = 'node_modules/@grpc/grpc-js/LICENSE';

const read = (...path) => readFileSync(resolve(root, ...path), 'utf8').replaceAll('\r', '');
const libraryOf = (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];

/** A library's licence file, or else the notices at the top of its bundled files. */
function noticeOf(folder, paths) {
  const file = readdirSync(resolve(root, folder)).find((name) => /^licen[cs]e/i.test(name));
  if (file) return read(folder, file);
  const headers = new Set(paths.flatMap((path) => /^\/\/ Copyright.*\n(?:\/\/.*\n)*/.exec(read(path)) ?? []));
  if (headers.size === 0) throw new Error(`${folder} is bundled, and no licence was found in it.`);
  const text = [...headers].join('\n').replace(/^\/\/ ?/gm, '');
  return text.includes('Apache License') ? `${text}\n${read(APACHE_LICENCE)}` : text;
}

/** The notices that copies of bundled libraries must keep. `outputs` are those of esbuild's metafile. */
export function licenceNotices(outputs) {
  const paths = outputs
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : []));
  return [...new Set(paths.flatMap((path) => libraryOf(path) ?? []))]
    .sort()
    .map((folder) => {
      const files = paths.filter((path) => libraryOf(path) === folder);
      return `${folder.replace(/^.*node_modules\//, '')}\n${noticeOf(folder, files)}`;
    })
    .join('\n');
}
