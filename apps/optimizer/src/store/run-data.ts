import { checkFits, type BlobStore, type Usage } from '@lull/service-kit/nats';

/** New runs may fill this much of a stream. The rest is kept for the states and results of those under way. */
export const INTAKE_FILL = 0.75;

export const checkIntakeFits = (usage: Usage): void =>
  checkFits(usage, 'runs', 'Room comes as old runs expire (LULL_RETENTION_DAYS).');

/** Stores what a caller sends, if its share has room. Rejects with a StoreFullError if not. */
export const putForCaller = (blobs: BlobStore, name: string, bytes: Uint8Array, owner = ''): Promise<void> =>
  blobs.put(name, bytes, {
    owner,
    admit: async (storedBytes) => checkIntakeFits(await blobs.usageWith(owner, storedBytes, INTAKE_FILL)),
  });
