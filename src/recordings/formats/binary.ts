// The binary formats: which one a file is in, and its variables or sheets.
import { Damaged, FileError, printable } from '../file-error.js';
import type { Allowance } from './allowance.js';
import { type Bytes, openBytes } from './bytes.js';
import { readMat5 } from './mat5.js';
import { NUMPY_MAGIC, readNpy } from './numpy.js';
import type { Value } from './values.js';
import type { Sheet } from './workbook.js';

const HDF5_MAGIC = '\x89HDF\r\n\x1a\n';

/** A file on disk, and what the user calls it. */
export interface Input {
  name: string;
  path: string;
  allowance: Allowance;
}

export type Binary = { root: Value } | { sheets: Sheet[] };

/**
 * Lets `use` read a binary file, which is open only that long. Gives nothing for a file in no such format. The larger
 * libraries are loaded only for a file that needs them.
 */
export async function withBinary<Result>(
  input: Input,
  use: (content: Binary) => Result | Promise<Result>,
): Promise<Result | undefined> {
  const { name, path, allowance } = input;
  const bytes = openBytes(path);
  const has = (magic: string, at = 0): boolean =>
    at + magic.length <= bytes.size && bytes.read(at, magic.length).toString('latin1') === magic;
  // A user block, such as MATLAB's header, takes 512 bytes or a power of two more.
  const starts = [0, ...Array.from({ length: 32 }, (_, power) => 512 * 2 ** power)];
  try {
    if (has('PK\x03\x04')) return await asFormat(name, 'ZIP', async () => use(await readZip(input, bytes)));
    if (has(NUMPY_MAGIC)) return await asFormat(name, 'NumPy', async () => use({ root: readNpy(bytes, allowance) }));
    if (has('MATLAB 5.0 MAT-file')) {
      return await asFormat(name, 'MATLAB', async () => use({ root: readMat5(bytes, allowance) }));
    }
    if (!has('MATLAB 7.') && !starts.some((at) => has(HDF5_MAGIC, at))) return undefined;
    return await asFormat(name, 'HDF5', async () => {
      const { root, close } = await (await import('./hdf5.js')).openHdf5(path, allowance);
      try {
        return await use({ root });
      } finally {
        close();
      }
    });
  } finally {
    bytes.close();
  }
}

/** Both .xlsx and .npz are ZIP archives. */
async function readZip({ name, path, allowance }: Input, bytes: Bytes): Promise<Binary> {
  const members = await (await import('./zip.js')).zipMembers(name, path, bytes);
  const arrays = [...members].filter(([member]) => /^(?!__MACOSX\/).*\.npy$/.test(member));
  if (arrays.length > 0) {
    return {
      root: Object.fromEntries(arrays.map(([member, data]) => [member.slice(0, -4), readNpy(data, allowance)])),
    };
  }
  const { WORKBOOK, Workbook } = await import('./workbook.js');
  if (members.has(WORKBOOK)) return new Workbook(name, members, allowance);
  throw new FileError(
    name,
    undefined,
    'this ZIP archive is no .xlsx or .npz file; unpack it, or save the table as CSV',
  );
}

/** Names the file and its format in a reader's error. */
export async function asFormat<Result>(name: string, format: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    const { syscall, code = '', message } = error as NodeJS.ErrnoException;
    if (error instanceof FileError || syscall) throw error;
    const fault = error instanceof Damaged || /^Z_(DATA|BUF)/.test(code) ? 'is damaged or cut short' : 'cannot be read';
    throw new FileError(name, undefined, `this ${format} file ${fault} (${printable(String(message).split('\n')[0])})`);
  }
}
