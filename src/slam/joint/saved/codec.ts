// Turns live objects into one run of numbers and back. A record is stored by the order of its fields, not by their names,
// so renaming a field changes no stored byte, and the compiler refuses a record that leaves a field out.
import { NumberReader, NumberWriter } from '../../model/numbers.js';
import { emptySubmap } from '../map/submaps.js';
import type { Context } from '../state.js';
import { compiledRecord } from './compiled-record.js';

type Scalar = number | string | boolean | undefined;

const NO_SUBMAP = emptySubmap(0);

/** What is not a number is kept once in `scalars`, and stands among the numbers as its place there. */
export class Writer extends NumberWriter {
  readonly scalars = new Map<Scalar, number>();
  /** The one that is being written, whose transmitters are referred to by their place. */
  submap = NO_SUBMAP;
}

export class Reader extends NumberReader {
  submap = NO_SUBMAP;

  constructor(
    numbers: Float64Array,
    readonly scalars: readonly Scalar[],
    readonly version: number,
    readonly context: Context,
  ) {
    super(numbers);
  }
}

export interface Codec<Value> {
  write(value: Value, out: Writer): void;
  read(source: Reader): Value;
}

export function scalar<Value extends Scalar>(): Codec<Value> {
  return {
    write(value, out) {
      const place = out.scalars.get(value) ?? out.scalars.size;
      if (place === out.scalars.size) out.scalars.set(value, place);
      out.one(place);
    },
    read: (source) => source.scalars[source.next()] as Value,
  };
}
export const number: Codec<number> = { write: (value, out) => out.one(value), read: (source) => source.next() };
export const flag: Codec<boolean> = { write: (value, out) => out.one(value ? 1 : 0), read: (source) => source.flag() };
export const text = scalar<string>();
export const maybeNumber: Codec<number | undefined> = {
  write: (value, out) => out.optional(value),
  read: (source) => source.optional(),
};
export const maybeText = scalar<string | undefined>();

export function numbers<Value extends number[]>(): Codec<Value> {
  return { write: (value, out) => out.list(value), read: (source) => source.matrix() as Value };
}
export const integers: Codec<number[]> = { write: (value, out) => out.list(value), read: (source) => source.list() };
export const floats: Codec<Float64Array> = {
  write: (value, out) => out.floats(value),
  read: (source) => source.floats(),
};

export function optional<Value>(codec: Codec<Value>): Codec<Value | undefined> {
  return {
    write(value, out) {
      if (out.flag(value)) codec.write(value, out);
    },
    read: (source) => (source.flag() ? codec.read(source) : undefined),
  };
}

export function list<Value>(codec: Codec<Value>): Codec<Value[]> {
  return {
    write(values, out) {
      out.one(values.length);
      for (let i = 0; i < values.length; i++) codec.write(values[i], out);
    },
    read(source) {
      const values: Value[] = [];
      for (let count = source.next(); count > 0; count--) values.push(codec.read(source));
      return values;
    },
  };
}

/**
 * Without a prototype, so that V8 gives it no hidden class. It would share that of the live objects with the same keys,
 * whose fields could then hold anything, and every number written to one would need a new box.
 */
export type Fields<Value> = { __proto__: null } & { [Key in keyof Required<Value>]: Codec<Value[Key]> };

/** Give the fields in the order of the live object's literal, so that a restored one has the same shape in V8. */
export function record<Value extends object>(fields: NoInfer<Fields<Value>>): Codec<Value> {
  return compiledRecord<Value>(fields) ?? plainRecord<Value>(fields);
}

export function plainRecord<Value extends object>(fields: Fields<Value>): Codec<Value> {
  const keys = Object.keys(fields) as (keyof Value)[];
  const codecs = Object.values<unknown>(fields) as Codec<Value[keyof Value]>[];
  return {
    write(value, out) {
      for (let i = 0; i < keys.length; i++) codecs[i].write(value[keys[i]], out);
    },
    read(source) {
      const value = {} as Value;
      for (let i = 0; i < keys.length; i++) value[keys[i]] = codecs[i].read(source);
      return value;
    },
  };
}

/** For a field that earlier versions lack. */
export function since<Value>(version: number, codec: Codec<Value>, earlier: () => Value): Codec<Value> {
  return { write: codec.write, read: (source) => (source.version < version ? earlier() : codec.read(source)) };
}

/** Stores a value as another, simpler one. */
export function through<Value, Simple>(
  codec: Codec<Simple>,
  simplify: (value: Value, out: Writer) => Simple,
  restore: (simple: Simple, source: Reader) => Value,
): Codec<Value> {
  return {
    write: (value, out) => codec.write(simplify(value, out), out),
    read: (source) => restore(codec.read(source), source),
  };
}
