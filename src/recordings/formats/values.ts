// What MATLAB, NumPy, HDF5 and JSON files hold, in one form.
import { Damaged } from '../file-error.js';
import type { Allowance } from './allowance.js';
import type { NumberRun } from './numbers.js';

/** A variable that exists but cannot be turned into cells. */
export class Unreadable {
  /** Such as `is complex`. */
  constructor(readonly reason: string) {}
}

/** A matrix is a list of its rows. */
export type Value = string | number | boolean | null | Unreadable | Stored | Value[] | Struct;
export interface Struct {
  [name: string]: Value;
}

export const MATLAB_OBJECT = new Unreadable(
  'is a MATLAB object, such as a table or a string, which only MATLAB can read; ' +
    'save table2struct(T, "ToScalar", true) in place of a table, and cellstr(s) in place of strings',
);

export function isStruct(value: unknown): value is Struct {
  const isObject = typeof value === 'object' && value !== null;
  return isObject && !Array.isArray(value) && !(value instanceof Unreadable || value instanceof Stored);
}

/** An array's values, by their place in the file. */
export type Items = (index: number) => Value;

export interface Layout {
  shape: readonly number[];
  order: 'row-major' | 'column-major';
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1);

/** About what a number in a list, and a list or a text, take on the heap. */
export const HEAP_BYTES = { number: 16, object: 80 };

/** An array that stays in its file until it is needed. */
export class Stored {
  private items: Items | undefined;

  /** The items of `cells` are arrays or structs. `runs` gives the numbers: one run, or the real and the imaginary parts. */
  constructor(
    readonly kind: 'numbers' | 'complex' | 'text' | 'cells',
    readonly layout: Layout,
    private readonly allowance: Allowance,
    private readonly load: () => Items,
    readonly runs: () => NumberRun[] = () => [],
  ) {}

  /** Dimensions of length 1 do not count. */
  get sizes(): number[] {
    return this.layout.shape.filter((size) => size !== 1);
  }

  /** Why a table cannot hold it, if so. */
  get unreadable(): Unreadable | undefined {
    if (this.kind === 'complex') return new Unreadable('is complex');
    const { length } = this.sizes;
    return length > 2 ? new Unreadable(`has ${length} dimensions, where at most time and path can be read`) : undefined;
  }

  /** Takes the data from the file, and gives a way to each item of the first dimension, or else of the second. */
  along(dimension: 0 | 1): Items {
    this.items ??= this.load();
    const { items, sizes } = this;
    if (sizes.length < 2) return items;
    const steps = this.layout.order === 'row-major' ? [sizes[1], 1] : [1, sizes[0]];
    const [step, innerStep, length] = [steps[dimension], steps[1 - dimension], sizes[1 - dimension]];
    return (index) => Array.from({ length }, (_, inner) => items(index * step + inner * innerStep));
  }

  /** As a scalar, a list or a list of rows. */
  read(): Value {
    const { sizes, unreadable } = this;
    if (unreadable || sizes.includes(0)) return unreadable ?? [];
    const items = this.along(0);
    const itemBytes = this.kind === 'numbers' ? HEAP_BYTES.number : HEAP_BYTES.object;
    this.allowance.hold(sizeOf(sizes) * itemBytes + (sizes.length > 1 ? sizes[0] * HEAP_BYTES.object : 0));
    return sizes.length === 0 ? items(0) : Array.from({ length: sizes[0] }, (_, index) => items(index));
  }
}

/** MATLAB keeps text as a column-major matrix of UTF-16 units, with one padded text in each row. */
export function matlabText(shape: readonly number[], allowance: Allowance, loadUnits: () => Items): Value {
  const [rows = 0, ...rest] = shape;
  if (sizeOf(shape) === 0) return '';
  return new Stored('text', { shape: [rows], order: 'row-major' }, allowance, () => {
    const [unitAt, length] = [loadUnits(), sizeOf(rest)];
    allowance.hold(length * HEAP_BYTES.number);
    const letter = (index: number): string => String.fromCharCode(Number(unitAt(index)));
    return (row) =>
      Array.from({ length }, (_, at) => letter(row + at * rows))
        .join('')
        .trim();
  });
}

/** A short array inside a cell or a record takes less memory than the way to it would. */
export function readIfShort(value: Value): Value {
  return value instanceof Stored && value.kind !== 'complex' && sizeOf(value.sizes) <= 32 ? value.read() : value;
}

export function requireSize(count: number, shape: readonly number[]): void {
  if (shape.some((size) => size < 0) || sizeOf(shape) !== count) {
    throw new Damaged(`an array of ${shape.join(' by ')} has ${count} values`);
  }
}
