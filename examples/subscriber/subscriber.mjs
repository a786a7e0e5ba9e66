// Prints each schedule that Lull finishes: node subscriber.mjs NATS_URL
import { Schedule, SCHEDULE_EVENT } from '@lull/contracts';
import { AckPolicy, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';

const [servers] = process.argv.slice(2);
if (servers === undefined) {
  console.error('Usage: node subscriber.mjs NATS_URL');
  process.exit(2);
}
const { LULL_NATS_USER: user, LULL_NATS_PASSWORD: pass, LULL_NATS_TOKEN: token } = process.env;
// A login that may only subscribe gets its replies under a prefix of its own.
const inboxPrefix = user === 'subscriber' ? '_INBOX_subscriber' : undefined;
const connection = await connect({ servers, user, pass, token, inboxPrefix, maxReconnectAttempts: -1 });
const manager = await jetstreamManager(connection);

// NATS remembers what a durable consumer has acknowledged, so it misses nothing while this program is away.
const { stream, runIdHeader } = SCHEDULE_EVENT;
const config = { durable_name: 'example-subscriber', ack_policy: AckPolicy.Explicit };
const { name } = await manager.consumers.add(stream, config);
const consumer = await manager.jetstream().consumers.get(stream, name);
const messages = await consumer.consume();
process.once('SIGINT', () => messages.close());

for await (const message of messages) {
  const { planName, jobs, lostEnergyMwh } = Schedule.decode(message.data);
  // An event can be delivered again. Key whatever you store by its run id.
  const runId = message.headers.get(runIdHeader);
  console.log(JSON.stringify({ runId, planName, jobCount: jobs.length, lostEnergyMwh }));
  await message.ackAck();
}
await connection.close();
