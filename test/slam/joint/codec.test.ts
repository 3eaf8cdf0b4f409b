import { expect, it, vi } from 'vitest';
import {
  flag,
  list,
  maybeNumber,
  number,
  numbers,
  plainRecord,
  Reader,
  record,
  text,
  Writer,
} from '../../../src/slam/joint/saved/codec.js';
import { compiledRecord } from '../../../src/slam/joint/saved/compiled-record.js';

const fields = {
  __proto__: null,
  x: number,
  'odd "key"': text,
  isSet: flag,
  z: maybeNumber,
  rows: list(numbers()),
} as const;
const VALUES = [
  { x: -0, 'odd "key"': 'a', isSet: true, z: undefined, rows: [[1, 2.5, Number.NaN], []] },
  { x: 2 ** 40, 'odd "key"': 'b', isSet: false, z: 0, rows: [Array.from({ length: 999 }, (_, i) => i / 3)] },
];

function roundTrip(codec) {
  const out = new Writer(1);
  list(codec).write(VALUES, out);
  const stored = out.finish();
  return { stored, read: list(codec).read(new Reader(stored, [...out.scalars.keys()], 4, undefined)) };
}

it('a compiled record stores and restores what the plain one does', () => {
  const plain = roundTrip(plainRecord(fields));
  expect(plain.read).toStrictEqual(VALUES);
  expect(roundTrip(compiledRecord(fields))).toStrictEqual(plain);
});

it('a record is plain where code may not be made from text', () => {
  vi.stubGlobal(
    'Function',
    class {
      constructor() {
        throw new EvalError('refused');
      }
    },
  );
  const codec = record(fields);
  vi.unstubAllGlobals();
  expect(roundTrip(codec).read).toStrictEqual(VALUES);
});
