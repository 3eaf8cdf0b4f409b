// Arrays whose items all have one size, as in NumPy and HDF5.
import type { Allowance } from './allowance.js';
import { type Bytes, fieldOf, partOf } from './bytes.js';
import { type NumberField, type NumberRun, readRun } from './numbers.js';
import { HEAP_BYTES, type Items, type Layout, Stored, sizeOf, Unreadable, type Value } from './values.js';

export interface Field {
  name: string;
  offset: number;
  type: ItemType;
  /** Where the field is an array itself. */
  shape: readonly number[];
}

export type ItemType = { size: number } & (
  | { numbers: NumberField[] }
  | { kind: 'text' | 'cells'; decode(item: Buffer): Value }
  | { fields: Field[] }
  | { unreadable: string }
);

/** An array of records becomes a struct of arrays, so that a field that is not used is not read. */
export function storedItems(type: ItemType, layout: Layout, source: Bytes, allowance: Allowance): Value {
  if ('unreadable' in type) return new Unreadable(type.unreadable);
  const count = sizeOf(layout.shape);
  const bytes = partOf(source, 0, count * type.size);
  if ('fields' in type) {
    const columns = type.fields.map(({ name, offset, type: inner, shape }) => {
      const column = fieldOf(bytes, type.size, offset, inner.size * sizeOf(shape));
      // A field's own dimensions change fastest, whatever the order of the records.
      const outer = layout.order === 'row-major' || shape.length === 0;
      const whole = outer ? [...layout.shape, ...shape] : [...shape.toReversed(), ...layout.shape];
      return [name, storedItems(inner, { ...layout, shape: whole }, column, allowance)];
    });
    return Object.fromEntries(columns);
  }
  if ('numbers' in type) {
    const runs = type.numbers.map((field) => ({ ...field, bytes, itemBytes: type.size }));
    return storedNumbers(runs, layout, allowance);
  }
  return new Stored(type.kind, layout, allowance, (): Items => {
    allowance.expand(Math.max(bytes.size, count));
    // An item is put together letter by letter.
    allowance.hold(type.size * HEAP_BYTES.number);
    const data = bytes.read(0, bytes.size);
    return (index) => type.decode(data.subarray(index * type.size, (index + 1) * type.size));
  });
}

/** `runs` has one run of numbers, or those of the real and the imaginary parts. */
export function storedNumbers(runs: NumberRun[], layout: Layout, allowance: Allowance): Stored {
  const load = (): Items => {
    // Each number is used as a double, however it is stored.
    allowance.expand(8 * sizeOf(layout.shape));
    return readRun(runs[0], 0, sizeOf(layout.shape));
  };
  return new Stored(runs.length > 1 ? 'complex' : 'numbers', layout, allowance, load, () => runs);
}
