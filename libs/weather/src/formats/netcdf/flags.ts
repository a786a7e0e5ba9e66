import { wordsOfName } from '@lull/tables';
import { flagName, judgeFlags, meansBad } from '../quality-flags';
import { listedIn, textOf, type Variable, type Variables } from './variables';

/** The variables that hold a variable's quality flags: those that it lists, and those named for it, as `WSPD_QC` is. */
export function flagsOf(variable: Variable, variables: Variables): Variable[] {
  const listed = listedIn(variable, 'ancillary_variables', variables);
  const names = [wordsOfName(variable.name).join(), ''];
  const isFlags = (other: Variable): boolean => {
    const named = flagName(other.name);
    if (named !== undefined && names.includes(named.subject.join())) return true;
    const standardName = textOf(other, 'standard_name');
    if (standardName === `${textOf(variable, 'standard_name')} status_flag`) return true;
    const isCoded = textOf(other, 'flag_meanings').split(/\s+/).some(meansBad);
    return listed.includes(other) && (isCoded || (named !== undefined && !named.oneMeans));
  };
  return [...variables.values()].filter(
    (other) => other !== variable && other.shape.join() === variable.shape.join() && isFlags(other),
  );
}

/** Which codes disown a value: by the variable's own table of values or bits, or else by the usual scales. */
export function meaningOf(
  flags: Variable,
  codes: Float64Array,
): { isBad(code: number): boolean; unclear: string[] } {
  const meanings = textOf(flags, 'flag_meanings').split(/\s+/).filter(Boolean);
  const [values, masks] = ['flag_values', 'flag_masks'].map((name) =>
    flags.attribute(name).flatMap((it) =>
      String(it)
        .split(/[\s,]+/)
        .map(parseFloat),
    ),
  );
  if (meanings.length > 0 && values.length + masks.length > 0) {
    const holds = (code: number, i: number): boolean =>
      masks.length === 0 ? code === values[i] : (code & masks[i]) === (values[i] ?? masks[i]);
    const bad = [...meanings.keys()].filter((i) => meansBad(meanings[i]));
    return { isBad: (code) => bad.some((i) => holds(code, i)), unclear: [] };
  }
  const different = [...new Set(codes)].filter((code) => !Number.isNaN(code)).map(String);
  const { bad, unclear } = judgeFlags(different, flagName(flags.name));
  return { isBad: (code) => bad.includes(String(code)), unclear };
}
