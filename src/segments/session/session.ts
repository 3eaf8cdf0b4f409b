import {
  type BatchResult,
  DEFAULT_LIMITS,
  type Limits,
  type Position,
  parseReport,
  type Rejection,
  type Report,
  type SegmentMap,
  type SegmentSettings,
  ServiceError,
  toEstimatorSettings,
  toMap,
  toPosition,
} from '../../protocol/index.js';
import { Diagnostics } from '../../slam/diagnostics/index.js';
import type { Estimate, Estimator, Mode, PortableMap } from '../../slam/estimator.js';
import { createEstimator } from '../../slam/index.js';
import type { Observation } from '../../slam/observation.js';
import { attachArrivals, type FindState, type VehicleState } from './arrivals.js';
import { DiagnosticHistory, type SavedDiagnosticHistory, verdictSpans } from './diagnostic-history.js';
import { fingerprint } from './fingerprint.js';
import { type Admitted, admit, type Candidate, type Fleet, noVehicles, silentVehicles } from './fleet.js';
import { type FirstSavedFleet, restoreFleet, type SavedFleet, saveFleet } from './saved-fleet.js';
import { checkChange, checkSupported } from './setting-checks.js';
import { endOfSlice, isSameInstant, runWhole, SLICE_EFFORT, type Sliced } from './slices.js';

/** Each part carries its own version. */
export interface SavedSession {
  fleet: SavedFleet | FirstSavedFleet;
  isBlank: boolean;
  estimator: unknown;
  diagnostics: unknown;
  /** Absent from the snapshots of earlier formats. */
  diagnosticHistory?: SavedDiagnosticHistory;
}

export interface Placed {
  position: Position;
  /** The vehicle's time with the jumps of its clock taken out. */
  estimatorMs: number;
  /** Whether it is now the vehicle's latest. */
  isLatest: boolean;
}

export interface IngestResult extends BatchResult {
  /** In the order of `positions`. */
  placed: Placed[];
  /** Vehicles whose last position no longer stands: they expired or are lost, or their time went back. */
  left: string[];
  /** The reports that were taken. */
  taken: Candidate[];
  /** The neighbours' states that vehicles went on from. */
  arrivals: VehicleState[];
  /** False where the session is exactly as before. */
  changed: boolean;
  estimatorSeconds: number;
}

/**
 * One segment in memory: reports in, positions out. The same calls give the same results, with no store and whatever
 * the time. After it has thrown anything but a `ServiceError`, its state is unsound and must be restored.
 */
export class Session {
  readonly estimator: Estimator;
  readonly diagnostics: Diagnostics;
  readonly diagnosticHistory: DiagnosticHistory;
  private readonly fleet: Fleet;
  /** True until the first report or map. */
  isBlank: boolean;

  constructor(
    public settings: SegmentSettings,
    public limits: Limits = DEFAULT_LIMITS,
    saved?: SavedSession,
  ) {
    if (!saved) checkSupported(settings, limits);
    const estimatorSettings = toEstimatorSettings(settings, limits);
    this.estimator = createEstimator(estimatorSettings, saved?.estimator);
    this.diagnostics = new Diagnostics(estimatorSettings, saved?.diagnostics);
    this.diagnosticHistory = new DiagnosticHistory(saved?.diagnosticHistory);
    this.diagnosticHistory.note(this.diagnostics.list());
    this.fleet = saved ? restoreFleet(saved.fleet) : { vehicles: new Map(), elapsedMs: 0 };
    this.isBlank = saved?.isBlank ?? true;
  }

  /** Takes reports as they were sent. With `onlyVehicleId`, those of any other vehicle are forbidden. */
  ingest(reports: Iterable<unknown>, onlyVehicleId?: string): IngestResult {
    return runWhole(this.ingestInSlices(reports, onlyVehicleId));
  }

  /** The same, with pauses. Nothing else may be asked of the session until it has ended. */
  *ingestInSlices(reports: Iterable<unknown>, onlyVehicleId?: string, findState?: FindState): Sliced<IngestResult> {
    const refused: Rejection[] = [];
    const candidates: Candidate[] = [];
    let effort = 0;
    for (const raw of reports) {
      const index = refused.length + candidates.length;
      const observation = parseReport(raw, this.settings, this.limits);
      if ('code' in observation) refused.push({ index, ...observation });
      else if (onlyVehicleId !== undefined && observation.vehicleId !== onlyVehicleId) {
        refused.push({ index, code: 'forbidden', message: 'vehicleId: this token is for another vehicle' });
      } else
        candidates.push({
          index,
          timeMs: observation.timeMs,
          fingerprint: fingerprint(observation),
          observation,
          report: raw as Report,
        });
      effort += 1 + ('code' in observation ? countPaths(raw) : (observation.paths?.length ?? 0));
      if (effort >= SLICE_EFFORT) {
        yield;
        effort = 0;
      }
    }
    const { elapsedMs } = this.fleet;
    const { admitted, rejected, changed } = admit(
      this.fleet,
      candidates,
      this.settings,
      this.limits.maxVehiclesPerSegment,
    );
    const result: IngestResult = {
      positions: [],
      pending: [],
      rejected:
        refused.length + rejected.length === 0 ? refused : refused.concat(rejected).sort((a, b) => a.index - b.index),
      placed: [],
      left: [],
      taken: admitted,
      arrivals: findState ? attachArrivals(admitted, findState) : [],
      changed,
      estimatorSeconds: 0,
    };
    if (admitted.length === 0) return result;
    // A caller that speaks for one vehicle must not be able to make the others expire.
    if (onlyVehicleId !== undefined) this.fleet.elapsedMs = admitted[0].vehicle.heardMs = elapsedMs;

    this.isBlank = false;
    const before = new Map<string, Estimate | undefined>();
    for (const { observation, vehicle } of admitted) {
      before.set(observation.vehicleId, vehicle.latest);
      vehicle.antennaHeight = observation.antennaHeight ?? vehicle.antennaHeight;
    }
    for (let start = 0; start < admitted.length; ) {
      if (admitted[start].restarts !== (admitted[start - 1]?.restarts ?? 0)) this.restart(admitted, start);
      const end = endOfSlice(admitted, start, this.settings);
      this.estimate(admitted.slice(start, end), admitted[end], result);
      start = end;
      if (end < admitted.length) yield;
    }
    for (const [id, earlier] of before) {
      const latest = this.fleet.vehicles.get(id)?.latest;
      if (!latest) result.pending.push(id);
      if (earlier && (!latest || latest.timeMs < earlier.timeMs)) result.left.push(id);
    }
    const timeoutMs = this.settings.vehicleTimeoutS * 1000;
    for (const id of onlyVehicleId === undefined ? silentVehicles(this.fleet, admitted, timeoutMs) : []) {
      this.remove(id);
      result.left.push(id);
    }
    result.positions = result.placed.map(({ position }) => position);
    for (const placed of result.placed) {
      const { vehicleId, timeMs } = placed.position;
      placed.isLatest = this.fleet.vehicles.get(vehicleId)?.latest?.timeMs === timeMs;
    }
    return result;
  }

  /** Forgets the vehicles that start afresh at the same point of a batch as that of `start`. */
  private restart(admitted: readonly Admitted[], start: number): void {
    const restarting = admitted.filter(({ restarts }) => restarts === admitted[start].restarts);
    for (const id of new Set(restarting.map(({ observation }) => observation.vehicleId))) this.estimator.remove(id);
  }

  /** Runs the estimator on one slice. `following` is the first report of the next. */
  private estimate(reports: readonly Admitted[], following: Admitted | undefined, result: IngestResult): void {
    const observations = reports.map(({ observation, timeMs, estimatorMs }) =>
      estimatorMs === timeMs ? observation : { ...observation, timeMs: estimatorMs },
    );

    // With the times as they were sent, and across restarts: a wrong unit of time looks like one jump after another.
    const spans = verdictSpans(reports);
    for (const span of spans.slice(0, -1)) this.diagnose(span);
    const started = performance.now();
    const estimates = this.estimator.update(observations);
    result.estimatorSeconds += (performance.now() - started) / 1000;
    // Only the last span has the estimator's new findings: they must not be held against reports that came before them.
    this.diagnose(spans[spans.length - 1]);

    for (const { x, y, vx, vy, xx, xy, yy, z = 0, yaw = 0, protectionLevel = 0 } of estimates) {
      if (!Number.isFinite(x + y + vx + vy + xx + xy + yy + z + yaw + protectionLevel)) {
        throw new Error('an estimate is not finite');
      }
    }
    const found = inOrderOf(observations, estimates);
    for (let i = 0; i < reports.length; i++) {
      if (isSameInstant(reports[i], i + 1 < reports.length ? reports[i + 1] : following)) continue;
      const { vehicle, timeMs, estimatorMs } = reports[i];
      const own = found[i];
      const estimate = own && timeMs !== estimatorMs ? { ...own, timeMs } : own;
      if (timeMs === vehicle.clock.current.latestMs) vehicle.latest = estimate;
      if (estimate) result.placed.push({ position: toPosition(estimate, this.settings), estimatorMs, isLatest: false });
    }
  }

  private diagnose(observations: readonly Observation[]): void {
    this.diagnostics.observe(observations, () => this.estimator.findings?.() ?? []);
    this.diagnosticHistory.note(this.diagnostics.list(), observations);
  }

  /** Changes the settings in place, or throws a `ServiceError` that names what would harm the map. */
  reconfigure(settings: SegmentSettings, limits: Limits = this.limits): void {
    checkSupported(settings, limits);
    checkChange(this.settings, settings, limits);
    const estimatorSettings = toEstimatorSettings(settings, limits);
    this.estimator.reconfigure(estimatorSettings);
    this.diagnostics.reconfigure(estimatorSettings);
    this.diagnosticHistory.note(this.diagnostics.list());
    this.settings = settings;
    this.limits = limits;
  }

  importMap(map: PortableMap): void {
    if (!this.isBlank) {
      throw new ServiceError(
        'map_conflict',
        'The segment already has reports or a map. Load the map into a new segment, or PUT with ?reset=true first.',
      );
    }
    this.estimator.importMap(map);
    this.isBlank = false;
  }

  remove(vehicleId: string): void {
    this.fleet.vehicles.delete(vehicleId);

    this.estimator.remove(vehicleId);
    this.diagnostics.remove(vehicleId);
    this.diagnosticHistory.note(this.diagnostics.list());
  }

  /** Also takes its name out of the diagnostics that have cleared. */
  erase(vehicleId: string): void {
    this.remove(vehicleId);
    this.diagnosticHistory.forget(vehicleId);
  }

  vehicleIds(): string[] {
    return [...this.fleet.vehicles.keys()];
  }

  has(vehicleId: string): boolean {
    return this.fleet.vehicles.has(vehicleId);
  }

  position(vehicleId: string): Position | undefined {
    const latest = this.fleet.vehicles.get(vehicleId)?.latest;
    return latest && toPosition(latest, this.settings);
  }

  /** What a neighbour needs to go on with a vehicle. Of an estimator that hands nothing over, that is the position. */
  stateOf(vehicleId: string): VehicleState | undefined {
    const { latest, antennaHeight, clock } = this.fleet.vehicles.get(vehicleId) ?? {};
    if (!latest || !clock) return undefined;
    if (!this.estimator.handover) {
      const { timeMs, x, y, xx, xy, yy } = latest;
      const handover = { timeMs, states: ['x', 'y'], mean: [x, y], covariance: [xx, xy, xy, yy] };
      return { vehicleId, handover, antennaHeight };
    }
    const own = this.estimator.handover(vehicleId);
    if (!own || ![...own.mean, ...own.covariance].every(Number.isFinite)) return undefined;
    return { vehicleId, handover: { ...own, timeMs: own.timeMs - clock.current.offsetMs }, antennaHeight };
  }

  positions(): Position[] {
    return this.vehicleIds()
      .sort()
      .flatMap((id) => this.position(id) ?? []);
  }

  vehiclesByMode(): Record<Mode | 'pending', number> {
    const counts = noVehicles();
    for (const { latest } of this.fleet.vehicles.values()) counts[latest?.mode ?? 'pending']++;
    return counts;
  }

  map(): SegmentMap {
    return toMap(this.estimator.map(), this.settings);
  }

  /** Shares objects with the session: serialise it before the next call. */
  save(): SavedSession {
    const { isBlank } = this;
    return {
      fleet: saveFleet(this.fleet),
      isBlank,
      estimator: this.estimator.liveState(),
      diagnostics: this.diagnostics.liveState(),
      diagnosticHistory: this.diagnosticHistory.save(),
    };
  }
}

function countPaths(raw: unknown): number {
  const paths = (raw as Report | null)?.paths;
  return Array.isArray(paths) ? paths.length : 0;
}

/** The estimate for each observation's vehicle and time. Mostly they come in that order already. */
function inOrderOf(observations: readonly Observation[], estimates: Estimate[]): (Estimate | undefined)[] {
  const isInPlace = ({ vehicleId, timeMs }: Estimate, i: number): boolean =>
    vehicleId === observations[i].vehicleId && timeMs === observations[i].timeMs;
  if (estimates.length === observations.length && estimates.every(isInPlace)) return estimates;
  const found = new Map<string, Map<number, Estimate>>();
  for (const estimate of estimates) {
    const { vehicleId, timeMs } = estimate;
    found.set(vehicleId, (found.get(vehicleId) ?? new Map()).set(timeMs, estimate));
  }
  return observations.map(({ vehicleId, timeMs }) => found.get(vehicleId)?.get(timeMs));
}
