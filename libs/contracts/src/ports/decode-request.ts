import { InputError, messageOf } from '@lull/foundation';

export const malformed = (problem: string): InputError =>
  new InputError({
    reason: 'MALFORMED_REQUEST',
    problem,
    cure: "Send a whole message of the method's request type.",
  });

/** Bytes that are no request are the caller's fault. */
export function decodeRequest<Bytes, Request>(decode: (bytes: Bytes) => Request, bytes: Bytes): Request {
  try {
    return decode(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw malformed(`the request cannot be decoded (${messageOf(error)})`);
  }
}
