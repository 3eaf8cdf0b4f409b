// NumPy's .npy format, with the structured arrays and byte strings that the libraries for it leave out.
import { Damaged } from '../file-error.js';
import type { Allowance } from './allowance.js';
import { type Bytes, partOf } from './bytes.js';
import { type ItemType, storedItems } from './items.js';
import { isNumberType } from './numbers.js';
import { sizeOf, Unreadable, type Value } from './values.js';

export const NUMPY_MAGIC = '\x93NUMPY';
const MOST_HEADER_BYTES = 1 << 20;
const SECOND = 10n ** 12n;
const PS_PER_TICK: Record<string, bigint | undefined> = {
  D: 86_400n * SECOND,
  h: 3600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: 10n ** 9n,
  us: 10n ** 6n,
  ns: 1000n,
  ps: 1n,
};
const NOT_A_TIME = -(2n ** 63n);
const PICKLED = 'holds Python objects, which only Python can read; save it with .astype(str) or .astype(float)';

/** A type such as `<f8`, or the fields of a structured array, each with a name, a type and perhaps a shape. */
type Description = string | [name: string | [title: string, name: string], Description, number[]?][];

export function readNpy(bytes: Bytes, allowance: Allowance): Value {
  const start = bytes.read(0, NUMPY_MAGIC.length + 6);
  if (!start.toString('latin1').startsWith(NUMPY_MAGIC)) return new Unreadable('is no NumPy array');
  const version = start[NUMPY_MAGIC.length];
  const lengthBytes = version === 1 ? 2 : 4;
  const headerStart = NUMPY_MAGIC.length + 2 + lengthBytes;
  const length = start.readUIntLE(NUMPY_MAGIC.length + 2, lengthBytes);
  if (length > MOST_HEADER_BYTES) throw new Damaged(`an array's header is said to have ${length} bytes`);
  const header = bytes.read(headerStart, length).toString(version < 3 ? 'latin1' : 'utf8');
  const { descr, fortran_order, shape } = parseHeader(header);
  // One field of Python objects makes a pickle of the whole array.
  if (JSON.stringify(descr).includes('"|O')) return new Unreadable(PICKLED);
  const order = fortran_order ? 'column-major' : 'row-major';
  return storedItems(itemType(descr), { shape, order }, partOf(bytes, headerStart + length), allowance);
}

/** The header is a Python literal, which differs from JSON only in its spelling. Python 2 wrote `8L` and `u'name'`. */
function parseHeader(text: string): { descr: Description; fortran_order: boolean; shape: number[] } {
  const spelling: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false' };
  const json = text.replace(
    /u?(['"])((?:\\.|(?!\1)[^\\])*)\1|,\s*(?=[)\]}])|[()]|True|False|(?<=\d)L/g,
    (token, _, inner?: string) => (inner === undefined ? (spelling[token] ?? '') : JSON.stringify(inner)),
  );
  try {
    const header = JSON.parse(json);
    if (header.descr && header.shape.every((size: number) => Number.isInteger(size) && size >= 0)) return header;
  } catch {}
  throw new Damaged("an array's header is not one that NumPy writes");
}

function itemType(description: Description): ItemType {
  if (typeof description === 'string') return scalarType(description);
  let size = 0;
  const fields = description.map(([name, inner, shape = []]) => {
    const field = { name: typeof name === 'string' ? name : name[1], offset: size, type: itemType(inner), shape };
    size += field.type.size * sizeOf(shape);
    return field;
  });
  return { size, fields: fields.filter(({ name }) => name !== '') };
}

function scalarType(description: string): ItemType {
  const [, order, kind, digits, tick] = /^([<>|=])(\w)(\d*)(?:\[(\w+)\])?$/.exec(description) ?? [];
  const [size, littleEndian] = [Number(digits), order !== '>'];
  const type = { b: 'u1', c: `f${size / 2}` }[kind] ?? `${kind}${size}`;
  if (isNumberType(type)) {
    return { size, numbers: (kind === 'c' ? [0, size / 2] : [0]).map((offset) => ({ type, littleEndian, offset })) };
  }
  if (kind === 'S') return { size, kind: 'text', decode: (item) => item.toString().replace(/\0+$/, '') };
  if (kind === 'U') return { size: 4 * size, kind: 'text', decode: (item) => fromUtf32(item, littleEndian) };
  const psPerTick = PS_PER_TICK[tick];
  if ((kind === 'M' || kind === 'm') && psPerTick) {
    const decode = (item: Buffer): Value => {
      const ticks = littleEndian ? item.readBigInt64LE() : item.readBigInt64BE();
      return ticks === NOT_A_TIME ? null : (kind === 'M' ? dateOf : durationOf)(ticks * psPerTick);
    };
    return { size, kind: 'text', decode };
  }
  return { size, unreadable: `has the type ${description}; save it with .astype(float)` };
}

function fromUtf32(item: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let at = 0; at < item.length; at += 4) {
    const point = littleEndian ? item.readUInt32LE(at) : item.readUInt32BE(at);
    if (point === 0) break;
    text += point > 0x10ffff ? '\uFFFD' : String.fromCodePoint(point);
  }
  return text;
}

const fractionOf = (ps: bigint): string => String(ps).padStart(12, '0');

/** A datetime64 has no time zone, so its text has no offset. */
function dateOf(ps: bigint): string {
  const fraction = ((ps % SECOND) + SECOND) % SECOND;
  const date = new Date(1000 * Number((ps - fraction) / SECOND));
  return Number.isNaN(date.getTime()) ? String(date) : date.toISOString().slice(0, -4) + fractionOf(fraction);
}

/** As ISO 8601 writes a duration, so that it keeps its unit. */
function durationOf(ps: bigint): string {
  const size = ps < 0n ? -ps : ps;
  return `${ps < 0n ? '-' : ''}PT${size / SECOND}.${fractionOf(size % SECOND)}S`;
}
