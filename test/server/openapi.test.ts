// Holds the service's real answers against openapi.yaml. A new GET route is covered as soon as it is in that file.
import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { range, SETTINGS, slot } from '../segments/traffic.js';
import { serve } from './harness.js';

const api = parse(readFileSync('openapi.yaml', 'utf8'));
const operations = Object.entries(api.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
);
const named = (name) => operations.find(({ operationId }) => operationId === name);
const parameterOf = (operation, wanted) => operation.parameters?.find(({ name }) => name === wanted)?.schema;

/** Refuses undeclared fields too, which the published schemas allow so that a later release may add some. */
function closed(schema) {
  if (typeof schema !== 'object' || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return schema.type === 'object' && schema.properties ? { additionalProperties: false, ...copy } : copy;
}
const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false });
ajv.addSchema({ $id: 'api', components: closed(api.components) });

function expectValid(schema, value, what) {
  const validate = ajv.compile(JSON.parse(JSON.stringify(closed(schema)).replaceAll('"#/', '"api#/')));
  expect(validate(value) ? [] : validate.errors, what).toEqual([]);
}

async function checkedService() {
  const service = await serve();
  const succeeded = new Set();
  async function ask(operation, { id = 's', query = '', body = undefined } = {}) {
    const path = operation.path.replace('{id}', id).replace('{vehicleId}', 'car-0') + query;
    const what = `${operation.method} ${path}`;
    if (body) expectValid(operation.requestBody.content['application/json'].schema, body, `the body of ${what}`);
    const response = await service.call(operation.method, path, body);
    const { content } = operation.responses[response.ok ? response.status : 'default'] ?? expect.fail(what);
    const [type] = response.headers.get('content-type')?.split(';') ?? [];
    const text = await response.text();
    const value = /[/+]json$/.test(type) ? JSON.parse(text) : text;
    if (content || text) expectValid(content?.[type]?.schema ?? expect.fail(`${what} gave ${type}`), value, what);
    if (response.ok) succeeded.add(operation.operationId);
    return { status: response.status, value };
  }
  return { ...service, ask, succeeded };
}

test.each([
  ['with an origin', { origin: { lat: 48, lon: 11 } }],
  ['with no origin', {}],
])('every route answers as declared, in every format, for a segment %s', async (_name, place) => {
  const { ask, succeeded, connect } = await checkedService();
  const settings = { ...JSON.parse(JSON.stringify(SETTINGS)), ...place };
  await ask(named('putSegment'), { body: settings });
  const { next } = await connect('s/stream?map=true');
  const reports = range(0, 60).flatMap((step) => slot(step));
  await ask(named('postMeasurements'), {
    body: { reports: [...reports, reports[0], { vehicleId: 'new', timeMs: 0 }] },
  });
  for (const type of ['positions', 'map']) {
    expectValid(api.components.schemas.ServerMessage, await next(type), type);
  }
  succeeded.add('stream');

  for (const operation of operations.filter(({ method }) => method === 'GET')) {
    for (const format of parameterOf(operation, 'format')?.enum ?? [undefined]) {
      const { status } = await ask(operation, { query: format ? `?format=${format}` : '' });
      const lacksOrigin = ['geojson', 'nmea'].includes(format) && !place.origin;
      const hasTooManyVehicles = format === 'nmea' && operation.operationId === 'getPositions';
      if (format) expect(status).toBe(lacksOrigin || hasTooManyVehicles ? 422 : 200);
    }
    await ask(operation, { id: 'none' });
  }
  await ask(named('getTrack'), { query: '?limit=1' });

  const { value: map } = await ask(named('exportMap'));
  expect(map.transmitters).not.toEqual([]);
  await ask(named('putSegment'), { id: 'copy', body: settings });
  await ask(named('importMap'), { id: 'copy', body: map });
  await ask(named('deleteVehicle'));
  await ask(named('deleteSegment'));
  expect(operations.map(({ operationId }) => operationId).filter((name) => !succeeded.has(name))).toEqual([]);
});

test('query parameters have the types that they are read as', () => {
  const typeOf = (operation, name) => parameterOf(named(operation), name).type;
  expect([typeOf('getTrack', 'fromMs'), typeOf('getTrack', 'limit')]).toEqual(['number', 'integer']);
  expect([typeOf('putSegment', 'reset'), typeOf('stream', 'map')]).toEqual(['boolean', 'boolean']);
  expect(named('getTrack').parameters.filter((parameter) => parameter.in === 'query' && parameter.required)).toEqual(
    [],
  );
});

test('every example fits its schema', () => {
  const examples = Object.entries(api.components.schemas).filter(([, schema]) => schema.examples);
  expect(examples).not.toEqual([]);
  for (const [name, schema] of examples) expectValid(schema, schema.examples[0], name);
});

test('every body and answer in text has an example, and each that can be sent is taken', async () => {
  const media = operations.flatMap(({ operationId, requestBody, responses }) =>
    [requestBody, ...Object.values(responses)].flatMap((part) =>
      Object.entries(part?.content ?? {}).map(([type, { schema, example }]) => {
        return { what: `${operationId} ${type}`, schema, example };
      }),
    ),
  );
  const unshown = media.filter(({ schema, example }) => schema.type === 'string' && !example);
  expect(unshown.map(({ what }) => what)).toEqual([]);
  for (const { what, schema, example } of media) if (example) expectValid(schema, example, what);
  expect(JSON.stringify(api)).not.toContain(String(Number.MAX_SAFE_INTEGER));

  const exampleOf = (wanted) => media.find(({ what }) => what === wanted).example;
  const { url, call } = await serve();
  await call('PUT', 'new', {});
  expect((await call('PUT', 'new/map', exampleOf('importMap application/json'))).status).toBe(204);
  const answer = await fetch(`${url}/v1/segments/new/measurements`, {
    method: 'POST',
    headers: { 'content-type': 'application/x-ndjson' },
    body: exampleOf('postMeasurements application/x-ndjson'),
  });
  expect(await answer.json()).toMatchObject({ positions: { length: 2 }, rejected: [] });
});
