import { checkLimit, InputError, LIMITS, messageOf } from '@lull/foundation';
import { gunzipSync } from 'node:zlib';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

const MAX_NESTING = 3;
const MAX_ENTRIES = 2_000;
/** Deflate packs about 1,000 to 1 at best, so one step unpacks to 16 MB at most. */
const ZIP_STEP_BYTES = 2 ** 14;
/** Folders, and what macOS and Windows add to an archive. */
const NOT_A_FILE = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$)/;

/** True if the bytes begin with a signature, written as Latin-1. */
export const startsWith = (bytes: Uint8Array, signature: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;

/** A workbook is a ZIP too. The list of an archive's files is at its end. */
const holdsWorkbook = (bytes: Uint8Array): boolean =>
  ['xl/workbook.', '[Content_Types].xml'].some((name) => listing(bytes).includes(name));

function listing(bytes: Uint8Array): Buffer {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = all.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  return end < 0 || end + 20 > all.length ? Buffer.alloc(0) : all.subarray(all.readUInt32LE(end + 16));
}

/** Opens gzip and ZIP files. All that one instance unpacks counts against one limit. */
export class Unpacker {
  private byteCount = 0;

  /** The plain files and workbooks within a file, or else the file itself. */
  async unpack(file: NamedBytes, depth = 0): Promise<NamedBytes[]> {
    const isGzip = startsWith(file.bytes, '\x1f\x8b');
    if (!isGzip && (!startsWith(file.bytes, 'PK\x03\x04') || holdsWorkbook(file.bytes))) return [file];
    checkLimit(depth + 1, MAX_NESTING, 'archives within one another', {
      file: file.name,
      cure: 'Unpack it.',
    });
    const files: NamedBytes[] = [];
    try {
      for (const inner of isGzip ? [this.gunzip(file)] : await this.unzip(file)) {
        files.push(...(await this.unpack(inner, depth + 1)));
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      const problem = `the archive is damaged or cut short (${messageOf(error)})`;
      throw new InputError({ reason: 'DAMAGED_FILE', file: file.name, problem, cure: 'Download it again.' });
    }
    return files;
  }

  private gunzip({ name, bytes }: NamedBytes): NamedBytes {
    try {
      const unpacked = gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedBytes - this.byteCount + 1 });
      this.count(unpacked.length, name);
      return { name, bytes: unpacked };
    } catch (error) {
      throw (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(name) : error;
    }
  }

  /** Unpacks as a stream, since the sizes that an archive declares can be false. */
  private async unzip({ name, bytes }: NamedBytes): Promise<NamedBytes[]> {
    const { Unzip, UnzipInflate, unzipSync } = await import('fflate');
    let entryCount = 0;
    const checkEntry = (): false => {
      checkLimit(++entryCount, MAX_ENTRIES, 'files in one archive', { file: name, cure: 'Give fewer.' });
      return false;
    };
    unzipSync(bytes, { filter: checkEntry });
    const entries: { name: string; chunks: Uint8Array[] }[] = [];
    const stream = new Unzip((entry) => {
      const chunks: Uint8Array[] = [];
      if (entries.push({ name: entry.name, chunks }) > entryCount)
        throw new Error('its list of files is wrong');
      entry.ondata = (error, chunk) => {
        if (error !== null) throw error;
        this.count(chunk.length, name);
        chunks.push(chunk);
      };
      entry.start();
    });
    stream.register(UnzipInflate);
    for (let at = 0; at < bytes.length; at += ZIP_STEP_BYTES) {
      stream.push(bytes.subarray(at, at + ZIP_STEP_BYTES), at + ZIP_STEP_BYTES >= bytes.length);
    }
    if (entries.length < entryCount) throw new Error('a file is missing');
    return entries
      .filter((entry) => !NOT_A_FILE.test(entry.name))
      .map((entry) => ({ name: `${name}/${entry.name.slice(0, 200)}`, bytes: Buffer.concat(entry.chunks) }));
  }

  private count(byteCount: number, file: string): void {
    this.byteCount += byteCount;
    if (this.byteCount > LIMITS.unpackedBytes) throw tooLarge(file);
  }
}

/** The refusal of data that unpack past the limit. */
export const tooLarge = (file: string): InputError =>
  new InputError({
    reason: 'LIMIT_EXCEEDED',
    file,
    problem: `the weather unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MiB`,
    cure: 'Give fewer years or a smaller area.',
  });
