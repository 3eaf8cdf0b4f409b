import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';
import { LONGEST_PIECE, pieceTooLong } from './allowance.js';

const HEAD_BYTES = 1 << 18;

// UTF-32LE comes before UTF-16LE, whose mark it starts with.
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['efbbbf', 'utf-8'],
] as const;

/** A text file that can be read any number of times, always with LF line ends. */
export interface TextFile {
  name: string;
  /** The start of the text, from which its layout is told. */
  head: string;
  chunks(): AsyncGenerator<string>;
}

export async function openText(path: string, declaredEncoding?: string, name = path): Promise<TextFile> {
  if (declaredEncoding !== undefined && !iconv.encodingExists(declaredEncoding)) {
    throw new Error(`--encoding ${quote(`${declaredEncoding}`)} is unknown; try windows-1252, shift_jis or gbk`);
  }
  const bytes = await readHead(path);
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const encoding = marked ?? unmarkedUtf16(bytes) ?? declaredEncoding ?? 'utf-8';

  async function* chunks(): AsyncGenerator<string> {
    const decoder = iconv.getDecoder(encoding);
    let held = '';
    for await (const chunk of createReadStream(path)) {
      const text = held + decoder.write(chunk);
      // A CRLF may straddle two chunks.
      held = text.endsWith('\r') ? '\r' : '';
      yield tidy(held ? text.slice(0, -1) : text);
    }
    yield tidy(held + (decoder.end() ?? ''));
  }
  return { name, head: tidy(iconv.decode(bytes, encoding)), chunks };
}

/** Bytes that did not decode matter only in text that is used, so readers ask here before using any. */
export function requireDecoded(file: { name: string }, place: string | undefined, text: string): void {
  const at = text.indexOf('\uFFFD');
  if (at < 0) return;
  const near = quote(text.slice(Math.max(0, at - 20), at + 20));
  const remedy = 'save the file as UTF-8, or name its code page, such as --encoding windows-1252';
  throw new FileError(file.name, place, `${near} has bytes in an unknown encoding; ${remedy}`);
}

export async function* lines(file: TextFile): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of file.chunks()) {
    const parts = chunk.split('\n');
    parts[0] = rest + parts[0];
    rest = parts.pop() ?? '';
    if (rest.length > LONGEST_PIECE) throw pieceTooLong(file.name);
    yield* parts;
  }
  yield rest;
}

/** Titles are cut off before a parser sees them, since they need not be valid in its format. */
export async function* skipLines(chunks: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (const chunk of chunks) {
    let start = 0;
    for (; left > 0 && chunk.includes('\n', start); left--) start = chunk.indexOf('\n', start) + 1;
    if (left === 0) yield chunk.slice(start);
  }
}

/** Joined files carry byte-order marks at line starts, and Python on Windows may end lines with CR CR LF. */
function tidy(text: string): string {
  return text.replace(/\r+\n|\r/g, '\n').replace(/^\uFEFF+/gm, '');
}

export async function readHead(path: string): Promise<Buffer> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** Our files are mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > bytes.length / 4) return 'utf-16le';
  if (zeros[0] > bytes.length / 4) return 'utf-16be';
  return undefined;
}
