export { calibrationOf, type VisitOutcome } from './calibration';
export { ERRING_NAMES, TYPICAL_ERROR, type ErrorTable } from './error-model';
export type { Margins } from './lead-days';
export { morningsOf, type ForecastSource, type Mornings } from './mornings';
export { splice, type Issue, type WeatherRecord } from './splice';
export { errorsByLeadDay, marginEffects, type LeadDayError, type MarginEffect } from './verification';
