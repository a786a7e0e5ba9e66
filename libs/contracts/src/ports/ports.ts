import type {
  Backtest,
  BacktestTask,
  ComputeLossesRequest,
  ComputeLossesResponse,
  ComputePowerRequest,
  ComputePowerResponse,
  ComputeSensitivitiesRequest,
  ComputeSensitivitiesResponse,
  ComputeYieldsRequest,
  ComputeYieldsResponse,
  Dataset,
  EvaluateScheduleRequest,
  FileHeader,
  IngestOptions,
  PlanTask,
  PriceMovesRequest,
  PriceMovesResponse,
  Progress,
  Run,
  Schedule,
  SimulatedDraw,
  SimulationTask,
  StreamHoursRequest,
  StreamHoursResponse,
} from '../index';

/**
 * Wake evaluation: worker threads when embedded, farm-power's replicas when served. Callers may have any
 * number of calls open; the port bounds the work in flight, and drops a call whose signal aborts.
 */
export interface PowerPort {
  computePower(request: ComputePowerRequest, signal?: AbortSignal): Promise<ComputePowerResponse>;
  computeLosses(request: ComputeLossesRequest, signal?: AbortSignal): Promise<ComputeLossesResponse>;
  computeSensitivities(
    request: ComputeSensitivitiesRequest,
    signal?: AbortSignal,
  ): Promise<ComputeSensitivitiesResponse>;
  computeYields(request: ComputeYieldsRequest, signal?: AbortSignal): Promise<ComputeYieldsResponse>;
}

export interface WeatherFile {
  header: FileHeader;
  bytes: Uint8Array;
}

/** The files of one dataset, and how to read them. */
export interface WeatherUpload {
  options: IngestOptions;
  files: WeatherFile[];
}

/** Weather datasets: in memory when embedded, weather-ingest when served. */
export interface WeatherPort {
  ingest(upload: WeatherUpload, signal?: AbortSignal): Promise<Dataset>;
  getDataset(datasetId: string, signal?: AbortSignal): Promise<Dataset>;
  /** The whole stream, so that a broken one can be retried. */
  readHours(request: StreamHoursRequest, signal?: AbortSignal): Promise<StreamHoursResponse[]>;
}

/** What the planner needs from outside. */
export interface Ports {
  weather: WeatherPort;
  power: PowerPort;
}

/** A caller's hold on slow work. */
export interface RunControl {
  /** Ends the search soon; the call still gives the best schedule so far. */
  stop?: AbortSignal;
  /** Drops the work at once; the call rejects. */
  abort?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** All of Lull as its users see it: embedded, or a server. */
export interface Planner {
  ingest(upload: WeatherUpload, signal?: AbortSignal): Promise<Dataset>;
  plan(task: PlanTask, control?: RunControl): Promise<Schedule>;
  evaluate(request: EvaluateScheduleRequest, control?: RunControl): Promise<Schedule>;
  priceMoves(request: PriceMovesRequest, control?: RunControl): Promise<PriceMovesResponse>;
  backtest(task: BacktestTask, control?: RunControl): Promise<Backtest>;
  simulate(task: SimulationTask, control?: RunControl): Promise<SimulatedDraw>;
  /** Only a server has anywhere to publish. */
  publish?(schedule: Schedule, signal?: AbortSignal): Promise<Run>;
  close(): Promise<void>;
}
