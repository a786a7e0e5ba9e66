import { bareKey, type DateOrder } from '@lull/tables';

/** A power market's own export, and what it leaves unsaid. */
export interface Market {
  format: string;
  /** Goes by the keys of the headings, without their brackets, joined by commas. */
  headings: RegExp;
  /** The zone of its times where the headings give none, or call its clocks by their winter name. */
  zone?: string;
  dateOrder?: DateOrder;
  currency?: string;
  /** Whether each column after the times is an area's price, whatever its name. */
  hasAreaColumns?: boolean;
}

const CENTRAL_EUROPE = 'Europe/Brussels';

const US_EAST = { zone: 'America/New_York', dateOrder: 'month-first', currency: 'USD' } as const;

const MARKETS: Market[] = [
  { format: 'ENTSO-E prices', headings: /^mtu,/, zone: CENTRAL_EUROPE, dateOrder: 'day-first' },
  {
    format: 'Energinet prices',
    headings: /(^|,)(hour|time)(dk|utc),(.*,)?pricearea(,|$)/,
    zone: CENTRAL_EUROPE,
    dateOrder: 'day-first',
  },
  {
    format: 'Nord Pool prices',
    headings: /^deliverystart,deliveryend,/,
    zone: CENTRAL_EUROPE,
    dateOrder: 'day-first',
    hasAreaColumns: true,
  },
  {
    format: 'Nord Pool prices',
    headings: /^,hours,/,
    zone: CENTRAL_EUROPE,
    dateOrder: 'day-first',
    hasAreaColumns: true,
  },
  {
    format: 'SMARD prices',
    headings:
      /^(datumvon,datumbis|startdate,enddate|datum,anfang,ende|date,start,end|datum,uhrzeit|date,timeofday),.*(luxemb|resolution|auflösung|nemark|denmark)/,
    zone: CENTRAL_EUROPE,
  },
  {
    format: 'Elexon prices',
    headings:
      /settlementperiod.*(provider|system|index)|(provider|system|index).*settlementperiod|settlementdate,(.*,)?settlementperiod/,
    zone: 'Europe/London',
    dateOrder: 'day-first',
    currency: 'GBP',
  },
  { format: 'NYISO prices', headings: /ptid,.*lbmp/, ...US_EAST },
  { format: 'PJM prices', headings: /datetimebeginning(utc|ept),.*lmp/, ...US_EAST },
  { format: 'ISO New England prices', headings: /hourending,.*locationalmarginalprice/, ...US_EAST },
];

export function marketOf(header: readonly string[]): Market | undefined {
  const keys = header.map(bareKey).join();
  return MARKETS.find(({ headings }) => headings.test(keys));
}
