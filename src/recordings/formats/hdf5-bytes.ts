// A dataset's bytes, block by block. h5wasm's own decoding makes an array of each complex number, and refuses float16.
import { Dataset, type Metadata } from 'h5wasm/node';
import { Damaged } from '../file-error.js';
import { type Bytes, inBlocks } from './bytes.js';
import { sizeOf } from './values.js';

const OPAQUE = 5;
const BLOCK_BYTES = 32 * 1024 * 1024;

/** The library hands over as they are the bytes of a type that it does not know. */
class OpaqueDataset extends Dataset {
  override get metadata(): Metadata {
    return { ...super.metadata, type: OPAQUE, vlen: false };
  }
}

/** Numbers come little-endian, and items of variable length as pointers into the library's memory. */
export function bytesOf(dataset: Dataset): Bytes {
  const { size, chunks } = dataset.metadata;
  const shape = dataset.shape ?? [];
  const opaque = new OpaqueDataset(dataset.file_id, dataset.path);
  const bytesUnder = (axis: number): number => size * sizeOf(shape.slice(axis + 1));
  // A block runs along the first axis whose steps are small enough, over whole chunks where it can.
  const fitting = shape.findIndex((_, axis) => bytesUnder(axis) <= BLOCK_BYTES);
  const axis = fitting < 0 ? shape.length - 1 : fitting;
  const most = Math.max(1, Math.floor(BLOCK_BYTES / bytesUnder(axis)));
  const steps = most - (most % (chunks?.[axis] ?? 1)) || most;

  return inBlocks(bytesUnder(-1), (at) => {
    const ranges = shape.slice(0, axis + 1).map((length, outer): [number, number] => {
      const index = Math.floor(at / bytesUnder(outer)) % length;
      return outer < axis ? [index, index + 1] : [index - (index % steps), index - (index % steps) + steps];
    });
    const start = ranges.reduce((sum, [first], outer) => sum + first * bytesUnder(outer), 0);
    try {
      const data = (shape.length > 0 ? opaque.slice(ranges) : opaque.value) as Uint8Array;
      return { start, data: Buffer.from(data.buffer, data.byteOffset, data.length) };
    } catch (error) {
      throw new Damaged(`${dataset.path}: ${causeOf(error)}`);
    }
  });
}

/** The library's message is a stack, with the cause last. */
export function causeOf(error: unknown): string {
  const message = String((error as Error).message ?? error);
  return [...message.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? message;
}
