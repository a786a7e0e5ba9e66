import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { Path } from '@lull/foundation';
import { termTable, type FieldTerm, type Term } from './table';

/** Told what an encoded message holds. A `path` is only good during the call. */
export interface Visitor {
  /** A field or an enum's value. Nothing inside a field is visited if this gives false. */
  term?(term: Term & Partial<FieldTerm>, path: Path): boolean;
  /** By the full name of a message: told each one of that type. */
  messages?: ReadonlyMap<string, (bytes: Uint8Array, path: Path) => void>;
  /** A field's or a value's number that `type` does not have. */
  unknown?(type: string, number: number, path: Path): void;
}

/** Problems name their fields from the task or the plan on, wherever in a request that lies. */
const isRoot = (type: string): boolean => type === 'lull.optimizer.v1.Plan' || type.endsWith('Task');

/** Goes through an encoded message without decoding it, so that the long lists of numbers in a batch cost nothing. */
export function walk(requestType: string, bytes: Uint8Array, visitor: Visitor): void {
  const { messages, enums } = termTable();
  const reader = new BinaryReader(bytes);

  /** Reads the length of the value that follows, and gives where it ends. */
  function endOfValue(outerEnd: number): number {
    const end = reader.uint32() + reader.pos;
    if (end > outerEnd) throw new RangeError('a value is longer than the message that holds it');
    return end;
  }

  function walkMessage(type: string, end: number, outer: PropertyKey[]): void {
    const fields = messages[type];
    if (fields === undefined) return void (reader.pos = end);
    const path = isRoot(type) ? [] : outer;
    visitor.messages?.get(type)?.(bytes.subarray(reader.pos, end), path);
    const counts: number[] = [];
    while (reader.pos < end) {
      const [number, wireType] = reader.tag();
      const field = fields[number];
      if (field === undefined) {
        visitor.unknown?.(type, number, path);
        reader.skip(wireType, number);
        continue;
      }
      path.push(field.key);
      if (visitor.term?.(field, path) === false) reader.skip(wireType, number);
      else if (field.kind === 'map') walkEntry(field, endOfValue(end), [...path]);
      else if (field.kind === 'list' && field.message !== undefined) {
        path.push((counts[number] = (counts[number] ?? -1) + 1));
        walkValue(field, wireType, end, path);
        path.pop();
      } else walkValue(field, wireType, end, path);
      path.pop();
    }
  }

  /** An entry of a map has its key as field 1, and its value as field 2. */
  function walkEntry(field: FieldTerm, end: number, path: PropertyKey[]): void {
    while (reader.pos < end) {
      const [number, wireType] = reader.tag();
      if (number === 1 && wireType === WireType.LengthDelimited) path.push(reader.string());
      else if (number === 2) walkValue(field, wireType, end, path);
      else reader.skip(wireType, number);
    }
  }

  function walkValue(field: FieldTerm, wireType: WireType, outerEnd: number, path: PropertyKey[]): void {
    if (wireType !== WireType.LengthDelimited) {
      if (field.enum === undefined) reader.skip(wireType);
      else walkEnumValue(field.enum, path);
      return;
    }
    const end = endOfValue(outerEnd);
    if (field.message !== undefined) walkMessage(field.message, end, path);
    // A list of an enum's values comes packed.
    else if (field.enum !== undefined) while (reader.pos < end) walkEnumValue(field.enum, path);
    else reader.pos = end;
  }

  function walkEnumValue(type: string, path: Path): void {
    const number = reader.int32();
    const value = enums[type][number];
    if (value === undefined) visitor.unknown?.(type, number, path);
    else visitor.term?.(value, path);
  }

  walkMessage(requestType, bytes.length, []);
}
