import { InputError } from '@lull/foundation';
import type { NamedBytes } from './unpack';

const AS_CSV = 'Save it as CSV, with a row for each time';

/** Formats that Lull knows by their first bytes and does not read, each with the way out. */
const UNREAD: [what: string, signature: RegExp, cure: string][] = [
  [
    'a GRIB file',
    // A WMO bulletin's heading may come first. Byte 8 of a message is its edition.
    /^GRIB|^[^]{0,120}GRIB[^]{3}[\cA\cB]/,
    'Download the data as NetCDF, or convert it: "grib_to_netcdf -o weather.nc FILE" (ecCodes) or "cdo -f nc4 copy FILE weather.nc".',
  ],
  ['a BUFR file', /^[^]{0,120}BUFR[^]{3}[\cB-\cD]/, `${AS_CSV}, or download it as NetCDF.`],
  [
    'a Parquet file',
    /^PAR[1E][^ -~]/,
    `${AS_CSV}: in Python, pandas.read_parquet(FILE).to_csv("weather.csv").`,
  ],
  [
    'an Arrow or Feather file',
    /^ARROW1|^FEA1/,
    `${AS_CSV}: in Python, pandas.read_feather(FILE).to_csv("weather.csv").`,
  ],
  ['a MATLAB file', /^MATLAB \d\.\d MAT-file/, `${AS_CSV}, as writetable does.`],
  ['an SQLite database', /^SQLite format 3/, `${AS_CSV}.`],
  ['a PDF', /^%PDF-/, 'Ask its provider for the same forecast as CSV or NetCDF.'],
  ['packed with bzip2', /^BZh\d1AY/, 'Unpack it; Lull opens gzip and ZIP.'],
  ['packed with xz or 7-Zip', /^.7zXZ\0|^7z\xbc\xaf/, 'Unpack it; Lull opens gzip and ZIP.'],
];

/** Refuses a file of such a format by its name. */
export function refuseUnreadFormat({ name, bytes }: NamedBytes): void {
  const opening = String.fromCharCode(...bytes.subarray(0, 128));
  const found = UNREAD.find(([, signature]) => signature.test(opening));
  if (found === undefined) return;
  const [what, , cure] = found;
  throw new InputError({
    reason: 'UNKNOWN_FORMAT',
    file: name,
    problem: `this is ${what}, which Lull does not read`,
    cure,
  });
}
