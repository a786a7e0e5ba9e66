import { groupBy, listSome, mergeAlike, type ColumnSummary, type FileSummary } from '@lull/foundation';
import { QUANTITIES } from './quantities';
import { hasReadings } from './screen';
import type { FileFacts, Track } from './source';

const MAX_CHARACTERS = 200;
const MAX_PHRASES = 20;
/** Of more, those that are alike share a summary, so that a dataset's description stays one small message. */
const MAX_FILES = 100;

/** Gathers what the readers say of each file. With the tracks, that makes its summary. */
export class Summaries {
  private readonly facts = new Map<string, FileFacts[]>();

  add(file: string, facts: FileFacts): void {
    this.facts.set(file, [...(this.facts.get(file) ?? []), facts]);
  }

  /** @param kept Those of `all` that the dataset is made of; their wind is at `heightM`. */
  list(all: readonly Track[], kept: readonly Track[], heightM: number | undefined): FileSummary[] {
    const isKept = new Set(kept);
    const byFile = groupBy(all, ({ file }) => file);
    const summaries = [...new Set([...byFile.keys(), ...this.facts.keys()])].map((file) => {
      const facts = this.facts.get(file) ?? [];
      const { format = 'table', time }: FileFacts = Object.assign({}, ...facts);
      const tracks = (byFile.get(file) ?? []).filter(({ values }) => values.length > 0);
      const [empty, filled] = [false, true].map((has) => tracks.filter((it) => hasReadings(it) === has));
      const used = filled.filter((track) => isKept.has(track));
      const leftOut = [
        ...named('at other heights:', filled.filter((track) => !isKept.has(track)).flatMap(columnOf)),
        ...named('with no values:', empty.flatMap(columnOf)),
        ...named(
          'not used:',
          facts.flatMap((it) => it.unusedColumns ?? []),
        ),
        ...facts.flatMap((it) => it.leftOut ?? []),
      ];
      return {
        file,
        role: 'weather',
        format,
        columns: [...timeColumn(time), ...quantityColumns(used, heightM)],
        leftOut: phrases(leftOut),
        notes: phrases(facts.flatMap((it) => it.notes ?? [])),
      };
    });
    return summaries.length <= MAX_FILES ? summaries : mergeAlike(summaries).slice(0, MAX_FILES);
  }
}

const short = (text: string, most = MAX_CHARACTERS): string => text.slice(0, most);
const phrases = (all: string[]): string[] =>
  [...new Set(all.map((it) => short(it, 500)))].slice(0, MAX_PHRASES);
const columnOf = ({ column }: Track): string[] => (column === undefined ? [] : [column]);
const nameList = (names: string[], most: number): string =>
  listSome([...new Set(names.map((name) => short(name, 60)))], most);
const named = (why: string, names: string[]): string[] =>
  names.length === 0 ? [] : [`${why} ${nameList(names, 12)}`];

function timeColumn(time: FileFacts['time']): ColumnSummary[] {
  if (time === undefined) return [];
  const { column, timeZone, isZoneAssumed } = time;
  return [{ key: 'time', column: short(column), timeZone, assumed: isZoneAssumed ? ['timeZone'] : [] }];
}

function quantityColumns(tracks: readonly Track[], windHeightM: number | undefined): ColumnSummary[] {
  return QUANTITIES.flatMap((key) => {
    const own = tracks.filter(({ quantity }) => quantity === key);
    if (own.length === 0) return [];
    const [{ unit, heightM }] = own;
    const takesGivenHeight = key === 'windSpeedMps' && heightM === undefined && windHeightM !== undefined;
    return {
      key,
      column: nameList(own.flatMap(columnOf), 2) || key,
      unit: unit && short(unit, 40),
      heightM: takesGivenHeight ? windHeightM : heightM,
      assumed: [
        ...(own.some((track) => track.isColumnAssumed) ? ['column'] : []),
        ...(own.some((track) => track.isUnitAssumed) ? ['unit'] : []),
        ...(takesGivenHeight || own.some((track) => track.isHeightAssumed) ? ['heightM'] : []),
      ],
    };
  });
}
