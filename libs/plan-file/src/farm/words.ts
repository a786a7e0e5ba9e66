const LETTERS: Record<string, string> = { ø: 'o', æ: 'ae', ł: 'l', ß: 'ss' };

/** The words and numbers of a name, in plain small letters: `NabenHöhe_2 (m)` gives naben, hohe, 2, m. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[øæłß]/g, (letter) => LETTERS[letter])
    .match(/\p{L}+|\d+/gu) ?? [];

/** A name's words run together, to be compared. */
export const keyOf = (name: string): string => wordsOf(name).join('');

/** A set of the words in a text. */
export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));
