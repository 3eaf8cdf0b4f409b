import { expect, it } from 'vitest';
import { Lanes } from '../../src/mqtt/lanes.js';
import { Outbox } from '../../src/mqtt/outbox.js';
import { slowEstimator } from '../segments/slow-estimator.js';

const quiet = { warn() {} };
const takeAll = (outbox) => {
  const payloads = [];
  for (let message = outbox.take(100); message; message = outbox.take(100)) payloads.push(message.payload);
  return payloads;
};

it('sends again, in order, what a lost connection left unacknowledged', () => {
  const outbox = new Outbox(() => {});
  for (const payload of 'abcd') outbox.add({ topic: 't', payload });
  const first = outbox.take(2);
  expect([outbox.take(2).payload, outbox.take(2)]).toEqual(['b', undefined]);
  outbox.settle(first);
  outbox.recall();
  expect(takeAll(outbox)).toEqual(['b', 'c', 'd']);
});

it("keeps each topic's newest message when full, and counts the rest", () => {
  let dropped = 0;
  const outbox = new Outbox((count) => (dropped += count), 6);
  for (const payload of ['a1', 'b1', 'c1', 'b2', 'c2', 'b3', 'c3']) outbox.add({ topic: payload[0], payload });
  expect([takeAll(outbox), dropped]).toEqual([['a1', 'b3', 'c3'], 4]);
});

it("keeps a segment's order while it is away, and holds up no other", async () => {
  const taken = [];
  let failures = 2;
  const lanes = new Lanes(
    async (id, batches) => {
      if (id === 'away' && failures-- > 0) return batches.map(() => ({ code: 'unavailable' }));
      taken.push(...batches.map(({ body }) => body));
      return batches.map(({ body }) => (body === 2 ? { code: 'malformed_request' } : { json: body }));
    },
    64,
    quiet,
  );
  const fates = await Promise.all([
    ...[1, 2, 3].map((body) => lanes.send('away', { body })),
    lanes.send('here', { body: 4 }),
  ]);
  expect(taken).toEqual([4, 1, 2, 3]);
  expect(fates).toEqual([{ json: 1 }, { code: 'malformed_request' }, { json: 3 }, { json: 4 }]);
});

it('leaves to the next reader what it could not store before closing', async () => {
  const lanes = new Lanes(async (_, batches) => batches.map(() => ({ code: 'queue_full' })), 64, quiet);
  const fates = Promise.all([lanes.send('s', {}), lanes.send('s', {})]);
  lanes.close();
  expect(await fates).toEqual([undefined, undefined]);
});

it('says how long each batch has waited, counts those that wait, and leaves a backlog behind on closing', async () => {
  const clock = slowEstimator(0);
  const seen = [];
  const ingestSeries = async (_, batches) => {
    await Promise.resolve();
    seen.push([batches.map(({ waitedMs }) => waitedMs), lanes.size]);
    clock.nowMs += 300;
    return batches.map(() => ({ json: '' }));
  };
  const lanes = new Lanes(ingestSeries, 2, quiet);
  const fates = Promise.all([1, 2, 3, 4, 5].map(() => lanes.send('s', {})));
  lanes.close();
  expect((await fates).map(Boolean)).toEqual([true, true, true, false, false]);
  expect(seen).toEqual([
    [[0], 4],
    [[300, 300], 2],
  ]);
});

it('finds the message on which a broker hangs up, and blames none for a single loss', () => {
  const outbox = new Outbox(() => {});
  for (const payload of 'aXb') outbox.add({ topic: payload, payload });
  for (const _ of [1, 2]) expect([takeAll(outbox).join(''), outbox.recall()]).toEqual(['aXb', undefined]);
  const first = outbox.take(100);
  expect([first.payload, outbox.take(100)]).toEqual(['a', undefined]);
  outbox.settle(first);
  expect([takeAll(outbox), outbox.recall().payload]).toEqual([['X'], 'X']);
  expect([outbox.drop(({ topic }) => topic === 'X'), takeAll(outbox)]).toEqual([1, ['b']]);
});
