import { isUtf8 } from 'node:buffer';
import { editList, type ListEdit } from './list-edit';

/** A plan file's bytes after an edit, in the encoding that they came in. */
export function editPlanBytes(bytes: Buffer, edit: ListEdit): Buffer {
  const isBigEndian = bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff);
  const isWide = isBigEndian || bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe);
  // Latin-1 gives back any other encoding's bytes unchanged.
  const encoding = isWide ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (some: Buffer): Buffer => (isBigEndian ? Buffer.from(some).swap16() : some);
  const text = ordered(bytes).toString(encoding);
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const edited = editList(text.slice(mark.length), edit, encoding === 'latin1');
  return ordered(Buffer.from(mark + edited, encoding));
}
