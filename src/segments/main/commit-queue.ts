import type { Checkpoint, LogEntry, Storage } from '../../storage/storage.js';
import type { Entry } from '../worker/journaled-session.js';

export interface Write {
  entry?: Entry | undefined;
  /** Called in its turn, when the store holds every earlier write. */
  checkpoint?: (() => Promise<Omit<Checkpoint, 'sequence'>>) | undefined;
  /** Housekeeping that must not overlap a write. */
  chore?: (() => Promise<void>) | undefined;
}

interface Waiting {
  write: Write;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * One segment's writes, in order. Entries that arrive during a write share the next one. After a failure it refuses
 * everything, since what follows was computed from a state that the store does not have.
 */
export class CommitQueue {
  private waiting: Waiting[] = [];
  private isDraining = false;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly segmentId: string,
    private sequence: number,
  ) {}

  /** Resolves once this write, which may be empty, and all before it are durable. */
  commit(write: Write): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ write, resolve, reject });
      if (!this.isDraining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    while (this.waiting.length > 0) {
      const alone = this.waiting.findIndex(({ write }) => write.checkpoint ?? write.chore);
      const group = this.waiting.splice(0, alone < 0 ? this.waiting.length : Math.max(alone, 1));
      try {
        if (this.failure) throw this.failure.error;
        await this.write(group.map(({ write }) => write));
        for (const { resolve } of group) resolve();
      } catch (error) {
        this.failure = { error };
        for (const { reject } of group) reject(error);
      }
    }
    this.isDraining = false;
  }

  private async write(group: readonly Write[]): Promise<void> {
    const { checkpoint, chore } = group[0];
    if (chore) return chore();
    if (checkpoint)
      return this.storage.checkpoint(this.segmentId, { ...(await checkpoint()), sequence: ++this.sequence });
    const entries: LogEntry[] = [];
    for (const { entry } of group)
      if (entry) entries.push({ sequence: ++this.sequence, atMs: entry.atMs, bytes: entry.bytes });
    if (entries.length > 0) await this.storage.append(this.segmentId, entries);
  }
}
