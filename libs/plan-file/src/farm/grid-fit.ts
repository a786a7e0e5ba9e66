import { quantile } from '@lull/foundation';
import type { Metres } from './geography';

/** How a grid lies on the ground. */
export interface GridFit {
  /** Of the grid's north from true north, clockwise; no more than is tolerated. */
  turnDeg: number;
  /** The points that are not where true metres would put them. */
  misfits: number[];
  toGrid(ground: Metres): Metres;
}

/** A UTM zone's north is up to about 3° off true north, and its scale 0.1% off. */
const MAX_TURN_RAD = (4 * Math.PI) / 180;
const MAX_SCALE_ERROR = 0.005;
const SURVEY_ERROR_M = 2;

const median = (values: number[]): number => quantile(values, 0.5);

/**
 * Lays the same points on the ground over those of a grid, by a shift and a small turn. It goes by medians, so that
 * one mistyped point spoils no other. `roundingM` is how coarsely the ground's points were written.
 */
export function fitGrid(grid: readonly Metres[], ground: readonly Metres[], roundingM = 0): GridFit {
  const turns = grid.map((_, from) => {
    const to = (from + (grid.length >> 1)) % grid.length;
    const [a, b] = [ground, grid].map((points) => [
      points[to].xM - points[from].xM,
      points[to].yM - points[from].yM,
    ]);
    return Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
  });
  const turn = Math.max(-MAX_TURN_RAD, Math.min(MAX_TURN_RAD, median(turns)));
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const turned = ({ xM, yM }: Metres) => ({ xM: xM * cos - yM * sin, yM: xM * sin + yM * cos });
  const [shiftX, shiftY] = (['xM', 'yM'] as const).map((axis) =>
    median(grid.map((point, i) => point[axis] - turned(ground[i])[axis])),
  );
  const toGrid = (point: Metres) => ({ xM: turned(point).xM + shiftX, yM: turned(point).yM + shiftY });
  const reachM = 2 * median(ground.map(({ xM, yM }) => Math.hypot(xM, yM)));
  const toleranceM = SURVEY_ERROR_M + MAX_SCALE_ERROR * reachM + Math.min(roundingM, reachM / 20);
  const misfits = [...grid.keys()].filter((i) => {
    const { xM, yM } = toGrid(ground[i]);
    return !(Math.hypot(xM - grid[i].xM, yM - grid[i].yM) <= toleranceM);
  });
  return { turnDeg: (turn * 180) / Math.PI, misfits, toGrid };
}
