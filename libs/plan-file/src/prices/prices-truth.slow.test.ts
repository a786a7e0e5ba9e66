import { InputError } from '@lull/foundation';
import { hoursOfLayout, tableLayout, writeTable } from '@lull/testing';
import fc from 'fast-check';
import { loadPlan } from '..';
import { planPath } from '../test-support/plans';

const eurosAt = (hour) => ((hour * 37) % 1300) - 20.5;

/** What each unit makes of a price in euros for each MWh. Only a refusal is right for crowns. */
const UNITS = {
  'EUR/MWh': 1,
  '€/MWh': 1,
  'EUR/kWh': 0.001,
  'ct/kWh': 0.1,
  'DKK/MWh': 7.46,
  'øre/kWh': 0.746,
};

const style = fc.record({
  unit: fc.constantFrom('EUR/MWh', 'EUR/MWh', ...Object.keys(UNITS)),
  unitPlace: fc.constantFrom('heading', 'row', 'title', 'column'),
  areas: fc.constantFrom('one', 'rows', 'columns'),
});

function fileOf(layout, { unit, unitPlace, areas }) {
  const cell = (hour) => Number((eurosAt(hour) * UNITS[unit]).toFixed(4));
  const prices = (areas === 'columns' ? ['DK10_price', 'DK1_price'] : ['Price']).map((name) =>
    unitPlace === 'heading' ? `${name} [${unit}]` : name,
  );
  const ofUnit = (text) => (unitPlace === 'column' ? [text] : []);
  const ofArea = (text) => (areas === 'rows' ? [text] : []);
  return writeTable(layout, {
    titles: unitPlace === 'title' ? [`# Prices in ${unit}`] : [],
    names: [...ofArea('area'), ...prices, ...ofUnit('unit')],
    units: unitPlace === 'row' ? [...ofArea(''), ...prices.map(() => unit)] : undefined,
    rowsOf: (hour) => [
      ...(areas === 'rows' ? [['DK2', cell(hour + 1), ...ofUnit(unit)]] : []),
      [...ofArea('DK1'), ...(areas === 'columns' ? [cell(hour + 1)] : []), cell(hour), ...ofUnit(unit)],
    ],
  });
}

test('one series of prices, in any layout, zone, unit and order, is read as the truth or refused', async () => {
  const counts = { read: 0, refused: 0 };
  const sections = { timeZone: 'Asia/Tokyo', price: '{ file: p, currency: EUR, area: DK1 }' };
  const property = fc.asyncProperty(tableLayout, style, async (layout, chosen) => {
    const loaded = await loadPlan(planPath(sections, { p: fileOf(layout, chosen) })).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    counts[loaded ? 'read' : 'refused']++;
    if (!loaded) return;
    const truth = hoursOfLayout(layout).map((ms, hour) => ({
      time: new Date(ms),
      pricePerMwh: expect.closeTo(eurosAt(hour), 6),
    }));
    expect(loaded.plan.price?.hours).toEqual(truth);
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
  expect(counts.read).toBeGreaterThan(counts.refused);
});
