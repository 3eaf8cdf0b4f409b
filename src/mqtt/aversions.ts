import type { Outgoing } from './outbox.js';

/** MQTT allows these in a topic, but NATS's listener hangs up on a space, and before 2.10 on a dot. */
const ESCAPES = { ' ': '%20', '.': '%2E' };
const BAR_MS = 60_000;

/** What a broker has been seen to hang up on, and how to keep clear of it. */
export class Aversions {
  private readonly escapes = new Map<string, string>();
  private readonly barred = new Map<string, { leastLength: number; untilMs: number }>();

  /** The topic as this broker takes it. */
  spell(topic: string): string {
    let spelled = topic;
    for (const [character, code] of this.escapes) spelled = spelled.replaceAll(character, code);
    return spelled;
  }

  readonly isBarred = ({ topic, payload }: Outgoing): boolean => {
    const bar = this.barred.get(topic);
    return bar !== undefined && payload.length >= bar.leastLength && performance.now() < bar.untilMs;
  };

  /** Takes note of a message on which the broker hangs up, and says what is done about it. */
  learn({ topic, payload }: Outgoing): string {
    const untried = Object.entries(ESCAPES).find(([character]) => this.spell(topic).includes(character));
    if (untried) {
      this.escapes.set(...untried);
      return `"${untried[0]}" in a topic is written as ${untried[1]} from now on`;
    }
    const nowMs = performance.now();
    for (const [other, { untilMs }] of this.barred) if (untilMs <= nowMs) this.barred.delete(other);
    // Its size may be the cause, so much shorter ones are still tried.
    this.barred.set(topic, { leastLength: payload.length / 2, untilMs: nowMs + BAR_MS });
    return `it and its like on that topic are dropped for ${BAR_MS / 1000} s; check the broker's log, access rules and size limit`;
  }
}
