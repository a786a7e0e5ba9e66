export * from './certificates';
export * from './lull-process';
export * from './shared-data';
export * from './programs';
export * from './nats-process';
export * from './until';
export * from './workbooks';
export * from './written-tables';
