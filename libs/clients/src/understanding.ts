import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { CapabilityServiceService as capabilities } from '@lull/contracts/grpc';
import { termTable, type Need } from '@lull/contracts/terms';
import { UnavailableError } from '@lull/foundation';
import { callForOne, type Exchange } from './exchange';

/** The server has no such method. */
export class NoSuchMethodError extends UnavailableError {}

/** What one server understands. */
export interface Understanding {
  /** It says what it understands, and refuses the rest. Otherwise it is one of the first releases. */
  isStrict: boolean;
  has(need: Need): boolean;
}

const REFLECTION = '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo';
/** The numbers of the fields by which reflection is asked for a symbol's file, and gives it. */
const FILE_CONTAINING_SYMBOL = 4;
const FILE_DESCRIPTOR_RESPONSE = 4;

/** The releases that say nothing of themselves are the first two. */
const SILENT_RELEASE_COUNT = 2;

/** Asks a server. One that does not say counts as the oldest release that it could be. */
export async function askUnderstanding(exchange: Exchange): Promise<Understanding> {
  const said = await callForOne(exchange, capabilities.getCapabilities, [{}]).catch(unlessMissing);
  if (said !== undefined) {
    const terms = new Set(said.terms);
    return { isStrict: true, has: ({ name }) => terms.has(name) };
  }
  let release = SILENT_RELEASE_COUNT - 1;
  while (release > 0 && !(await reflects(exchange, termTable().firstMessages[release]))) release--;
  return { isStrict: false, has: ({ since }) => since <= release };
}

/** Whether a server shows, by gRPC's reflection, that its protos have a message. */
async function reflects(exchange: Exchange, message: string): Promise<boolean> {
  const request = new BinaryWriter()
    .tag(FILE_CONTAINING_SYMBOL, WireType.LengthDelimited)
    .string(message)
    .finish();
  const [response = new Uint8Array()] = (await exchange(REFLECTION, [request]).catch(unlessMissing)) ?? [];
  for (const reader = new BinaryReader(response); reader.pos < reader.len;) {
    const [number, wireType] = reader.tag();
    if (number === FILE_DESCRIPTOR_RESPONSE) return true;
    reader.skip(wireType, number);
  }
  return false;
}

function unlessMissing(error: unknown): undefined {
  if (error instanceof NoSuchMethodError) return undefined;
  throw error;
}
