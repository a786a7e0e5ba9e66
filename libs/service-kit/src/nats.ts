export * from './blob-store';
export * from './broker';
export * from './streams';
