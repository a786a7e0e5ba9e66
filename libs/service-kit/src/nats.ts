export type { BlobEntry } from './blob-ledger';
export * from './blob-store';
export * from './broker';
export * from './store-shares';
export * from './streams';
