import { closeSync, openSync, rmSync, statfsSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

/** lmdb never changes a page in place, so even a deletion needs free ones. This much is kept for that. */
export const RESERVE_BYTES = 512 * 1024;
const PROBE_BYTES = 64 * 1024;
/** More than other programs write between two looks at the store's room, which come several times a second. */
const AMPLE_BYTES = 4 * 2 ** 30;
const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

/** A file that holds some of the disk against other programs, and is given up when the store needs the room. */
export class DiskReserve {
  private readonly path: string;
  private isHeld: boolean;
  /** What the disk had left when it was last asked, less what has been written since. */
  private unspentBytes = 0;

  constructor(private readonly folder: string) {
    this.path = join(folder, 'reserve');
    this.isHeld = statSync(this.path, { throwIfNoEntry: false })?.size === RESERVE_BYTES;
    this.renew();
  }

  /** What the disk has left, the reserve apart. */
  get availableBytes(): number {
    const { bavail, bsize, blocks } = statfsSync(this.folder);
    // Some file systems state no size at all.
    this.unspentBytes = blocks === 0 ? Number.POSITIVE_INFINITY : bavail * bsize;
    return this.unspentBytes;
  }

  /** Whether the disk has `neededBytes` left, before a write of `bytes`. It is not asked while it is far from full. */
  hasRoom(neededBytes: number, bytes: number): boolean {
    const hasRoom = this.unspentBytes > neededBytes + AMPLE_BYTES || this.availableBytes >= neededBytes;
    this.unspentBytes -= bytes;
    return hasRoom;
  }

  /** Takes the reserve again once the disk has room to spare. */
  renew(): void {
    if (this.isHeld || this.availableBytes < 3 * RESERVE_BYTES) return;
    try {
      writeFileSync(this.path, Buffer.alloc(RESERVE_BYTES));
      this.isHeld = true;
    } catch {
      this.release();
    }
  }

  release(): void {
    rmSync(this.path, { force: true });
    this.isHeld = false;
  }

  /** Whether a file is kept from growing past `size`. lmdb reports that as it does a broken disk, and statfs knows no quotas. */
  isOutOfRoomAt(size: number): boolean {
    const path = `${this.path}.probe`;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'w');
      return writeSync(descriptor, Buffer.alloc(PROBE_BYTES), 0, PROBE_BYTES, size) < PROBE_BYTES;
    } catch (error) {
      return NO_ROOM.includes((error as NodeJS.ErrnoException).code ?? '');
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
      rmSync(path, { force: true });
    }
  }
}
