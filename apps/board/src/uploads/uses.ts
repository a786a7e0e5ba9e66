// The ways in which a dropped file can serve a plan.
import type { FileKind } from '@lull/plan-file';
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { changed } from '../edits/plan-edit';
import type { Edit } from '../files/plan-text';
import { entriesAt, valueAt, type Entry } from '../files/text-edit';

/** Where files go that take no other's place. */
export const RECEIVED_FOLDER = 'received';

export interface Use {
  label: string;
  kind: FileKind;
  /** The file whose place it takes, as the plan writes it. */
  replaces?: string;
  /** A folder of forecasts that the plan reads whole. */
  folder?: string;
  /** Makes the plan name the file at a path. `issued` is for a forecast that is added. */
  naming(path: string, issued?: string): Edit;
}

/** Whether a path, with its links followed, lies in a folder. It need not exist yet. */
export function isInside(folder: string, path: string): boolean {
  const real = (one: string): string => {
    try {
      return realpathSync(one);
    } catch {
      return dirname(one) === one ? one : join(real(dirname(one)), basename(one));
    }
  };
  const way = relative(real(resolve(folder)), real(resolve(folder, path)));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

/** Every use that a plan has for a file, the likelier first within each kind. */
export function usesIn(keys: Entry, planFolder: string): Use[] {
  const replacing = (kind: FileKind, at: (string | number)[]): Use[] => {
    const replaces = valueAt(keys, at);
    if (typeof replaces !== 'string' || isFolder(resolve(planFolder, replaces))) return [];
    return [{ label: `In place of ${replaces}`, kind, replaces, naming: (value) => ({ at, value }) }];
  };
  const inList = (kind: FileKind, list: string, key: string): Use[] =>
    entriesAt(keys, list).flatMap((entry, i) =>
      replacing(kind, [...list.split('.'), i, ...(typeof entry === 'string' ? [] : [key])]),
    );

  // A new issue is read as the last one was.
  const forecasts = entriesAt(keys, 'weather.forecasts');
  const last = forecasts.at(-1) ?? {};
  const lastPath = typeof last === 'string' ? last : (last as Entry).path;
  const reading =
    typeof last === 'string' ? {} : changed(last as Entry, { path: undefined, issued: undefined });
  const newIssue: Use = {
    label: 'As a new forecast, beside the others',
    kind: 'weather',
    folder: typeof lastPath === 'string' && isFolder(resolve(planFolder, lastPath)) ? lastPath : undefined,
    naming: (path, issued) => ({
      list: 'weather.forecasts',
      entry: { path, ...(issued && { issued }), ...reading },
    }),
  };
  const series = inList('weather', 'weather.files', 'path').reverse();
  const newExport: Use = {
    label: 'As a further export',
    kind: 'work orders',
    naming: (file) => ({ list: 'workOrders', entry: { file } }),
  };
  return [
    ...inList('work orders', 'workOrders', 'file'),
    newExport,
    ...(forecasts.length > 0 ? [newIssue, ...series] : [...series, newIssue]),
    ...replacing('prices', ['price', 'file']),
    ...replacing('closures', ['closures', 'file']),
    ...inList('closures', 'closures', 'file'),
  ];
}
