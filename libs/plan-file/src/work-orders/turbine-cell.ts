import { nameMatcher, retyped } from '../input/names';

const MAX_WORDS = 40;

/** Gives the layout's ids that a cell names: the cell itself, or whole words of it, as in `HR1-T07-NAC`. */
export function turbineFinder(ids: readonly string[]): (cell: string) => string[] {
  const known = new Set(ids);
  const asWhole = nameMatcher(ids, retyped);
  const asWord = nameMatcher(ids, (name) => name.toLowerCase());
  return (cell) => {
    if (known.has(asWhole(cell))) return [asWhole(cell)];
    const words = [...cell.matchAll(/[\p{L}\p{N}]+/gu)].slice(0, MAX_WORDS);
    const found = new Set<string>();
    let reach = -1;
    words.forEach(({ index: start }, first) => {
      // An id may be several words, and hold a shorter one: A-1-2 is not also A-1.
      for (let last = words.length - 1; last >= first && last > reach; last--) {
        const id = asWord(cell.slice(start, words[last].index + words[last][0].length));
        if (!known.has(id)) continue;
        found.add(id);
        reach = last;
      }
    });
    return [...found];
  };
}
