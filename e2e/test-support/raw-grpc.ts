import { Client, credentials, Metadata, status } from '@grpc/grpc-js';

const same = (bytes) => Buffer.from(bytes);

/** One call of any kind from a stock client, with its default limits. Gives its status by name. */
export function rawCall(
  address: string,
  path: string,
  requests: Uint8Array[],
  { token = '', channel = credentials.createInsecure(), headers = {} } = {},
) {
  const client = new Client(`ipv4:${address}`, channel, {
    'grpc.enable_http_proxy': 0,
    'grpc.ssl_target_name_override': 'lull.test',
  });
  const metadata = new Metadata();
  if (token) metadata.set('authorization', `Bearer ${token}`);
  for (const [key, value] of Object.entries(headers)) metadata.set(key, value);
  const call = client.makeBidiStreamRequest(path, same, same, metadata);
  const responses = [];
  call.on('data', (bytes) => responses.push(bytes));
  for (const request of requests) call.write(request);
  call.end();
  return new Promise((resolve) => {
    const ended = new Promise((done) => call.on('end', done).on('error', done));
    call.on('status', ({ code, details }) =>
      ended.then(() => resolve({ code: status[code], details, responses })),
    );
  }).finally(() => client.close());
}

/** The same for a method of a generated definition, with its messages encoded and decoded. */
export const call = (address: string, method, ...requests) => callAs('', address, method, ...requests);

/** That, with a bearer token. */
export async function callAs(token: string, address: string, method, ...requests) {
  const outcome = await rawCall(address, method.path, requests.map(method.requestSerialize), { token });
  return { ...outcome, responses: outcome.responses.map(method.responseDeserialize) };
}

/** Whether gRPC's health check says SERVING. */
export async function isServing(address: string, options = {}) {
  const { responses } = await rawCall(address, '/grpc.health.v1.Health/Check', [new Uint8Array()], options);
  return responses[0]?.toString('hex') === '0801';
}

export const REFLECTION = '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo';
/** A ServerReflectionRequest with an empty `list_services`. */
export const LIST_SERVICES = Buffer.from('3a00', 'hex');
