// MATLAB's MAT-file format of level 5, which `save` writes unless it is given -v7.3 or -v4.
import { Damaged } from '../file-error.js';
import type { Allowance } from './allowance.js';
import { type Bytes, inflated, partOf } from './bytes.js';
import { storedNumbers } from './items.js';
import { type NumberRun, type NumberType, readRun } from './numbers.js';
import {
  HEAP_BYTES,
  type Items,
  type Layout,
  MATLAB_OBJECT,
  matlabText,
  readIfShort,
  requireSize,
  Stored,
  type Struct,
  sizeOf,
  Unreadable,
  type Value,
} from './values.js';

const HEADER_BYTES = 128;
const TAG_BYTES = 8;
const TYPE = { matrix: 14, compressed: 15, utf8: 16 };
const NUMBER_TYPES: Record<number, NumberType | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  17: 'u2',
  18: 'u4',
};
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
const COMPLEX_FLAG = 0x800;
/** About what a variable that is not yet read takes on the heap. */
const STORED_BYTES = 1000;

interface Element {
  type: number;
  data: Bytes;
}

export function readMat5(bytes: Bytes, allowance: Allowance): Struct {
  const reader = new Mat5Reader(bytes.read(HEADER_BYTES - 2, 2).toString('latin1') === 'IM', allowance);
  const variables = [...reader.elements(partOf(bytes, HEADER_BYTES))]
    .map((element) => (element.type === TYPE.compressed ? next(reader.elements(unzipped(element.data))) : element))
    .filter(({ type }) => type === TYPE.matrix)
    .map(({ data }) => reader.array(data));
  // The variable without a name holds the insides of MATLAB's objects.
  return Object.fromEntries(variables.filter(([name]) => name !== ''));
}

function next(elements: Iterator<Element>): Element {
  const { done, value } = elements.next();
  if (done) throw new Damaged('a variable lacks one of its parts');
  return value;
}

/** A zlib stream is a deflate stream with two bytes before it and its Adler-32 after. Only its content tells its size. */
function unzipped(data: Bytes): Bytes {
  const expected = data.read(data.size - 4, 4).readUInt32BE();
  return inflated(partOf(data, 2, data.size - 6), Number.POSITIVE_INFINITY, { initial: 1, update: adler32, expected });
}

/** RFC 1950, section 8.2. */
function adler32(data: Uint8Array, value: number): number {
  let [low, high] = [value & 0xffff, value >>> 16];
  for (let at = 0; at < data.length; ) {
    for (const end = Math.min(at + 2048, data.length); at < end; at++) {
      low += data[at];
      high += low;
    }
    [low, high] = [low % 65_521, high % 65_521];
  }
  return high * 0x10000 + low;
}

class Mat5Reader {
  constructor(
    private readonly littleEndian: boolean,
    private readonly allowance: Allowance,
  ) {}

  *elements(bytes: Bytes): Generator<Element> {
    for (let at = 0; at < bytes.size; ) {
      const tag = bytes.read(at, TAG_BYTES);
      const [first, second] = [0, 4].map((to) => (this.littleEndian ? tag.readUInt32LE(to) : tag.readUInt32BE(to)));
      // Up to four bytes of data are packed into the tag, with their count in its upper half.
      const isSmall = first >>> 16 > 0;
      const type = first & 0xffff;
      const [start, size] = isSmall ? [at + 4, first >>> 16] : [at + TAG_BYTES, second];
      yield { type, data: partOf(bytes, start, size) };
      at = isSmall ? at + TAG_BYTES : start + (type === TYPE.compressed ? size : 8 * Math.ceil(size / 8));
    }
  }

  array(bytes: Bytes): [name: string, value: Value] {
    if (bytes.size === 0) return ['', []];
    const parts = this.elements(bytes);
    const [flags] = this.numbers(next(parts));
    // An opaque object has no dimensions.
    if ((flags & 0xff) === CLASS.opaque) return [this.whole(next(parts)).toString(), MATLAB_OBJECT];
    const shape = this.numbers(next(parts));
    return [this.whole(next(parts)).toString(), this.value(flags, { shape, order: 'column-major' }, parts)];
  }

  private value(flags: number, layout: Layout, parts: Generator<Element>): Value {
    const [kind, count] = [flags & 0xff, sizeOf(layout.shape)];
    if (kind === CLASS.sparse) return new Unreadable('is sparse; save full(x) in its place');
    if (count === 0) return kind === CLASS.char ? '' : [];
    if (kind === CLASS.cell) return this.cells(layout, () => this.inner(parts));
    if (kind === CLASS.struct) {
      const fields = this.fieldNames(parts);
      const struct = (member: () => Value): Struct => Object.fromEntries(fields.map((field) => [field, member()]));
      if (count === 1) return struct(() => this.array(next(parts).data)[1]);
      return this.cells(layout, () => struct(() => this.inner(parts)));
    }
    if (kind === CLASS.char) return this.text(next(parts), layout.shape);
    if (kind < CLASS.double || kind > CLASS.uint64) return MATLAB_OBJECT;
    const real = this.run(next(parts), layout.shape);
    if (!(flags & COMPLEX_FLAG)) return storedNumbers([real], layout, this.allowance);
    // The imaginary parts' tag lies past the real parts, so it is looked for only when they are read.
    let imaginary: NumberRun | undefined;
    const runs = (): NumberRun[] => {
      imaginary ??= this.run(next(parts), layout.shape);
      return [real, imaginary];
    };
    return new Stored('complex', layout, this.allowance, () => () => null, runs);
  }

  private cells(layout: Layout, nextCell: () => Value): Stored {
    return new Stored('cells', layout, this.allowance, (): Items => {
      const length = sizeOf(layout.shape);
      this.allowance.hold(length * HEAP_BYTES.object);
      const cells = Array.from({ length }, nextCell);
      return (index) => cells[index];
    });
  }

  private inner(parts: Generator<Element>): Value {
    const value = readIfShort(this.array(next(parts).data)[1]);
    if (value instanceof Stored) this.allowance.hold(STORED_BYTES);
    return value;
  }

  private fieldNames(parts: Generator<Element>): string[] {
    const [length] = this.numbers(next(parts));
    const names = this.whole(next(parts));
    return Array.from({ length: length > 0 ? names.length / length : 0 }, (_, index) =>
      names.toString('utf8', index * length, (index + 1) * length).replace(/\0.*/s, ''),
    );
  }

  private text(element: Element, shape: readonly number[]): Value {
    if (element.type !== TYPE.utf8) {
      const run = this.run(element);
      // Writers count a character outside UTF-16's first plane as one or as two.
      const whole = shape[0] === 1 ? [1, run.bytes.size / run.itemBytes] : shape;
      const units = storedNumbers(
        [this.run(element, whole)],
        { shape: [sizeOf(whole)], order: 'row-major' },
        this.allowance,
      );
      return matlabText(whole, this.allowance, () => units.along(0));
    }
    const decoded = (): string => {
      this.allowance.hold(2 * element.data.size);
      return this.whole(element).toString();
    };
    if (shape[0] === 1) {
      return new Stored('text', { shape: [], order: 'row-major' }, this.allowance, () => {
        const text = decoded().trim();
        return () => text;
      });
    }
    // A character takes at least a byte.
    if (sizeOf(shape) > element.data.size) requireSize(element.data.size, shape);
    return matlabText(shape, this.allowance, () => {
      const text = decoded();
      requireSize(text.length, shape);
      return (index) => text.charCodeAt(index);
    });
  }

  private run({ type: code, data }: Element, shape?: readonly number[]): NumberRun {
    const type = NUMBER_TYPES[code];
    if (!type) throw new Damaged(`it has data of the unknown type ${code}`);
    const itemBytes = Number(type[1]);
    if (shape) requireSize(data.size / itemBytes, shape);
    return { type, littleEndian: this.littleEndian, offset: 0, bytes: data, itemBytes };
  }

  private numbers(element: Element): number[] {
    const run = this.run(element);
    const length = Math.floor(element.data.size / run.itemBytes);
    if (length > 64) throw new Damaged(`an array is said to have ${length} dimensions`);
    const numberAt = readRun(run, 0, length);
    return Array.from({ length }, (_, index) => numberAt(index));
  }

  private whole({ data }: Element): Buffer {
    this.allowance.expand(data.size);
    return data.read(0, data.size);
  }
}
