// Lets programs go on building the contracts' messages by hand, whatever fields those have gained since.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { releasedProtos } from './releases.mjs';

const releases = releasedProtos();

/** The last release that declared all its fields as present, so that its programs read them without a check. */
const LAST_WHOLE_RELEASE = 1;

const fieldsIn = (release, name) =>
  [...release]
    .find((type) => type.kind === 'message' && type.name === name)
    ?.fields.map(({ jsonName }) => jsonName);

/** A message's declaration, with the fields that some release lacks made optional where no reader can mind. */
function withOptionalFields(declaration, name) {
  const released = releases.map((release) => fieldsIn(release, name));
  return declaration.replace(/^( {4})(\w+): (.+);$/gm, (line, indent, key, type) => {
    const isYounger = released.some((keys) => keys?.includes(key) === false);
    const isReadUnchecked = released[LAST_WHOLE_RELEASE]?.includes(key) && !type.endsWith('undefined');
    return isYounger && !isReadUnchecked ? `${indent}${key}?: ${type};` : line;
  });
}

/** An inner message is written to its parent's writer, and has been filled in with its parent. */
const fillingIn = (codecs) => `
for (const codec of [${codecs.join(', ')}]) {
    const { encode } = codec;
    codec.encode = (message, writer) => encode(writer ? message : codec.fromPartial(message), writer);
}
`;

/** Rewrites the compiled messages and clients in a folder: they take messages with fields left out, and fill those in. */
export function makeContractsCompatible(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\blull\b.*\.d\.ts$/.test(path));
  for (const path of paths.map((name) => join(folder, name))) {
    const declarations = readFileSync(path, 'utf8');
    const codecs = [...declarations.matchAll(/^export declare const (\w+): MessageFns/gm)].map(
      ([, name]) => name,
    );
    appendFileSync(path.replace(/\.d\.ts$/, '.js'), fillingIn(codecs));
    writeFileSync(
      path,
      declarations
        .replace(/^export interface (\w+) \{$.*?^\}$/gms, withOptionalFields)
        .replace(/(?<=\(request: |ClientWritableStream<)\w+|(?<=encode\(message: )T/g, 'DeepPartial<$&>'),
    );
  }
}
