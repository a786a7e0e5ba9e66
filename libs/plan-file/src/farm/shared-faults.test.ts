import { inlinePower } from '@lull/power-service';
import { describeShared, sharedPath } from '@lull/testing';
import { loadFarm } from '..';

const load = (name) => loadFarm(sharedPath(`faults/farm/${name}.plan.yaml`));

async function powersKw(name) {
  const conditions = [8, 13].map((speedMps) => ({ speedMps, directionDeg: 270, off: [] }));
  const reply = await inlinePower.computePower({ farm: (await load(name)).farm, conditions });
  return reply.conditions.flatMap(({ powerKw }) => [powerKw[0], powerKw[1]]);
}

describeShared('farm files that were misread or refused', () => {
  test.each(
    `west-header substation type-turbine mercator-and-degrees mercator-proj footnote mariners split-minutes wgs84-header
    german-register degrees-twice points waypoints two-farms wrapped-list`.split(/\s+/),
  )('%s', async (name) => expect((await powersKw(name)).map(Math.round)).toEqual([2200, 1228, 5000, 4909]));

  test.each(['stated-cutout', 'short-names', 'blank-below-cut-in', 'sparse-cp'])(
    '%s gives its rating at 13 m/s',
    async (name) => {
      const [, , powerKw] = await powersKw(name);
      expect([powerKw > 4999, powerKw <= 5000]).toEqual([true, true]);
    },
  );

  test.each([
    ['zero-ct', 'ct is 0'],
    ['two-models', 'the models Small, Big'],
    ['substation', 'OSS1'],
  ])('%s gets a warning', async (name, words) => expect((await load(name)).warnings[0]).toContain(words));

  test.each([
    ['thousands-dot', 'thousands mark'],
    ['kw-in-windio', 'looks like kilowatts'],
    ['no-ct', 'thrust: generic'],
  ])('%s is refused', (name, words) => expect(load(name)).rejects.toThrow(words));
});
