import { groupBy, remember } from '@lull/foundation';
import { nameMatcher, retyped } from '../input/names';

const MAX_WORDS = 40;

/** A number that a cell calls a turbine's: `WTG03`, `WEA 3`. */
const MARKED = /(?<![\p{L}\p{N}])(?:wtg|wea|wec|wt|turbine)[ _.-]?(\d+)(?![\p{L}\p{N}])/giu;

/** A layout's id in a cell, and where its words start and end. */
interface Hit {
  id: string;
  start: number;
  end: number;
}

/** Finds the layout's turbines in the cells of a list. */
export class TurbineFinder {
  private readonly known: Set<string>;
  private readonly asWhole: (written: string) => string;
  private readonly asWord: (written: string) => string;
  /** The ids that are a number, or a number after one and the same word, by that number. */
  private readonly byNumber = new Map<number, string>();
  private readonly hits = new Map<string, Hit[]>();

  constructor(ids: readonly string[]) {
    this.known = new Set(ids);
    this.asWhole = nameMatcher(ids, retyped);
    this.asWord = nameMatcher(ids, (name) => name.toLowerCase());
    if (new Set(ids.map((id) => id.replace(/\d+$/, '#'))).size === 1)
      for (const id of ids) this.byNumber.set(Number(/\d+$/.exec(id)?.[0]), id);
  }

  /** The id that a cell is, however it was typed. */
  whole(cell: string): string | undefined {
    const id = this.asWhole(cell);
    return this.known.has(id) ? id : undefined;
  }

  /** The ids that a cell could mean: the cell itself, or whole words of it, as in `HR1-T07-NAC`. */
  find(cell: string): string[] {
    return [...new Set(this.hitsIn(cell).map(({ id }) => id))];
  }

  /** Whether a cell has an id as the layout spells it. `T1` may be T01, but as well a transformer. */
  spellsId(cell: string): boolean {
    return cell
      .split(/[,; ]+/)
      .concat(cell)
      .some((part) => this.find(part).some((id) => part.toLowerCase().includes(id.toLowerCase())));
  }

  /** What stands before the turbine in a cell, which may be its farm's code. */
  prefixOf(cell: string): string {
    return cell.slice(0, this.hitsIn(cell).at(0)?.start ?? 0);
  }

  /** The turbine of a code such as `HR1-T07-NAC`. Undefined for what may be a range, as `T01-05` and `T00/T05` are. */
  ofCode(code: string): string | undefined {
    const [hit, other] = this.hitsIn(code);
    if (hit === undefined || other !== undefined || /\d/.test(code.slice(hit.end))) return undefined;
    const shapeOf = (word: string) => word.toLowerCase().replace(/\d+/g, '#');
    const before = code.slice(0, hit.start).split(/[^\p{L}\p{N}]+/u);
    return before.map(shapeOf).includes(shapeOf(code.slice(hit.start, hit.end))) ? undefined : hit.id;
  }

  private hitsIn(cell: string): Hit[] {
    return remember(this.hits, cell, () => {
      const id = this.whole(cell);
      return id === undefined ? this.amongWords(cell) : [{ id, start: 0, end: cell.length }];
    });
  }

  private amongWords(cell: string): Hit[] {
    const words = [...cell.matchAll(/[\p{L}\p{N}]+/gu)]
      .slice(0, MAX_WORDS)
      .map(({ 0: text, index: start }) => ({ text, start, end: start + text.length }));
    const hits: Hit[] = [];
    let reach = -1;
    words.forEach(({ start }, first) => {
      // An id may be several words, and hold a shorter one: A-1-2 is not also A-1.
      for (let last = words.length - 1; last >= first && last > reach; last--) {
        const id = this.asWord(cell.slice(start, words[last].end));
        if (!this.known.has(id)) continue;
        hits.push({ id, start, end: words[last].end });
        reach = last;
      }
    });
    const marked = [...cell.matchAll(MARKED)].map(({ 0: text, 1: digits, index: start }) => ({
      id: this.byNumber.get(Number(digits)),
      start,
      end: start + text.length,
    }));
    const isHit = (it: { id?: string }): it is Hit => it.id !== undefined;
    // In NB-WTG03-GBX-02 the bare number is a part's.
    if (marked.length > 0 && this.byNumber.size > 0 && hits.every(({ id }) => /^\d+$/.test(id)))
      return marked.filter(isHit);
    // A place is named from the whole to the part, so a word before the id may be the turbine itself, spelt otherwise.
    if (hits.length === 0) return [];
    const [{ start: idStart, id: firstId }] = hits;
    const earlier = words.filter(({ end }) => end < idStart);
    const respelt = earlier.flatMap(({ text, start, end }, i) => {
      const digits = /^\p{L}+(\d+)$/u.exec(text)?.[1];
      if (digits === undefined) return [];
      // A word just before a bare number is the farm's, as in HR1-07.
      const isNumbered =
        /^\d+$/.test(firstId) &&
        digits.length === firstId.length &&
        i < earlier.length - 1 &&
        digits.length > 1;
      return { id: this.whole(isNumbered ? digits : text), start, end };
    });
    const rivals = [...marked.filter(({ end }) => end < idStart), ...respelt];
    return [...rivals.filter(isHit), ...hits];
  }
}

/** A warning if the cells of a column put different codes before their turbines, as a list of several farms does. */
export function severalFarms(
  cells: readonly string[],
  heading: string,
  finder: TurbineFinder,
): string | undefined {
  const different = [...new Set(cells)];
  const codeOf = (cell: string) => retyped(finder.prefixOf(cell)).replace(/ ?\b(wtg|wea|turbine)$/, '');
  const coded = different.filter((cell) => codeOf(cell) !== '');
  const codesByTurbine = groupBy(coded, (cell) => finder.find(cell)[0]);
  const byPrefix = new Map<string, string>();
  for (const cell of coded) {
    // Plain words, as in "Gearbox T01", name a farm only if one turbine has several.
    const isWords = /^[^\d]*\p{Ll}[^\d]* $/u.test(finder.prefixOf(cell));
    const isShared = () =>
      codesByTurbine.get(finder.find(cell)[0])?.some((other) => codeOf(other) !== codeOf(cell));
    if (!byPrefix.has(codeOf(cell)) && (!isWords || isShared())) byPrefix.set(codeOf(cell), cell);
  }
  if (byPrefix.size < 2) return undefined;
  const [first, second] = byPrefix.values();
  return `the column "${heading}" may be of several farms, since it has both "${first}" and "${second}", and all are read as this farm's. Choose with where: { ${heading}: "${finder.prefixOf(first)}*" }, or with "*" take them all.`;
}
