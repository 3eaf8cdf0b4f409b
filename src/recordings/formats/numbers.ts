// Numbers as binary files store them.
import type { Bytes } from './bytes.js';

export type NumberType = `${'i' | 'u'}${1 | 2 | 4 | 8}` | `f${2 | 4 | 8}`;
type NumberReader = (view: DataView, at: number, littleEndian: boolean) => number;

/** By NumPy's codes: integer, unsigned or float, and the size in bytes. */
const NUMBER_READERS: Record<NumberType, NumberReader> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

export const isNumberType = (code: string): code is NumberType => Object.hasOwn(NUMBER_READERS, code);

/** Where a number lies in each item of an array, and how it is spelt. */
export interface NumberField {
  type: NumberType;
  littleEndian: boolean;
  offset: number;
}

export interface NumberRun extends NumberField {
  bytes: Bytes;
  itemBytes: number;
}

/** Reads `count` of a run's numbers from the file, and gives a way to each. */
export function readRun(run: NumberRun, start: number, count: number): (index: number) => number {
  const { bytes, itemBytes, offset, littleEndian } = run;
  const data = bytes.read(start * itemBytes, count * itemBytes);
  const [view, reader] = [new DataView(data.buffer, data.byteOffset, data.length), NUMBER_READERS[run.type]];
  return (index) => reader(view, index * itemBytes + offset, littleEndian);
}
