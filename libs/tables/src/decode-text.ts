import { InputError } from '@lull/foundation';
import { countLineBreaks } from './records';

const SAVE_AS_UTF8 = 'Save it as UTF-8 text; from a spreadsheet, as "CSV UTF-8".';

/** The text of a file in UTF-8, UTF-16 (marked or not) or, failing those, as its XML declares or in Windows-1252. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const marked = markedEncoding(bytes);
  const text =
    decode(bytes, marked ?? 'utf-8') ??
    (marked ? undefined : (decodeAsDeclared(bytes) ?? decodeWindows1252(bytes, file)));
  if (text === undefined || text.slice(0, 4096).includes('\0')) {
    throw new InputError({
      reason: 'NOT_TEXT',
      file,
      problem: marked ? `the file is not valid ${marked.toUpperCase()} text` : 'the file is not text',
      cure: SAVE_AS_UTF8,
    });
  }
  // Files that were saved twice can carry a second mark, and DOS programs end theirs with Ctrl-Z.
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}

/** YAML as its parser takes it: old Macs end lines with CR, and text pasted from a page has no-break spaces. */
export const plainYaml = (text: string): string =>
  text
    .replace(/\r(?!\n)/g, '\n')
    .replace(/^[ \u00a0]+|[:-]\u00a0/gm, (spaces) => spaces.replaceAll('\u00a0', ' '));

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each Latin letter and digit.
  const head = bytes.subarray(0, 512);
  const zerosAt = (parity: number) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : undefined;
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeAsDeclared(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  // Western text is left to `decodeWindows1252`, which decodes it properly.
  return declared && !/1252$|8859-1$/.test(declared)
    ? decode(bytes, declared.replace(/^cp949$/i, 'euc-kr'))
    : undefined;
}

/** What Western text never shows: unused codes, the pairs of UTF-8 and of Japanese kana, and words of accents. */
const NOT_WESTERN = /[\x80-\x9f]|[ÂÃ][\xa1-\xbf]|â€|[‚ƒ].[‚ƒ]|(?:(?![\xa0·–—…])[\xa1-\u2122]){5}/;

function decodeWindows1252(bytes: Uint8Array, file: string): string | undefined {
  // Latin-1 takes a third of the memory, but lacks the euro sign and the dashes. So does Node 20's decoder, unless it streams.
  const latin1 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const text = /[\x80-\x9f]/.test(latin1)
    ? new TextDecoder('windows-1252').decode(bytes, { stream: true })
    : latin1;
  if (text.includes('\0')) return undefined;
  const index = text.search(NOT_WESTERN);
  if (index < 0) return text;
  throw new InputError({
    reason: 'UNKNOWN_ENCODING',
    file,
    line: 1 + countLineBreaks(text.slice(0, index)),
    problem: 'the encoding is neither UTF-8, UTF-16 nor Windows-1252, or is a mix of them',
    cure: SAVE_AS_UTF8,
  });
}
