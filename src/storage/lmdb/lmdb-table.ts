import { renameSync, rmSync, statSync } from 'node:fs';
import { StorageError, StoreFullError } from '../errors.js';
import type { Room } from '../storage.js';
import { type Change, type Purpose, SCRUB_DUE, type Table } from '../table.js';
import { claimFolder, storePathOf } from './data-folder.js';
import { DiskReserve, RESERVE_BYTES } from './disk-reserve.js';
import { Records } from './records.js';
import { flushToDisk, openStoreFile, type StoreFile } from './store-file.js';

/** What a write may take besides its values: the pages on the way to each key, and lmdb's list of free pages. */
const BYTES_PER_KEY = 8 * 1024;
const BYTES_PER_WRITE = 32 * 1024;
const BYTES_PER_BYTE = 1.05;
const IDLE_CHANGE = { key: 'idle', value: new Uint8Array(1) };

/** lmdb has printed the reason, and rejects a second promise with it. */
function ignoreCommitError(error: unknown): void {
  (error as { commitError?: Promise<never> }).commitError?.catch(() => {});
}

type TreeStats = Record<'treeBranchPageCount' | 'treeLeafPageCount' | 'overflowPages', number>;
type Stats = TreeStats & { pageSize: number; lastPageNumber: number; free: TreeStats };
const pagesOf = (tree: TreeStats): number => tree.treeBranchPageCount + tree.treeLeafPageCount + tree.overflowPages;

/** The embedded store. */
export class LmdbTable implements Table {
  private readonly path: string;
  private readonly database: StoreFile;
  private readonly records: Records;
  private readonly reserve: DiskReserve;
  private bytesInFlight = 0;
  private largestReplacedBytes = 0;
  private refusedAtBytes: number | undefined;

  private constructor(
    private readonly folder: string,
    private readonly release: () => Promise<void>,
  ) {
    this.path = storePathOf(folder);
    this.reserve = new DiskReserve(folder);
    this.database = openStoreFile(this.path);
    this.records = new Records(this.database);
  }

  static async open(folder: string): Promise<LmdbTable> {
    const release = await claimFolder(folder);
    try {
      return new LmdbTable(folder, release);
    } catch (cause) {
      await release();
      throw new StorageError(`cannot open ${storePathOf(folder)}: ${(cause as Error).message}`, { cause });
    }
  }

  get(key: string): Uint8Array | undefined {
    return this.records.get(key);
  }

  keys(prefix: string, from?: string): Iterable<string> {
    return this.records.keys(prefix, from);
  }

  async write(changes: readonly Change[], purpose: Purpose): Promise<void> {
    let bytes = BYTES_PER_WRITE;
    for (const { value } of changes) {
      if (value) bytes += Math.ceil(value.length * BYTES_PER_BYTE) + BYTES_PER_KEY;
      if (value && purpose === 'replacing')
        this.largestReplacedBytes = Math.max(this.largestReplacedBytes, value.length);
    }
    const isTight = !this.reserve.hasRoom(this.bytesInFlight + bytes + this.roomToLeave('adding'), bytes);
    if (isTight) this.admit(this.bytesInFlight + bytes, purpose);
    this.bytesInFlight += bytes;
    try {
      await this.records.write(changes, isTight);
    } catch (cause) {
      ignoreCommitError(cause);
      if (this.reserve.isOutOfRoomAt(statSync(this.path).size)) throw this.refuse(bytes);
      throw new StorageError(`cannot write to ${this.path}; check its disk`, { cause });
    } finally {
      this.bytesInFlight -= bytes;
    }
    if (!isTight || purpose === 'adding') return;
    // The pages that a commit frees can be used only two commits later.
    for (let i = 0; i < 2; i++) await this.records.write([IDLE_CHANGE], false).catch(ignoreCommitError);
  }

  async remove(keys: readonly string[]): Promise<void> {
    for (let done = 0; done < keys.length; ) {
      const step = Math.floor(Math.max(RESERVE_BYTES / 2, this.reserve.availableBytes) / BYTES_PER_KEY);
      const changes = keys.slice(done, done + step).map((key) => ({ key }));
      await this.write(changes, 'removing');
      done += step;
    }
  }

  room(): Room {
    // A backup that was killed would otherwise keep every freed page from being used again.
    this.database.readerCheck();
    this.reserve.renew();
    const { usedBytes, freeBytes } = this.pages();
    const capacityBytes = Math.max(0, usedBytes + freeBytes + this.reserve.availableBytes - this.roomToLeave('adding'));
    const { refusedAtBytes } = this;
    this.refusedAtBytes = undefined;
    return { usedBytes, capacityBytes, refusedAtBytes, lagMs: 0 };
  }

  async close(): Promise<void> {
    const copyPath = `${this.path}.scrubbed.mdb`;
    try {
      const scrubbed = this.get(SCRUB_DUE.key) && (await this.copyLiveRecords(copyPath));
      await this.database.close();
      if (!scrubbed) return;
      renameSync(copyPath, this.path);
      // It describes the old file, and a backup may still have it open.
      rmSync(`${this.path}-lock`, { force: true });
      flushToDisk(this.folder);
    } finally {
      for (const path of [copyPath, `${copyPath}-lock`]) rmSync(path, { force: true });
      await this.release();
    }
  }

  /** Refuses a write before lmdb runs into the end of the disk, so that there is always room to delete. */
  private admit(bytes: number, purpose: Purpose): void {
    const roomBytes = this.pages().freeBytes + this.reserve.availableBytes;
    if (purpose !== 'removing' && roomBytes < bytes + this.roomToLeave(purpose)) throw this.refuse(bytes);
    if (purpose === 'removing' && roomBytes < bytes + RESERVE_BYTES) this.reserve.release();
  }

  /** A log can be dropped only once a snapshot has been written, so adding to it must leave room for one. */
  private roomToLeave(purpose: Purpose): number {
    return purpose === 'adding' ? RESERVE_BYTES + this.largestReplacedBytes : RESERVE_BYTES / 2;
  }

  private refuse(bytes: number): StoreFullError {
    this.refusedAtBytes = this.pages().usedBytes + bytes;
    return new StoreFullError(`cannot write to ${this.path}; check that its disk has room`);
  }

  /** The file never shrinks, but its free pages are used again. */
  private pages(): { usedBytes: number; freeBytes: number } {
    const stats = this.database.getStats() as Stats;
    const used = pagesOf(stats) + pagesOf(stats.free);
    return { usedBytes: used * stats.pageSize, freeBytes: (stats.lastPageNumber - 1 - used) * stats.pageSize };
  }

  /** Freed pages keep their bytes until they are reused, and a compact copy has none. With no room, it stays due. */
  private async copyLiveRecords(copyPath: string): Promise<boolean> {
    if (this.reserve.availableBytes < this.pages().usedBytes + RESERVE_BYTES) return false;
    try {
      rmSync(copyPath, { force: true });
      await this.database.backup(copyPath, true);
      const copy = openStoreFile(copyPath);
      copy.removeSync(SCRUB_DUE.key);
      await copy.close();
      flushToDisk(copyPath);
      return true;
    } catch {
      return false;
    }
  }
}
