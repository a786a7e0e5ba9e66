import { formatProblem } from '@lull/foundation';
import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { inspectPlan, loadFarm } from '..';

type Files = Record<string, string | Uint8Array>;

export const FILES = {
  'layout.csv': 'id,x,y\n01,0,0\n02,600,0\nT.3,1200,50\n',
  'curve.csv': 'speedMps,powerKw,ct\n3,0,0.8\n12,3000,0.6\n25,3000,0.1\n',
  'wind.csv': 'time,windSpeedMps,windDirectionDeg\n2019-03-01T00:00,8,270\n',
};

export const TURBINE = '{ curve: curve.csv, rotorDiameterM: 100, hubHeightM: 80 }';

const SECTIONS = {
  timeZone: 'Europe/Berlin',
  farm: `{ layout: layout.csv, turbine: ${TURBINE} }`,
  weather: '{ files: [wind.csv], windHeightM: 10 }',
  crew: '{ shift: { start: 9:00, end: 17:00 } }',
  campaigns: '[{ name: a, earliestStart: 2019-03-01, latestStart: 2019-03-09, days: 1 }]',
};

/** A sound plan, a line for each section, with some sections replaced or added from line 6 on. */
export const planText = (sections = {}) =>
  Object.entries({ ...SECTIONS, ...sections })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');

export const planPath = (sections = {}, files: Files = {}) =>
  join(scratchFolder({ ...FILES, 'plan.yaml': planText(sections), ...files }), 'plan.yaml');

export const fileWith = (content: string | Uint8Array, name = 'table.csv') =>
  join(scratchFolder({ [name]: content }), name);

export const withoutFolders = (text: string) => text.replace(/\S*lull-test-\w+[\\/]/g, '');

export const problemsOf = async (sections = {}, files: Files = {}) =>
  (await inspectPlan(planPath(sections, files))).problems.map((problem) =>
    withoutFolders(formatProblem(problem)),
  );

export const farmOf = (farm: string, files: Files = {}) => loadFarm(planPath({ farm }, files));

export const layoutOf = (content: string | Uint8Array, name = 'sites') =>
  farmOf(`{ layout: ${name}, turbine: ${TURBINE} }`, { [name]: content });

export const turbineOf = (content: string | Uint8Array, keys = '') =>
  farmOf(`{ layout: layout.csv, turbine: { file: turbine, ${keys} } }`, { turbine: content });

export { workbook, workbookParts, zipped } from '@lull/testing';
