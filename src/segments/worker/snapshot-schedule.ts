// When a segment takes a snapshot. A thread's segments share one budget, so their snapshots come singly, and are rare
// where segments are few. The clock decides only this, and no result depends on it.

/** The work in all of a thread's logs, which bounds a restart and a rollback. */
const REPLAY_BUDGET_MS = 150;
/** A snapshot comes no sooner than this many times its own cost, which bounds their share of the work. */
const WORK_PER_SNAPSHOT = 6;
const MOST_LOG_BYTES = 8 * 1024 * 1024;

/** A thread is behind where a batch has waited this long. Its logs may then grow `most` times as long, less so as time passes. */
const BEHIND = { waitMs: 20, most: 4, fadesInMs: 3000 };

/** Lets a thread that has fallen behind put off its snapshots, so that it catches up sooner. */
export class Patience {
  private behindAtMs = Number.NEGATIVE_INFINITY;

  noteWait(waitMs: number, nowMs: number): void {
    if (waitMs > BEHIND.waitMs) this.behindAtMs = nowMs;
  }

  /** It fades, or all the snapshots that were put off would come at once. */
  at(nowMs: number): number {
    return 1 + (BEHIND.most - 1) * Math.max(0, 1 - (nowMs - this.behindAtMs) / BEHIND.fadesInMs);
  }
}

/** Weighs what a restart would have to do again for one segment against the cost of a snapshot. */
export class SnapshotSchedule {
  private bytes = 0;
  private replayMs = 0;
  private snapshotMs = 0;
  private msPerReport = Number.POSITIVE_INFINITY;

  /**
   * The clock also counts the time for which the thread did not run, and more snapshots are the worst answer to a busy
   * machine. So a batch is charged at the best recent rate, but no less than a quarter of its own time.
   */
  add(bytes: number, reports: number, elapsedMs: number): void {
    this.bytes += bytes;
    if (reports === 0) return;
    this.msPerReport = Math.min(elapsedMs / reports, 1.05 * this.msPerReport);
    this.replayMs += Math.max(reports * this.msPerReport, elapsedMs / 4);
  }

  noteSnapshot(snapshotMs: number): void {
    this.bytes = 0;
    this.replayMs = 0;
    // One snapshot slowed by a pause must not let the log grow long, so the estimate rises only by degrees.
    this.snapshotMs = Math.min(snapshotMs, 1.25 * this.snapshotMs + 1);
  }

  /** Whether this segment, one of `all`, is due. Then its log counts as gone, so that no other is chosen in its stead. */
  takeTurn(all: () => SnapshotSchedule[], patience = 1): boolean {
    if (this.bytes <= MOST_LOG_BYTES) {
      if (this.replayMs <= patience * WORK_PER_SNAPSHOT * this.snapshotMs) return false;
      const withLog = all().filter(({ replayMs }) => replayMs > 0);
      const totalMs = withLog.reduce((sum, { replayMs }) => sum + replayMs, 0);
      if (totalMs <= patience * REPLAY_BUDGET_MS || this.replayMs < totalMs / withLog.length) return false;
    }
    this.replayMs = 0;
    return true;
  }
}
