import { CreateRunRequest, RunState } from '@lull/contracts';
import { until } from '@lull/testing';
import { RunQueue } from './store/run-queue';
import { request, resultOf, startRig } from './test-support/rig';

test('a run has a ticket that the first releases leave alone, unless they would do it rightly', async () => {
  const rig = await startRig();
  const tasks = [
    { plan: { files: [{ file: 'a.csv' }] } },
    { plan: { bestEffort: true } },
    { plan: {}, draft: true },
  ];
  for (const plan of tasks) await rig.create(CreateRunRequest.create({ plan }));
  await rig.create(request(), 'ops');
  const tickets = await Promise.all(
    [1, 2, 3, 4].map((seq) => rig.manager.streams.getMessage('LULL_QUEUE', { seq })),
  );
  expect(tickets.map((ticket) => ticket.json())).toEqual([
    { format: 1 },
    { format: 2, needs: ['lull.optimizer.v1.Plan.best_effort'] },
    { format: 2, needs: ['lull.optimizer.v1.PlanTask.draft'] },
    { format: 2, needs: ['event-owner'] },
  ]);
});

test('an optimizer leaves a run that needs a term from a later release, and does the others', async () => {
  const rig = await startRig();
  const { add } = RunQueue.prototype;
  jest.spyOn(RunQueue.prototype, 'add').mockImplementationOnce(function (ticket) {
    return add.call(this, ticket, ['lull.optimizer.v1.Plan.best_effort', 'lull.optimizer.v1.Plan.tides']);
  });
  const later = await rig.create();
  const known = await rig.create(CreateRunRequest.create({ plan: { plan: { bestEffort: true } } }));
  await rig.startRunner(async () => resultOf());
  expect((await rig.end(known.id)).state).toBe(RunState.SUCCEEDED);
  const wasPassedOver = async () =>
    (await rig.manager.consumers.info('LULL_QUEUE', 'optimizers')).num_redelivered > 0;
  await until('a second delivery', wasPassedOver);
  expect((await rig.get(later.id)).run).toMatchObject({ state: RunState.QUEUED, attemptCount: 0 });
});
