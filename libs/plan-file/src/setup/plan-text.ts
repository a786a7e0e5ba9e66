// The text of a plan that uses a site's own files.
import { DAY_MS, InputError, listSome } from '@lull/foundation';
import { columnKey } from '@lull/tables';
import { basename, extname } from 'node:path';
import { stringify } from 'yaml';
import { standingOf } from '../work-orders/statuses';
import type { QuestionKey, Settled } from './questions';
import type { FileKind, RecognisedFile, WeatherFacts } from './recognised';

/** A file with its path as the plan writes it. */
export type PlacedFile = RecognisedFile & { written: string };

export const FORECAST_FOLDER = 'forecasts';

const COMMENT_COLUMN = 38;
const MARK = 'CHECK';

type Lines = (string | false | null | undefined | Lines)[];

/** A value as YAML on one line. */
const flow = (value: unknown): string =>
  stringify([value], { collectionStyle: 'flow', lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity })
    .trim()
    .slice(2, -2)
    .replace(/^\[ (.*) \]$/, '[$1]');

const commented = (text: string, comment?: string): string =>
  comment ? `${text.padEnd(COMMENT_COLUMN)} # ${comment}` : text;

/** Writes a commented plan, in which each value that nobody gave is marked. */
export class PlanText {
  constructor(
    private readonly name: string,
    private readonly files: readonly PlacedFile[],
    private readonly settled: Settled,
  ) {}

  toString(): string {
    const sections: Lines[] = [
      [
        '# yaml-language-server: $schema=plan.schema.json',
        '#',
        `# A line marked ${MARK} has a usual value, which no file gave. Put your site's in its place.`,
        '# "lull check plan.yaml" shows how each file is read. Paths are relative to this file.',
      ],
      [`name: ${flow(this.name)}`, this.line('timeZone', 'timeZone', 'of every date and shift')],
      this.farm(),
      this.weather(),
      this.limits(),
      this.crew(),
      this.vessels(),
      this.price(),
      [commented('bestEffort: true', 'if not all jobs fit, the least urgent wait')],
      this.ofKind('work orders').length > 0 ? this.orders() : this.service(),
      this.dateTables(),
    ];
    const texts = sections.map((lines) => (lines as unknown[]).flat(Infinity).filter(Boolean).join('\n'));
    return `${texts.filter(Boolean).join('\n\n')}\n`;
  }

  private ofKind(kind: FileKind): PlacedFile[] {
    return this.files.filter((file) => file.kind === kind);
  }

  /** `key: value` for a question that was asked and has a value, marked if that is the usual one. */
  private line(key: string, question: QuestionKey, comment?: string, shape = flow): string | undefined {
    const { value = null, isUsual } = this.settled[question] ?? {};
    const remark = [isUsual && MARK, comment].filter(Boolean).join(': ');
    return value === null ? undefined : commented(`${key}: ${shape(value)}`, remark);
  }

  private dateOrder(indent: string, ...files: PlacedFile[]): string | false | undefined {
    return files.some((file) => file.needsDateOrder) && this.line(`${indent}dateOrder`, 'dateOrder');
  }

  private farm(): Lines {
    const [{ written, layout }] = this.ofKind('layout');
    const turbines = this.ofKind('turbine');
    const keysOf = (indent: string, { written: file, turbine }: PlacedFile): Lines => [
      `${indent}file: ${flow(file)}`,
      !turbine?.rotorDiameterM && this.line(`${indent}rotorDiameterM`, 'rotorDiameterM'),
      !turbine?.hubHeightM && this.line(`${indent}hubHeightM`, 'hubHeightM'),
      turbine?.hasThrust === false &&
        commented(`${indent}thrust: generic`, 'the file has no thrust curve, so one is estimated'),
    ];
    return [
      'farm:',
      `  layout: ${flow(written)}`,
      turbines.length === 1 && ['  turbine:', keysOf('    ', turbines[0])],
      turbines.length > 1 && [
        '  turbineTypes:',
        turbines.map((file) => [
          `    ${flow(typeOf(file, layout?.typeNames ?? []))}:`,
          keysOf('      ', file),
        ]),
      ],
      commented('  wake: { model: niayifar2016 }', 'the nearest to measurements at two real farms'),
    ];
  }

  private weather(): Lines {
    const filesIn = (list: WeatherFacts['list']) =>
      this.ofKind('weather').filter((file) => listOf(file) === list);
    const entry = (path: string, files: PlacedFile[], comment?: string): Lines => {
      const order = this.dateOrder('      ', ...files);
      return [commented(`    - ${order ? 'path: ' : ''}${flow(path)}`, comment), order];
    };
    const forecasts = filesIn('forecasts');
    const each = (list: WeatherFacts['list'], comment: string): Lines | false =>
      filesIn(list).length > 0 && [
        commented(`  ${list}:`, comment),
        filesIn(list).map((file) => entry(file.written, [file])),
      ];
    return [
      'weather:',
      forecasts.length > 0 && [
        '  forecasts:',
        entry(`${FORECAST_FOLDER}/`, forecasts, 'put each new forecast here: the newest wins'),
      ],
      this.line('  forecastWindHeightM', 'forecastWindHeightM'),
      each('files', 'measured: these win over any forecast'),
      this.line('  windHeightM', 'windHeightM'),
      each('history', 'past years, for the days beyond the forecast'),
      this.line('  historyWindHeightM', 'historyWindHeightM'),
    ];
  }

  private get vesselNames(): string[] {
    return this.settled.vessels?.value ?? [];
  }

  /** A vessel has to get there and back, so the waves are its limit. Without one they are the work's. */
  private limits(): Lines {
    const lines = [
      this.line('  hubWindSpeedMps', 'hubWindSpeedMps', undefined, (max) => flow({ max })),
      this.vesselNames.length === 0 &&
        this.line('  waveHeightM', 'waveHeightM', undefined, (max) => flow({ max })),
    ];
    return lines.some(Boolean)
      ? [commented('limits:', 'every working hour must be within these'), lines]
      : [];
  }

  private crew(): Lines {
    const { start, end } = this.settled.shift?.value ?? {};
    return [
      'crew:',
      this.line('  shift', 'shift', undefined, () => `{ start: "${start}", end: "${end}" }`),
      this.line('  workdays', 'workdays'),
      this.line('  technicians', 'technicians', 'on one shift'),
      commented('  maxJobsPerDay: 3', 'short jobs that one team may do in a shift'),
    ];
  }

  private vessels(): Lines {
    if (this.vesselNames.length === 0) return [];
    return [
      commented('vessels:', this.settled.vessels?.isUsual ? MARK : undefined),
      this.vesselNames.map((name) => [
        `  - name: ${flow(name)}`,
        this.line('    seats', 'seats'),
        this.line('    dayRate', 'dayRate'),
        this.line('    speedKn', 'speedKn'),
        commented('    transferMinutes: 10', 'to set a team down or pick it up'),
        this.line('    limits', 'waveHeightM', undefined, (max) => flow({ waveHeightM: { max } })),
      ]),
      this.line('port', 'port') ??
        `# ${MARK}: with no port, sailing takes no time. Add "port" here, and "speedKn" to each vessel.`,
    ];
  }

  private price(): Lines {
    const file = this.ofKind('prices').at(0);
    return [
      file
        ? ['price:', `  file: ${flow(file.written)}`, this.dateOrder('  ', file)]
        : this.line('price', 'price'),
      lacksPrices(this.files)
        ? commented('objective: energy', `${MARK}: cost needs a price for every hour`)
        : commented('objective: cost', 'lost revenue and vessel days together'),
    ];
  }

  private jobKeys(indent: string): Lines {
    return [
      this.line(`${indent}technicians`, 'teamSize'),
      commented(`${indent}downtime: shift-only`, 'the turbine runs again each night'),
      commented(`${indent}interruptible: true`, 'a job may take several visits'),
      commented(`${indent}minVisitHours: 3`, 'the shortest of them, the last aside'),
    ];
  }

  private orders(): Lines {
    const { value: failureTypes, isUsual } = this.settled.failureTypes ?? {};
    const entry = (file: PlacedFile): Lines => {
      const { lacksLengths, hasReportTimes, hasOtherAssets, statuses = [] } = file.orders ?? {};
      const waitingStatuses = waitingAmong(statuses);
      const failure = hasReportTimes ? '{ downSince: reported }' : '{ priority: 1 }';
      const meaning = hasReportTimes ? 'failures: stopped since the report' : 'failures come first';
      return [
        commented(`  - file: ${flow(file.written)}`, 'save each new export over this file'),
        this.dateOrder('    ', file),
        hasOtherAssets && commented('    skipUnknownTurbines: true', 'some orders name no turbine'),
        waitingStatuses.length > 0 &&
          commented(`    holdStatuses: ${flow(waitingStatuses)}`, 'not planned while they wait'),
        commented('    defaults:', 'for what an order does not say'),
        lacksLengths && this.line('      workHours', 'workHours'),
        this.jobKeys('      '),
        failureTypes && [
          commented('    types:', isUsual ? `${MARK}: ${meaning}` : meaning),
          failureTypes.map((type) => `      ${flow(type)}: ${failure}`),
        ],
      ];
    };
    return ['workOrders:', this.ofKind('work orders').map(entry)];
  }

  private service(): Lines {
    return [
      commented('campaigns:', `${MARK}: no file gave any work`),
      '  - name: service',
      '    turbines: all',
      this.line('    workHours', 'serviceHours'),
      this.jobKeys('    '),
    ];
  }

  private dateTables(): Lines {
    const list = (indent: string, key: string, kind: FileKind): Lines | false =>
      this.ofKind(kind).length > 0 && [
        `${indent}${key}:`,
        this.ofKind(kind).map((file) => [
          `${indent}  - file: ${flow(file.written)}`,
          this.dateOrder(`${indent}    `, file),
        ]),
      ];
    const limits = list('  ', 'exportLimits', 'export limits');
    return [list('', 'closures', 'closures'), limits && ['grid:', limits]];
  }
}

/** The words of these statuses that hold work back. With Maximo's, those that tomorrow's export may bring. */
function waitingAmong(statuses: readonly string[]): string[] {
  const waits = (status: string) => standingOf(status) === 'waiting';
  const found = statuses.filter(waits).flatMap((status) => {
    const codes = /^[A-Z ]+$/.test(status) ? status.split(' ').filter(waits) : [];
    return codes.length > 0 ? codes : status;
  });
  const ofMaximo = statuses.some((status) => /^(W?APPR|WMATL|WSCH|INPRG)$/.test(status))
    ? ['WMATL', 'WAPPR']
    : [];
  return [...new Set([...ofMaximo, ...found])];
}

/** Whether a file of prices leaves out some of the forecast's days. To minimise cost would then close those. */
export const lacksPrices = (files: readonly RecognisedFile[]): boolean =>
  files.some(
    ({ prices }) =>
      prices &&
      files.some(
        ({ weather }) =>
          weather?.list === 'forecasts' &&
          (prices.startMs > weather.issuedMs + DAY_MS / 2 || prices.endMs < weather.endMs - DAY_MS / 2),
      ),
  );

/** Weather that cannot be read is most likely the forecast. */
export const listOf = ({ weather }: RecognisedFile): WeatherFacts['list'] => weather?.list ?? 'forecasts';

/** The layout's name for the kind of turbine in a file: the one that the file's name or its turbine's holds. */
function typeOf({ path, turbine }: RecognisedFile, typeNames: readonly string[]): string {
  const known = [basename(path, extname(path)), turbine?.name ?? ''].map(columnKey);
  const exact = typeNames.filter((name) => known.includes(columnKey(name)));
  const held = typeNames.filter((name) => known.some((text) => text.includes(columnKey(name))));
  const found = exact.length > 0 ? exact : held;
  if (found.length === 1) return found[0];
  throw new InputError({
    reason: 'UNKNOWN_TURBINE_TYPE',
    file: path,
    problem: 'there are several turbine files, and the layout does not show which turbines are of this one',
    cure:
      typeNames.length > 1
        ? `Name each file after its type: ${listSome(typeNames)}.`
        : 'Give one turbine file, or add a column "type" to the layout and name each file after its type.',
  });
}
