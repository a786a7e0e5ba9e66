// What clients share with servers. It loads none of the libraries that only a server needs.
export * from './address';
export * from './callers';
export * from './protocol';
export * from './read-settings';
export * from './security';
export * from './settings';
export * from './status';
