import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { freePorts, until } from '../cluster/processes.js';
import { cam, ORIGIN } from '../protocol/cams.js';
import { call, metric, mosquitto, step, timesUpTo, useRig, user } from './broker.js';

const BROKERS = {
  mosquitto: async (rig) => (await mosquitto(rig)).url,
  NATS: async (rig) => {
    const [port] = await freePorts(1);
    await rig.nats(`server_name: test\nmqtt { listen: "127.0.0.1:${port}" }`);
    return `mqtt://127.0.0.1:${port}`;
  },
};

async function start(broker, ...flags) {
  const rig = useRig();
  const url = await broker(rig);
  const service = await rig.serve('--data-dir', rig.folder(), '--mqtt', url, ...flags);
  await until('it is subscribed', () => metric(service, 'mqtt_reading'));
  for (const id of ['s', 't']) await call(service, 'PUT', id, { origin: ORIGIN });
  const listener = await user(url);
  // What was in flight when the broker hung up may come twice.
  const timesOn = (name) => [
    ...new Set(listener.heard.filter(({ topic }) => topic === name).map(({ body }) => body.timeMs)),
  ];
  async function drive(segmentId, vehicleIds) {
    for (let index = 0; index < 20; index++) {
      for (const id of vehicleIds) await call(service, 'POST', `${segmentId}/measurements`, step(index, id));
      await call(service, 'POST', 't/measurements', step(index));
    }
    await until('the other segment is heard', () => timesOn('tcslam/t/positions/car').length === 20);
  }
  return { service, timesOn, drive, ...listener };
}

it('escapes what NATS does not take in a topic, and loses no position', async () => {
  const { service, timesOn, drive } = await start(BROKERS.NATS);
  await drive('s', ['bus 7', 'bus 8', 'Zoë']);
  for (const level of ['bus%207', 'bus%208', 'Zoë'])
    expect(timesOn(`tcslam/s/positions/${level}`)).toEqual(timesUpTo(20));
  expect(service.output).toContain('is written as %20');
  expect(service.output).not.toContain('bus 7');
});

it('drops what a broker hangs up on for any other reason, says so, and publishes the rest', async () => {
  async function touchy(rig) {
    const { port } = await mosquitto(rig);
    const proxy = createServer((near) => {
      const far = connect(port, '127.0.0.1');
      near.on('data', (bytes) => (bytes.includes('positions/banned') ? near.destroy() : far.write(bytes)));
      far.pipe(near);
      for (const end of [near, far]) end.on('error', () => {}).on('close', () => [near.destroy(), far.destroy()]);
    });
    onTestFinished(() => void proxy.close());
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    return `mqtt://127.0.0.1:${proxy.address().port}`;
  }
  const { service, timesOn, drive } = await start(touchy);
  await drive('s', ['banned', 'car']);
  expect(timesOn('tcslam/s/positions/car')).toEqual(timesUpTo(20));
  expect(await metric(service, 'mqtt_published_total{outcome="refused"}')).toBe(20);
  expect(service.output.match(/hangs up on a message/g)).toHaveLength(1);
});

it.each(Object.entries(BROKERS))('takes each message once where filters overlap, on %s', async (_, broker) => {
  const filters = 'its/#=s,its/+/cam=s,its/rsu/+=t,tcslam/+/measurements=s,+/s/measurements=s';
  const { service, send, positions, rejections } = await start(broker, '--mqtt-cam', filters);
  for (const stationId of [1, 2, 3]) await send('its/rsu/cam', cam({ stationId }));
  await send('tcslam/s/measurements', step(0));
  await until('all are placed', () => positions().length === 7);
  await until(
    'the copies have come',
    async () => (await metric(service, 'mqtt_received_total{outcome="ignored"}')) === 7,
  );
  expect(await metric(service, 'mqtt_received_total{outcome="taken"}')).toBe(7);
  expect(rejections()).toEqual([]);
});
