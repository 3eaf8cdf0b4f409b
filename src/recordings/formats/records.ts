import { FileError } from '../file-error.js';
import type { Cell, Grid } from './grid.js';
import { isStruct, Stored, Unreadable, type Value } from './values.js';

/** A grid of records, whose nested fields get names such as `fix.x` and `paths.0.rangeM`. */
export async function gridOfRecords(
  name: string,
  records: () => AsyncIterable<{ place: string; value: Value }>,
): Promise<Grid> {
  const found = new Set<string>();
  for await (const { place, value } of records()) {
    if (!isStruct(value)) throw new FileError(name, place, 'this is not an object, as the first record is');
    for (const key of flatten(value).keys()) found.add(key);
  }
  const names = [...found];
  return {
    name,
    names,
    async *rows() {
      for await (const { place, value } of records()) yield { place, cells: cellsOf(value, names) };
    },
  };
}

/** An array that was left in its file gives an empty cell. */
export function flatten(value: Value | undefined, name = '', cells = new Map<string, Cell>()): Map<string, Cell> {
  if (value === null || value === undefined) return cells;
  if (value instanceof Stored) return cells.set(name, '');
  if (value instanceof Unreadable) return cells.set(name, `(${value.reason})`);
  if (typeof value !== 'object') return cells.set(name, typeof value === 'number' ? value : String(value).trim());
  for (const [key, inner] of Object.entries(value)) flatten(inner, name ? `${name}.${key}` : key, cells);
  return cells;
}

export function cellsOf(record: Value, names: string[]): Cell[] {
  const cells = flatten(record);
  return names.map((name) => cells.get(name) ?? '');
}
