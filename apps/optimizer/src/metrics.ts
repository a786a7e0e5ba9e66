import { Counter, Gauge, type Registry } from 'prom-client';

/** What can be read at the moment of a scrape. */
interface Readings {
  queueLength(): Promise<number>;
  activeRuns(): number;
  openWatches(): number;
  pools(): Record<string, { readyCount: number; waitingCount: number }>;
}

/** The optimizer's own metrics, beside those that every service has. */
export function optimizerMetrics(registry: Registry, readings: Readings) {
  const registers = [registry];
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name, help, labelNames, registers });
  const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(await read());
      },
    });
  const poolGauge = (name: string, help: string, reading: 'readyCount' | 'waitingCount'): Gauge =>
    new Gauge({
      name,
      help,
      labelNames: ['service'],
      registers,
      collect() {
        for (const [service, pool] of Object.entries(readings.pools())) this.set({ service }, pool[reading]);
      },
    });

  gauge('lull_queue_runs', 'Runs that have not ended, over all optimizers.', () =>
    readings.queueLength().catch(() => NaN),
  );
  gauge('lull_active_runs', 'Runs that this optimizer is working on.', readings.activeRuns);
  gauge('lull_open_watches', 'WatchRun calls that are open on this optimizer.', readings.openWatches);
  poolGauge('lull_ready_replicas', 'Replicas that pass their health check.', 'readyCount');
  poolGauge('lull_waiting_calls', 'Calls that wait for a free replica.', 'waitingCount');
  return {
    endedRuns: counter('lull_runs_ended_total', 'Runs that this optimizer has brought to an end.', 'state'),
    eventWarnings: counter('lull_event_warnings_total', 'Events that were cut down or not published.'),
    retries: counter('lull_call_retries_total', 'Calls that had to be sent again.', 'service'),
    busySeconds: counter(
      'lull_busy_seconds_total',
      'Time in which at least one call was open or waiting.',
      'service',
    ),
    workerSeconds: counter(
      'lull_worker_cpu_seconds_total',
      'CPU time of the tasks that workers have finished.',
    ),
  };
}
