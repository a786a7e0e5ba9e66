export { checkFarm, WAKE_MODELS } from './check-farm';
export { inlinePower } from './inline-power';
export { ThreadedPower } from './threaded-power';
