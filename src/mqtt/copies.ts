import { createHash } from 'node:crypto';
import type { Incoming } from './reader.js';

const REMEMBER_MS = 2000;

/** A broker may send a message once for each subscription that it matches, also one that an earlier run has left. */
export class Copies {
  /** The oldest first. */
  private readonly recent = new Map<string, { atMs: number; outcome: Promise<boolean> }>();

  /** Calls `take` unless the same has just come. A copy shares the outcome, so it is acknowledged no sooner. */
  once({ topic, payload }: Incoming, take: () => Promise<boolean>): { isCopy: boolean; outcome: Promise<boolean> } {
    const atMs = performance.now();
    for (const [key, seen] of this.recent) {
      if (seen.atMs > atMs - REMEMBER_MS) break;
      this.recent.delete(key);
    }
    const key = createHash('sha256').update(`${topic}\0`).update(payload).digest('base64');
    const original = this.recent.get(key);
    if (original) return { isCopy: true, outcome: original.outcome };
    const outcome = take();
    this.recent.set(key, { atMs, outcome });
    return { isCopy: false, outcome };
  }
}
