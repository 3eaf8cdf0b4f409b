import type { Client, Segment } from '../../client/index.js';
import { byId, setNote, setText } from '../dom.js';
import { compareIds, formatCount, formatSpan } from '../format.js';
import { showRows } from '../rows.js';
import { type Card, cardOf } from './segment-card.js';
import type { ServiceClock } from './service-clock.js';

/** Each card asks for its segment's positions at every poll. */
const MAX_CARDS = 24;
/** Longer than a slow sender's pause and a poll's together. */
const SILENT_AFTER_MS = 10_000;

/** What most needs a look comes first. */
function rankOf({ segment, silence }: Card): number {
  if (segment.diagnostics.length > 0) return 0;
  if (silence && segment.lastReceivedMs !== undefined) return 1;
  return segment.recentDiagnostics?.length ? 2 : 3;
}

/** Every segment on one screen. */
export class Overview {
  private readonly filter = byId<HTMLInputElement>('segment-filter');
  private segments: Segment[] = [];
  private vehicles = new Map<string, Card['listed']>();

  constructor(private readonly clock: ServiceClock) {
    this.filter.addEventListener('input', () => this.show(this.segments));
  }

  show(segments: Segment[]): void {
    this.segments = segments;
    const found = this.found();
    const total = segments.reduce((sum, { vehicles }) => sum + vehicles, 0);
    const faulty = segments.filter(({ diagnostics }) => diagnostics.length > 0).length;
    const silent = segments.filter((segment) => this.silenceOf(segment)).length;
    const counts = [
      formatCount(segments.length, 'segment'),
      formatCount(total, 'vehicle'),
      `${faulty} with diagnostics`,
      `${silent} silent`,
    ];
    setText(byId('overview-totals'), counts.join(' · '));
    const rest = found.length > MAX_CARDS ? `${found.length - MAX_CARDS} more; search to find one.` : '';
    setNote(byId('overview-note'), found.length === 0 ? 'No segment has that in its id.' : rest);
    showRows(
      byId('segment-cards'),
      found.slice(0, MAX_CARDS),
      ({ segment }) => segment.id,
      ({ segment }) => cardOf(segment.id),
    );
  }

  /** A segment whose positions cannot be read just now keeps its counts. */
  async loadVehicles(client: Client, signal: AbortSignal): Promise<void> {
    const busy = this.found()
      .slice(0, MAX_CARDS)
      .filter(({ segment }) => segment.vehicles > 0);
    const entries = busy.map(async ({ segment: { id } }): Promise<[string, Card['listed']]> => {
      const positions = await client.positions(id, { signal }).catch(() => []);
      return [id, positions.map(({ vehicleId, mode }) => ({ vehicleId, mode }))];
    });
    const loaded = new Map(await Promise.all(entries));
    if (signal.aborted) return;
    this.vehicles = loaded;
    this.show(this.segments);
  }

  private silenceOf({ lastReceivedMs, transmitters }: Segment): string | undefined {
    if (lastReceivedMs === undefined) return transmitters > 0 ? 'Silent' : 'No reports yet';
    const ms = this.clock.msSince(lastReceivedMs);
    return ms < SILENT_AFTER_MS ? undefined : `Silent for ${formatSpan(ms)}`;
  }

  private found(): Card[] {
    const wanted = this.filter.value.trim().toLowerCase();
    return this.segments
      .filter(({ id }) => id.toLowerCase().includes(wanted))
      .map((segment) => ({ segment, listed: this.vehicles.get(segment.id) ?? [], silence: this.silenceOf(segment) }))
      .sort((a, b) => rankOf(a) - rankOf(b) || compareIds(a.segment.id, b.segment.id));
  }
}
