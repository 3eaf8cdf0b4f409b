/** Messages that wait for the broker: about 10 MB of positions. */
const MOST_WAITING = 20_000;
/** A message that was in flight at this many losses of the connection is sent alone, to see whether it is their cause. */
const SUSPECT_LOSSES = 2;

export interface Outgoing {
  segmentId: string;
  topic: string;
  payload: string;
}

/** What the broker has not yet acknowledged, in order. When it is full, only each topic's newest message stays. */
export class Outbox {
  private waiting: Outgoing[] = [];
  private next = 0;
  private readonly sent = new Set<Outgoing>();
  private losses = new WeakMap<Outgoing, number>();

  constructor(
    private readonly onDropped: (count: number) => void,
    private readonly mostWaiting = MOST_WAITING,
  ) {}

  get size(): number {
    return this.waiting.length - this.next + this.sent.size;
  }

  add(message: Outgoing): void {
    this.waiting.push(message);
    if (this.waiting.length - this.next <= this.mostWaiting) return;
    const all = this.waiting.slice(this.next);
    const newest = new Map(all.map((each) => [each.topic, each]));
    this.restart(all.filter((each) => newest.get(each.topic) === each).slice(-this.mostWaiting / 2));
    this.onDropped(all.length - this.waiting.length);
  }

  /** The next message to send, unless `window` messages are unacknowledged. */
  take(window: number): Outgoing | undefined {
    if (this.sent.size >= window || this.next === this.waiting.length) return undefined;
    const message = this.waiting[this.next];
    const [oldest] = this.sent;
    if (oldest && (this.isSuspect(oldest) || this.isSuspect(message))) return undefined;
    this.next++;
    if (this.next * 2 >= this.waiting.length) this.restart(this.waiting.slice(this.next));
    this.sent.add(message);
    return message;
  }

  settle(message: Outgoing): void {
    this.sent.delete(message);
  }

  /**
   * The connection is lost, so what was sent and not acknowledged goes first on the next. Gives the message on which
   * the broker hangs up, once that is certain.
   */
  recall(): Outgoing | undefined {
    const sent = [...this.sent];
    const culprit = sent.find((message) => this.isSuspect(message));
    this.restart([...sent, ...this.waiting.slice(this.next)]);
    this.sent.clear();
    if (culprit) this.losses = new WeakMap();
    else for (const message of sent) this.losses.set(message, (this.losses.get(message) ?? 0) + 1);
    return culprit;
  }

  /** Drops such waiting messages, and gives their number. */
  drop(isUnwanted: (message: Outgoing) => boolean): number {
    const before = this.size;
    this.restart(this.waiting.slice(this.next).filter((message) => !isUnwanted(message)));
    return before - this.size;
  }

  private isSuspect(message: Outgoing): boolean {
    return (this.losses.get(message) ?? 0) >= SUSPECT_LOSSES;
  }

  private restart(waiting: Outgoing[]): void {
    this.waiting = waiting;
    this.next = 0;
  }
}
