export { gapsOf, type Gap, type Series } from './gaps';
export { shearFactor, windChillC } from './physics';
export { byQuantity, QUANTITIES, type Quantity } from './quantities';
export { readWeather, type HourlyWeather } from './read-weather';
export type { WeatherOptions, WeatherSource } from './source';
export { readForecasts, windHeightOf, type ForecastArchive, type ForecastIssue } from './read-forecasts';
