import { readRun } from '../formats/numbers.js';
import { type Stored, sizeOf } from '../formats/values.js';

/** `parts` is an axis of two that holds the real and the imaginary parts of an array that is not complex itself. */
export const AXES = ['snapshots', 'tones', 'elements', 'parts'] as const;
export type Axis = (typeof AXES)[number];

/** Where the file does not keep a snapshot in one piece, this much is gathered in each pass over it. */
const BLOCK_BYTES = 64 * 1024 * 1024;

/** Gives each snapshot as tones by elements, with real and imaginary parts in turn. `axes` names the array's own. */
export function* snapshotsOf(stored: Stored, axes: readonly Axis[]): Generator<Float64Array> {
  const { order } = stored.layout;
  const inFile = <Item>(items: readonly Item[]): readonly Item[] =>
    order === 'row-major' ? items : items.toReversed();
  const [names, shape] = [inFile(axes), inFile(stored.sizes)];
  const sizeAlong = (axis: Axis): number => shape[names.indexOf(axis)] ?? 1;
  const steps = { snapshots: 0, tones: 2 * sizeAlong('elements'), elements: 2, parts: 1 };
  /** The place in a snapshot of each item under some of the axes, in the file's order. */
  const placesUnder = (from: number, to: number): number[] =>
    names
      .slice(from, to)
      .reduce(
        (places, axis, at) =>
          places.flatMap((place) =>
            Array.from({ length: shape[from + at] }, (_, index) => place + index * steps[axis]),
          ),
        [0],
      );
  const split = names.indexOf('snapshots');
  const [outer, inner] = [placesUnder(0, Math.max(split, 0)), placesUnder(split + 1, names.length)];
  const [count, length] = [sizeAlong('snapshots'), 2 * sizeOf([sizeAlong('tones'), sizeAlong('elements')])];
  const perBlock = split > 0 ? Math.max(1, Math.floor(BLOCK_BYTES / (8 * length))) : 1;
  const runs = stored.runs();

  for (let first = 0; first < count; first += perBlock) {
    const block = Array.from({ length: Math.min(perBlock, count - first) }, () => new Float64Array(length));
    for (const [index, start] of outer.entries()) {
      for (const [part, run] of runs.entries()) {
        const numberAt = readRun(run, (index * count + first) * inner.length, block.length * inner.length);
        let at = 0;
        for (const snapshot of block) for (const place of inner) snapshot[start + place + part] = numberAt(at++);
      }
    }
    yield* block;
  }
}
