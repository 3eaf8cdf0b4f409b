import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { KEEPALIVE_S } from '../../src/mqtt/link.js';
import { MOST_MESSAGES, Reader } from '../../src/mqtt/reader.js';
import { until } from '../cluster/processes.js';
import { call, metric, mosquitto, step, timesUpTo, trackTimes, useRig, user } from './broker.js';

/** Publishes a step every few milliseconds to each segment, until told to stop. Gives the number of steps. */
function drive({ send }, segmentIds = ['s']) {
  let isOver = false;
  const driving = (async () => {
    let count = 0;
    for (; !isOver; count++) {
      await Promise.all([...segmentIds.map((id) => send(`tcslam/${id}/measurements`, step(count))), sleep(5)]);
    }
    return count;
  })();
  return () => {
    isOver = true;
    return driving;
  };
}

const hearsMore = ({ heard, hears }, count = 50) => hears(heard.length + count);

async function expectWholeTrack(service, count, segmentId = 's') {
  const last = (count - 1) * 100;
  await until('the last step is taken', async () => (await trackTimes(service, segmentId)).at(-1) === last);
  expect(await trackTimes(service, segmentId)).toEqual(timesUpTo(count));
}

it.each(['SIGKILL', 'SIGTERM'])(
  'loses no message to a %s of the service under traffic',
  async (signal) => {
    const rig = useRig();
    const broker = await mosquitto(rig);
    const flags = ['--data-dir', rig.folder(), '--mqtt', broker.url];
    let service = await rig.serve(...flags);
    await call(service, 'PUT', 's', {});
    const listener = await user(broker.url);
    const stop = drive(listener);
    for (let round = 0; round < 3; round++) {
      await hearsMore(listener);
      await service.end(signal);
      service = await rig.serve(...flags);
    }
    const count = await stop();
    await expectWholeTrack(service, count);
    await until('the last position is heard', () => listener.positions().at(-1).timeMs === (count - 1) * 100);

    const times = listener.positions().map(({ timeMs }) => timeMs);
    // A kill may fall between a batch being durable and its position being sent.
    expect(times).toEqual(signal === 'SIGTERM' ? timesUpTo(count) : [...new Set(times)].sort((a, b) => a - b));
    if (signal === 'SIGTERM') expect(listener.rejections()).toEqual([]);
  },
  180_000,
);

it('loses nothing that the broker had queued when that is killed too', async () => {
  const rig = useRig();
  const broker = await mosquitto(rig);
  const flags = ['--data-dir', rig.folder(), '--mqtt', broker.url];
  const first = await rig.serve(...flags);
  await call(first, 'PUT', 's', {});
  await first.end();
  const listener = await user(broker.url);
  const count = 3000;
  for (let index = 0; index < count; index++) await listener.send('tcslam/s/measurements', step(index));
  // It writes its queue to the disk as it stops. The kill that follows finds the service working through that.
  await broker.process.end('SIGTERM');
  const service = await rig.serve(...flags);
  await broker.restart();
  await until('some are taken', () => metric(service, 'mqtt_received_total{outcome="taken"}'));
  await broker.process.end();
  await until('the broker is missed', async () => (await metric(service, 'mqtt_connected')) === 0);
  expect((await trackTimes(service)).length).toBeLessThan(count);
  await broker.restart();
  await expectWholeTrack(service, count);
}, 180_000);

it('goes on after the broker is killed under traffic and has forgotten the session', async () => {
  const rig = useRig();
  const broker = await mosquitto(rig);
  const service = await rig.serve('--data-dir', rig.folder(), '--mqtt', broker.url);
  await call(service, 'PUT', 's', {});
  const listener = await user(broker.url);
  const stop = drive(listener);
  await hearsMore(listener);
  await broker.process.end();
  await service.printed(/the MQTT broker is away/);
  expect((await call(service, 'POST', 's/measurements', step(0, 'by-http'))).status).toBe(200);
  await broker.restart();
  await hearsMore(listener);
  const last = ((await stop()) - 1) * 100;
  await until('the last position is heard', () => listener.positions().at(-1).timeMs === last);
  expect(await metric(service, 'mqtt_connected')).toBe(1);
});

it('keeps its connection while a backlog hides the answers to its pings', async () => {
  const broker = await mosquitto(useRig());
  const errors = [];
  const log = { info() {}, error: ({ cause }) => errors.push(cause) };
  const taken = [];
  const heldUp = sleep(KEEPALIVE_S * 1800, true);
  const take = ({ payload }) => taken.push(String(payload)) && heldUp;
  const reader = new Reader({ url: broker.url, clientId: 'reader' }, ['in'], take, log);
  await reader.link.start();
  const { send } = await user(broker.url);
  // At QoS 0 the broker does not hold back.
  const sent = timesUpTo(MOST_MESSAGES + 500).map(String);
  for (const text of sent) await send('in', text, { qos: 0 });
  await heldUp;
  expect(taken.length).toBeLessThan(sent.length);
  expect(errors).toEqual([]);
  await until('all are taken', () => taken.length >= sent.length);
  expect(taken).toEqual(sent);
  await reader.close();
});

async function cluster(size) {
  const rig = useRig();
  const [broker, nats] = await Promise.all([mosquitto(rig), rig.nats()]);
  const instances = [];
  for (let count = 0; count < size; count++) instances.push(await rig.serve('--nats', nats.url, '--mqtt', broker.url));
  const segmentIds = instances.map((_, index) => `s${index}`);
  for (const id of segmentIds) await call(instances[0], 'PUT', id, {});
  const readers = async () => {
    const flags = await Promise.all(instances.map((instance) => metric(instance, 'mqtt_reading')));
    return instances.filter((_, index) => flags[index]);
  };
  await until('one reads', async () => (await readers()).length === 1);
  return { nats, instances, segmentIds, readers, listener: await user(broker.url) };
}

it('takes each message once and publishes each position once in a cluster, and outlives its reader', async () => {
  const { instances, segmentIds, readers, listener } = await cluster(3);
  const stop = drive(listener, segmentIds);
  await hearsMore(listener, 150);
  expect(await Promise.all(instances.map((instance) => metric(instance, 'segments')))).toEqual([1, 1, 1]);
  for (const id of segmentIds) {
    const times = listener.heard
      .filter(({ topic }) => topic === `tcslam/${id}/positions/car`)
      .map(({ body }) => body.timeMs);
    expect(times).toEqual(timesUpTo(times.length));
    expect(times.length).toBeGreaterThan(10);
  }
  expect(listener.rejections()).toEqual([]);

  for (const signal of ['SIGKILL', 'SIGTERM']) {
    const [reader] = await readers();
    instances.splice(instances.indexOf(reader), 1);
    await reader.end(signal);
    await until('another reads', async () => (await readers()).length === 1);
    await hearsMore(listener, 150);
  }
  const count = await stop();
  for (const id of segmentIds) await expectWholeTrack(instances[0], count, id);
  const published = listener.heard.flatMap(({ topic, body }) => (body.rejected ? [] : `${topic} ${body.timeMs}`));
  expect(new Set(published).size).toBe(published.length);
}, 180_000);

it('acknowledges nothing that cannot be stored', async () => {
  const { nats, instances, listener } = await cluster(1);
  // Frozen, the store takes a write and never confirms it.
  nats.process.signal('SIGSTOP');
  for (let index = 0; index < 50; index++) await listener.send('tcslam/s0/measurements', step(index));
  await until('it gives up reading', () => /cannot renew the leases/.test(instances[0].output));
  await nats.process.end();
  await nats.restart();
  await expectWholeTrack(instances[0], 50, 's0');
}, 180_000);
