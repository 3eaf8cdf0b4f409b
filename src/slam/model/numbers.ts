// Stored forms as one run of doubles, which V8 serialises many times faster than objects.
import { type Matrix, zeros } from './matrix.js';

export class NumberWriter {
  private numbers: Float64Array;
  private length = 0;

  /** It grows as needed, but a good guess of `room` saves the copies. */
  constructor(room = 4096) {
    this.numbers = new Float64Array(room);
  }

  one(value: number): void {
    if (this.length === this.numbers.length) this.grow(1);
    this.numbers[this.length++] = value;
  }

  add(...values: number[]): void {
    for (const value of values) this.one(value);
  }

  list(values: readonly number[]): void {
    const count = values.length;
    if (this.length + count >= this.numbers.length) this.grow(count + 1);
    const { numbers, length } = this;
    numbers[length] = count;
    for (let i = 0; i < count; i++) numbers[length + 1 + i] = values[i];
    this.length += count + 1;
  }

  /** Stored like a list. */
  floats(values: Float64Array): void {
    this.one(values.length);
    if (this.length + values.length > this.numbers.length) this.grow(values.length);
    this.numbers.set(values, this.length);
    this.length += values.length;
  }

  /** Writes whether `value` is there, and says so. */
  flag<Value>(value: Value | undefined): value is Value {
    this.one(value === undefined ? 0 : 1);
    return value !== undefined;
  }

  optional(value: number | undefined): void {
    if (this.flag(value)) this.one(value);
  }

  finish(): Float64Array {
    return this.numbers.subarray(0, this.length);
  }

  private grow(count: number): void {
    const larger = new Float64Array(2 * (this.length + count));
    larger.set(this.numbers.subarray(0, this.length));
    this.numbers = larger;
  }
}

export class NumberReader {
  private position = 0;

  constructor(private readonly numbers: Float64Array) {}

  next(): number {
    if (this.position >= this.numbers.length) throw new Error('a stored form ends too soon');
    const value = this.numbers[this.position++];
    // Whole numbers come back as small integers, or the objects that hold them would change their shape in V8.
    return (value | 0) === value && 1 / value !== Number.NEGATIVE_INFINITY ? value | 0 : value;
  }

  take(count: number): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(this.next());
    return values;
  }

  list(): number[] {
    return this.take(this.next());
  }

  /** A list that V8 holds as doubles, whatever its values. */
  matrix(): Matrix {
    const start = this.skipList();
    const values = zeros(this.position - start);
    for (let i = 0; i < values.length; i++) values[i] = this.numbers[start + i];
    return values;
  }

  /** A list, as a copy. */
  floats(): Float64Array {
    return this.numbers.slice(this.skipList(), this.position);
  }

  flag(): boolean {
    return this.next() === 1;
  }

  optional(): number | undefined {
    return this.flag() ? this.next() : undefined;
  }

  /** Gives the place of its first value. */
  private skipList(): number {
    const length = this.next();
    this.position += length;
    if (this.position > this.numbers.length) throw new Error('a stored form ends too soon');
    return this.position - length;
  }
}
