import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { DEFAULT_LIMITS, parseBoundedJson, parseReport, parseSettings, readBatch } from '../../src/protocol/index.js';
import { readFrame } from '../../src/server/stream/frames.js';

const PADDING = ' '.repeat(140_000);
const MANY = `${'{},'.repeat(300_000)}{}`;
function read(text, format = 'json') {
  try {
    return [...readBatch(Buffer.from(text), format, DEFAULT_LIMITS)];
  } catch ({ code }) {
    return code;
  }
}

afterEach(() => vi.restoreAllMocks());
function watchParsing() {
  const parse = vi.spyOn(JSON, 'parse');
  return () => parse.mock.calls.reduce((sum, [text]) => sum + text.length, 0);
}

it('reads a large body as it would a small one, also with a character added or lost', () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('\\', '"],', '\\"{', 'é', [[], {}]));
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(1), put: fc.constantFrom('', '', ...'[]{},"\\: ') });
  const property = fc.property(fc.array(value, { maxLength: 3 }), edit, (reports, { at, cut, put }) => {
    const whole = JSON.stringify({ reports });
    const text = whole.slice(0, at % whole.length) + put + whole.slice((at % whole.length) + cut);
    const [small, large] = [read(text), read(text + PADDING)];
    // Of two faults, either may be named first.
    if (typeof small === 'string') expect(large).toMatch(/^(malformed|invalid)_request$/);
    else expect(large).toEqual(small);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect(read(`\uFEFF{"reports":[1],"r\\u0065ports":[${PADDING}2]}`)).toEqual([2]);
  expect(read(`{"reports":[${PADDING}]}`)).toEqual([]);
  expect(read(`{"reports":[1,${PADDING}]}`)).toBe('malformed_request');
});

it.each([
  ['too many reports', `{"reports":[${MANY}]}`, 'json', 'too_large'],
  ['too many lines', MANY.replaceAll(',', '\n'), 'ndjson', 'too_large'],
  ['a bare list', `[${MANY}]`, 'json', 'too_large'],
  ['a list under another name', `{"report":[${MANY}]}`, 'json', 'invalid_request'],
  ['endless nesting', '{"a":'.repeat(100_000), 'json', 'too_large'],
])('refuses %s without parsing them', (_name, text, format, code) => {
  const parsed = watchParsing();
  expect(read(text, format)).toBe(code);
  expect(parsed()).toBeLessThan(100);
});

it('sets aside one report that is far past the limit of paths, unparsed', () => {
  const parsed = watchParsing();
  const reports = [`{"paths":[${MANY}]}`, '{"vehicleId":"a"}'];
  for (const found of [read(`{"reports":[${reports}]}`), read(reports.join('\n'), 'ndjson')]) {
    expect(found).toMatchObject([
      { message: expect.stringMatching(/^paths: over the limit of 256/) },
      { vehicleId: 'a' },
    ]);
  }
  expect(parsed()).toBeLessThan(100);
});

it('parses no report of a frame on the main thread, in any order of fields', () => {
  const parsed = watchParsing();
  const frame = readFrame(Buffer.from(`{"reports":[${MANY}],"id":-1.5,"type":"measurements"}`));
  expect([frame.id, read(frame.toBody())]).toEqual([-1.5, 'too_large']);
  expect(parsed()).toBeLessThan(100);
});

it('bounds the values of any other body', () => {
  const body = Buffer.from(`{"baseStations":[${MANY}]}`);
  expect(() => parseBoundedJson(body, 100_000)).toThrow('over 100000 values');
  expect(parseBoundedJson(body, 700_000).baseStations).toHaveLength(300_001);
});

it('looks no further into a report than its first bad path', () => {
  const unread = new Proxy({}, { get: () => expect.fail('read'), ownKeys: () => expect.fail('listed') });
  const paths = [{ rangeM: 1 }, { range: 1 }, ...Array(200).fill(unread)];
  expect(parseReport({ vehicleId: 7, timeMs: 0, paths }, parseSettings({})).message).toMatch(
    /^paths\[1\]: unknown field "range", did you mean "rangeM"\?; vehicleId: /,
  );
});
