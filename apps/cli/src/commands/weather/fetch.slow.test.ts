import { lullJson } from '@lull/testing';
import { join } from 'node:path';
import { download } from './download';
import { fieldsOf, openMeteoRefusals, openMeteoUrl } from './open-meteo-request';
import {
  buoy,
  fetchFrom,
  NDBC_FILES,
  NO_PROXIES,
  openMeteo,
  refusal,
  withProviders,
  type Answer,
} from './test-support/providers';

const status =
  (code: number, headers = {}): Answer =>
  (response) =>
    response.writeHead(code, headers).end();
const stall: Answer = (response) => response.writeHead(200).write(buoy(2020));
const breakOff: Answer = (response) =>
  response.writeHead(200, { 'content-length': 9999 }).write(buoy(2020), () => response.destroy());
const page: Answer = (response) => response.end('<html><title>Log in to the guest network</title></html>');

describe('NDBC', () => {
  test('years and the last days are saved as they came', async () => {
    const { status, stdout, stderr, saved } = await fetchFrom(
      [],
      'ndbc Buzm3 --years 2018-2019 --realtime --out a/b --json',
    );
    const names = ['buzm3h2018.txt.gz', 'buzm3h2019.txt.gz', 'buzm3-realtime.txt'];
    expect([status, JSON.parse(stdout)]).toEqual([0, { files: names.map((name) => `a/b/${name}`) }]);
    expect(saved).toEqual(Object.fromEntries(Object.values(NDBC_FILES).map((bytes, i) => [names[i], bytes])));
    expect(stderr).toContain(
      'buzm3h2018.txt.gz: of the 8,760 hours asked for, the answer covers 1 with wind',
    );
  });

  test('a year that the buoy lacks is asked for once, and does not stop the others', async () => {
    const { status, stderr, requests, saved } = await fetchFrom([], 'ndbc buzm3 --years 2017,2019');
    expect([status, requests.length, Object.keys(saved)]).toEqual([2, 2, ['buzm3h2019.txt.gz']]);
    expect(stderr).toMatch(/404.*has data for 2017/);
  });
});

describe('Open-Meteo', () => {
  test('a forecast and its waves merge', async () => {
    const air = await fetchFrom([], 'forecast --location -40.5,-70.65 --days 12 --wind-height 100');
    const sea = await fetchFrom([], 'marine --location -40.5,-70.65');
    expect(Object.fromEntries(air.requests[0].searchParams)).toMatchObject({
      latitude: '-40.5',
      longitude: '-70.65',
      forecast_days: '12',
      cell_selection: 'sea',
    });
    const files = [air, sea].map(({ cwd, stdout }) => join(cwd, stdout.trim()));
    const { windHeightM, hours } = await lullJson(['weather', ...files]);
    expect([windHeightM, hours.length, hours[0]]).toMatchObject([
      100,
      12 * 24,
      {
        windSpeedMps: 10,
        windDirectionDeg: 280,
        gustMps: 10,
        airTemperatureC: 4,
        visibilityM: 9000,
        waveHeightM: 1.5,
      },
    ]);
    expect(air.stderr).toMatch(
      /^Weather data by Open-Meteo.com, under CC BY 4.0.* non-commercial use only[^\n]*\n$/,
    );
  });

  test.each([
    ['ensemble', 'ensemble.json'],
    ['archive --from 2018-01-01 --to 2018-12-31', 'archive-2018-01-01-2018-12-31.json'],
  ])('"%s" gives %s', async (args, name) => {
    const { status, saved } = await fetchFrom([], `${args} --location 55,7`);
    expect([status, Object.keys(saved)]).toEqual([0, [name]]);
  });

  test("a refusal gives the server's reason at once, and never shows the key", async () => {
    const { status, stderr, requests, saved } = await fetchFrom(
      [],
      'forecast --location 55,7 --wind-height 37',
      {
        key: 'made-up-key',
      },
    );
    expect([status, requests.map((url) => url.searchParams.get('apikey')), saved]).toEqual([
      2,
      ['made-up-key'],
      {},
    ]);
    expect(stderr).toMatch(/400, "Cannot initialize .* wind_speed_37m"/);
    expect(stderr).not.toContain('made-up-key');
  });

  test('customers and earlier runs have hosts of their own', () => {
    const hostOf = (api: 'marine' | 'forecast', apikey?: string, previousDays?: number) => {
      const request = { api, location: { latitudeDeg: 55, longitudeDeg: 7 }, previousDays };
      return openMeteoUrl(request, fieldsOf(request), { apikey }).host;
    };
    expect([hostOf('marine'), hostOf('marine', 'made-up-key', 2), hostOf('forecast', undefined, 2)]).toEqual([
      'marine-api.open-meteo.com',
      'customer-marine-api.open-meteo.com',
      'previous-runs-api.open-meteo.com',
    ]);
  });

  const PAST = '--location 55,7 --from 2021-09-30 --to 2021-10-02';
  const changed =
    (key: string, change: (values: unknown[]) => unknown[]): Answer =>
    (response, url) => {
      const answer = openMeteo(url);
      response.end(
        JSON.stringify({ ...answer, hourly: { ...answer.hourly, [key]: change(answer.hourly[key]) } }),
      );
    };

  test.each([
    [
      'a height that the model lacks',
      [],
      `archive ${PAST} --wind-height 80`,
      /no values for wind_speed_80m.*only at 10 and 100 m/,
    ],
    [
      'no waves',
      [changed('wave_height', (all) => all.fill(null))],
      `marine ${PAST} --model ewam`,
      /no values for wave_height.*era5_ocean/,
    ],
    [
      'waves that are all zero',
      [changed('wave_height', (all) => all.fill(0))],
      `marine ${PAST}`,
      /only zeros for wave_height.*on land/,
    ],
  ])('an answer with %s does not replace a good file', async (_, answers, args, message) => {
    const files = { [`${args.split(' ')[0]}-2021-09-30-2021-10-02.json`]: Buffer.from('good') };
    const { status, stderr, saved } = await fetchFrom(answers, args, { files });
    expect([status, stderr, saved]).toEqual([2, expect.stringMatching(message), files]);
  });

  test('waves from before October 2021 are asked of era5_ocean; another model is warned of', async () => {
    const [own, other] = [
      await fetchFrom([], `marine ${PAST}`),
      await fetchFrom([], `marine ${PAST} --model gwam`),
    ];
    expect([own.status, own.requests[0].searchParams.get('models')]).toEqual([0, 'era5_ocean']);
    expect(own.stderr).not.toContain('Warning');
    expect([other.status, other.stderr]).toEqual([
      0,
      expect.stringContaining(
        'wave_height, the answer covers only 48 of the 72 hours asked for, from 2021-10-01T00:00 to',
      ),
    ]);
  });

  test.each([
    [
      'an error',
      'Unexpected error while streaming data: timeoutReached',
      /broke off its answer with "Unexpected/,
    ],
    [
      'data, then an error',
      '{"hourly":{"time":[1,2Internal error',
      /broke off its answer with "Internal error"/,
    ],
    ['half of the data', '{"latitude":55,"hourly":{"ti', /was cut short/],
  ])('an answer of status 200 with %s is asked for again, of one model', async (_, body, cause) => {
    const { status, stderr, requests } = await fetchFrom(
      [(response) => response.end(body)],
      `archive ${PAST}`,
    );
    expect([status, requests.map((url) => url.searchParams.get('models'))]).toEqual([0, ['era5', 'era5']]);
    expect(stderr).toMatch(cause);
  });

  test('a forecast with no gusts is saved, with a warning', async () => {
    const { status, stderr } = await fetchFrom(
      [changed('wind_gusts_10m', (all) => all.fill(null))],
      'forecast --location 55,7',
    );
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('for wind_gusts_10m, the answer has no values'),
    ]);
  });

  test('a server that does not know the peak period is asked again without it', async () => {
    const { status, requests } = await fetchFrom(
      [refusal(400, 'invalid String value wave_peak_period')],
      'marine --location 55,7',
    );
    expect([status, requests.map((url) => url.searchParams.get('hourly'))]).toEqual([
      0,
      ['wave_height,wave_peak_period', 'wave_height'],
    ]);
  });

  test('a 403 points to the subscription', async () => {
    const { status, stderr, requests } = await fetchFrom(
      [refusal(403, 'Not for made-up-key')],
      `archive ${PAST}`,
      { key: 'made-up-key' },
    );
    expect([status, requests.length, stderr]).toEqual([
      2,
      1,
      expect.stringMatching(/403, "Not for …".*subscription.*Professional/),
    ]);
  });

  describe('a quota, which comes with no Retry-After,', () => {
    const env = process.env;
    beforeEach(() => {
      process.env = { ...env, ...NO_PROXIES };
      jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    });
    afterEach(() => {
      process.env = env;
      jest.restoreAllMocks();
    });

    const waitsAfter = (reason: string) =>
      withProviders([refusal(429, reason), (response) => response.end('weather')], async (baseUrl) => {
        const waitsMs = [];
        const got = download(
          new URL(baseUrl),
          { timeout: 30, retries: 3 },
          openMeteoRefusals(false),
          async (ms) => waitsMs.push(ms),
        );
        return [await got.then(String, String), waitsMs];
      });

    test.each([
      ['Minutely API request limit exceeded.', 60_000],
      ['Too many concurrent requests', 500],
    ])('is waited out: "%s"', async (reason, waitMs) =>
      expect(await waitsAfter(reason)).toEqual(['weather', [waitMs]]),
    );

    test.each(['Hourly', 'Daily'])('is not waited for if it is %s', async (kind) =>
      expect(await waitsAfter(`${kind} API request limit exceeded.`)).toEqual([
        expect.stringMatching(`${kind} API .*tried 1 time\\). Try later`),
        [],
      ]),
    );
  });
});

describe('a server in trouble', () => {
  const files = { 'buzm3-realtime.txt': Buffer.from(buoy(2001)) };

  test('is asked again, after the wait that it names, and the file is replaced', async () => {
    const {
      status: exit,
      stderr,
      saved,
    } = await fetchFrom([status(429, { 'retry-after': 1 }), breakOff], 'ndbc buzm3', { files });
    expect([exit, saved]).toEqual([0, { 'buzm3-realtime.txt': Buffer.from(buoy(2020)) }]);
    expect(stderr).toMatch(/answered 429. Trying again in 1 s/);
  });

  test.each([
    ['keeps failing', [status(503), status(500)], '--retries 1', /answered 500 \(tried 2 times\)/],
    ['asks for an hour of rest', [status(429, { 'retry-after': 3600 })], '--retries 3', /tried 1 time\b/],
    ['stalls inside a file', [stall], '--retries 0 --timeout 2', /no whole answer came within 2 s/],
    ['breaks off inside a file', [breakOff], '--retries 0', /Cannot get .*BUZM3.txt/],
    ['answers with a web page', [page], '--retries 3', /not saved: this is a web page \("Log in/],
    ['answers with nothing', [status(200)], '--retries 3', /not saved/],
  ])('that %s is given up, and the earlier file stays', async (_, answers, flags, message) => {
    const { status, stdout, stderr, requests, saved } = await fetchFrom(answers, `ndbc buzm3 ${flags}`, {
      files,
    });
    expect([status, stdout, saved]).toEqual([4, '', files]);
    expect(stderr).toMatch(message);
    expect(requests.length).toBeLessThanOrEqual(answers.length);
  });
});

test.each([
  ['ndbc ../44013', /letters and digits/],
  ['ndbc 44013 --years 2019-2011', /Give years/],
  ['ndbc 44013 --out taken', /^taken: it cannot be written/],
  ['forecast --location 155,7', /degrees north and east/],
  ['forecast', /Give --location LAT,LON, or --plan/],
  ['marine --location 55,7 --previous-days 3', /Give --from and --to/],
  ['marine --location 55,7 --from 2019-03-01', /do not make a span/],
])('"%s" is refused before any request', async (args, message) => {
  const { status, stderr, requests } = await fetchFrom([], args, { files: { taken: '' } });
  expect([status, stderr, requests]).toEqual([2, expect.stringMatching(message), []]);
});
