/** What is compared of a column's name: `Wind speed (m/s)` gives `windspeedms`. */
export const columnKey = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const LONGEST_NAME = 300;
const BRACKETS = /[([{]([^()[\]{}]*)[)\]}]/g;

const tidied = (name: string): string => name.slice(0, LONGEST_NAME).replaceAll('º', '°').normalize('NFKC');

/** What each pair of brackets in a text holds. */
export const inBrackets = (name: string): string[] =>
  Array.from(tidied(name).matchAll(BRACKETS), ([, inner]) => inner.trim()).filter(Boolean);

export const withoutBrackets = (name: string): string => tidied(name).replace(BRACKETS, ' ').trim();

/** The key of a name without its brackets: `Wind speed (m/s)` gives `windspeed`. */
export const bareKey = (name: string): string => columnKey(withoutBrackets(name));

/** The words and numbers of a name, in lower case: `WindSpeed_10m` gives wind, speed, 10 and m. */
export const wordsOfName = (name: string): string[] =>
  tidied(name)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu}{2})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+|\d+(?:\.\d+)?/gu) ?? [];
