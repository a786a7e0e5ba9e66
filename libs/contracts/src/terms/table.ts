import { termsJson } from '../generated/terms.js';

/** Something that a server may or may not understand: a field, an enum's value, a method or a correction. */
export interface Term {
  /** Such as "lull.optimizer.v1.Plan.closures". */
  name: string;
  /** The first release that has it, counted from 0. For a term that no release has, the number of releases. */
  since: number;
}

export interface FieldTerm extends Term {
  /** Its name in JSON and in a problem's path. */
  key: string;
  kind?: 'list' | 'map';
  /** The type of the field, or of its elements or values. */
  message?: string;
  enum?: string;
  /** No result is wrong if a server passes over it. */
  isIgnorable?: boolean;
}

interface TermTable {
  /** By full name, and then by number. */
  messages: Partial<Record<string, Partial<Record<number, FieldTerm>>>>;
  enums: Record<string, Partial<Record<number, Term>>>;
  /** By gRPC path. */
  methods: Partial<Record<string, Term & { request: string }>>;
  /** For each release, a message that the one before lacks. */
  firstMessages: string[];
}

let table: TermTable | undefined;

/** Every term of the protos. The build makes it from their descriptors, and from those of each release. */
export const termTable = (): TermTable => (table ??= JSON.parse(termsJson) as TermTable);
