import { getHeapStatistics } from 'node:v8';
import { FileError } from '../file-error.js';

const MB = 1024 * 1024;
/** What is used of a file may expand to the larger of these. Real data seldom shrink even twenty times. */
const EXPANDED_MB = 128;
const EXPANDED_TIMES = 100;
/** The share of Node's heap that one file may fill. */
const HEAP_SHARE = 1 / 3;
/** Parsed text takes several times its own length. */
const HEAP_BYTES_PER_LETTER = 8;

const heapRoom = (): number => HEAP_SHARE * getHeapStatistics().heap_size_limit;

function tooLargeToHold(file: string, place: string | undefined, what: string): FileError {
  const limit = `${Math.round(heapRoom() / MB)} MB, which is a third of Node's heap`;
  const remedy = 'split the file, or raise the heap, as with NODE_OPTIONS=--max-old-space-size=8192';
  return new FileError(file, place, `${what} would pass the limit of ${limit}; ${remedy}`);
}

/** The longest text that may be parsed in one piece, such as a line. */
export const LONGEST_PIECE = Math.floor(heapRoom() / HEAP_BYTES_PER_LETTER);

export function pieceTooLong(file: string, place?: string): FileError {
  return tooLargeToHold(file, place, 'one piece of its text, once parsed,');
}

/** Counts what reading one file takes, and refuses it before the memory is spent. */
export class Allowance {
  private expanded = 0;
  private held = 0;

  constructor(
    private readonly file: string,
    private readonly fileBytes: number,
  ) {}

  /** For bytes that are about to be unpacked. */
  expand(bytes: number): void {
    this.expanded += bytes;
    if (this.expanded <= Math.max(EXPANDED_MB * MB, EXPANDED_TIMES * this.fileBytes)) return;
    const limit = `the limit is ${EXPANDED_MB} MB, or ${EXPANDED_TIMES} times the file's size if that is more`;
    const cause = `its data expand to at least ${Math.ceil(this.expanded / MB)} MB; ${limit}`;
    throw new FileError(this.file, undefined, `${cause}, so save it without compression`);
  }

  /** For objects that are about to be kept on the heap. */
  hold(bytes: number): void {
    this.held += bytes;
    if (this.held > heapRoom()) throw tooLargeToHold(this.file, undefined, 'holding its data');
  }
}
