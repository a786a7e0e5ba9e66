/**
 * Plans small enough to work by hand. A turbine makes 0.1 MW for each m/s, up to 2 MW, and the weather is given
 * at its hub: so an hour at 5 m/s loses 0.5 MWh, and a whole day 12 MWh. Day 1 is Monday 1 July 2030.
 */
import {
  PriceMovesRequest,
  ScheduleInput,
  scheduleInputOf,
  SolverOptions,
  type Interval,
  type Schedule,
} from '@lull/contracts';
import { NoScheduleError } from '@lull/foundation';
import { inlinePower } from '@lull/power-service';
import { DatasetService } from '@lull/weather-service';
import { loadPlan } from '@lull/plan-file';
import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { checkedPlan, createPlanner, locating } from '..';

/** An hour's weather; `null` is unknown. */
const FAIR = { wind: 5, from: 270, gust: 8, wave: 1, air: 15 };
export type Hour = { [Key in keyof typeof FAIR]?: number | null };

/** A day: its wind, or its weather with that of some hours of the clock apart. */
export type Day = number | (Hour & { at?: Record<number, Hour> });

export const ROUGH = { wave: 3 };
export const WAVE_LIMIT = { waveHeightM: { max: 1.5 } };
const SHIFT = { start: '09:00', end: '17:00' };

/** `2030-07-03`, or with a clock time `2030-07-03T14:00`. */
export const day = (number: number, time?: string) =>
  new Date(Date.UTC(2030, 6, number)).toISOString().slice(0, 10) + (time ? `T${time}` : '');

/** A weather file of consecutive days from `first`, in which `suffix` follows each time. */
export function weatherCsv(days: Day[], first = day(1), suffix = '') {
  const rows = days.flatMap((given, index) => {
    const { at = {}, ...allDay } = typeof given === 'number' ? { wind: given } : given;
    return Array.from({ length: 24 }, (_, hour) => {
      const time = new Date(Date.parse(first) + (24 * index + hour) * 3_600_000).toISOString().slice(0, 16);
      return [time + suffix, ...Object.values({ ...FAIR, ...allDay, ...at[hour] })].join();
    });
  });
  return ['time,windSpeedMps,windDirectionDeg,gustMps,waveHeightM,airTemperatureC', ...rows].join('\n');
}

/** A plan's keys, and short ways to give the usual ones. */
export interface Case {
  days?: Day[];
  /** An ensemble, in place of `days`. */
  members?: Day[][];
  /** The same dates in 2021, 2022 and so on. */
  years?: Day[][];
  /** Keys of the campaign `job`: unless they say otherwise, one day on A, starting on any day of the weather. */
  job?: object;
  /** More campaigns, by name, with the same defaults. */
  others?: Record<string, object>;
  /** More files, by name. */
  files?: Record<string, string>;
  farm?: object;
  crew?: object;
  weather?: object;
  [key: string]: unknown;
}

export const TURBINE = {
  curve: [
    [0, 0, 0.75],
    [20, 2000, 0.75],
    [40, 2000, 0.75],
  ],
  rotorDiameterM: 100,
  hubHeightM: 80,
};

/** A, B and C stand 1, 2 and 3 nautical miles east of the origin. */
const LAYOUT = ['A', 'B', 'C'].map((id, index) => ({ id, x: 1852 * (index + 1), y: 0 }));

function write({ days, members, years, job, others, files, farm, crew, weather, ...keys }: Case) {
  const forecasts = (members ?? (days ? [days] : [])).map((own, i) => [`member-${i}.csv`, weatherCsv(own)]);
  const history = (years ?? []).map((own, i) => [`year-${i}.csv`, weatherCsv(own, `${2021 + i}-07-01`)]);
  const dayCount = (years?.[0] ?? members?.[0] ?? days)?.length ?? 1;
  const plan = {
    timeZone: 'UTC',
    farm: { layout: LAYOUT, turbine: TURBINE, wake: { model: 'none' }, ...farm },
    weather: {
      files:
        forecasts.length > 0
          ? forecasts.map(([path]) => (members ? { path, member: path } : path))
          : undefined,
      history: years && history.map(([path]) => path),
      windHeightM: 80,
      maxGapHours: 0,
      ...weather,
    },
    crew: { shift: SHIFT, ...crew },
    campaigns: Object.entries({ job, ...others }).map(([name, own = {}]) => ({
      name,
      turbines: ['A'],
      ...('downSince' in own ? {} : { earliestStart: day(1), latestStart: day(dayCount) }),
      ...('workHours' in own ? {} : { days: 1 }),
      ...own,
    })),
    ...keys,
  };
  const all = { ...Object.fromEntries([...forecasts, ...history]), ...files };
  return join(scratchFolder({ ...all, 'plan.json': JSON.stringify(plan, null, 1) }), 'plan.json');
}

const ports = { weather: new DatasetService(), power: inlinePower };
const planner = createPlanner(ports);

/** Starts by turbine, or by `campaign turbine`. A number is that day, and a list gives a job several times. */
export type Starts = Record<string, number | string | number[]>;

function inputOf(given: Starts | Schedule): ScheduleInput {
  if ('lostEnergyMwh' in given) return scheduleInputOf(given as Schedule);
  const jobs = Object.entries(given).flatMap(([name, starts]) => {
    const [turbine, campaign = 'job'] = name.split(' ').reverse();
    return [starts].flat().map((start) => ({
      campaign,
      turbine,
      start: typeof start === 'number' ? day(start) : start,
      work: [],
    }));
  });
  return ScheduleInput.fromPartial({ jobs });
}

const evaluateLoaded = (
  loaded: Awaited<ReturnType<typeof loadPlan>>,
  schedule: Starts | Schedule,
  now?: string,
) =>
  locating(loaded, async () =>
    planner.evaluate({ plan: await checkedPlan(loaded, planner), schedule: inputOf(schedule), now }),
  );

export const evaluate = async (keys: Case, schedule: Starts | Schedule, now?: string) =>
  evaluateLoaded(await loadPlan(write(keys)), schedule, now);

/** What moving turbine A's job to each day would change. */
export async function priceMoves(keys: Case, schedule: Starts | Schedule) {
  const plan = await checkedPlan(await loadPlan(write(keys)), planner);
  const request = PriceMovesRequest.create({
    plan,
    schedule: inputOf(schedule),
    campaign: 'job',
    turbine: 'A',
  });
  return (await planner.priceMoves(request)).days;
}

/** The names of the rules that a schedule breaks, each once. */
export const broken = async (keys: Case, schedule: Starts | Schedule) => [
  ...new Set((await evaluate(keys, schedule)).violations.map(({ rule }) => rule)),
];

interface Request extends Partial<SolverOptions> {
  previous?: Starts | Schedule;
  now?: string;
  skipsBaselines?: boolean;
}

/** Plans, and makes sure that `evaluate` accepts the result and scores it the same. */
export async function plan(keys: Case, { previous, now = '', skipsBaselines, ...options }: Request = {}) {
  const loaded = await loadPlan(write(keys));
  const schedule = await locating(loaded, async () =>
    createPlanner(ports, { skipsBaselines }).plan({
      plan: await checkedPlan(loaded, planner),
      options: SolverOptions.create(options),
      previous: previous && inputOf(previous),
      now,
    }),
  );
  const again = await evaluateLoaded(loaded, schedule);
  expect(again.violations).toEqual([]);
  expect(again.lostEnergyMwh).toBeCloseTo(schedule.lostEnergyMwh, 6);
  return schedule;
}

/** Why a plan has no schedule. */
export async function refusal(keys: Case, request?: Request) {
  const outcome: unknown = await plan(keys, request).catch((error) => error);
  if (outcome instanceof NoScheduleError) return outcome.message;
  throw outcome instanceof Error ? outcome : new Error('The plan has a schedule.');
}

/** `3 09:00` for 09:00 UTC on the third of a month. */
export const clock = (time: Date | undefined) => `${time?.getUTCDate()} ${time?.toISOString().slice(11, 16)}`;

/** `3 09:00 - 3 17:00`. */
export const spans = (intervals: (Interval | undefined)[]) =>
  intervals.map((interval) => `${clock(interval?.start)} - ${clock(interval?.end)}`);

/** Each job's first day and the lost energy, to compare with figures worked by hand. */
export const outcome = ({ jobs, lostEnergyMwh }: Schedule) => ({
  days: jobs.map(({ start }) => start?.getUTCDate()),
  mwh: Number(lostEnergyMwh.toFixed(6)) + 0,
});

/** The outcome of a plan whose jobs are alike, so that it is not settled which takes which day. */
export async function planned(keys: Case, request?: Request) {
  const { days, mwh } = outcome(await plan(keys, request));
  return { days: days.toSorted(), mwh };
}

/** Replans day by day against `days` as the truth. */
export async function backtest(keys: Case, forecastDays: number, forecastErrorPerDay = 0) {
  const plan = await checkedPlan(await loadPlan(write(keys)), planner);
  return planner.backtest({ plan, forecastDays, forecastErrorPerDay, hasTypicalError: false });
}
