import { isWithinShare } from './gate';
import { MIB } from './protocol';
import { StoreFullError } from './status';

/** How full a stream would be after a caller's write. */
export interface Usage {
  /** What callers may fill. The rest of the stream is kept for work that has been accepted. */
  limitBytes: number;
  takenBytes: number;
  /** What the caller would hold; 0 for the shared token, which has no share to keep to. */
  callerBytes: number;
}

/** As with places in the queue, a caller may hold less than is left free: half, when it is alone. */
export const fits = ({ callerBytes, takenBytes, limitBytes }: Usage): boolean =>
  isWithinShare(callerBytes, takenBytes, limitBytes);

/** @param what What the stream holds, and `cure` how room comes about there. */
export function checkFits(usage: Usage, what: string, cure: string): void {
  if (fits(usage)) return;
  const mib = (bytes: number): string => (bytes / MIB).toFixed(1);
  const { callerBytes, takenBytes, limitBytes } = usage;
  const problem =
    takenBytes < limitBytes
      ? `Your share of the server's store is full: your ${what} would take ${mib(callerBytes)} MiB, and leave only ${mib(limitBytes - takenBytes)} MiB to others.`
      : `The server's store in NATS is full: ${what} would take ${mib(takenBytes)} of ${mib(limitBytes)} MiB.`;
  throw new StoreFullError(`${problem} ${cure} The server's operator can raise LULL_NATS_STORE_MIB.`);
}
