// What a replay keeps of itself so that a page can play it back.
import {
  type Diagnostic,
  type HeardPaths,
  type Point,
  type Position,
  type Report,
  rfc3339ToMs,
  type SegmentMap,
  type SegmentSettings,
} from '../protocol/index.js';
import { LatestPaths } from '../segments/session/latest-paths.js';
import type { Step } from './replay.js';
import type { Truth } from './truth.js';

/** These two keep the page small enough to send. A longer drive is thinned until it fits. */
const MAX_POSITIONS = 40_000;
const MAX_MAPS = 300;
const FIRST_SPACING_MS = 100;

export interface DrivePosition extends Position {
  truth?: Point | undefined;
  /** The vehicle's latest paths at this time. */
  heard?: HeardPaths | undefined;
}

export interface Drive {
  name: string;
  settings: SegmentSettings;
  /** All that were raised at some time of the drive. */
  diagnostics: Diagnostic[];
  /** One for each vehicle, in order of time. */
  tracks: DrivePosition[][];
  /** Each as the step left it whose first position it names. The last is the final map. */
  maps: { after: Pick<Position, 'vehicleId' | 'timeMs'>; map: SegmentMap }[];
  /** Above 0, a track has one position in each span of this length: the one with the largest error. */
  spacingMs: number;
  /** Over every position that has a truth, also those that were thinned out. */
  errors?: { count: number; medianM: number; p95M: number; maxM: number } | undefined;
}

export interface DriveSource {
  settings: SegmentSettings;
  map(): Promise<SegmentMap>;
}

const errorOf = ({ x, y, truth }: DrivePosition): number => (truth ? Math.hypot(x - truth.x, y - truth.y) : 0);

export class DriveRecorder {
  /** By vehicle, and then by time or by the span that the time lies in. */
  private readonly tracks = new Map<string, Map<number, DrivePosition>>();
  private readonly errors = new Map<string, Map<number, number>>();
  private readonly paths = new LatestPaths();
  private maps: Drive['maps'] = [];
  private positionCount = 0;
  private spacingMs = 0;
  private batches = 0;
  private batchesPerMap = 1;

  constructor(
    private readonly source: DriveSource,
    private readonly truth: Pick<Truth, 'at'> | undefined,
    private readonly onlyVehicleId?: string,
    private readonly maxPositions = MAX_POSITIONS,
  ) {}

  /** Call it after each step, before the source takes the next. */
  async add({ entries, rejected, positions: all }: Step): Promise<void> {
    const refused = new Set(rejected.map(({ index }) => index));
    const taken = entries.flatMap((entry, index) => {
      if (refused.has(index)) return [];
      const report = entry.report as Report;
      return {
        index,
        timeMs: report.timeMs ?? (rfc3339ToMs(report.time ?? '') as number),
        observation: report,
        report,
      };
    });
    this.paths.add(taken, this.source.settings.maxLateMs);
    const positions = all.filter(({ vehicleId }) => vehicleId === (this.onlyVehicleId ?? vehicleId));
    if (positions.length === 0) return;
    const map = await this.source.map();
    for (const position of positions) {
      this.addPosition(position, map);
      if (this.positionCount > this.maxPositions) this.thin();
    }
    this.addMap(
      positions.reduce((first, position) => (position.timeMs < first.timeMs ? position : first)),
      map,
    );
  }

  finish(name: string, diagnostics: Diagnostic[]): Drive {
    const errors = Float64Array.from([...this.errors.values()].flatMap((own) => [...own.values()])).sort();
    const quantile = (share: number): number => errors[Math.ceil(share * errors.length) - 1];
    const count = errors.length;
    return {
      name,
      settings: this.source.settings,
      diagnostics,
      tracks: [...this.tracks.values()].map((track) => [...track.values()].sort((a, b) => a.timeMs - b.timeMs)),
      maps: this.maps,
      spacingMs: this.spacingMs,
      errors: count > 0 ? { count, medianM: quantile(0.5), p95M: quantile(0.95), maxM: quantile(1) } : undefined,
    };
  }

  private addPosition(given: Position, map: SegmentMap): void {
    const { vehicleId, timeMs } = given;
    const position: DrivePosition = { ...given, truth: this.truth?.at(vehicleId, timeMs) };
    if (position.truth)
      this.errors.set(vehicleId, (this.errors.get(vehicleId) ?? new Map()).set(timeMs, errorOf(position)));
    if (!this.keep(position)) return;
    const heard = this.paths.of(vehicleId, map);
    if (heard.timeMs !== undefined && heard.timeMs <= timeMs) position.heard = heard;
  }

  /** Of two positions in one span the worse stays, so that thinning never flatters. A repeated time replaces. */
  private keep(position: DrivePosition): boolean {
    const { vehicleId, timeMs } = position;
    const track = this.tracks.get(vehicleId) ?? new Map<number, DrivePosition>();
    const slot = this.spacingMs > 0 ? Math.floor(timeMs / this.spacingMs) : timeMs;
    const rival = track.get(slot);
    if (rival && rival.timeMs !== timeMs && errorOf(rival) >= errorOf(position)) return false;
    if (!rival) this.positionCount++;
    this.tracks.set(vehicleId, track.set(slot, position));
    return true;
  }

  private thin(): void {
    // Every vehicle keeps a position, so with very many of them there is nothing to gain.
    if (this.positionCount <= 2 * this.tracks.size) return;
    const positions = [...this.tracks.values()].flatMap((track) => [...track.values()]);
    this.spacingMs = Math.max(FIRST_SPACING_MS, 2 * this.spacingMs);
    this.tracks.clear();
    this.positionCount = 0;
    for (const position of positions) this.keep(position);
  }

  /** The newest map stays until the next one comes, whether or not it is due. */
  private addMap({ vehicleId, timeMs }: Position, { transmitters, walls }: SegmentMap): void {
    if (this.batches > 0 && (this.batches - 1) % this.batchesPerMap !== 0) this.maps.pop();
    this.batches++;
    if (this.maps.length >= MAX_MAPS) {
      this.maps = this.maps.filter((_, index) => index % 2 === 0);
      this.batchesPerMap *= 2;
    }
    const map = { transmitters: transmitters.map((transmitter) => ({ ...transmitter, seenBy: [] })), walls };
    this.maps.push({ after: { vehicleId, timeMs }, map });
  }
}
