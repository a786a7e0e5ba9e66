import { InputError, listSome } from '@lull/foundation';
import { isWind, type Quantity } from './quantities';
import { hasReadings } from './screen';
import type { Context, Track } from './source';

const STANDARD_HEIGHT_M = 10;

/** The height to take from files that hold several. */
export const wantedHeightM = ({ windHeightM, preferredHeightM }: Context): number =>
  windHeightM ?? preferredHeightM ?? STANDARD_HEIGHT_M;

/**
 * Keeps the wind of one height, which every file with wind speeds must hold: readings from two heights are
 * never merged. Each file's direction is the one it gives nearest to that height.
 */
export function atOneHeight(
  tracks: readonly Track[],
  context: Context,
): { tracks: Track[]; heightM?: number } {
  const known = (quantity: Quantity): Track[] =>
    tracks.filter((it) => it.quantity === quantity && hasReadings(it));
  const heightM = chooseHeightM(known('windSpeedMps'), context);
  const directionHeightsM = new Map<string, number | undefined>();
  for (const [file, heightsM] of heightsByFile(known('windDirectionDeg'))) {
    const nearestM = nearest([...heightsM], heightM ?? STANDARD_HEIGHT_M);
    directionHeightsM.set(file, nearestM);
    if (heightM !== undefined && nearestM !== undefined && nearestM !== heightM) {
      context.warn(file, `there is no wind direction at ${heightM} m; took that at ${nearestM} m`);
    }
  }
  const isKept = (track: Track): boolean =>
    track.heightM === undefined ||
    !isWind(track.quantity) ||
    track.heightM === (track.quantity === 'windSpeedMps' ? heightM : directionHeightsM.get(track.file));
  return { tracks: tracks.filter(isKept), heightM };
}

function chooseHeightM(speeds: readonly Track[], context: Context): number | undefined {
  const { windHeightM } = context;
  if (speeds.every((track) => track.heightM === undefined)) return windHeightM;
  const byFile = heightsByFile(speeds.map((track) => ({ ...track, heightM: track.heightM ?? windHeightM })));
  const [first, ...others] = byFile.values();
  const commonM = [...first].filter((m) => m !== undefined && others.every((heightsM) => heightsM.has(m)));
  const heightM = nearest(commonM, wantedHeightM(context));
  if (heightM === undefined) throw mixedHeights(byFile);
  if (windHeightM === undefined ? commonM.length > 1 : heightM !== windHeightM) {
    const asked = windHeightM === undefined ? '' : `, not at ${windHeightM} m`;
    context.warn(
      listSome([...byFile.keys()], 3),
      `wind is given at ${inWords(commonM)}${asked}; took ${heightM} m`,
    );
  }
  return heightM;
}

type Heights = Set<number | undefined>;

function heightsByFile(tracks: readonly Track[]): Map<string, Heights> {
  const byFile = new Map<string, Heights>();
  for (const { file, heightM } of tracks)
    byFile.set(file, (byFile.get(file) ?? new Set<undefined>()).add(heightM));
  return byFile;
}

const stated = (heightsM: Iterable<number | undefined>): number[] =>
  [...heightsM].filter((m) => m !== undefined).sort((a, b) => a - b);

const nearest = (heightsM: (number | undefined)[], wantedM: number): number | undefined =>
  stated(heightsM).sort((a, b) => Math.abs(a - wantedM) - Math.abs(b - wantedM))[0];

const inWords = (heightsM: Iterable<number | undefined>): string =>
  stated(heightsM).length === 0 ? 'no stated height' : `${listSome(stated(heightsM).map(String))} m`;

function mixedHeights(byFile: Map<string, Heights>): InputError {
  const files = [...byFile].map(([file, heightsM]) => `${file} (${inWords(heightsM)})`);
  const isUnstated = [...byFile.values()].some((heightsM) => heightsM.has(undefined));
  return new InputError({
    reason: 'MIXED_WIND_HEIGHTS',
    problem: `the files do not give wind at one and the same height: ${listSome(files)}`,
    cure: isUnstated
      ? 'If the heights are the same, state it with windHeightM (--wind-height). If not, leave one file out.'
      : 'Use files of one height. In a plan, files and history may differ in height.',
  });
}
