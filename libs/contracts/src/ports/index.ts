export * from './decode-request';
export * from './failure';
export type * from './ports';
export * from './upload-outline';
