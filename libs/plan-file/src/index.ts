export { readConditions } from './conditions';
export { notingNamedFiles } from './input/files';
export { validate } from './input/validate';
export { inspectPlan, loadFarm, loadPlan, type LoadedPlan } from './load-plan';
export { readSchedule } from './schedule';
export { planJsonSchema } from './schema/plan';
export { writeStarter } from './starter/write-starter';
export { weatherNeeds, type WeatherNeeds } from './weather-needs';
export { scheduleFacts } from './schedule-facts';
