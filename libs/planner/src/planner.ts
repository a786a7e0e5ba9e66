import { PairDetail, type Farm } from '@lull/contracts';
import { range } from '@lull/foundation';
import { ThreadedPower } from '@lull/power-service';
import { DatasetService } from '@lull/weather-service';
import type { Planner, Ports, PowerPort } from '@lull/contracts/ports';
import type { WeatherMemory } from './input/prepare';
import { remembering } from './power-memory';
import { runBacktest } from './run-backtest';
import { runEvaluation } from './run-evaluation';
import { runPlan, type PlannerOptions } from './run-plan';
import { runPricing } from './run-pricing';
import { runSimulation } from './run-simulation';
import { SimulationThreads } from './simulation/threads';

/** A warm-up is this many conditions, or as many as make this many pairs of turbines. */
const WARM_UP_CONDITIONS = 1000;
const WARM_UP_PAIRS = 6e6;

/** The planner over some ports, which stay the caller's to close. */
export function createPlanner(ports: Ports, options: PlannerOptions = {}): Planner {
  const memory: WeatherMemory = {};
  const kept = { ...ports, power: remembering(ports.power) };
  return {
    ingest: (upload, signal) => ports.weather.ingest(upload, signal),
    plan: (task, control = {}) => runPlan(task, ports, control, options),
    evaluate: (request, control = {}) => runEvaluation(request, kept, control, memory),
    priceMoves: (request, control = {}) => runPricing(request, kept, control, memory),
    backtest: (task, control = {}) => runBacktest(task, ports, control),
    simulate: (task, control = {}) => runSimulation(task, ports, control),
    close: () => Promise.resolve(),
  };
}

/** The planner in this process, with wakes on worker threads. They warm up on `farm` while the weather is read. */
export function embeddedPlanner(farm?: Farm): Planner {
  const power = new ThreadedPower();
  if (farm) for (let thread = 0; thread < power.threads; thread++) warmUp(power, farm);
  const weather = new DatasetService();
  const simulations = new SimulationThreads(weather, power.threads);
  return {
    ...createPlanner({ weather, power }),
    simulate: (task, control) => simulations.simulate(task, control),
    async close() {
      await Promise.all([power.close(), simulations.close()]);
    },
  };
}

/** Has a thread compile the kernel. A faulty farm is reported by the plan's own checks, not here. */
function warmUp(power: PowerPort, farm: Farm): void {
  const conditions = range(
    0,
    Math.min(WARM_UP_CONDITIONS, Math.floor(WARM_UP_PAIRS / farm.turbines.length ** 2)),
  );
  const period = {
    speedsMps: conditions.map((i) => 4 + (i % 11)),
    directionsDeg: conditions.map((i) => (137.5 * i) % 360),
    weights: conditions.map(() => 1),
    outages: [],
    exportLimitsMw: [],
  };
  const queries = [{ period, off: [0], candidates: [...farm.turbines.keys()] }];
  power.computeSensitivities({ farm, queries, pairDetail: PairDetail.ESTIMATED }).catch(() => undefined);
}
