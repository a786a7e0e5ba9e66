import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { Path } from '@lull/foundation';
import { termTable, type FieldTerm, type Term } from './table';

/** Told what an encoded message holds. A `path` is only good during the call. */
export interface Visitor {
  /** A field or an enum's value. Nothing inside a field is visited if this gives false. */
  term?(term: Term & Partial<FieldTerm>, path: Path): boolean;
  message?(type: string, bytes: Uint8Array, path: Path): void;
  /** A field's or a value's number that `type` does not have. */
  unknown?(type: string, number: number, path: Path): void;
}

/** Problems name their fields from the task or the plan on, wherever in a request that lies. */
const isRoot = (type: string): boolean => /^lull\.optimizer\.v1\.(Plan|\w+Task)$/.test(type);

/** Goes through an encoded message without decoding it, so that the long lists of numbers in a batch cost nothing. */
export function walk(type: string, bytes: Uint8Array, visitor: Visitor, outer: PropertyKey[] = []): void {
  const fields = termTable().messages[type];
  if (fields === undefined) return;
  const path = isRoot(type) ? [] : outer;
  const depth = path.length;
  visitor.message?.(type, bytes, path);
  const counts: number[] = [];
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len; path.length = depth) {
    const [number, wireType] = reader.tag();
    const field = fields[number];
    if (field === undefined) visitor.unknown?.(type, number, path);
    else path.push(field.key);
    if (field === undefined || visitor.term?.(field, path) === false) reader.skip(wireType, number);
    else if (field.kind === 'map') walkEntry(field, reader.bytes(), visitor, path);
    else {
      if (field.kind === 'list' && field.message) path.push((counts[number] = (counts[number] ?? -1) + 1));
      walkValue(field, reader, wireType, visitor, path);
    }
  }
}

/** An entry of a map has its key as field 1, and its value as field 2. */
function walkEntry(field: FieldTerm, bytes: Uint8Array, visitor: Visitor, path: PropertyKey[]): void {
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len;) {
    const [number, wireType] = reader.tag();
    if (number === 1 && wireType === WireType.LengthDelimited) path.push(reader.string());
    else if (number === 2) walkValue(field, reader, wireType, visitor, path);
    else reader.skip(wireType, number);
  }
}

function walkValue(
  field: FieldTerm,
  reader: BinaryReader,
  wireType: WireType,
  visitor: Visitor,
  path: PropertyKey[],
): void {
  const isDelimited = wireType === WireType.LengthDelimited;
  if (field.message !== undefined && isDelimited) return walk(field.message, reader.bytes(), visitor, path);
  if (field.enum === undefined) return void reader.skip(wireType);
  // A list of an enum's values comes packed.
  const values = isDelimited ? new BinaryReader(reader.bytes()) : reader;
  for (const end = isDelimited ? values.len : values.pos + 1; values.pos < end;) {
    const number = values.int32();
    const value = termTable().enums[field.enum][number];
    if (value === undefined) visitor.unknown?.(field.enum, number, path);
    else visitor.term?.(value, path);
  }
}
