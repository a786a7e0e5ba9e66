import { withoutBrackets } from '@lull/tables';
import { wordsOf } from '../farm/words';

/** The countries whose markets SMARD and ENTSO-E publish, and the languages in which exports name them. */
const COUNTRIES = 'AT BE CH CZ DE DK EE ES FI FR GB HU IE IT LT LU LV NL NO PL PT SE SI SK'.split(' ');
const LANGUAGES = ['en', 'de', 'da', 'nl', 'fr'];

let codesByName: Map<string, string> | undefined;

function countryCodes(): Map<string, string> {
  const named = LANGUAGES.flatMap((language) => {
    const names = new Intl.DisplayNames([language], { type: 'region' });
    return COUNTRIES.map((code) => [wordsOf(names.of(code) ?? code).join(' '), code.toLowerCase()] as const);
  });
  return new Map([...named, ['czech republic', 'cz'], ['great britain', 'gb']]);
}

/** A text's words, with each country as its code: "Dänemark 1" and "DK1" both give "dk 1". */
function areaWords(text: string): string {
  const codes = (codesByName ??= countryCodes());
  const words = ` ${wordsOf(text.slice(0, 300)).join(' ')} `;
  return [...codes].reduce((rest, [name, code]) => rest.replace(` ${name} `, ` ${code} `), words);
}

/** SMARD gives the mean price of an area's neighbours under a heading with that area's code. */
const OF_NEIGHBOURS = /anrainer|neighbo|nachbar/i;

/** What a heading may have beside the name of its area. */
const BESIDE_AREA =
  / (bzn|mba|price|prices|preis|pris|spot|day|ahead|eur|mwh|per|original|calculated|resolutions?|originalauflosungen|berechnete|auflosungen)(?= )/g;

/** Whether a heading or a cell is of an area: `DK1` is in `BZN|DK1` and `DK1 Price (EUR)`, and not in `DK10`. */
export const namesArea = (text: string, area: string): boolean =>
  areaWords(text).includes(areaWords(area)) && OF_NEIGHBOURS.test(text) === OF_NEIGHBOURS.test(area);

/** Whether it is of that area and of no other: `DE/AT/LU` names `AT`, but is not it. */
export const isArea = (text: string, area: string): boolean =>
  areaWords(withoutBrackets(text)).replace(BESIDE_AREA, '') ===
  areaWords(withoutBrackets(area)).replace(BESIDE_AREA, '');

/** Whether it names a country that the area does not. */
export function namesOtherCountry(text: string, area: string): boolean {
  const countriesIn = (name: string) =>
    COUNTRIES.filter((code) => areaWords(withoutBrackets(name)).includes(` ${code.toLowerCase()} `));
  return countriesIn(text).some((code) => !countriesIn(area).includes(code));
}
