// What a plan needs and no file says.
import { InputError, suggest, type Problem } from '@lull/foundation';
import { isCorrective } from '../work-orders/corrective';
import * as kinds from './answer-kinds';
import type { AnswerKind } from './answer-kinds';
import type { RecognisedFile, WeatherFacts } from './recognised';

type Files = readonly RecognisedFile[];

/** The texts that were given, by their questions' keys. One that is absent or empty takes the usual value. */
export type Answers = Readonly<Record<string, string | undefined>>;

/** One thing to ask, at a terminal or in a form. */
export interface Question {
  key: string;
  label: string;
  /** The answer that stands if none is given. */
  usual: string;
  /** What to give, as a sentence. */
  hint: string;
}

interface Asking<Value> {
  label: string;
  kind: AnswerKind<Value>;
  /** The usual answer; undefined where these files and the earlier answers leave nothing to ask. */
  usual(files: Files, answers: Answers): string | undefined;
}

const ask = <Value>(
  label: string,
  kind: AnswerKind<Value>,
  usual: string | Asking<Value>['usual'],
): Asking<Value> => ({
  label,
  kind,
  usual: typeof usual === 'string' ? () => usual : usual,
});

const layoutIn = (files: Files) => files.find((file) => file.layout)?.layout;
const ordersIn = (files: Files) => files.flatMap(({ orders }) => orders ?? []);
const when = (isAsked: unknown, usual: string): string | undefined => (isAsked ? usual : undefined);

const withVessels = (usual: string) => (_: Files, answers: Answers) =>
  when(!/^(0+|none|no|-)$/i.test(answers.vessels?.trim() ?? ''), usual);

/** The zone that a weather file names for its place, or else this computer's. */
function usualZone(files: Files): string {
  const stated = files
    .flatMap(({ weather, summaries }) => (weather ? summaries.flatMap(({ columns }) => columns) : []))
    .find(({ timeZone = '', assumed }) => /^(?!Etc)\w+\//.test(timeZone) && !assumed.includes('timeZone'));
  return kinds.zone.read(stated?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? '') ?? 'UTC';
}

/** Forecasts and reanalyses give wind at 10 m, and NDBC's buoys measure it at about 4 m. */
const usualWindHeight = (list: WeatherFacts['list']) => (files: Files) => {
  const file = files.find(
    ({ weather }) => weather?.list === list && weather.hasWind && !weather.hasWindHeight,
  );
  return file && (file.summaries.some(({ format }) => format.includes('NDBC')) ? '4' : '10');
};

/** Offshore turbines have about 380 W of rated power for each square metre of rotor. */
function usualRotorM(files: Files): number {
  const { rotorDiameterM, ratedPowerKw = 6000 } = files.find((file) => file.turbine)?.turbine ?? {};
  return rotorDiameterM ?? Math.round(2 * Math.sqrt((ratedPowerKw * 1000) / 380 / Math.PI));
}

const lacks = (files: Files, key: 'rotorDiameterM' | 'hubHeightM'): boolean =>
  files.some(({ turbine }) => turbine && turbine[key] === undefined);

/** Maximo's two kinds of corrective work are both listed, since tomorrow's export may bring the other. */
function usualFailureTypes(files: Files): string | undefined {
  const types = ordersIn(files).flatMap((orders) => orders.types);
  const corrective = types.filter(isCorrective);
  const ofMaximo = types.some((type) => /^(PM|CM|EM)$/.test(type)) ? ['CM', 'EM'] : [];
  return when(types.length > 0, [...new Set([...corrective, ...ofMaximo])].join(', ') || 'none');
}

const WIND_HEIGHT = kinds.amount(1, 300);

const askings = (files: Files) => ({
  timeZone: ask('Time zone of the site', kinds.zone, usualZone),
  dateOrder: ask(
    'Order of dates such as 07/06/2027',
    kinds.oneOf('day-first', 'month-first'),
    (_, { timeZone }) =>
      when(
        files.some((file) => file.needsDateOrder),
        /^(America|US)\//i.test(timeZone || usualZone(files)) ? 'month-first' : 'day-first',
      ),
  ),
  rotorDiameterM: ask('Rotor diameter (m)', kinds.amount(5, 500), () =>
    when(lacks(files, 'rotorDiameterM') && !layoutIn(files)?.hasRotorDiameters, `${usualRotorM(files)}`),
  ),
  hubHeightM: ask('Hub height (m)', kinds.amount(5, 500), (_, { rotorDiameterM }) =>
    when(
      lacks(files, 'hubHeightM') && !layoutIn(files)?.hasHubHeights,
      `${Math.round((Number(rotorDiameterM) || usualRotorM(files)) / 2 + 30)}`,
    ),
  ),
  forecastWindHeightM: ask(
    'Height of the wind in the forecast (m)',
    WIND_HEIGHT,
    usualWindHeight('forecasts'),
  ),
  windHeightM: ask('Height of the measured wind (m)', WIND_HEIGHT, usualWindHeight('files')),
  historyWindHeightM: ask('Height of the wind in past years (m)', WIND_HEIGHT, usualWindHeight('history')),
  shift: ask('Working hours on the turbines', kinds.shift, '08:00-17:00'),
  workdays: ask('Working days', kinds.weekdays, 'mon-sun'),
  technicians: ask('Technicians on a shift', kinds.count(1, 1000), '12'),
  teamSize: ask('Technicians in a team, where an order does not say', kinds.count(1, 100), '3'),
  workHours: ask('Hours for an order that gives no length', kinds.count(1, 1000), () =>
    when(
      ordersIn(files).some(({ lacksLengths }) => lacksLengths),
      '4',
    ),
  ),
  failureTypes: ask(
    'Order types that mean a stopped turbine',
    kinds.orNone(kinds.names('types')),
    usualFailureTypes,
  ),
  serviceHours: ask('Hours of service for each turbine', kinds.count(1, 1000), () =>
    when(!files.some(({ kind }) => kind === 'work orders'), '8'),
  ),
  vessels: ask('Crew transfer vessels', kinds.orNone(kinds.vessels), '1'),
  seats: ask('Seats for technicians on each', kinds.count(1, 200), withVessels('12')),
  dayRate: ask('Cost of a vessel’s day', kinds.amount(0, 10_000_000), withVessels('3000')),
  port: ask(
    'Position of the port',
    kinds.orNone(kinds.position(!!layoutIn(files)?.centre)),
    withVessels('none'),
  ),
  speedKn: ask('Speed of the vessels (knots)', kinds.amount(1, 60), (_, answers) =>
    withVessels('20')(files, /\d/.test(answers.port ?? '') ? answers : { vessels: 'none' }),
  ),
  waveHeightM: ask('Highest waves to sail in (m)', kinds.orNone(kinds.amount(0.1, 10)), '1.5'),
  hubWindSpeedMps: ask(
    'Strongest wind to work in, at the hub (m/s)',
    kinds.orNone(kinds.amount(1, 50)),
    '15',
  ),
  price: ask('Price of a MWh', kinds.price, () =>
    when(!files.some(({ kind }) => kind === 'prices'), '80 EUR'),
  ),
});

type Askings = ReturnType<typeof askings>;
export type QuestionKey = keyof Askings;

/** The value of each question that these files raise. */
export type Settled = {
  [Key in QuestionKey]?: {
    value: NonNullable<ReturnType<Askings[Key]['kind']['read']>> | null;
    isUsual: boolean;
  };
};

/** What to ask for these files, in order. An answer may add or remove later questions, so ask again after each. */
export function setupQuestions(files: Files, answers: Answers = {}): Question[] {
  return Object.entries(askings(files)).flatMap(([key, { label, kind, usual }]) => {
    const text = usual(files, answers);
    return text === undefined ? [] : { key, label, usual: text, hint: kind.hint };
  });
}

/** What is wrong with the answers that were given. Each problem's `field` is its question's key. */
export function answerProblems(files: Files, answers: Answers): Problem[] {
  const all: Record<string, Asking<unknown>> = askings(files);
  return Object.entries(answers).flatMap(([field, given = '']): Problem[] => {
    const text = given.trim();
    if (!Object.hasOwn(all, field))
      return [
        {
          reason: 'UNKNOWN_KEY',
          field,
          problem: 'there is no such question',
          cure: suggest(field, Object.keys(all)),
        },
      ];
    if (text === '' || all[field].kind.read(text) !== undefined) return [];
    return [
      {
        reason: 'BAD_VALUE',
        field,
        problem: `"${text.slice(0, 60)}" will not do`,
        cure: all[field].kind.hint,
      },
    ];
  });
}

/** Each question's value: the answer, or else the usual one. Throws if an answer will not do. */
export function settle(files: Files, answers: Answers): Settled {
  const problems = answerProblems(files, answers);
  if (problems.length > 0) throw new InputError(problems);
  const all: Record<string, Asking<unknown>> = askings(files);
  return Object.fromEntries(
    setupQuestions(files, answers).map(({ key, usual }) => {
      const text = answers[key]?.trim();
      return [key, { value: all[key].kind.read(text || usual), isUsual: !text }];
    }),
  );
}
