// What a request relies on, and whether a server understands it. See docs/upgrading.md.
export { EVENT_OWNER } from './corrections';
export * from './needs';
export { termTable } from './table';
