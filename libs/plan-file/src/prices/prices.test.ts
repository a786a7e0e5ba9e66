import { workbook } from '@lull/testing';
import { loadPlan } from '..';
import { planPath } from '../test-support/plans';

const table = (...lines) => `${lines.join('\n')}\n`;

/** The plan is in Tokyo, so that a zone taken from it shows. */
async function read(content, keys = '') {
  const { plan, files, warnings } = await loadPlan(
    planPath({ timeZone: 'Asia/Tokyo', price: `{ file: p, ${keys} }` }, { p: content }),
  );
  const prices = plan.price?.hours.map(
    ({ time, pricePerMwh }) => `${time?.toISOString().slice(5, 16)} ${pricePerMwh}`,
  );
  return {
    prices,
    currency: plan.price?.currency,
    summary: files.find(({ role }) => role === 'prices'),
    warnings,
  };
}

const ENTSOE =
  '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"';
const entsoe = (period, price, sequence = 'Without Sequence') =>
  `"${period}","BZN|DK1","${sequence}","${price}","",""`;
const ENERGINET = table(
  'HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR',
  '2026-05-01 06:00;2026-05-01 08:00;DK2;1,00;2,00',
  '2026-05-01 06:00;2026-05-01 08:00;DK1;458,80;61,50',
);
const NORD_POOL = table(
  'Delivery Start (CET);Delivery End (CET);SE1 Price (EUR);DK1 Price (EUR)',
  '01.05.2026 08:00:00;01.05.2026 08:15:00;9;61.5',
);
const SMARD = table(
  'Datum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen;Dänemark 1 [€/MWh] Originalauflösungen;DE/AT/LU [€/MWh] Originalauflösungen',
  '01.05.2026 08:00;01.05.2026 08:15;61,50;9,00;-',
);

describe("a market's own export", () => {
  test.each([
    [
      'ENTSO-E',
      table(
        '"MTU (UTC)","Day-ahead Price [EUR/MWh]","Currency","BZN|DK1"',
        '"01.05.2026 06:00 - 01.05.2026 07:00","61.50","EUR"',
        '"01.05.2026 07:00 - 01.05.2026 08:00","n/e",""',
      ),
      'area: DK1',
    ],
    ['ENTSO-E', table(ENTSOE, entsoe('01/05/2026 08:00:00 - 01/05/2026 08:15:00', 61.5)), ''],
    [
      'ENTSO-E',
      table(
        ENTSOE,
        ...[2, 1].map((n) =>
          entsoe('01/05/2026 08:00:00 - 01/05/2026 08:15:00', n * 61.5, `Sequence Sequence ${n}`),
        ),
      ),
      '',
    ],
    ['Energinet', ENERGINET, 'area: dk1, currency: EUR'],
    [
      'Energinet',
      table('TimeDK,PriceArea,DayAheadPriceEUR,DayAheadPriceDKK', '2026-05-01T08:00:00,DK1,61.5,458.8'),
      'currency: €',
    ],
    [
      'Energinet',
      JSON.stringify({
        total: 1,
        dataset: 'Elspotprices',
        records: [
          {
            HourUTC: '2026-05-01T06:00:00',
            HourDK: '2026-05-01T08:00:00',
            PriceArea: 'DK1',
            SpotPriceEUR: 61.5,
          },
        ],
      }),
      '',
    ],
    ['Nord Pool', NORD_POOL, 'area: DK1'],
    [
      'Nord Pool',
      table(
        'Elspot Prices in EUR/MWh;;;',
        'Data was last updated 31-12-2026;;;',
        ';Hours;SYS;DK1',
        '01-05-2026;08\u00a0-\u00a009;9,00;61,50',
      ),
      'area: DK1',
    ],
    [
      'Nord Pool',
      workbook([
        ['Delivery Start (CET)', 'Delivery End (CET)', 'AT', 'DK1'],
        [null, null, 'Price (EUR)', 'Price (EUR)'],
        ['01.05.2026 08:00:00', '01.05.2026 09:00:00', 9, 61.5],
      ]),
      'area: DK1',
    ],
    ['SMARD', SMARD, 'area: Deutschland/Luxemburg'],
    [
      'SMARD',
      table(
        'Start date;End date;Germany/Luxembourg [€/MWh] Calculated resolutions',
        'May 1, 2026 8:00 AM;May 1, 2026 9:00 AM;61.50',
      ),
      '',
    ],
    ['SMARD', table('Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh]', '01.05.2026;08:00;09:00;61,50'), ''],
    [
      'Elexon',
      table(
        'StartTime,DataProvider,SettlementDate,SettlementPeriod,Price,Volume',
        ...['APXMIDP,2026-05-01,15,61.5,900', 'N2EXMIDP,2026-05-01,15,0,0'].map(
          (row) => `2026-05-01T06:00:00Z,${row}`,
        ),
      ),
      'currency: GBP',
    ],
    [
      'Elexon',
      table(
        'Settlement Date,Settlement Period,System Sell Price,System Buy Price,Net Imbalance Volume',
        '01/05/2026,15,61.5,61.5,-200',
      ),
      '',
    ],
  ])('of %s: %#', async (market, content, keys) =>
    expect(await read(content, keys)).toMatchObject({
      prices: ['05-01T06:00 61.5'],
      summary: { format: `${market} prices` },
      warnings: [],
    }),
  );

  test.each([
    ['named', (it) => it],
    ['not named', (it) => it.replace(/ \(CES?T\)/g, '')],
  ])('keeps the quarter hours of a clock change apart, with the zones %s', async (_, spell) => {
    const periods = [
      '02:45:00 (CEST) - 25/10/2026 02:00:00 (CET)',
      '02:00:00 (CET) - 25/10/2026 02:15:00 (CET)',
      '03:00:00 - 25/10/2026 03:15:00',
    ];
    const rows = periods.map((period, i) => entsoe(spell(`25/10/2026 ${period}`), i));
    const spring = entsoe(spell('29/03/2026 01:45:00 (CET) - 29/03/2026 03:00:00 (CEST)'), 9);
    expect((await read(table(ENTSOE, spring, ...rows))).prices).toEqual([
      '03-29T00:45 9',
      '10-25T00:45 0',
      '10-25T01:00 1',
      '10-25T02:00 2',
    ]);
  });

  test('counts settlement periods on from midnight through a clock change', async () => {
    const rows = ['2026-03-29,3,1', '2026-10-25,5,2', '2026-10-25,50,3'];
    expect(await read(table('settlementDate,settlementPeriod,price', ...rows))).toMatchObject({
      prices: ['03-29T01:00 1', '10-25T01:00 2', '10-25T23:30 3'],
      currency: 'GBP',
    });
  });

  test.each([
    [ENERGINET, 'currency: EUR', /"PriceArea": "DK2", "DK1". Choose one with price.area/],
    [ENERGINET, 'area: DK1', /2 columns of prices: "SpotPriceDKK", "SpotPriceEUR"/],
    [ENERGINET, 'area: NO2, currency: EUR', /no prices for the area "NO2". The file has "DK2", "DK1"/],
    [NORD_POOL, '', /"SE1 Price \(EUR\)", "DK1 Price \(EUR\)". Choose one with price.area/],
    [NORD_POOL, 'area: DK1, currency: NOK', /in EUR, but the plan's currency is NOK/],
    [SMARD, '', /3 columns of prices/],
    [table('time,SE1 Price (EUR)', '2026-05-01T06:00Z,1'), 'area: DK1', /no prices for the area "DK1"/],
    [
      table('settlementDate,settlementPeriod,price', '2026-05-01,49,1'),
      '',
      /49 is no hour or period of that day/,
    ],
    ['<?xml version="1.0"?><Publication_MarketDocument/>', '', /XML.*as CSV/],
  ])('is refused where it leaves a choice, or lacks what the plan asks: %#', (content, keys, message) =>
    expect(read(content, keys)).rejects.toThrow(message),
  );

  test('is summed up', async () =>
    expect((await read(ENERGINET, 'area: DK1, currency: EUR')).summary).toMatchObject({
      columns: [
        { key: 'time', column: 'HourUTC', timeZone: 'UTC', assumed: [] },
        { key: 'pricePerMwh', column: 'SpotPriceEUR', unit: 'EUR/MWh', assumed: [] },
      ],
      leftOut: ['not used: HourDK, SpotPriceDKK', '1 row of other areas'],
      notes: ['area DK1'],
    }));
});

describe('a stated currency or unit', () => {
  const under = (header, row = '746', title = '') =>
    table(title, `time,${header}`, `2026-05-01T06:00Z,${row}`);

  test.each([
    under('Price (DKK/MWh)'),
    under('price_gbp'),
    under('PRICEUSD'),
    under('Price £/MWh'),
    under('Pris (kr/MWh)'),
    under('Price (øre/kWh)'),
    under('Price (HUF)'),
    under('price\nUTC,SEK/MWh'),
    under('price,currency', '746,NOK'),
    under('price,unit', '746,PLN/MWh'),
    under('price', '746', '# Prices in DKK'),
    under('price', '746', 'Currency: CHF'),
  ])('that is not the euro is refused: %j', (content) =>
    expect(read(content, 'currency: EUR')).rejects.toThrow(/but the plan's currency is EUR/),
  );

  test.each([
    [under('Price (EUR/kWh)', '0.0615'), 'EUR'],
    [under('Preis (ct/kWh)', '6.15'), 'EUR'],
    [under('price_eur_per_kwh', '0.0615'), 'EUR'],
    [under('pricePerKwh', '0.0615'), 'EUR'],
    [under('price', '6.15', 'Prices in pence per kWh'), 'GBP'],
    [under('Pris (øre/kWh)', '6.15'), 'DKK'],
    [under('Price ($/MWh)', '61.5'), 'USD'],
    [under('price,currency', '458,DKK\n2026-05-01T06:00Z,61.5,EUR'), 'EUR'],
  ])('is converted to the MWh: %j', async (content, currency) =>
    expect((await read(content, `currency: ${currency}`)).prices).toEqual(['05-01T06:00 61.5']),
  );

  test('serves a plan that names none; one that nobody states is assumed', async () => {
    expect((await read(under('Price (DKK/MWh)'))).currency).toBe('DKK');
    expect((await read(under('price'), 'currency: EUR')).summary?.columns[1]).toMatchObject({
      unit: 'EUR/MWh',
      assumed: ['unit'],
    });
  });

  test.each([
    [under('Price (EUR/MWh),Currency', '1,GBP'), /both EUR\/MWh and GBP/],
    [under('Price (EUR/MW)'), /for each MWh/],
    [under('Price (thousand EUR/MWh)'), /for each MWh/],
  ])('that is in doubt is refused: %j', (content, message) => expect(read(content)).rejects.toThrow(message));
});

test('price.columns names the time, the price and its unit, and price.where the rows', async () => {
  const content = table('Dag,Klokke,Knude,Værdi', '2026-05-01,15:00,A,6.15', '2026-05-01,15:00,B,1');
  const keys = 'currency: EUR, columns: { time: Dag + Klokke, pricePerMwh: { column: Værdi, unit: ct/kWh } }';
  expect((await read(content, `${keys}, where: { Knude: A }`)).prices).toEqual(['05-01T06:00 61.5']);
  await expect(read(content, keys)).rejects.toThrow(/price.where: \{ Knude: A \}/);
  await expect(read(content)).rejects.toThrow(/no column time or pricePerMwh.*price.columns/);
});

test.each([
  ['date,hour', (hour) => `2026-05-01,${hour}`],
  ['date,period', (hour) => `2026-05-01,${hour}`],
  ['time', (hour) => `2026-05-01 ${String(hour).padStart(2, '0')}:00`],
])('hours 1 to 24 under %s start at midnight', async (names, spell) => {
  const rows = Array.from({ length: 24 }, (_, i) => `${spell(i + 1)},${i + 1}`);
  const { prices } = await read(table(`${names},price`, ...rows), 'timeZone: UTC');
  expect([prices?.[0], prices?.[23]]).toEqual(['05-01T00:00 1', '05-01T23:00 24']);
});

describe('the column of prices', () => {
  const areas = (...names) =>
    table(
      `Start date;End date;${names.map((it) => `${it} [€/MWh] Original resolutions`).join(';')}`,
      `May 1, 2026 8:00 AM;May 1, 2026 9:00 AM;${names.map((_, i) => i).join(';')}`,
    );
  const ENGLISH = areas(
    'Germany/Luxembourg',
    '∅ DE/LU neighbours',
    'Denmark 1',
    'Netherlands',
    'Austria',
    'DE/AT/LU',
  );
  const GERMAN = areas(
    'Deutschland/Luxemburg',
    '∅ Anrainer DE/LU',
    'Dänemark 1',
    'Niederlande',
    'Österreich',
    'DE/AT/LU',
  );

  test.each(Object.entries({ 'DE-LU': 0, DK1: 2, NL: 3, AT: 4, DE_AT_LU: 5 }))(
    'of the area %s is found under its name in words',
    async (area, price) => {
      for (const content of [ENGLISH, GERMAN])
        expect(await read(content, `area: ${area}`)).toMatchObject({
          prices: [`05-01T06:00 ${price}`],
          warnings: [],
        });
    },
  );

  test("is never the mean of the area's neighbours", () =>
    expect(read(areas('∅ Anrainer DE/LU'), 'area: DE-LU')).rejects.toThrow('no prices for the area "DE-LU"'));

  test.each([
    [
      'NYISO',
      '"Time Stamp","Name","PTID","LBMP ($/MWHr)","Marginal Cost Losses ($/MWHr)","Marginal Cost Congestion ($/MWHr)"',
      ['"05/01/2026 02:00","LONGIL",61762,61.5,1.1,-3', '"05/01/2026 02:00","N.Y.C.",61761,9,1.1,-3'],
      'area: LONGIL',
    ],
    [
      'NYISO',
      'Eastern Date Hour,Zone Name,Zone PTID,RTD Zonal LBMP,RTD Zonal Losses,RTD Zonal Price Version',
      ['2026/05/01 02:00:00,LONGIL,61762,61.5,1.1,1'],
      'columns: { time: Eastern Date Hour }',
    ],
    [
      'PJM',
      'datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,voltage,equipment,type,zone,system_energy_price_da,total_lmp_da,congestion_price_da,marginal_loss_price_da,row_is_current,version_nbr',
      ['5/1/2026 6:00:00 AM,5/1/2026 2:00:00 AM,51291,AECO,,,ZONE,,60,61.5,1,0.5,TRUE,1'],
      'area: AECO',
    ],
    [
      'ISO New England',
      '"C","Made up"\n"H","Date","Hour Ending","Location ID","Locational Marginal Price","Energy Component"',
      ['"H","Date","HE","String","Number","Number"', '"D","05/01/2026","03","4000",61.5,60', '"T","1 lines"'],
      '',
    ],
  ])("of %s is the node's whole price: %#", async (market, header, rows, keys) =>
    expect(await read(table(header, ...rows), keys)).toMatchObject({
      prices: ['05-01T06:00 61.5'],
      currency: 'USD',
      summary: { format: `${market} prices` },
      warnings: [],
    }),
  );

  test("ISO New England's hour 02X is the one that the clocks repeat", async () => {
    const rows = ['01', '02', '02X', '03'].map((hour, i) => `"D","11/01/2026","${hour}",${i}`);
    const { prices } = await read(table('"H","Date","Hour Ending","Locational Marginal Price"', ...rows));
    expect(prices).toEqual(['11-01T04:00 0', '11-01T05:00 1', '11-01T06:00 2', '11-01T07:00 3']);
  });

  const twoHours = (header, first, second) =>
    table(`time,${header}`, `2026-05-01T06:00Z,${first}`, `2026-05-01T07:00Z,${second}`);

  test('is asked for where its name fits but its cells are a code', () =>
    expect(read(twoHours('Value,Price run', '61.5,1', '62.5,1'))).rejects.toThrow('"Price run", "Value"'));

  test.each([
    [
      twoHours('Value,Price cap', '61.5,400.5', '62.5,410'),
      'the column "Price cap" is taken as the price, and not "Value"',
    ],
    [twoHours('Baseload,Gas price (EUR/MWh)', '61.5,30.5', '62.5,31.5'), 'is taken as the price'],
    [twoHours('Wind,Strike price', '3.5,60', '4.5,60'), '"Strike price" is taken as the price'],
    [
      twoHours('price,Check', '61.5,ok', '0,invalid'),
      '"Check" is not read, but holds what may mark prices as unsound',
    ],
    [
      table('Made up', 'time,price,Clocks', '2026-05-01 06:00,61.5,CEST'),
      '"Clocks" is not read, but holds time zones',
    ],
    [
      table('from,Through,price', '2026-04-01,2026-07-01,60', '2026-07-01,2026-10-01,75'),
      '"Through" is not read, but holds what may be the ends',
    ],
    [
      table('Moment,price', '2026-05-01T06:00Z,61.5'),
      '"Moment" is taken as the time at which each price starts',
    ],
    [
      table(ENTSOE, entsoe('01/05/2026 08:00:00 - 01/05/2026 08:15:00', 9, 'Sequence Sequence 2')),
      'a second and smaller auction',
    ],
  ])('gets a warning in %j', async (content, warning) =>
    expect((await read(content)).warnings).toEqual([expect.stringContaining(warning)]),
  );

  test.each([
    [table(',price', '2026-05-01 08:00:00+02:00,61.5'), ''],
    [table('Unnamed: 0,price', '2026-05-01 08:00:00+02:00,61.5'), ''],
    [table('time,price,Clocks', '2026-05-01 08:00,61.5,CEST'), ''],
    [table('time,Price paid', '2026-05-01T06:00Z,61.5'), ''],
    [table('time,price,In', '2026-05-01T06:00Z,6.15,ct/kWh'), 'currency: EUR'],
    [table('time,Price A,Price B', '2026-05-01T06:00Z,9,61.5'), 'ignoreColumns: [Price A]'],
    [
      workbook(
        [
          ['time', 'price'],
          ['2026-05-01T06:00Z', 9],
        ],
        [
          ['time', 'price'],
          ['2026-05-01T06:00Z', 61.5],
          ['2026-05-01T07:00Z', { error: '#DIV/0!' }],
        ],
      ),
      'sheet: S2',
    ],
  ])('is read from %#', async (content, keys) =>
    expect(await read(content, keys)).toMatchObject({ prices: ['05-01T06:00 61.5'], warnings: [] }),
  );
});

describe('a price for a period', () => {
  test.each(['2026-07-01,60\n2026-07-01,2026-10-01', '2026-06-30,60\n2026-07-01,2026-09-30'])(
    'holds for a whole quarter: %j',
    async (rows) => {
      const { prices = [] } = await read(`from,until,price\n2026-04-01,${rows},75`, 'timeZone: UTC');
      expect([prices.length, prices[91 * 24 - 1], prices.at(-1)]).toEqual([
        183 * 24,
        '06-30T23:00 60',
        '09-30T23:00 75',
      ]);
    },
  );

  test.each([
    ['day', '2026-02-27', '2026-02-28', 48],
    ['month', '2026-02-01', '2026-03-01', (28 + 31) * 24],
  ])('holds until the next, in a table with a row for each %s', async (_, first, second, count) =>
    expect((await read(table('date,price', `${first},1`, `${second},2`))).prices).toHaveLength(count),
  );

  test('is given again in each hour that it reaches', async () =>
    expect(
      (
        await read(
          table(
            'from,until,price',
            '2026-05-01T06:30Z,2026-05-01T07:15Z,1',
            '2026-05-01T07:15Z,2026-05-01T08:00Z,2',
          ),
        )
      ).prices,
    ).toEqual(['05-01T06:30 1', '05-01T07:00 1', '05-01T07:15 2']));
});
