// When a segment takes a snapshot. A thread's segments share one budget, so their snapshots come singly, and are rare
// where segments are few. The clock decides only this, and no result depends on it.

/** The work in all of a thread's logs, which bounds a restart and a rollback. */
const REPLAY_BUDGET_MS = 150;
/** A snapshot comes no sooner than this many times its own cost, which bounds their share of the work. */
const WORK_PER_SNAPSHOT = 6;
/** A thread that has fallen behind lets its logs grow this many times as long, so that it catches up sooner. */
const PATIENCE_WHILE_BEHIND = 4;
const MOST_LOG_BYTES = 8 * 1024 * 1024;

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
  takeTurn(all: () => SnapshotSchedule[], isBehind = false): boolean {
    if (this.bytes <= MOST_LOG_BYTES) {
      if (this.replayMs <= (isBehind ? PATIENCE_WHILE_BEHIND : 1) * WORK_PER_SNAPSHOT * this.snapshotMs) return false;
      const withLog = all().filter(({ replayMs }) => replayMs > 0);
      const totalMs = withLog.reduce((sum, { replayMs }) => sum + replayMs, 0);
      if (totalMs <= REPLAY_BUDGET_MS || this.replayMs < totalMs / withLog.length) return false;
    }
    this.replayMs = 0;
    return true;
  }
}
