import { crc32 } from 'node:zlib';
import { openPromise } from 'yauzl';
import { Damaged, FileError } from '../file-error.js';
import { type Bytes, inflated, partOf } from './bytes.js';

const METHOD = { stored: 0, deflated: 8 };

/** The members of a ZIP archive by their names. None is unpacked until it is read. */
export async function zipMembers(name: string, path: string, file: Bytes): Promise<Map<string, Bytes>> {
  const members = new Map<string, Bytes>();
  const refuse = (cause: string): never => {
    throw new FileError(name, undefined, cause);
  };
  try {
    // Nothing is written under these names, so they need no check.
    const archive = await openPromise(path, { decodeStrings: false });
    for await (const entry of archive.eachEntry()) {
      const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = partOf(file, fileDataStart, entry.compressedSize);
      const size = entry.uncompressedSize;
      let bytes = packed;
      if (entry.isEncrypted()) bytes = { size, read: () => refuse('the archive has a password; save it without one') };
      else if (entry.compressionMethod === METHOD.deflated) {
        bytes = inflated(packed, size, { initial: 0, update: crc32, expected: entry.crc32 });
      } else if (entry.compressionMethod !== METHOD.stored) {
        bytes = {
          size,
          read: () => refuse('the archive is not compressed with deflate; save it with that, or with none'),
        };
      }
      members.set(entry.fileNameRaw.toString().replaceAll('\\', '/'), bytes);
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? error : new Damaged((error as Error).message);
  }
  return members;
}
