// What the quality flags of tables and NetCDF files mean.
import { plural } from '@lull/foundation';
import { wordsOfName } from '@lull/tables';

/** Words of a flag's name. In a column that is named for what is good, or for what is bad, 1 means just that. */
const FLAG_WORD = /^(qc|qa|qf|qartod|quality|qual|qualität|kvalitet|kwaliteit|flags?|flg|qflag|qcflags?)$/;
const NAMES_GOOD = /^(valid|validity)$/;
const NAMES_BAD = /^(invalid|bad|suspect|rejected)$/;
const FILLER =
  /^(agg|aggregate|error|status|code|control|check|test|indicator|index|primary|overall|data|row|record|is|of|for)$/;

const GOOD = /^(probably[ _]?)?(good|pass(ed)?|ok|valid|accepted|correct|verified)/i;
const BAD =
  /bad|fail|missing|suspect|suspicious|questionable|doubtful|invalid|not[ _]?(valid|ok|good)|reject|erroneous|(?<!no[ _])error|spike/i;

/** The scales of QARTOD, OceanSITES, Copernicus and SeaDataNet agree on these: suspect, bad and missing. */
const BAD_CODES = [3, 4, 9];

/** A column or variable of flags, as its name tells. */
export interface FlagName {
  /** The words that say what it is about; none for a flag of the whole row. */
  subject: string[];
  /** What 1 or "true" stands for, if the name says. */
  oneMeans?: 'good' | 'bad';
}

/** `Hs_QC`, `qc_wspd`, `Wave quality flag` and `valid` name flags. Undefined for any other name. */
export function flagName(name: string): FlagName | undefined {
  const words = wordsOfName(name.replace(/(?<=[\p{Lu}\d])(QC|QF)$/u, ' $1'));
  const isMarker = (word: string) => [FLAG_WORD, NAMES_GOOD, NAMES_BAD].some((pattern) => pattern.test(word));
  if (!words.some(isMarker)) return undefined;
  const has = (pattern: RegExp) => words.some((word) => pattern.test(word));
  return {
    subject: words.filter((word) => !isMarker(word) && !FILLER.test(word)),
    oneMeans: has(NAMES_BAD) || has(/^error$/) ? 'bad' : has(NAMES_GOOD) ? 'good' : undefined,
  };
}

/** Whether a flag's meaning in words, such as `probably_bad_data`, disowns a value. */
export const meansBad = (meaning: string): boolean => BAD.test(meaning);

/** Whether a text is a verdict on a value, one way or the other. */
export const isVerdict = (text: string): boolean => text.length < 40 && (GOOD.test(text) || meansBad(text));

/**
 * Which of the different flags of a column disown their values, and which cannot be told.
 *
 * @param legend What the file says that its flags mean.
 */
export function judgeFlags(
  flags: readonly string[],
  { oneMeans }: Partial<FlagName> = {},
  legend: ReadonlyMap<string, string> = new Map(),
): { bad: string[]; unclear: string[] } {
  const codes = flags.map(Number).filter(Number.isFinite);
  const isScale = codes.every((code) => Number.isInteger(code) && code >= 0 && code <= 9);
  // Some count 0 as good and 1 or 2 as bad; the ocean scales count 0 as unchecked and 1 and 2 as good.
  const mayCountFromZero = codes.includes(0) && codes.length > 1 && codes.every((code) => code <= 2);
  const isBad = (flag: string): boolean | undefined => {
    const meaning = legend.get(flag) ?? (isVerdict(flag) ? flag : undefined);
    if (meaning !== undefined) return meansBad(meaning);
    const isYes = /^(1(\.0)?|true|yes|y)$/i.test(flag);
    if (oneMeans && (isYes || /^(0(\.0)?|false|no|n)$/i.test(flag))) return isYes === (oneMeans === 'bad');
    return codes.includes(Number(flag)) && isScale && !mayCountFromZero
      ? BAD_CODES.includes(Number(flag))
      : undefined;
  };
  return {
    bad: flags.filter((flag) => isBad(flag)),
    // One flag throughout tells no value from another.
    unclear: flags.length > 1 ? flags.filter((flag) => isBad(flag) === undefined) : [],
  };
}

/** For a file's summary. */
export const flaggedPhrase = (count: number, flagsName: string): string =>
  `${plural(count, 'value')} that ${flagsName} calls bad`;
