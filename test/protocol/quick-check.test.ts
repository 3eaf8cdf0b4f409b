import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { QuickCheck } from '../../src/protocol/quick-check.js';
import { reportSchema } from '../../src/protocol/report.js';
import { runs } from '../properties/arbitraries.js';

const check = new QuickCheck(reportSchema);
const { motion, fix, paths } = reportSchema.shape;
const keysOf = (schema) => [...Object.keys(schema.shape), 'unknown', 'constructor'];
const inner = (schema) => schema.unwrap().unwrap();
const EDGES = [0, 1e-4, 15, 100, 105, 180, 195, 720, 1000, 1e4, 1e5, 8.64e15].flatMap((edge) => [
  edge,
  -edge,
  edge * (1 + 1e-15),
  edge * (1 - 1e-15),
]);
const values = fc.oneof(
  fc.constantFrom(...EDGES),
  fc.constantFrom(
    null,
    '',
    'a',
    'x'.repeat(129),
    '\0',
    true,
    [],
    {},
    [{}],
    [null],
    Array(257).fill({}),
    Number.NaN,
    Number.POSITIVE_INFINITY,
  ),
  fc.double(),
);

it('agrees with the schema of a report, whatever one field holds', () => {
  const places = [
    ...keysOf(reportSchema).map((key) => (value) => ({ [key]: value })),
    ...keysOf(inner(motion)).map((key) => (value) => ({ motion: { [key]: value } })),
    ...keysOf(inner(fix)).map((key) => (value) => ({ fix: { [key]: value } })),
    ...keysOf(inner(paths).element).map((key) => (value) => ({ paths: [{ rangeM: 1 }, { [key]: value }] })),
  ];
  const property = fc.property(fc.constantFrom(...places), values, (place, value) => {
    const report = { vehicleId: 'a', timeMs: 1, ...place(value) };
    expect(check.passes(report)).toBe(reportSchema.safeParse(report).success);
  });
  fc.assert(property, runs(10_000));
});

it('refuses what is no report, or lacks the vehicle', () => {
  for (const value of [undefined, null, 1, 'a', [], {}, { timeMs: 1 }, { vehicleId: undefined }])
    expect(check.passes(value)).toBe(false);
});

it('leaves to zod the rules that it does not know', () => {
  const schemas = [
    z.int(),
    z.number().gt(1.5),
    z.number().multipleOf(2),
    z
      .number()
      .nullish()
      .refine((n) => n !== 1.5),
  ];
  for (const schema of schemas) expect([1.5, 2].map((n) => new QuickCheck(schema).passes(n))).toEqual([false, true]);
  expect(new QuickCheck(z.array(z.number()).min(1)).passes([])).toBe(false);
});
