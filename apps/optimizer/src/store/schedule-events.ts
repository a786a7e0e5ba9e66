import { Schedule, SCHEDULE_EVENT } from '@lull/contracts';
import type { Streams } from '@lull/service-kit/nats';
import type { JetStreamManager } from '@nats-io/jetstream';
import { headers, nanos, type NatsConnection } from '@nats-io/transport-node';
import type { RunRecord } from './run-record';

const { stream: STREAM, subject: SUBJECT, runIdHeader: RUN_ID_HEADER } = SCHEDULE_EVENT;

/** Headers count towards a message's size. This is room for all of them, less the owner's name. */
const HEADER_ROOM_BYTES = 512;

/** What is left out of an event that is too large, in this order, until it fits. Jobs and warnings never are. */
const DISPENSABLE: [field: string, leaveOut: (schedule: Schedule) => Partial<Schedule>][] = [
  ['days', () => ({ days: [] })],
  ['solver.convergence', ({ solver }) => ({ solver: solver && { ...solver, convergence: [] } })],
  ['weather_gaps', () => ({ weatherGaps: [] })],
  ['changes', () => ({ changes: [] })],
  ['day_sheets', () => ({ daySheets: [] })],
];

/** The stream of finished schedules. */
export class ScheduleEvents {
  private constructor(
    private readonly connection: NatsConnection,
    private readonly manager: JetStreamManager,
  ) {}

  /** The server drops a repeated message id for as long as it keeps the first, unless it caps that window. */
  static async open(streams: Streams, retentionMs: number): Promise<ScheduleEvents> {
    const limits = { max_age: nanos(retentionMs), duplicate_window: nanos(retentionMs) };
    await streams.ensure(STREAM, { subjects: [SUBJECT] }, limits);
    return new ScheduleEvents(streams.connection, streams.manager);
  }

  async lastSequence(): Promise<number> {
    return (await this.manager.streams.info(STREAM)).state.last_seq;
  }

  /**
   * Publishes a run's schedule unless the stream has it after `afterSequence`. The message id alone would not do:
   * a plain subscriber also hears what the stream drops. Gives a warning if the event is not the whole schedule.
   */
  async publishOnce(
    { id: runId, caller }: Pick<RunRecord, 'id' | 'caller'>,
    schedule: Uint8Array,
    afterSequence: number,
  ): Promise<string | undefined> {
    const { config, state } = await this.manager.streams.info(STREAM);
    const limit = this.limitOf(config.max_msg_size);
    const { bytes, omitted } = fit(
      schedule,
      limit.bytes - HEADER_ROOM_BYTES - Buffer.byteLength(caller ?? ''),
    );
    const excess = `The schedule's ${schedule.length} bytes do not fit ${limit.name} of ${limit.bytes}`;
    if (bytes === undefined)
      return `${excess}, even without its details, so no event was published. Raise that limit.`;
    if (!(await this.holds(runId, Math.max(afterSequence + 1, state.first_seq), state.last_seq))) {
      const head = headers();
      head.set('Content-Type', 'application/protobuf');
      head.set(SCHEDULE_EVENT.typeHeader, 'lull.optimizer.v1.Schedule');
      head.set(RUN_ID_HEADER, runId);
      if (caller) head.set(SCHEDULE_EVENT.ownerHeader, caller);
      if (omitted.length > 0) head.set(SCHEDULE_EVENT.omittedHeader, omitted.join(','));
      await this.manager.jetstream().publish(SUBJECT, bytes, { msgID: runId, headers: head });
    }
    return omitted.length > 0 ? `${excess}, so its event leaves out: ${omitted.join(', ')}.` : undefined;
  }

  private limitOf(streamLimitBytes: number): { name: string; bytes: number } {
    const payloadBytes = this.connection.info?.max_payload;
    if (payloadBytes === undefined) throw new Error('the connection is lost');
    return streamLimitBytes > 0 && streamLimitBytes < payloadBytes
      ? { name: `the max_msg_size of ${STREAM}`, bytes: streamLimitBytes }
      : { name: "the NATS server's max_payload", bytes: payloadBytes };
  }

  private async holds(runId: string, from: number, to: number): Promise<boolean> {
    for (let seq = from; seq <= to; seq++) {
      const message = await this.manager.streams.getMessage(STREAM, { seq });
      if (message?.header.get(RUN_ID_HEADER) === runId) return true;
    }
    return false;
  }
}

function fit(whole: Uint8Array, roomBytes: number): { bytes?: Uint8Array; omitted: string[] } {
  const omitted: string[] = [];
  if (whole.length <= roomBytes) return { bytes: whole, omitted };
  let [schedule, size] = [Schedule.decode(whole), whole.length];
  for (const [field, leaveOut] of DISPENSABLE) {
    schedule = { ...schedule, ...leaveOut(schedule) };
    const bytes = Schedule.encode(schedule).finish();
    if (bytes.length < size) omitted.push(field);
    if (bytes.length <= roomBytes) return { bytes, omitted };
    size = bytes.length;
  }
  return { omitted };
}
