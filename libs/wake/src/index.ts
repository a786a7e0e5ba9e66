export type * from './farm';
export * from './model';
export * from './presets';
export * from './wind-farm';
