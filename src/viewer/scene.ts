import { toLocal } from '../protocol/geodesy.js';
import type { HeardPath, HeardPaths, MapTransmitter, Point, Position, Segment, SegmentMap } from '../protocol/index.js';
import { formatSpan } from './format.js';
import { Truths } from './truths.js';

export const TRAIL_MS = 5000;
/** How much of the selected vehicle's past is kept. */
export const HISTORY_MS = 30_000;
/** Bounds a history whatever the rate of reports. */
const SAMPLE_SPACING_MS = 50;
const SILENT_AFTER_MS = 3000;
/** Paths that are this much older than their vehicle's position are not shown. */
const PATHS_FRESH_MS = 2000;

export interface Vehicle {
  latest: Position;
  /** Oldest first, and ending in `latest`. */
  history: Position[];
  /** On the scene's clock. */
  heardAtMs: number;
  /** Its position was there before the stream opened, so it may be older than `heardAtMs` says. */
  isAgeInDoubt?: boolean;
  /** Where they are not known, the map still tells which transmitters it sees. */
  paths?: HeardPaths | undefined;
}

export type SegmentFacts = Pick<Segment, 'settings' | 'diagnostics' | 'recentDiagnostics' | 'arrays'>;
type StationSettings = NonNullable<Segment['settings']['baseStations']>[number];
export type Station = Point & Pick<StationSettings, 'id' | 'z' | 'array'>;

export interface ShownPath {
  /** Its `id`, or else its index in the report. */
  name: string;
  measured?: HeardPath | undefined;
  transmitterId?: string | undefined;
}

export interface Errors {
  serviceM: number;
  gnssM: number | undefined;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const trailOf = ({ latest, history }: Vehicle): Position[] =>
  history.filter(({ timeMs }) => timeMs >= latest.timeMs - TRAIL_MS);
export const nameOf = ({ id, kind, baseStationId }: MapTransmitter): string =>
  (kind === 'station' && baseStationId) || id;

/** One segment at one moment, live or past. Vehicles share no clock, so each ages by its own times. */
export class Scene {
  readonly vehicles = new Map<string, Vehicle>();
  map: SegmentMap = { transmitters: [], walls: [] };
  /** It outlasts its vehicle's leaving, so that what was being read stays. */
  selected: Vehicle | undefined;
  /** The transmitter that is selected in place of a vehicle. */
  inspectedId: string | undefined;
  segment: SegmentFacts | undefined;
  stations: Station[] = [];
  /** Places to keep in view besides what the scene holds now. */
  extent: Point[] = [];
  /** Stops the scene's clock, which is otherwise the page's. */
  stoppedAtMs: number | undefined;

  constructor(readonly truths = new Truths()) {}

  get selectedIsPresent(): boolean {
    return this.selected !== undefined && this.vehicles.has(this.selected.latest.vehicleId);
  }

  /** The surveyed stations that the map does not hold yet. */
  get unheardStations(): Station[] {
    const heard = this.map.transmitters.filter(({ kind }) => kind === 'station');
    return this.stations.filter(({ id }) => !heard.some(({ baseStationId }) => baseStationId === id));
  }

  /** The vehicles that a diagnostic names. */
  get faultyIds(): Set<string> {
    return new Set(this.segment?.diagnostics.flatMap(({ vehicleIds = [] }) => vehicleIds));
  }

  describe(segment: SegmentFacts): void {
    const { baseStations = [], origin } = segment.settings;
    this.segment = segment;
    this.stations = baseStations.flatMap(({ id, x, y, z, lat, lon, array }) => {
      if (x != null && y != null) return { id, x, y, z, array };
      const point = origin && lat != null && lon != null && toLocal(origin, { lat, lon });
      return point ? { id, ...point, z, array } : [];
    });
  }

  /** A copy that later positions do not move. */
  frozen(): Scene {
    const copy = new Scene(this.truths);
    for (const [id, vehicle] of this.vehicles) copy.vehicles.set(id, { ...vehicle, history: [...vehicle.history] });
    if (this.segment) copy.describe(this.segment);
    copy.map = this.map;
    copy.stoppedAtMs = this.stoppedAtMs ?? performance.now();
    copy.selectAsIn(this);
    return copy;
  }

  selectAsIn({ selected, inspectedId }: Scene): void {
    this.selected =
      selected && (this.vehicles.get(selected.latest.vehicleId) ?? { ...selected, history: [...selected.history] });
    this.inspectedId = inspectedId;
  }

  /** The vehicle of this position, added if it is new. The selected one stays the same when it returns. */
  vehicleFor(position: Position): Vehicle {
    const { vehicleId } = position;
    const returning = this.selected?.latest.vehicleId === vehicleId ? this.selected : undefined;
    const vehicle = this.vehicles.get(vehicleId) ?? returning ?? { latest: position, history: [], heardAtMs: 0 };
    this.vehicles.set(vehicleId, vehicle);
    return vehicle;
  }

  /** A stream opens with each vehicle's latest position, whatever its age. */
  update(positions: readonly Position[], isOpening = false): void {
    for (const position of positions) {
      if (isOpening && this.vehicles.get(position.vehicleId)?.latest.timeMs === position.timeMs) continue;
      const vehicle = this.vehicleFor(position);
      vehicle.heardAtMs = performance.now();
      vehicle.isAgeInDoubt = isOpening;
      this.extend(vehicle, position);
    }
  }

  remove(vehicleIds: readonly string[]): void {
    for (const id of vehicleIds) this.vehicles.delete(id);
  }

  /** Puts a stored track before what the stream has given. */
  backfill(vehicle: Vehicle, track: readonly Position[]): void {
    const streamed = vehicle.history;
    vehicle.history = [];
    for (const position of [...track.filter(({ timeMs }) => timeMs < streamed[0].timeMs), ...streamed]) {
      this.extend(vehicle, position);
    }
  }

  /** Words for a vehicle whose position is no longer fresh, so that it does not pass for the present. */
  silenceOf({ heardAtMs, isAgeInDoubt }: Vehicle): string | undefined {
    const ms = (this.stoppedAtMs ?? performance.now()) - heardAtMs;
    return ms < SILENT_AFTER_MS ? undefined : `Silent for ${isAgeInDoubt ? 'at least ' : ''}${formatSpan(ms)}`;
  }

  errorsAt(position: Position): Errors | undefined {
    const truth = this.truths.at(position);
    return truth && { serviceM: distance(position, truth), gnssM: truth.gnss && distance(truth.gnss, truth) };
  }

  transmitter(id: string | undefined): MapTransmitter | undefined {
    return this.map.transmitters.find((transmitter) => transmitter.id === id);
  }

  /** A present vehicle's paths, in the order of its report. */
  pathsOf({ latest, paths }: Vehicle): ShownPath[] {
    if (!this.vehicles.has(latest.vehicleId)) return [];
    if (paths?.timeMs !== undefined) {
      return (latest.timeMs - paths.timeMs > PATHS_FRESH_MS ? [] : paths.paths).map((measured, index) => ({
        name: String(measured.id ?? index),
        measured,
        transmitterId: measured.transmitterId,
      }));
    }
    return this.map.transmitters
      .flatMap(({ id, seenBy }) =>
        seenBy.filter(({ vehicleId }) => vehicleId === latest.vehicleId).map((path) => ({ ...path, id })),
      )
      .sort((a, b) => a.pathIndex - b.pathIndex)
      .map(({ pathId, pathIndex, id }) => ({ name: pathId ?? String(pathIndex), transmitterId: id }));
  }

  private extend(vehicle: Vehicle, position: Position): void {
    const { history, latest } = vehicle;
    const { timeMs } = position;
    // A time goes back only when the vehicle starts afresh, as with a mended clock.
    if (timeMs < latest.timeMs) history.length = 0;
    const previousMs = history.at(-2)?.timeMs ?? Number.NEGATIVE_INFINITY;
    if (timeMs === latest.timeMs || latest.timeMs - previousMs < SAMPLE_SPACING_MS) history.pop();
    history.push(position);
    const oldestMs = timeMs - (vehicle === this.selected ? HISTORY_MS : TRAIL_MS);
    while (history[0].timeMs < oldestMs) history.shift();
    vehicle.latest = position;
  }
}
