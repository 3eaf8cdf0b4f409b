import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Client } from '../../src/client/index.js';
import { ERROR_STATUS } from '../../src/protocol/index.js';
import { signToken } from '../../src/server/tokens.js';
import { report, SECRET, useService } from '../client/servers.js';

const read = (path) => parse(readFileSync(path, 'utf8'), { merge: true });
const rules = read('deploy/prometheus/alerts.yml').groups.flatMap((group) => group.rules);
const { panels } = read('deploy/grafana/dashboard.json');
const queries = [
  ...rules.map(({ alert, expr }) => [alert, expr]),
  ...panels.flatMap(({ title, targets }) => targets.map(({ expr }) => [title, expr])),
];
// The metrics of MQTT exist only with a broker, though that may turn everyone away.
const broker = createServer((socket) => socket.destroy()).unref();
const service = useService({ maxReportsPerBatch: 1 }, async () => {
  await once(broker.listen(0, '127.0.0.1'), 'listening');
  return { mqtt: { url: `mqtt://127.0.0.1:${broker.address().port}`, prefix: 'a', clientId: 'a', camSources: [] } };
});
let samples: string[];

beforeAll(async () => {
  const client = new Client(service);
  await client.putSegment('a');
  await client.post('a', [report(0)]);
  await expect(client.post('a', [report(100), report(200)])).rejects.toMatchObject({ code: 'too_large' });
  const token = await signToken(SECRET, { scopes: ['read'], expiresAtMs: Date.now() + 600_000 });
  samples = (await new Client({ ...service, token }).metrics()).split('\n');
});

it.each(queries)('%s names only metrics, labels and values that exist', (_name, query) => {
  // A name is what has an underscore, and is neither a function, a variable nor in quotes.
  const selectors = [...query.matchAll(/"[^"]*"|\$\w+|(\w+_\w+)\b(?!\()(?:\{(.*?)\})?/g)].filter(([, name]) => name);
  if (!query.startsWith('up{')) expect(selectors).not.toEqual([]);
  const grouped = [...query.matchAll(/by \((.*?)\)/g)].flatMap(([, labels]) => labels.split(', '));
  const isOurs = (label) => !['job', 'instance'].includes(label);
  for (const [, name, matchers = ''] of selectors) {
    const series = samples.filter((line) => line.split(/[{ ]/)[0] === name).join('\n');
    expect(series, name).not.toBe('');
    for (const label of grouped.filter(isOurs)) expect(series).toContain(`${label}="`);
    for (const [, label, values] of matchers.matchAll(/(\w+)[=!~]+"(.*?)"/g)) {
      for (const value of isOurs(label) ? values.split('|') : []) {
        // A code has no series until it has happened.
        if (label === 'code') expect([series.includes('code="'), value in ERROR_STATUS]).toEqual([true, true]);
        else expect(series).toContain(`${label}="${value}"`);
      }
    }
  }
});

it('every alert has a unit test and a row in the manual', () => {
  const tested = read('deploy/prometheus/alerts.test.yml').tests.map((test) => test.alert_rule_test[0].alertname);
  const documented = readFileSync('docs/operations.md', 'utf8').match(/(?<=^\| `)Tcslam\w+/gm);
  const alerts = rules.map(({ alert }) => alert);
  expect([[...new Set(tested)], documented]).toEqual([alerts, alerts]);
});

it('every file that docker-compose.yml mounts exists', () => {
  const mounts = Object.values(read('docker-compose.yml').services).flatMap(({ volumes = [] }) => volumes);
  const files = mounts.map((mount) => mount.split(':')[0]).filter((source) => source.startsWith('./'));
  expect(files).not.toEqual([]);
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});
