// Parts of a file, read only when they are asked for.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Inflate } from 'fflate';
import { Damaged } from '../file-error.js';

export interface Bytes {
  size: number;
  /** Reading on from the last read is cheap; going back may start a compressed part again. */
  read(at: number, length: number): Buffer;
}

const BLOCK_BYTES = 1 << 16;
/** Deflate expands at most about a thousand times, so this gives at most 8 MB. */
const PACKED_BYTES = 1 << 13;
/** MATLAB keeps real and imaginary parts apart, so two places are read in turn. */
const MOST_CURSORS = 3;

function requireWithin({ size }: Bytes, at: number, length: number): void {
  if (!(at >= 0 && length >= 0 && at + length <= size)) throw new Damaged('it ends in the middle of its data');
}

export function partOf(bytes: Bytes, start: number, size = bytes.size - start): Bytes {
  requireWithin(bytes, start, size);
  const part: Bytes = {
    size,
    read(at, length) {
      requireWithin(part, at, length);
      return bytes.read(start + at, length);
    },
  };
  return part;
}

/** Serves reads from blocks, of which it keeps the last. `blockAt` gives one that holds the byte at a place. */
export function inBlocks(size: number, blockAt: (at: number) => { start: number; data: Buffer }): Bytes {
  let block: ReturnType<typeof blockAt> = { start: 0, data: Buffer.alloc(0) };
  const from = (at: number): Buffer => {
    if (at < block.start || at >= block.start + block.data.length) block = blockAt(at);
    if (at >= block.start + block.data.length) throw new Damaged('it ends in the middle of its data');
    return block.data.subarray(at - block.start);
  };
  const bytes: Bytes = {
    size,
    read(at, length) {
      requireWithin(bytes, at, length);
      const first = length > 0 ? from(at) : Buffer.alloc(0);
      if (first.length >= length) return first.subarray(0, length);
      const whole = Buffer.allocUnsafe(length);
      for (let done = 0; done < length; ) done += from(at + done).copy(whole, done);
      return whole;
    },
  };
  return bytes;
}

export function openBytes(path: string): Bytes & { close(): void } {
  const file = openSync(path, 'r');
  const bytes = inBlocks(fstatSync(file).size, (start) => {
    const data = Buffer.allocUnsafe(BLOCK_BYTES);
    return { start, data: data.subarray(0, readSync(file, data, 0, BLOCK_BYTES, start)) };
  });
  return { ...bytes, close: () => closeSync(file) };
}

export interface Checksum {
  initial: number;
  update(data: Uint8Array, value: number): number;
  expected: number;
}

/** A raw deflate stream. Its checksum is compared when its end is reached. */
export function inflated(packed: Bytes, size: number, checksum: Checksum): Bytes {
  let cursors: Cursor[] = [];
  return inBlocks(size, (at) => {
    const [cursor = new Cursor(packed, checksum)] = cursors
      .filter(({ start }) => start <= at)
      .sort((a, b) => b.start - a.start);
    // A cursor that jumps ahead has lost its place, so the next read there starts another.
    cursors = [cursor, ...cursors.filter((other) => other !== cursor)].slice(0, MOST_CURSORS);
    while (at >= cursor.start + cursor.data.length) cursor.advance();
    return { start: cursor.start, data: cursor.data };
  });
}

class Cursor {
  start = 0;
  data = Buffer.alloc(0);
  private taken = 0;
  private sum: number;
  private readonly pieces: Uint8Array[] = [];
  private readonly inflate = new Inflate((piece) => void this.pieces.push(piece));

  constructor(
    private readonly packed: Bytes,
    private readonly checksum: Checksum,
  ) {
    this.sum = checksum.initial;
  }

  advance(): void {
    const left = this.packed.size - this.taken;
    if (left === 0) throw new Damaged('its compressed data end too soon');
    // A short last piece goes along, so that the last of the data is not read without its check.
    const length = left < 1.5 * PACKED_BYTES ? left : PACKED_BYTES;
    const piece = this.packed.read(this.taken, length);
    this.taken += length;
    try {
      this.inflate.push(piece, length === left);
    } catch (error) {
      throw new Damaged((error as Error).message);
    }
    this.start += this.data.length;
    this.data = Buffer.concat(this.pieces.splice(0));
    this.sum = this.checksum.update(this.data, this.sum);
    if (length === left && this.sum !== this.checksum.expected) throw new Damaged('its checksum is wrong');
  }
}

/** One field of each record, as if the fields lay side by side. */
export function fieldOf(records: Bytes, recordBytes: number, offset: number, fieldBytes: number): Bytes {
  return {
    size: recordBytes === 0 ? 0 : (records.size / recordBytes) * fieldBytes,
    read(at, length) {
      const whole = Buffer.allocUnsafe(length);
      for (let done = 0; done < length; ) {
        const [record, within] = [Math.floor((at + done) / fieldBytes), (at + done) % fieldBytes];
        const count = Math.min(fieldBytes - within, length - done);
        done += records.read(record * recordBytes + offset + within, count).copy(whole, done);
      }
      return whole;
    },
  };
}
