// What the board's page shares with the report's.
export { farmMap } from './farm-map';
export { overlaps } from './time-axis';
