import { checkLimit, InputError, LIMITS, messageOf, sumOf } from '@lull/foundation';
import { stringify } from 'csv-stringify/sync';
import { strFromU8, Unzip, UnzipInflate, unzipSync } from 'fflate';
import type { Sheet } from '../sheet';
import { readFormats, type Epoch } from './cell-formats';
import { readCells, type Book } from './sheet-cells';
import { TextRuns, visitXml } from './xml';

// Libraries that read .xlsx quickly drop hidden sheets' state, merged cells and errors, which all change a list's meaning.

const CURE = 'Save the sheet as CSV, or alone in a new .xlsx workbook.';
const MAX_CELLS = 5_000_000;

/** The sheets of an .xlsx workbook, in order. */
export function readSheets(bytes: Uint8Array, file: string): Sheet[] {
  try {
    checkUnpackedSize(bytes, file);
    return sheetsOf(unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/i.test(name) }), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = `this is no readable .xlsx workbook (${messageOf(error)})`;
    throw new InputError({ reason: 'BAD_WORKBOOK', file, problem, cure: CURE });
  }
}

function sheetsOf(parts: Record<string, Uint8Array>, file: string): Sheet[] {
  const xmlOf = (path: string): string => {
    if (!Object.hasOwn(parts, path)) throw new Error(`it has no ${path}`);
    return strFromU8(parts[path]);
  };
  const { listed, epoch } = readContents(xmlOf('xl/workbook.xml'));
  const relations = readRelations(xmlOf('xl/_rels/workbook.xml.rels'));
  function readPart<T>(type: string, read: (xml: string) => T[]): T[] {
    const path = relations.find((it) => it.type === type)?.path ?? `xl/${type}.xml`;
    return Object.hasOwn(parts, path) ? read(xmlOf(path)) : [];
  }
  let [cellCount, characterCount] = [0, 0];
  const book: Book = {
    sharedTexts: readPart('sharedStrings', readSharedTexts),
    formats: readPart('styles', readFormats),
    epoch,
    checkSpan: (span) =>
      checkLimit(cellCount + span, MAX_CELLS, 'cells, empty ones included,', { file, cure: CURE }),
  };
  return listed.flatMap(({ id, name, isHidden }) => {
    const part = relations.find((it) => it.id === id && it.type === 'worksheet');
    if (part === undefined) return [];
    const { rows, width, ...marks } = readCells(xmlOf(part.path), book);
    cellCount += rows.length * width;
    // A workbook stores a text once, however many cells show it.
    characterCount += sumOf(rows.flat(), (cell) => cell.length);
    const cure = 'Remove the columns of long texts, or save the rows that are needed in a new workbook.';
    checkLimit(characterCount, LIMITS.tableBytes, 'characters in its cells', { file, cure });
    const records = Array.from(rows, (cells = []) => Array.from({ length: width }, (_, i) => cells[i] ?? ''));
    return { name, isHidden, text: stringify(records), ...marks };
  });
}

function readContents(xml: string) {
  const listed: { id?: string; name: string; isHidden: boolean }[] = [];
  let epoch = 1900 as Epoch;
  visitXml(xml, {
    open(name, attribute) {
      if (name === 'workbookPr' && /^(1|true)$/.test(attribute('date1904') ?? '')) epoch = 1904;
      if (name !== 'sheet') return;
      const isHidden = /hidden/i.test(attribute('state') ?? '');
      listed.push({ id: attribute('id'), name: attribute('name') ?? '', isHidden });
    },
  });
  return { listed, epoch };
}

/** Where in the archive each part of the workbook lies. */
function readRelations(xml: string) {
  const relations: { id?: string; type?: string; path: string }[] = [];
  visitXml(xml, {
    open(name, attribute) {
      if (name !== 'Relationship') return;
      const target = attribute('Target') ?? '';
      const path = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
      relations.push({ id: attribute('Id'), type: attribute('Type')?.split('/').at(-1), path });
    },
  });
  return relations;
}

function readSharedTexts(xml: string): string[] {
  const texts: string[] = [];
  const runs = new TextRuns();
  visitXml(xml, {
    open: (name) => runs.open(name),
    close: (name, text) => (name === 'si' ? texts.push(runs.take()) : runs.close(name, text)),
  });
  return texts;
}

/** Goes by the sizes that the archive states, and then by what it really unpacks to. */
function checkUnpackedSize(bytes: Uint8Array, file: string): void {
  const check = (size: number) =>
    checkLimit(size, LIMITS.workbookBytes, 'unpacked bytes', { file, cure: CURE });
  let [stated, real] = [0, 0];
  unzipSync(bytes, { filter: ({ originalSize }) => ((stated += originalSize), false) });
  check(stated);
  const unzip = new Unzip((part) => {
    part.ondata = (error, chunk) => {
      if (error) throw error;
      real += chunk.length;
    };
    part.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += 4096) {
    unzip.push(bytes.subarray(start, start + 4096));
    check(real);
  }
}
