import { CreateRunRequest, RunState, Schedule } from '@lull/contracts';
import { Publications } from './publications';
import { ScheduleEvents } from './store/schedule-events';
import { callBy, request, resultOf, startRig } from './test-support/rig';

const accepted = (revision) => Schedule.create({ planName: 'North bank', lostEnergyMwh: 7, revision });
const headersOf = ({ headers }) => [headers.get('Lull-Run-Id'), headers.get('Lull-Owner')];

test("a draft publishes nothing, and any other plan's event names its owner if it has one", async () => {
  const rig = await startRig();
  await rig.startRunner(async () => resultOf());
  const draft = await rig.create(CreateRunRequest.create({ plan: { plan: {}, draft: true } }), 'ops');
  expect((await rig.end(draft.id)).state).toBe(RunState.SUCCEEDED);
  expect(Schedule.decode((await rig.get(draft.id)).result).lostEnergyMwh).toBe(12.5);
  const owned = await rig.end((await rig.create(request(), 'ops')).id);
  const shared = await rig.end((await rig.create()).id);
  const heard = await rig.heard();
  expect(heard.map(headersOf)).toEqual([
    [owned.id, 'ops'],
    [shared.id, ''],
  ]);
  expect(heard[1].headers.has('Lull-Owner')).toBe(false);
});

test('an accepted schedule is published once, as a run of its caller, without a free optimizer', async () => {
  const rig = await startRig();
  const publications = new Publications(rig.store);
  const publish = (revision) => publications.publish(accepted(revision), callBy('ops'));
  const [first, repeat] = await Promise.all([publish(1), publish(1)]);
  const elsewhere = await new Publications(await rig.openStore()).publish(accepted(1), callBy('ops'));
  expect([repeat, elsewhere]).toEqual([first, first]);
  expect(first).toMatchObject({ state: RunState.SUCCEEDED, owner: 'ops', planName: 'North bank' });
  const second = await publish(2);

  const heard = await rig.heard();
  expect(heard.map(headersOf)).toEqual([first, second].map(({ id }) => [id, 'ops']));
  expect(heard.map(({ data }) => Schedule.decode(data))).toEqual([accepted(1), accepted(2)]);
  expect(Schedule.decode((await rig.get(first.id)).result)).toEqual(accepted(1));
  expect((await rig.list({}, 'ops')).runs).toEqual([second, first]);
  expect((await rig.list({}, 'finance')).runs).toEqual([]);
});

test('a call that fails before its event is out is completed by its repeat', async () => {
  const rig = await startRig();
  const publish = () => new Publications(rig.store).publish(accepted(1), callBy());
  jest.spyOn(ScheduleEvents.prototype, 'publishOnce').mockRejectedValueOnce(new Error('timeout'));
  await expect(publish()).rejects.toThrow('timeout');
  expect(await rig.heard()).toEqual([]);
  const { id, state } = await publish();
  expect([state, (await rig.heard()).map(headersOf)]).toEqual([RunState.SUCCEEDED, [[id, '']]]);
});
