import { formatProblem, parseIsoTime, Random, range, TimeZone, toInstantMs } from '@lull/foundation';
import { inspectPlan } from '..';
import { planPath } from '../test-support/plans';
import { fileOf, PLAN_ZONE, STRANGE_LISTS, TURBINES, utc } from '../test-support/strange-lists';

const SEEDS = Number(process.env.LULL_LIST_SEEDS ?? 30);
const LAYOUT = `id,x,y\n${TURBINES.map((id, i) => `${id},${600 * i},0`).join('\n')}`;
const zone = TimeZone.named(PLAN_ZONE);
function inUtc(text = '') {
  const time = parseIsoTime(text);
  return time ? utc(toInstantMs(time, zone)) : 'none';
}

/** For each kind of list: where a plan names its file, and its entries in the words of the truth. */
const KINDS = {
  orders: {
    sections: (keys) => ({ campaigns: '', workOrders: `[{ ${keys}, defaults: { workHours: 1 } }]` }),
    entries: (plan) =>
      plan.campaigns.map(({ name, turbines, job }) => [
        inUtc(job.earliestStart),
        inUtc(job.latestFinish),
        name,
        turbines,
        job.workHours,
      ]),
  },
  closures: {
    sections: (keys) => ({ closures: `{ ${keys} }` }),
    entries: (plan) =>
      plan.closures.map(({ from, until, turbines }) => [inUtc(from), inUtc(until), turbines]),
  },
  limits: {
    sections: (keys) => ({ grid: `{ exportLimits: { ${keys} } }` }),
    entries: (plan) =>
      plan.grid.exportLimits.map(({ from, until, maxMw }) => [inUtc(from), inUtc(until), maxMw]),
  },
  prices: {
    sections: (keys) => ({ price: `{ ${keys}, currency: EUR }` }),
    entries: (plan) => plan.price.hours.map(({ time, pricePerMwh }) => [utc(time.getTime()), pricePerMwh]),
  },
};

async function read(kind, list, columns = {}) {
  const sections = KINDS[kind].sections(`file: list, columns: ${JSON.stringify(columns)}`);
  const { problems, loaded } = await inspectPlan(
    planPath({ ...sections, timeZone: PLAN_ZONE }, { 'layout.csv': LAYOUT, list }),
  );
  return {
    entries:
      problems.length > 0 ? undefined : KINDS[kind].entries(loaded?.plan).map((parts) => parts.join(' ')),
    said: [...problems.map(formatProblem), ...(loaded?.warnings ?? [])].join('\n'),
  };
}

describe.each(Object.keys(KINDS))(
  '%s under strange headings, split, and in other zones and units',
  (kind) => {
    test.each(['csv', 'xlsx'] as const)(
      'as %s are read as the truth, or a strange column is named',
      async (format) => {
        const counts = { read: 0, named: 0, mapped: 0 };
        for (const seed of range(0, SEEDS)) {
          const random = new Random(2 * seed + Number(format === 'csv'));
          const list = STRANGE_LISTS[kind](random);
          const content = fileOf(list, format, random);
          const strange = list.columns
            .filter(({ isStrange }) => isStrange)
            .map(({ heading }) => heading.split(' ')[0]);

          /** Gives whether the list was read as the truth. A failure shows the seed and the headings. */
          async function check(columns) {
            const { entries, said } = await read(kind, content, columns);
            const isNamed = strange.some((heading) => said.includes(heading));
            const context = { seed, columns, headings: list.columns.map(({ heading }) => heading), said };
            if (!isNamed)
              expect(`${JSON.stringify(context)}\n${entries}`).toBe(
                `${JSON.stringify(context)}\n${list.truth}`,
              );
            return String(entries) === String(list.truth);
          }

          if (await check({})) counts.read++;
          else {
            counts.named++;
            if (await check(list.mapping)) counts.mapped++;
          }
        }
        // Refusing everything would keep the rule too. So would a cure that does not work.
        expect(counts.read).toBeGreaterThan(0);
        expect(counts.mapped).toBeGreaterThan(0.7 * counts.named);
      },
    );
  },
);
