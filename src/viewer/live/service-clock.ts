/** A `Date` header is cut to the second, and a server may reuse it a little longer. */
const DATE_LAG_MS = 1500;

/** The service's Unix time. It is the browser's own, corrected only as far as the service's answers contradict that. */
export class ServiceClock {
  private aheadMs = 0;

  /** Call it on an answer, with the browser's time at which the request left. */
  hear(dateHeader: string | null, askedAtMs: number): void {
    const dateMs = Date.parse(dateHeader ?? '');
    if (Number.isNaN(dateMs)) return;
    this.aheadMs = Math.min(Math.max(this.aheadMs, dateMs - Date.now()), dateMs + DATE_LAG_MS - askedAtMs);
  }

  msSince(serviceMs: number): number {
    return Math.max(0, Date.now() + this.aheadMs - serviceMs);
  }
}
