import { understoodTerms } from '@lull/contracts/terms';
import type { JetStreamManager } from '@nats-io/jetstream';
import { createHash, createHmac, randomBytes } from 'node:crypto';
import { checkFormat, FORMAT } from './format';

/** What the queue and the log hold of a run. Both parts are made by the server, of hexadecimal digits. */
export interface Ticket {
  id: string;
  /** Its caller's tag, then random digits. */
  ticket: string;
}

const RANDOM_DIGITS = 16;

/** The first releases leave a ticket of this format in the queue. They know nothing of `needs`. */
const FORMAT_WITH_NEEDS = 2;

/**
 * A ticket's message: the ticket itself is all in the subject.
 * @param needs The terms that an optimizer must understand to take the run. With none, any release may take it.
 */
export const ticketBody = (needs: string[] = []): string =>
  JSON.stringify(needs.length === 0 ? { format: FORMAT } : { format: FORMAT_WITH_NEEDS, needs });

/** Throws if a ticket's run must be left to a later optimizer. */
export function checkTicket({ format, needs }: { format?: unknown; needs?: string[] }): void {
  if (format !== FORMAT_WITH_NEEDS || needs === undefined) return void checkFormat({ format });
  const unknown = needs.filter((name) => !understoodTerms().has(name));
  if (unknown.length > 0)
    throw new Error(`this optimizer does not understand ${unknown.join(', ')}. Upgrade it.`);
}

/** Stands for a caller's name in a subject, so that runs can be sorted by caller unread. Empty for no name. */
export const tagOf = (callerName: string): string =>
  callerName && createHash('sha256').update(callerName).digest('hex').slice(0, 16);

export const tagIn = ({ ticket }: Ticket): string => ticket.slice(0, -RANDOM_DIGITS);

/** Each named caller has request ids of its own. */
export const runIdOf = (requestId: string, callerName: string): string =>
  (callerName === '' ? createHash('sha256') : createHmac('sha256', callerName))
    .update(requestId)
    .digest('hex')
    .slice(0, 20);

export const newTicket = (id: string, callerName: string): Ticket => ({
  id,
  ticket: tagOf(callerName) + randomBytes(RANDOM_DIGITS / 2).toString('hex'),
});

export const taskBlobOf = ({ id, ticket }: Ticket): string => `${id}.${ticket}.task`;

export const subjectOf = (prefix: string, { id, ticket }: Ticket): string => `${prefix}.${id}.${ticket}`;

export function ticketIn(subject: string): Ticket {
  const [id, ticket] = subject.split('.').slice(-2);
  return { id, ticket };
}

/** Deletes a ticket's message, if the stream has it. */
export async function removeTicket(
  { streams }: JetStreamManager,
  stream: string,
  subject: string,
): Promise<void> {
  const message = await streams.getMessage(stream, { last_by_subj: subject });
  if (message !== null) await streams.deleteMessage(stream, message.seq, false);
}
