import {
  createFileRegistry,
  fromBinary,
  fromJson,
  toBinary,
  toJson,
  type DescMessage,
  type FileRegistry,
  type JsonObject,
  type JsonValue,
} from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { descriptorSetBase64 } from './generated/descriptors.js';
import { Schedule } from './generated/messages/lull/optimizer/v1/schedule.js';
import { Simulation } from './generated/messages/lull/optimizer/v1/simulation.js';
import {
  Backtest,
  ForecastVerification,
  PooledBacktests,
} from './generated/messages/lull/optimizer/v1/work.js';

/** Every proto file, as a serialised `FileDescriptorSet`. */
export const descriptorSet = (): Uint8Array => Buffer.from(descriptorSetBase64, 'base64');

let registry: FileRegistry | undefined;

function schemaOf(typeName: string): DescMessage {
  registry ??= createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet()));
  const schema = registry.getMessage(typeName);
  if (schema === undefined) throw new Error(`No message is named ${typeName}.`);
  return schema;
}

/** The proto3 JSON form of an encoded message, with zeros and empty lists written out. */
export function protoJson(typeName: string, bytes: Uint8Array): JsonValue {
  const schema = schemaOf(typeName);
  return toJson(schema, fromBinary(schema, bytes), { alwaysEmitImplicit: true });
}

/** The schedule that `scheduleJson` wrote, in this release or another. Throws if a value is of the wrong kind. */
export function scheduleFromJson(json: unknown): Schedule {
  const schema = schemaOf('lull.optimizer.v1.Schedule');
  return Schedule.decode(
    toBinary(schema, fromJson(schema, json as JsonValue, { ignoreUnknownFields: true })),
  );
}

/** What `lull plan --json` prints and schedule.json holds. */
export function scheduleJson(schedule: Schedule): JsonValue {
  const json = protoJson('lull.optimizer.v1.Schedule', Schedule.encode(schedule).finish()) as JsonObject;
  // Whatever is left out or late comes first, as in every output.
  return { unplannedJobs: json.unplannedJobs, lateJobs: json.lateJobs, ...json };
}

/** What `lull backtest --json` prints. */
export const backtestJson = (backtest: Backtest): JsonValue =>
  protoJson('lull.optimizer.v1.Backtest', Backtest.encode(backtest).finish());

/** What `lull backtest --json` prints for several plans or years. */
export const pooledBacktestsJson = (pooled: PooledBacktests): JsonValue =>
  protoJson('lull.optimizer.v1.PooledBacktests', PooledBacktests.encode(pooled).finish());

/** What `lull forecast-error --json` prints. */
export const verificationJson = (verification: ForecastVerification): JsonValue =>
  protoJson('lull.optimizer.v1.ForecastVerification', ForecastVerification.encode(verification).finish());

/** What `lull simulate --json` prints. */
export const simulationJson = (simulation: Simulation): JsonValue =>
  protoJson('lull.optimizer.v1.Simulation', Simulation.encode(simulation).finish());
