import { Gate } from './gate';
import { BusyError } from './status';

const never = new AbortController().signal;

test('one works, two wait in order, and a fourth is refused until a waiting one leaves', async () => {
  const gate = new Gate(1, 2);
  const started = [];
  let release;
  const enter = (name, signal = never) => gate.pass(signal, async () => void started.push(name));
  const first = gate.pass(never, () => new Promise((_, reject) => (release = reject)));
  const leaving = new AbortController();
  const [second, third] = [enter('second', leaving.signal), enter('third')];
  await expect(enter('fourth')).rejects.toBeInstanceOf(BusyError);

  leaving.abort(new Error('gone'));
  await expect(second).rejects.toThrow('gone');
  const fifth = enter('fifth');
  expect(started).toEqual([]);
  release(new Error('failed'));
  await expect(first).rejects.toThrow('failed');
  await Promise.all([third, fifth]);
  await enter('sixth');
  expect(started).toEqual(['third', 'fifth', 'sixth']);
});

test('a flood takes half the waiting places, and other callers take turns with it', async () => {
  const gate = new Gate(1, 8);
  const started = [];
  let release;
  const first = gate.pass(never, () => new Promise((resolve) => (release = resolve)), 'a');
  const calls = [...'aaaaaabbbc'].map((caller) =>
    gate
      .pass(never, async () => void started.push(caller), caller)
      .then(
        () => caller,
        () => '-',
      ),
  );
  release();
  await first;
  expect([(await Promise.all(calls)).join(''), started.join('')]).toEqual(['aaaa--bb-c', 'abcabaa']);
});
