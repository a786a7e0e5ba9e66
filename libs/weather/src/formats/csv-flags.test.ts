import { read } from '../test-support/read';

const table = (header: string, ...rows: string[]) =>
  [`time,${header}`, ...rows.map((row, hour) => `2026-06-16T0${hour}:00Z,${row}`)].join('\n');
const readExactly = (text: string) => read(text, { maxGapHours: 0 });

test.each([
  ['Hs_QC', '1', '4'],
  ['qc_hs', '2', '9'],
  ['Hs (QC)', '1', '3'],
  ['HsFlag', 'good', 'BAD'],
  ['Hs (m) quality', 'pass', 'suspect'],
  ['Wave height quality flag', '0', '4'],
  ['sea_surface_wave_significant_height_qc_agg', '1.0', '4.0'],
  ['wave_qc', '1', '4'],
  ['Hs valid', 'true', 'false'],
  ['Hs error flag', '0', '1'],
])('"%s" with %s and %s disowns the waves, and not the wind', async (name, good, bad) => {
  const { column, files } = await readExactly(
    table(`Hs (m),windSpeedMps,${name}`, `2.4,8,${good}`, `0.1,9,${bad}`, `2.6,10,${good}`),
  );
  expect(column('waveHeightM')).toEqual([2.4, undefined, 2.6]);
  expect(column('windSpeedMps')).toEqual([8, 9, 10]);
  expect(files[0].leftOut).toEqual([`1 value that ${name.slice(0, 40)} calls bad`]);
});

test("one bare flag is the whole row's, and each of several is that of the column before it", async () => {
  const row = await readExactly(table('Hs (m),windSpeedMps,Flag', '2,8,1', '0.1,9,4', '2,8,1'));
  expect(row.hours[1]).toEqual({ time: '2026-06-16T01:00' });
  const each = await readExactly(table('Hs (m),QC,windSpeedMps,QC.1', '2,1,8,4', '0.1,4,9,1'));
  expect([each.column('waveHeightM'), each.column('windSpeedMps')]).toEqual([
    [2, undefined],
    [undefined, 9],
  ]);
});

test('a flagged marker is no impossible value, and its hour is filled like any gap', async () => {
  const { column } = await read(table('Hs (m),Hs_QC', '2,1', '99.99,9', '3,1'));
  expect(column('waveHeightM')).toEqual([2, 2.5, 3]);
});

test('a legend wins over the usual scale, and without one 0 and 1 can mean either', async () => {
  const text = table('Hs (m),Hs_QC', '2,0', '0.1,1', '3,0');
  expect((await readExactly(`# Flags: 0 = good, 1 = bad\n${text}`)).column('waveHeightM')).toEqual([
    2,
    undefined,
    3,
  ]);
  const { column, warnings } = await readExactly(text);
  expect(column('waveHeightM')).toEqual([2, 0.1, 3]);
  expect(warnings).toEqual([expect.stringContaining('it is not known what "0", "1" in "Hs_QC" mean')]);
});

test.each([
  ['Pruefung', 'ok', 'bad'],
  ['Code', '1', '4'],
  ['Sensor 2 QC', '1', '4'],
])('"%s", which has only the look of flags, is named and not heeded', async (name, good, bad) => {
  const { column, warnings } = await readExactly(
    table(`Hs (m),${name}`, `1,${good}`, `3,${bad}`, `1,${good}`),
  );
  expect(column('waveHeightM')).toEqual([1, 3, 1]);
  expect(warnings.join()).toContain(`"${name}" looks like quality flags`);
});

test('the flags of other things leave the weather alone', async () => {
  const { column, warnings } = await readExactly(
    table('Hs (m),SST,SST_QC,position_qc,Hs error (m)', '1,9,1,1,0.1', '3,9,4,4,1'),
  );
  expect(column('waveHeightM')).toEqual([1, 3]);
  expect(warnings.join()).not.toMatch(/flags|mean/);
});
