/** Where each finished schedule is published on NATS. The body is an encoded `Schedule`. */
export const SCHEDULE_EVENT = {
  stream: 'LULL_SCHEDULES',
  subject: 'lull.v1.schedules.completed',
  /** The header with the full name of the body's message. */
  typeHeader: 'Lull-Type',
  runIdHeader: 'Lull-Run-Id',
  /** The header with the name of the caller who made the run, if it has one. */
  ownerHeader: 'Lull-Owner',
  /** The header of an event that was cut down to fit: the fields left out, with commas between. */
  omittedHeader: 'Lull-Omitted',
} as const;
