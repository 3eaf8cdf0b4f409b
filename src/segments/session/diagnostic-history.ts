// When each diagnostic was listed. The diagnostics themselves know only what holds now.
import type { Diagnostic, RecentDiagnostic } from '../../protocol/index.js';
import type { Observation } from '../../slam/observation.js';
import type { Admitted } from './fleet.js';

const MOST_CLEARED = 20;
/** An entry can stand for days, while faulty vehicles come and go. */
const MOST_VEHICLES = 100;
/** The diagnostics give one verdict for all that they are handed, and an entry can come and go in a few seconds. */
const VERDICT_SPAN_MS = 500;

interface Episode {
  /** Counts the episodes in the order in which they began. */
  serial: number;
  /** As it was last listed, with all whom it has named. */
  diagnostic: Diagnostic;
  /** Absent until one whom it concerns reports. */
  span?: { fromMs: number; toMs: number } | undefined;
}

export interface SavedDiagnosticHistory {
  count: number;
  open: Episode[];
  /** Oldest first. */
  cleared: Episode[];
  latestMs: number | undefined;
}

/** Cuts reports that are in order of time into the parts after each of which the diagnostics should be asked. */
export function verdictSpans(reports: readonly Admitted[]): Observation[][] {
  const spans: Observation[][] = [];
  let endMs = Number.NEGATIVE_INFINITY;
  for (const { estimatorMs, observation } of reports) {
    if (estimatorMs >= endMs) {
      spans.push([]);
      endMs = estimatorMs + VERDICT_SPAN_MS;
    }
    spans[spans.length - 1].push(observation);
  }
  return spans;
}

/** The later entry, with the earlier one's vehicles and stations too. Once it has been the fleet's, it names no vehicle. */
export function widened(earlier: Diagnostic, { vehicleIds, baseStationIds, ...later }: Diagnostic): Diagnostic {
  const both = (first: string[] = [], second: string[] = []): string[] => [...new Set([...first, ...second])];
  const result: Diagnostic = later;
  if (vehicleIds && earlier.vehicleIds) result.vehicleIds = both(earlier.vehicleIds, vehicleIds);
  if (baseStationIds) result.baseStationIds = both(earlier.baseStationIds, baseStationIds);
  return result;
}

const namesOf = ({ vehicleIds, baseStationIds }: Diagnostic): string[] | undefined => baseStationIds ?? vehicleIds;

/** A message may quote a figure that changes, and a code may be listed twice, for different senders. */
const LIKENESSES = [
  (a: Diagnostic, b: Diagnostic): boolean => a.message === b.message,
  (a: Diagnostic, b: Diagnostic): boolean => namesOf(a)?.some((id) => namesOf(b)?.includes(id) ?? true) ?? true,
];

export class DiagnosticHistory {
  private readonly state: SavedDiagnosticHistory;
  private listed: readonly Diagnostic[] | undefined;
  /** The episodes up to this one began before the last `takeFleeting`. */
  private toldCount: number;

  constructor(saved?: SavedDiagnosticHistory) {
    this.state = saved ?? { count: 0, open: [], cleared: [], latestMs: undefined };
    this.toldCount = this.state.count;
  }

  /** Call it whenever the list may have changed, with the reports that were observed since the last call. */
  note(listed: readonly Diagnostic[], observations: readonly Observation[] = []): void {
    const { state } = this;
    state.latestMs = observations.at(-1)?.timeMs ?? state.latestMs;
    if (listed !== this.listed && listed.length + state.open.length > 0) this.follow(listed);
    this.listed = listed;
    for (const episode of state.open) {
      // Vehicles share no clock, so the times are those of the vehicles at fault.
      const { vehicleIds } = episode.diagnostic;
      const timeMs = observations.findLast(({ vehicleId }) => vehicleIds?.includes(vehicleId) ?? true)?.timeMs;
      if (timeMs === undefined) continue;
      episode.span ??= { fromMs: timeMs, toMs: timeMs };
      episode.span.toMs = Math.max(episode.span.toMs, timeMs);
    }
  }

  /** The last that have cleared, oldest first. */
  recent(): RecentDiagnostic[] {
    return this.state.cleared.flatMap(({ diagnostic, span }) => (span ? { ...diagnostic, ...span } : []));
  }

  /** Those that have both begun and cleared since the last call, which no look at the list would have shown. */
  takeFleeting(): Diagnostic[] {
    const { count, cleared } = this.state;
    const fleeting = count > this.toldCount ? cleared.filter(({ serial }) => serial > this.toldCount) : [];
    this.toldCount = count;
    return fleeting.map(({ diagnostic }) => diagnostic);
  }

  names(vehicleId: string): boolean {
    const { open, cleared } = this.state;
    return [...open, ...cleared].some(({ diagnostic }) => diagnostic.vehicleIds?.includes(vehicleId));
  }

  /** An entry that named this vehicle alone goes with it. */
  forget(vehicleId: string): void {
    const without = (episode: Episode): Episode | [] => {
      const vehicleIds = episode.diagnostic.vehicleIds?.filter((id) => id !== vehicleId);
      if (!vehicleIds) return episode;
      return vehicleIds.length > 0 ? { ...episode, diagnostic: { ...episode.diagnostic, vehicleIds } } : [];
    };
    this.state.open = this.state.open.flatMap(without);
    this.state.cleared = this.state.cleared.flatMap(without);
  }

  /** Shares objects with the history: serialise it before the next call. */
  save(): SavedDiagnosticHistory {
    return this.state;
  }

  private follow(listed: readonly Diagnostic[]): void {
    const { state } = this;
    const unmatched = new Set(state.open);
    const matches: (Episode | undefined)[] = [];
    for (const isLike of LIKENESSES) {
      for (const [index, entry] of listed.entries()) {
        matches[index] ??= [...unmatched].find(
          ({ diagnostic }) => diagnostic.code === entry.code && isLike(diagnostic, entry),
        );
        if (matches[index]) unmatched.delete(matches[index]);
      }
    }
    state.open = listed.map((entry, index) => {
      const earlier = matches[index] ?? { serial: ++state.count, diagnostic: entry };
      const diagnostic = widened(earlier.diagnostic, entry);
      if (diagnostic.vehicleIds) diagnostic.vehicleIds = diagnostic.vehicleIds.slice(-MOST_VEHICLES);
      return { ...earlier, diagnostic };
    });
    const { latestMs } = state;
    for (const episode of unmatched) {
      if (latestMs !== undefined) episode.span ??= { fromMs: latestMs, toMs: latestMs };
    }
    state.cleared = [...state.cleared, ...unmatched].slice(-MOST_CLEARED);
  }
}
