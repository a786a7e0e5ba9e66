import type { Progress } from '@lull/contracts';

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5_000;
const BAR_WIDTH = 20;

const timeText = (seconds: number): string =>
  seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;

/** Shows progress on standard error: one line that is redrawn on a terminal, and an occasional one in a log. */
export class ProgressLine {
  private stage = '';
  private shownAtMs = 0;

  show({ stage, fraction, best, step, stepCount, stepName, remainingSeconds }: Progress): void {
    const { isTTY, columns } = process.stderr;
    const isDue = performance.now() - this.shownAtMs >= (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
    if (stage === '' || (stage === this.stage && !isDue)) return;
    [this.stage, this.shownAtMs] = [stage, performance.now()];
    const bar = `[${'#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')}] `;
    // The score also holds prices that no reported cost does, so it is shown without a unit.
    const soFar =
      best === undefined ? '' : ` best score ${best.toLocaleString('en', { maximumFractionDigits: 1 })}`;
    const count = stepCount > 0 ? `: ${stepName} ${step} of ${stepCount}` : '';
    const left = remainingSeconds === undefined ? '' : `, about ${timeText(remainingSeconds)} left`;
    const text = `${stage[0].toUpperCase()}${stage.slice(1)}${count}${left}…${soFar}`.replace(
      /\p{Cc}/gu,
      ' ',
    );
    process.stderr.write(isTTY ? `\r\x1b[K${(bar + text).slice(0, (columns || 80) - 1)}` : `${text}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY && this.stage !== '') process.stderr.write('\r\x1b[K');
    this.stage = '';
  }
}
