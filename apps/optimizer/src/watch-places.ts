import { BusyError, isWithinShare } from '@lull/service-kit';

/** Bounds the open `WatchRun` calls of one optimizer, each of which is sent every change of its run. */
export class WatchPlaces {
  private readonly countByCaller = new Map<string | undefined, number>();
  private takenCount = 0;

  constructor(private readonly mostCount: number) {}

  get count(): number {
    return this.takenCount;
  }

  /** Takes a place, and gives the function that frees it. A named caller has a share of the places. */
  take(caller: string | undefined): () => void {
    const heldCount = caller === undefined ? 0 : (this.countByCaller.get(caller) ?? 0);
    if (!isWithinShare(heldCount, this.takenCount, this.mostCount)) {
      const who = heldCount > 0 ? `You have ${heldCount}` : `The server has ${this.takenCount}`;
      throw new BusyError(
        `${who} watches of runs open, and no more are allowed (LULL_MAX_WATCHES is ${this.mostCount}). Close some, or try again later.`,
      );
    }
    this.add(caller, 1);
    return () => this.add(caller, -1);
  }

  private add(caller: string | undefined, change: number): void {
    this.countByCaller.set(caller, (this.countByCaller.get(caller) ?? 0) + change);
    this.takenCount += change;
  }
}
