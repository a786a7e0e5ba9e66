/** What the charts of backtest.html show. The page's script has no other input, so this file imports nothing. */
export interface BacktestData {
  /** Such as `Lost energy (MWh)`: what the plans minimised. */
  lossLabel: string;
  ways: { label: string; loss: number; isLull: boolean }[];
  /** Of a pool: each backtest's share of the saving, and the pooled one. */
  seasons: { label: string; keptPercent: number }[];
  pooledPercent?: number;
  bands: (Tally & { label: string })[];
  leadDays: (Tally & { leadDay: number })[];
  /** Of one backtest: its work as carried out. Times are wall times, to be shown as UTC. */
  visits: { turbine: string; campaign: string; startMs: number; endMs: number; isCutShort: boolean }[];
}

export interface Tally {
  visitCount: number;
  statedPercent: number;
  wentAheadPercent: number;
}
