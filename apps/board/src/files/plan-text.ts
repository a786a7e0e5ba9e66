import { isUtf8 } from 'node:buffer';
import { dataOf, editText, type Entry, type ListEdit, type ValueEdit } from './text-edit';

export type Edit = ListEdit | ValueEdit;

/** A plan file's text, and the way back to the encoding that it came in. */
function decoded(bytes: Buffer) {
  const isBigEndian = bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff);
  const isWide = isBigEndian || bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe);
  // Latin-1 gives back any other encoding's bytes unchanged.
  const encoding = isWide ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (some: Buffer): Buffer => (isBigEndian ? Buffer.from(some).swap16() : some);
  const text = ordered(bytes).toString(encoding);
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  return {
    text: text.slice(mark.length),
    asciiOnly: encoding === 'latin1',
    encode: (edited: string): Buffer => ordered(Buffer.from(mark + edited, encoding)),
  };
}

/** A plan file's bytes after some edits, made one after the other. */
export function editPlanBytes(bytes: Buffer, ...edits: Edit[]): Buffer {
  const { text, asciiOnly, encode } = decoded(bytes);
  return encode(edits.reduce((edited, edit) => editText(edited, edit, asciiOnly), text));
}

/** A plan file's keys as they are written, with each scalar as text. */
export const planKeysOf = (bytes: Buffer): Entry => dataOf(decoded(bytes).text);
