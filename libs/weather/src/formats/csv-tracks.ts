import { bareKey, tidy, type Table } from '@lull/tables';
import { CONTROL } from '../members';
import { windFromDeg, type Quantity } from '../quantities';
import type { Track, WeatherSource } from '../source';
import type { QuantityColumn } from './csv-columns';
import { dialectOf, numberInNotes } from './csv-dialects';
import type { Run } from './csv-series';
import { parseKey } from './open-meteo/keys';

/** The tracks of one run of a table. `values` go with `found`, and are in their quantities' own units. */
export function tracksOf(
  table: Table,
  found: readonly QuantityColumn[],
  { timesMs, values, member, issuedMs }: Run & { timesMs: Float64Array; values: Float64Array[] },
  source: WeatherSource,
): Track[] {
  const tableHeightM = windHeightOf(table, source);
  const trackOf = (it: QuantityColumn, quantity: Quantity, own: Float64Array, column: string): Track => ({
    file: table.file,
    quantity,
    timesMs,
    values: own,
    member:
      member ??
      it.member ??
      (found.some((other) => other.quantity === it.quantity && other.member) ? CONTROL : undefined),
    issuedMs,
    heightM:
      quantity === 'windSpeedMps'
        ? (it.heightM ?? tableHeightM)
        : quantity === 'windDirectionDeg' && it.basis !== 'mapping'
          ? it.heightM
          : undefined,
    // A column that bears one of Open-Meteo's names means what it does there.
    isStampedLate:
      quantity === 'gustMps' && (it.known?.isStampedLate ?? parseKey(column)?.quantity === 'gustMps'),
    column,
    unit: it.unitColumn === undefined ? it.unit : `as in ${table.header[it.unitColumn]}`,
    isUnitAssumed: it.isUnitAssumed,
    isColumnAssumed: it.basis === 'loose name',
  });
  const whole = found.flatMap((it, i) =>
    it.part ? [] : [trackOf(it, it.quantity, values[i], table.header[it.column])],
  );
  const ofParts = found.flatMap((u, i) => {
    const j = found.findIndex((v) => v.part === 'v' && v.heightM === u.heightM && v.member === u.member);
    if (u.part !== 'u' || j < 0) return [];
    const [east, north] = [values[i], values[j]];
    const column = `${table.header[u.column]} + ${table.header[found[j].column]}`;
    const speeds = east.map((mps, row) => tidy(Math.hypot(mps, north[row])));
    const directions = east.map((mps, row) => windFromDeg(mps, north[row]));
    return [trackOf(u, 'windSpeedMps', speeds, column), trackOf(u, 'windDirectionDeg', directions, column)];
  });
  return [...whole, ...ofParts.filter((it) => !whole.some(({ quantity }) => quantity === it.quantity))];
}

/** The height of the wind, where a title gives it or `where` chooses it. */
function windHeightOf(table: Table, { where = {} }: WeatherSource): number | undefined {
  const chosen = Object.entries(where).find(([name]) => /^(wind|measurement)?heightm?$/.test(bareKey(name)));
  // Elsewhere a hub height may be that of the turbines, and not of the wind.
  const isVortex = dialectOf(table.header)?.columns.m !== undefined;
  const key = `(?:measurement|anemometer|wind${isVortex ? '|hub' : ''})[ _-]?height`;
  const heightM = chosen ? Number(chosen[1]) : numberInNotes(table, key);
  return heightM !== undefined && heightM > 0 ? heightM : undefined;
}
