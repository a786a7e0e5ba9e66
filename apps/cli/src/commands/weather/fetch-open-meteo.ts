import { InputError, UnavailableError } from '@lull/foundation';
import { basename, join } from 'node:path';
import { printError, printWarning } from '../../output';
import { download } from './download';
import type { DownloadFlags, OpenMeteoApi, OpenMeteoFlags } from './flags';
import { checkAnswer } from './open-meteo-answer';
import {
  fieldsOf,
  openMeteoRefusals,
  openMeteoUrl,
  RARE,
  type Field,
  type OpenMeteoRequest,
} from './open-meteo-request';
import { readAsWeather, saveAll, type Wanted } from './save';

/** A request, and where its answer goes. With `issued`, the file states that as its time of issue. */
export interface Order {
  request: OpenMeteoRequest;
  path: string;
  issued?: string;
}

/** `lull weather fetch forecast|marine|ensemble|archive` */
export async function fetchOpenMeteo(api: OpenMeteoApi, flags: OpenMeteoFlags): Promise<void> {
  checkSpan(api, flags);
  const { location, out = '.', keep } = flags;
  if (location === undefined) throw badOption('the site is not given', 'Give --location LAT,LON, or --plan.');
  const request = { ...flags, api, location };
  return fetchOrders(
    [keep ? keptIssue(request, out, issueTime()) : { request, path: join(out, fileNameOf(request)) }],
    flags,
  );
}

/** Refuses days that make no span, and earlier runs of no days. */
export function checkSpan(
  api: OpenMeteoApi,
  { from, to, previousDays }: Pick<OpenMeteoFlags, 'from' | 'to' | 'previousDays'>,
): void {
  if (from === undefined ? to !== undefined : to === undefined || to < from)
    throw badOption('--from and --to do not make a span of days', 'Give both, the earlier as --from.');
  if (previousDays !== undefined && from === undefined)
    throw badOption('--previous-days needs the days that were forecast', 'Give --from and --to.');
  if (api === 'forecast' && from !== undefined && previousDays === undefined)
    throw badOption(
      '--from and --to need --previous-days',
      'For past weather itself, use "weather fetch archive".',
    );
}

export const badOption = (problem: string, cure: string): InputError =>
  new InputError({ reason: 'BAD_OPTION', problem, cure });

/** `forecast.json`, `archive-2019-01-01-2019-12-31.json`, or `marine-previous-…` for earlier runs. */
export const fileNameOf = ({ api, from, to, previousDays }: OpenMeteoRequest): string =>
  `${[api, previousDays && 'previous', from, to].filter(Boolean).join('-')}.json`;

/** Open-Meteo blends runs and names none, so a forecast counts as issued when it is fetched. */
export const issueTime = (): string => `${new Date().toISOString().slice(0, 19)}Z`;

/** A forecast as a file of its own, which no later one replaces. */
export const keptIssue = (request: OpenMeteoRequest, folder: string, issued: string): Order => ({
  request,
  path: join(folder, `${request.api}-${issued.replaceAll(':', '')}.json`),
  issued,
});

/** Fetches and saves them in turn, with the credit and the notice that Open-Meteo asks for. */
export function fetchOrders(orders: readonly Order[], flags: DownloadFlags): Promise<void> {
  const apikey = process.env.LULL_OPEN_METEO_KEY || undefined;
  let isCredited = false;
  const wanted = orders.map((order): Wanted => ({
    path: order.path,
    async get() {
      const bytes = await answerTo(order, flags, apikey);
      const terms =
        ' Its free hosts are for non-commercial use only; for any other, set LULL_OPEN_METEO_KEY.';
      if (!isCredited)
        printError(
          `Weather data by Open-Meteo.com, under CC BY 4.0: credit it wherever you show them.${apikey ? '' : terms}`,
        );
      isCredited = true;
      return bytes;
    },
  }));
  return saveAll(wanted, flags);
}

async function answerTo(
  { request, path, issued }: Order,
  flags: DownloadFlags,
  apikey?: string,
): Promise<Uint8Array> {
  const fields = fieldsOf(request);
  const ask = (asked: Field[]) =>
    download(
      openMeteoUrl(request, asked, { baseUrl: flags.baseUrl, apikey }),
      flags,
      openMeteoRefusals(apikey !== undefined),
    );
  const bytes = await ask(fields).catch((error: unknown) => {
    // An older server of one's own refuses the whole request for a field that it does not know.
    const common = fields.filter(({ quantity }) => !RARE.includes(quantity));
    const isNamed = (field: Field): boolean =>
      error instanceof InputError && error.message.includes(field.name);
    if (fields.some((field) => !common.includes(field) && isNamed(field))) return ask(common);
    throw error;
  });
  const answer = parsed(bytes);
  const warnings = answer?.hourly ? checkAnswer(answer, request, fields, basename(path)) : [];
  await readAsWeather(bytes, path, { areForecasts: request.previousDays !== undefined });
  if (!answer?.hourly)
    throw new UnavailableError(
      `The answer for ${basename(path)} was not saved: it is not Open-Meteo's. Check --base-url.`,
    );
  warnings.forEach(printWarning);
  return issued === undefined ? bytes : Buffer.from(JSON.stringify({ issued, ...answer }));
}

/** Undefined for what is no JSON; reading it as weather then says what it is. */
function parsed(bytes: Uint8Array): Parameters<typeof checkAnswer>[0] | undefined {
  try {
    return JSON.parse(Buffer.from(bytes).toString()) as Parameters<typeof checkAnswer>[0];
  } catch {
    return undefined;
  }
}
