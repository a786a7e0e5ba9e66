export {
  CapabilityServiceClient,
  CapabilityServiceService,
} from './generated/grpc/lull/capabilities/v1/capabilities.js';
export {
  OptimizerServiceClient,
  OptimizerServiceService,
  type OptimizerServiceServer,
} from './generated/grpc/lull/optimizer/v1/optimizer.js';
export {
  FarmPowerServiceClient,
  FarmPowerServiceService,
  type FarmPowerServiceServer,
} from './generated/grpc/lull/power/v1/power.js';
export {
  WeatherServiceClient,
  WeatherServiceService,
  type WeatherServiceServer,
} from './generated/grpc/lull/weather/v1/weather.js';
export { BadRequest, ErrorInfo } from './generated/grpc/google/rpc/error_details.js';
export { Status } from './generated/grpc/google/rpc/status.js';
