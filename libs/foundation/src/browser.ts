// The helpers that a page's script may use: they need nothing of Node's.
export * from './maps';
export * from './numbers';
export * from './words';
