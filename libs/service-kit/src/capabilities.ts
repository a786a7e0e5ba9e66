import { CapabilityServiceService } from '@lull/contracts/grpc';
import { understoodTerms } from '@lull/contracts/terms';
import { routesOf } from './handlers';

/** CapabilityService, which every service answers. */
export const capabilityRoutes = routesOf(CapabilityServiceService, {
  getCapabilities: async () => ({ terms: [...understoodTerms()] }),
});
