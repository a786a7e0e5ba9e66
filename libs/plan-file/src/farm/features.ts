import { groupBy, listSome, type Place } from '@lull/foundation';
import { isMissing } from '@lull/tables';
import { refuse } from '../input/refuse';
import { isContainer, valueAt } from '../input/yaml-file';
import { isIgnored } from '../lists/open-list';
import type { Layout } from './model';
import type { LayoutReading } from './reading';
import { cellOf, Rows, type NumberRequest } from './rows';
import { readSiteFacts } from './site-rows';

/** One shape of a map, in the form that GeoJSON gives it. */
export interface Feature {
  id?: string | null;
  properties?: Record<string, unknown> | null;
  geometry: unknown;
  /** Its coordinate system, if the file names one. */
  system?: string;
  at: Place;
}

const MAX_PROPERTIES = 500;

class FeatureRows extends Rows {
  numbers(requests: readonly NumberRequest[]): Float64Array[] {
    return requests.map(({ column }) =>
      Float64Array.from(this.rows, (row) => {
        const cell = cellOf(row, column);
        if (isMissing(cell)) return NaN;
        const value = Number(cell.replace(',', '.').replace(/(?<=\d) ?m$/, ''));
        if (!Number.isFinite(value))
          refuse(
            { ...row.at, field: this.header[column ?? 0] },
            'BAD_NUMBER',
            `"${cell.slice(0, 60)}" is not a number`,
            'Write a plain number such as 12.5.',
          );
        return value;
      }),
    );
  }
}

/** The points of a map, with their properties read as a table's columns are. Cables and other shapes are left out. */
export function readFeatures(features: readonly Feature[], reading: LayoutReading): Layout {
  const placed = features.map((feature) => ({ feature, places: pointsOf(feature.geometry) }));
  const points = placed.flatMap(({ feature, places }) =>
    places.map((place) => ({ ...feature, place, isShared: places.length > 1 })),
  );
  const others = placed.filter(({ places }) => places.length === 0).map(({ feature }) => feature);
  if (others.length > 0) {
    const shapes = groupBy(others, ({ geometry }) =>
      String(valueAt(geometry, ['type']) ?? 'with no position'),
    );
    const counts = listSome([...shapes].map(([shape, all]) => `${all.length} ${shape}`));
    reading.leaveOut(`features that are not points: ${counts}`);
    reading.warn(
      `features that are not points are left out: ${others.length} of ${features.length} (${counts}).`,
    );
  }
  const header = [...new Set(points.flatMap(({ properties }) => Object.keys(properties ?? {})))]
    .filter((name) => !isIgnored(name, reading.keys))
    .slice(0, MAX_PROPERTIES);
  const rows = new FeatureRows(
    header,
    points.map(({ properties, at }, index) => ({
      cells: header.map((key) => textOf(valueAt(properties, [key]))),
      index,
      at,
    })),
    { file: reading.file },
  );
  const facts = readSiteFacts(rows, reading, ({ index }) =>
    points[index].isShared ? null : (points[index].id ?? ''),
  );
  reading.found('position', 'geometry');
  reading.leaveOut('properties', rows.unused());
  const sites = facts.map((site, row) => {
    const { place, system, at } = points[rows.rows[row].index];
    const [x, y] = [0, 1].map((axis) => Number(textOf(valueAt(place, [axis])) || NaN));
    if (!Number.isFinite(x + y))
      refuse(at, 'BAD_POSITION', `${site.id} has no whole position`, 'Give it two numbers, longitude first.');
    return { ...site, grid: { x, y, system } };
  });
  return { sites, at: { file: reading.file } };
}

function pointsOf(geometry: unknown): unknown[] {
  const [type, coordinates, members] = ['type', 'coordinates', 'geometries'].map((key) =>
    valueAt(geometry, [key]),
  );
  if (type === 'Point') return [coordinates];
  if (type === 'MultiPoint' && Array.isArray(coordinates)) return coordinates;
  return Array.isArray(members) ? members.flatMap(pointsOf) : [];
}

function textOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toDateString();
  // A description in HTML comes wrapped.
  if (isContainer(value)) return typeof value.value === 'string' ? value.value.trim() : '';
  return typeof value === 'string'
    ? value.trim()
    : typeof value === 'number' && !Number.isNaN(value)
      ? String(value)
      : '';
}
