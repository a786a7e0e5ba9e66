import { Metadata, status } from '@grpc/grpc-js';
import { InputError, NoScheduleError, UnavailableError } from '@lull/foundation';
import fc from 'fast-check';
import { parse } from 'protobufjs';
import { BusyError, errorOf, statusOf, StoreFullError, TransientError } from './status';

const rpc = parse(`syntax = "proto3";
  message Any { string type_url = 1; bytes value = 2; }
  message Status { int32 code = 1; string message = 2; repeated Any details = 3; }
  message ErrorInfo { string reason = 1; string domain = 2; }
  message FieldViolation { string field = 1; string description = 2; string reason = 3; }
  message BadRequest { repeated FieldViolation field_violations = 1; }`).root;
const decode = (type, bytes) => rpc.lookupType(type).toObject(rpc.lookupType(type).decode(bytes));

const problems = [
  {
    reason: 'OUT_OF_RANGE',
    field: 'farm.turbines[3].xM',
    problem: 'NaN is out of range',
    cure: 'Give metres.',
  },
  { reason: 'BAD_ROW', file: 'bøje.txt', line: 7, problem: 'too few columns', cure: 'Mend the row.' },
];

test('bad input is a google.rpc.Status with a reason and field violations', () => {
  const { code, metadata } = statusOf(new InputError(problems));
  const sent = decode('Status', metadata.get('grpc-status-details-bin')[0]);
  const detail = (type) =>
    decode(
      type,
      sent.details.find(({ typeUrl }) => typeUrl === `type.googleapis.com/google.rpc.${type}`).value,
    );
  expect([code, sent.code]).toEqual([3, 3]);
  expect(detail('ErrorInfo')).toEqual({ reason: 'OUT_OF_RANGE', domain: 'lull' });
  expect(detail('BadRequest').fieldViolations).toMatchObject([
    {
      field: 'farm.turbines[3].xM',
      description: 'NaN is out of range. Give metres.',
      reason: 'OUT_OF_RANGE',
    },
    { description: 'bøje.txt:7: too few columns. Mend the row.', reason: 'BAD_ROW' },
  ]);
});

test('the client rebuilds the problems', () => {
  expect(errorOf(statusOf(new InputError(problems)), 'x').problems).toEqual(problems);
});

test.each([
  [new InputError({ ...problems[0], reason: 'RUN_NOT_FOUND' }), status.NOT_FOUND, InputError],
  [new NoScheduleError('none', true), status.FAILED_PRECONDITION, NoScheduleError],
  [new BusyError('full'), status.RESOURCE_EXHAUSTED, BusyError],
  [new StoreFullError('full'), status.RESOURCE_EXHAUSTED, StoreFullError],
  [new UnavailableError('away'), status.UNAVAILABLE, TransientError],
  [new TypeError('a fault'), status.INTERNAL, Error],
])('%p crosses the wire as code %d', (error, code, type) => {
  const sent = statusOf(error);
  const received = errorOf(sent, 'x');
  expect([sent.code, received.constructor, received.message]).toEqual([code, type, error.message]);
});

test('damaged details leave the code to speak', () => {
  const metadata = new Metadata();
  metadata.set('grpc-status-details-bin', Buffer.from([0x1a, 0x7f]));
  expect(errorOf({ code: status.UNAVAILABLE, details: 'down', metadata }, 'x')).toBeInstanceOf(
    TransientError,
  );
});

test('whatever users wrote, the trailers fit 8 KiB and say what they leave out', () => {
  const text = fc
    .tuple(fc.constantFrom('a', '%', 'é', '🌊', '\ud800'), fc.nat(3_000))
    .map(([char, count]) => char.repeat(count));
  const problem = fc.record({
    reason: fc.constant('BAD'),
    problem: text,
    cure: text,
    field: text,
    file: text,
  });
  fc.assert(
    fc.property(fc.array(problem, { minLength: 1, maxLength: 40, size: 'max' }), (given) => {
      const sent = statusOf(new InputError(given));
      const details = sent.metadata.get('grpc-status-details-bin')[0].toString('base64');
      expect(encodeURI(sent.details).length + details.length).toBeLessThan(7_900);
      const got = errorOf(sent, 'x').problems;
      const leftOut = Number(/^and (\d+) more/.exec(got.at(-1).problem)?.[1] ?? 0);
      expect(got.filter(({ reason }) => reason === 'BAD').length + leftOut).toBe(given.length);
    }),
    { seed: 1, numRuns: 60 },
  );
});
