import type { MapExport } from './client/index.js';
import {
  type BatchResult,
  DEFAULT_LIMITS,
  type Diagnostic,
  MAP_EXPORT_VERSION,
  mapExportSchemaFor,
  type Position,
  parseSettings,
  predictAll,
  type RecentDiagnostic,
  type Report,
  type SegmentMap,
  type SegmentSettings,
  type SegmentSettingsInput,
  ServiceError,
} from './protocol/index.js';
import { parseOrThrow } from './protocol/validation.js';
import { Session } from './segments/session/session.js';

/** One segment in this process, with no store: the service's settings, reports and positions, without the service. */
export class Positioner {
  private readonly session: Session;

  /** Throws a `ServiceError` that names the faulty field of the settings or the map. */
  constructor(settings: SegmentSettingsInput = {}, map?: MapExport) {
    this.session = new Session(parseSettings(settings));
    if (!map) return;
    const { origin, transmitters, walls, covariance } = parseOrThrow(mapExportSchemaFor(DEFAULT_LIMITS), map);
    const own = this.settings.origin;
    if (origin && own && (origin.lat !== own.lat || origin.lon !== own.lon)) {
      throw new ServiceError('map_conflict', `origin: the map was made at ${JSON.stringify(origin)}. Give the same.`);
    }
    this.session.importMap({ transmitters, walls, covariance });
  }

  /** With the defaults filled in. */
  get settings(): SegmentSettings {
    return this.session.settings;
  }

  post(reports: readonly Report[]): BatchResult {
    const { positions, pending, rejected } = this.session.ingest(reports);
    return { positions, pending, rejected };
  }

  /** With `atMs`, predicted to that time; a vehicle whose latest position is over 5 s from it is left out. */
  positions(atMs?: number): Position[] {
    const latest = this.session.positions();
    return atMs === undefined ? latest : predictAll(latest, atMs, this.settings);
  }

  map(): SegmentMap {
    return this.session.map();
  }

  exportMap(): MapExport {
    return { version: MAP_EXPORT_VERSION, origin: this.settings.origin, ...this.session.estimator.exportMap() };
  }

  diagnostics(): Diagnostic[] {
    return this.session.diagnostics.list();
  }

  /** The last 20 that have cleared, oldest first. */
  recentDiagnostics(): RecentDiagnostic[] {
    return this.session.diagnosticHistory.recent();
  }

  deleteVehicle(vehicleId: string): void {
    this.session.erase(vehicleId);
  }
}
