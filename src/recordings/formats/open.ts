import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { ReportSource } from '../entry.js';
import { FileError } from '../file-error.js';
import { Allowance } from './allowance.js';
import { asFormat, type Input, withBinary } from './binary.js';
import { openDelimited } from './delimited.js';
import type { HeaderClues, Tables } from './grid.js';
import { isJson, openJson } from './json.js';
import { isNmea, readNmea } from './nmea.js';
import { readSheets } from './sheets.js';
import { openText, readHead } from './text.js';
import { tablesOf } from './variables.js';

const GZIP = '\x1f\x8b';
/** By their first bytes. */
const REFUSED = [
  ['\xd0\xcf\x11\xe0', 'an Excel workbook of the old kind, or one with a password; save it as .xlsx or CSV'],
  ['PAR1', 'in Parquet; save the table as CSV'],
  ['ARROW1', 'in Arrow or Feather; save the table as CSV'],
  ['\x80\x04\x95', 'a Python pickle; save the table as CSV or .npz'],
  ['\x80\x05\x95', 'a Python pickle; save the table as CSV or .npz'],
  ['#ROSBAG', 'a ROS bag; export its topics as CSV'],
  ['\x89MCAP', 'a ROS bag; export its topics as CSV'],
  ['BZh', 'compressed with bzip2; unpack it first'],
  ['\xfd7zXZ', 'compressed with xz; unpack it first'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd; unpack it first'],
  ['7z\xbc\xaf', 'a 7-Zip archive; unpack it first'],
] as const;

/** A file holds tables, or reports in the API's own form. */
export interface Content extends Tables {
  reports?: ReportSource;
}

/** Files are read several times, so pipes and gzip files are copied into `scratch`. `-` is standard input. */
export async function toInput(path: string, scratch: string): Promise<Input> {
  const kind = path === '-' ? undefined : await stat(path);
  if (kind?.isDirectory()) throw new FileError(path, undefined, 'this is a folder, where a file is needed');
  const name = kind ? path : 'standard input';
  const newCopy = async (): Promise<string> => join(await mkdtemp(join(scratch, 'input-')), 'copy');
  const onDisk = kind?.isFile() ? path : await newCopy();
  if (onDisk !== path) await pipeline(kind ? createReadStream(path) : process.stdin, createWriteStream(onDisk));
  const { size } = await stat(onDisk);
  const allowance = new Allowance(name, size);
  if ((await readHead(onDisk)).toString('latin1', 0, GZIP.length) !== GZIP) return { name, path: onDisk, allowance };
  async function* counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      allowance.expand(chunk.length);
      yield chunk;
    }
  }
  const unpacked = await newCopy();
  await asFormat(name, 'gzip', () =>
    pipeline(createReadStream(onDisk), createGunzip({ chunkSize: 1 << 20 }), counted, createWriteStream(unpacked)),
  );
  return { name, path: unpacked, allowance: new Allowance(name, size) };
}

/** Tells the format from the content. */
export async function readContent(input: Input, clues: HeaderClues, encoding?: string): Promise<Content> {
  const { name, path, allowance } = input;
  const tables = await withBinary(input, (content) =>
    'root' in content ? tablesOf(name, content.root, clues) : readSheets(name, content.sheets, clues, allowance),
  );
  if (tables) return tables;

  const start = (await readHead(path)).toString('latin1', 0, 512);
  const refused = REFUSED.find(([magic]) => start.startsWith(magic));
  if (refused) throw new FileError(name, undefined, `the file is ${refused[1]}`);
  if (start.startsWith('ustar', 257))
    throw new FileError(name, undefined, 'the file is a tar archive; unpack it first');

  const file = await openText(path, encoding, name);
  if (file.head.trim() === '') throw new FileError(name, undefined, 'the file is empty');
  if (/\.mat$/i.test(name) && start.includes('\0')) {
    throw new FileError(name, undefined, 'the file is no MAT-file of version 5 or later; save it with -v7');
  }
  if (isJson(file)) return openJson(file, clues);
  if (/<(\w+:)?gpx[\s>]/.test(file.head)) return (await import('./gpx.js')).readGpx(file, allowance);
  if (isNmea(file.head)) return readNmea(file);
  return { grids: [openDelimited(file, clues)], notes: [] };
}
