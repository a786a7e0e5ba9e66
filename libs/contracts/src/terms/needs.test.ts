import { create, createFileRegistry, fromBinary, toBinary } from '@bufbuild/protobuf';
import { reflect } from '@bufbuild/protobuf/reflect';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Random } from '@lull/foundation';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkUnderstood, needsOf, notUnderstoodBy, termTable, understoodTerms } from '.';
import { CreateRunRequest, descriptorSet, EvaluateScheduleRequest } from '..';

const recorded = (name: string) => readFileSync(join(__dirname, '../../releases', name));
const registryOf = (bytes) => createFileRegistry(fromBinary(FileDescriptorSetSchema, bytes));
const today = registryOf(descriptorSet());
const releases = JSON.parse(String(recorded('commits.json'))).map((commit) =>
  registryOf(recorded(`${commit}.binpb`)),
);

const CREATE_RUN = '/lull.optimizer.v1.OptimizerService/CreateRun';
const encode = (task) => CreateRunRequest.encode(CreateRunRequest.create({ plan: task })).finish();
const needsOfPlan = (plan, task = {}) => needsOf(CREATE_RUN, [encode({ plan, ...task })]);

/** A message with one field set, or with one message inside it that is made in the same way. */
function withOneField(schema, random: Random) {
  const message = create(schema);
  const pick = (list) => list[Math.floor(random.next() * list.length)];
  const fields = schema.fields.filter(
    ({ number }) => !termTable().messages[schema.typeName]?.[number].isIgnorable,
  );
  const field = pick(fields);
  if (field === undefined) return message;
  const SAMPLES = { 3: 1n, 4: 1n, 8: true, 9: 'a', 12: Uint8Array.of(1) };
  const inner = field.message && reflect(field.message, withOneField(field.message, random));
  const value =
    inner ?? (field.enum ? pick(field.enum.values.slice(1)).number : (SAMPLES[field.scalar] ?? 1));
  const target = reflect(schema, message);
  if (field.fieldKind === 'list') target.get(field).add(value);
  else if (field.fieldKind === 'map') target.get(field).set('key', value);
  else target.set(field, value);
  return message;
}

/** Whether a release's own protos give every part of a message a name. */
function isKnownTo(release, typeName: string, bytes: Uint8Array) {
  const hasOnlyKnown = (message) =>
    !message.getUnknown()?.length &&
    message.fields
      .filter((field) => message.isSet(field))
      .every((field) => {
        const held = message.get(field);
        const values = field.fieldKind === 'list' || field.fieldKind === 'map' ? [...held.values()] : [held];
        return values.every((value) =>
          field.message ? hasOnlyKnown(value) : !field.enum || value in field.enum.value,
        );
      });
  const schema = release.getMessage(typeName);
  return hasOnlyKnown(reflect(schema, fromBinary(schema, bytes)));
}

test('a request needs more than a release has exactly if that release would pass over a part of it', () => {
  const random = new Random(1);
  const outcomes = new Set();
  for (const [index, release] of releases.entries())
    for (const { typeName, methods } of [...release].filter(({ kind }) => kind === 'service'))
      for (const { name, input } of methods)
        for (let round = 0; round < (name === 'CreateRun' ? 1500 : 60); round++) {
          const [path, schema] = [`/${typeName}/${name}`, today.getMessage(input.typeName)];
          const bytes = toBinary(schema, withOneField(schema, random));
          checkUnderstood(path, bytes);
          const lacks = needsOf(path, [bytes]).some(({ since, fault }) => !fault && since > index);
          if (lacks === isKnownTo(release, input.typeName, bytes)) throw new Error(`${path}: ${bytes}`);
          outcomes.add(`${index} ${lacks}`);
        }
  expect([...outcomes]).toEqual(expect.arrayContaining(['0 true', '0 false', '1 true', '1 false']));
});

test('a need says where it is first used, from the plan on', () => {
  const overrides = new Map([['T2', { downtime: 'DOWNTIME_NONE' }]]);
  const needs = needsOfPlan({ campaigns: [{}, { overrides }] }, { options: { effort: 'EFFORT_QUICK' } });
  expect(needs.map(({ name, path }) => [name.replace('lull.optimizer.v1.', ''), path.join('.')])).toEqual([
    ['Downtime.DOWNTIME_NONE', 'campaigns.1.overrides.T2.downtime'],
    ['SolverOptions.effort', 'options.effort'],
    ['Effort.EFFORT_QUICK', 'options.effort'],
  ]);
});

test('a field that only informs is needed by nobody', () => {
  expect(needsOfPlan({ files: [{ file: 'a.csv' }], position: { latitudeDeg: 55 } })).toEqual([]);
});

describe('corrections', () => {
  const vessels = [{ name: 'ctv-1' }];
  const day = { start: '08:00', end: '24:00' };
  const byDate = [{ from: '2027-05-03', until: '2027-05-04' }];
  test.each(
    [
      [['vessel-daylight'], { vessels: [{}, { limits: { daylight: true } }] }],
      [[], { vessels: [{ limits: { daylight: false } }], limits: { daylight: true } }],
      [['closures-at-sea'], { vessels, closures: [{ port: true }, { turbines: ['T1'] }] }],
      [['closures-at-sea'], { vessels, closures: [{ vessels: ['ctv-1'] }] }],
      [[], { vessels, closures: [{ port: true }] }],
      [[], { closures: [{ turbines: ['T1'] }] }],
      [
        ['crew-by-the-hour'],
        { crew: { shift: day, availability: [{ ...byDate[0], until: '2027-05-03T12:00' }] } },
      ],
      [['crew-by-the-hour'], { crew: { shift: { start: '20:00', end: '06:00' }, availability: byDate } }],
      [[], { crew: { shift: day, availability: byDate } }],
      [['trips-that-left'], { vessels }, { previous: {} }],
      [[], {}, { previous: {} }],
    ].map(([names, plan, task = {}]) => [names, plan, task]),
  )('%j for %j', (names, plan, task) => {
    expect(needsOfPlan(plan, task).flatMap(({ name, fault }) => (fault ? name : []))).toEqual(names);
    expect([...understoodTerms()]).toEqual(expect.arrayContaining(names));
  });

  test('an evaluation with vessels needs the trips that have left only if it has a present', () => {
    const countFor = (request) =>
      needsOf('/lull.optimizer.v1.OptimizerService/EvaluateSchedule', [
        EvaluateScheduleRequest.encode(
          EvaluateScheduleRequest.create({ plan: { vessels }, ...request }),
        ).finish(),
      ]).length;
    expect(
      [{ schedule: {} }, { now: '2027-05-03' }, { schedule: { now: new Date(0) } }].map(countFor),
    ).toEqual([0, 1, 1]);
  });
});

test('a refusal names each key once, and not the keys inside it', () => {
  const needs = needsOfPlan({ vessels: [{}], closures: [{ from: '2027-05-03' }], bestEffort: true });
  expect(notUnderstoodBy('The optimizer at a:1', needs).message.split('\n')).toEqual(
    ['bestEffort', 'closures'].map(
      (key) =>
        `${key}: the optimizer at a:1 is too old to understand "${key}". Upgrade the server, or work without one.`,
    ),
  );
});

test.each([
  // CreateRunRequest.plan, PlanTask.plan, Plan.crew, and then field 99.
  ['crew: this server does not understand field 99 of lull.optimizer.v1.Crew', '12070a053203980601'],
  // The same down to Plan, and then an objective of 9.
  ['objective: this server does not understand value 9 of lull.optimizer.v1.Objective', '12040a024809'],
])('a server says "%s"', (message, hex) => {
  expect(() => checkUnderstood(CREATE_RUN, Buffer.from(hex, 'hex'))).toThrow(message);
});
