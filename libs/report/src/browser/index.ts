// What the board's page shares with the report's.
export { farmMap, windPhrase } from './farm-map';
export { clipped, midnightsOf, overlaps } from './time-axis';
