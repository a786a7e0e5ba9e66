import type { SimulatedDraw, SimulatedYear, SimulationTask } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { TimeZone, type LimitedQuantity } from '@lull/foundation';
import { allOrNothing, byLull, freePowerOf, Years } from '@lull/scheduling';
import { checkIsTruth } from './backtests/weather';
import { checkSimulationTask } from './check/tasks';
import { PlanWeather } from './input/plan-weather';
import { farmAtHubs } from './input/prepare';
import type { WeatherSource } from './input/series';
import { oraclesFor } from './power-oracle';
import { DEFAULT_SEED } from './run-plan';
import { SearchControl } from './search-control';
import { assumptionsOf, warningsOf } from './simulation/notes';
import { WeatherYears } from './simulation/record';
import { yearInput } from './simulation/year-input';
import { yearResult } from './simulation/year-result';

const DEFAULT_FORECAST_DAYS = 7;

/** Lives through some years with one draw of failures. Part of them tells nothing, so a stop abandons it. */
export async function runSimulation(
  task: SimulationTask,
  ports: Ports,
  caller: RunControl,
): Promise<SimulatedDraw> {
  const plan = checkSimulationTask(task);
  const { seed = DEFAULT_SEED, draw, forecastDays = DEFAULT_FORECAST_DAYS } = task;
  const datasets = await PlanWeather.open(plan, ports.weather, caller.abort);
  const files = datasets.files as WeatherSource;
  checkIsTruth({ files: files.dataset.members });
  const record = await WeatherYears.read(files, TimeZone.named(plan.timeZone));
  const skies = { record, files, history: datasets.history, forecastDays };
  const numbers = record.livedIn(task);
  const control = new SearchControl(caller);
  try {
    const oracles = oraclesFor(farmAtHubs(plan), ports.power, control.signal);
    const quiet = allOrNothing(control);
    const life = new Years({ seed, draw });
    const years: SimulatedYear[] = [];
    let limited: readonly LimitedQuantity[] = [];
    for (const [index, number] of numbers.entries()) {
      const year = await yearInput(plan, number, numbers[0], skies);
      const power = await freePowerOf(year.plan, oracles.blind);
      const lived = await life.live(year, byLull(seed, oracles, power, quiet), {
        onMorning(step, stepCount) {
          const count = { stepName: 'year', step: index + 1, stepCount: numbers.length };
          control.report('simulating', (index + (step - 1) / stepCount) / numbers.length, undefined, count);
          return quiet.pause();
        },
      });
      years.push(await yearResult(plan, year, draw, lived, oracles.waked));
      limited = year.plan.outlook.sources.limited;
    }
    return {
      years,
      assumptions: assumptionsOf(plan, skies),
      warnings: [...files.dataset.warnings, ...warningsOf(plan, skies, limited, years)],
      currency: plan.price?.currency ?? '',
      isPriced: plan.price?.perMwh !== undefined || Boolean(plan.price?.hours.length),
    };
  } finally {
    control.close();
  }
}
