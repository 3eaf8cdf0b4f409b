import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Client, ClientError, type MapExport } from '../../client/index.js';
import { Positioner } from '../../positioner.js';
import type { Diagnostic, RecentDiagnostic, Report, SegmentMap, SegmentSettings } from '../../protocol/index.js';
import { quote } from '../../protocol/validation.js';
import { batchByBatch, type Solver } from '../../recordings/replay.js';

const TIMEOUT_MS = 60_000;

export interface SourceOptions {
  estimator?: SegmentSettings['estimator'][] | undefined;
  url?: string | undefined;
  segment?: string | undefined;
  reset?: boolean | undefined;
  token?: string | undefined;
}

/** Where a replay's positions come from. The map and the diagnostics are those after its latest step. */
export interface PositionSource {
  /** As tables and legends call it. */
  name: string;
  settings: SegmentSettings;
  solve: Solver;
  /** Those that have cleared lately, if it knows them, and then those that stand. */
  diagnostics(): Promise<(Diagnostic | RecentDiagnostic)[]>;
  map(): Promise<SegmentMap>;
  exportMap(): Promise<MapExport>;
  close?(): Promise<void>;
}

/** A running service, before anything is changed in it. */
export interface Service extends Pick<SourceOptions, 'segment' | 'reset'> {
  client: Client;
  /** A segment that is in use keeps its settings unless the user says otherwise. */
  keptSettings: SegmentSettings | undefined;
}

export async function connect(url: string, { token, segment, reset }: SourceOptions): Promise<Service> {
  if (!/^https?:\/\//i.test(url)) throw new Error(`--url ${quote(url)} must start with http:// or https://`);
  const client = new Client({ url, token, timeoutMs: TIMEOUT_MS });
  // A wrong address fails now, and not after every retry.
  await client.checkHealth();
  const existing = segment && !reset ? await client.getSegment(segment).catch(unlessMissing) : undefined;
  return { client, segment, reset, keptSettings: existing?.settings };
}

/** One for each estimator that is asked for. All are opened before any runs, so that none is refused late. */
export async function openSources(
  settings: SegmentSettings,
  map: MapExport | undefined,
  service: Service | undefined,
  { estimator: estimators = [settings.estimator] }: SourceOptions,
): Promise<PositionSource[]> {
  const sources: PositionSource[] = [];
  try {
    for (const estimator of estimators) {
      const own = { ...settings, estimator };
      sources.push(service ? await serviceSource(service, own, map) : offlineSource(own, map));
    }
    return sources;
  } catch (error) {
    await closeSources(sources);
    throw error;
  }
}

export async function closeSources(sources: readonly PositionSource[]): Promise<void> {
  await Promise.all(sources.map((source) => source.close?.()));
}

function offlineSource(settings: SegmentSettings, map: MapExport | undefined): PositionSource {
  const positioner = new Positioner(settings, map);
  return {
    name: settings.estimator,
    settings,
    solve: batchByBatch(async (reports) => positioner.post(reports as Report[])),
    diagnostics: async () => [...positioner.recentDiagnostics(), ...positioner.diagnostics()],
    map: async () => positioner.map(),
    exportMap: async () => positioner.exportMap(),
  };
}

async function serviceSource(
  { client, segment, reset, keptSettings }: Service,
  settings: SegmentSettings,
  map: MapExport | undefined,
): Promise<PositionSource> {
  const id = segment ?? `replay-${randomUUID()}`;
  if (keptSettings && keptSettings.estimator !== settings.estimator) {
    const conflict = `segment ${quote(id)} uses ${keptSettings.estimator}`;
    throw new Error(`--estimator ${settings.estimator}: ${conflict}; --reset starts it afresh`);
  }
  if (!keptSettings) await client.putSegment(id, settings, { reset });
  const close = async (): Promise<void> => (segment ? undefined : client.deleteSegment(id));
  try {
    if (map) await client.importMap(id, map);
  } catch (error) {
    await close();
    if (!(error instanceof ClientError && error.code === 'map_conflict')) throw error;
    throw new Error(`--map-in: segment ${quote(id)} already has reports or a map; --reset starts it afresh`);
  }
  const before = (keptSettings && (await client.getSegment(id)).recentDiagnostics) ?? [];
  return {
    name: settings.estimator,
    settings,
    solve: batchByBatch((reports) => client.post(id, reports as Report[])),
    diagnostics: async () => {
      const { recentDiagnostics = [], diagnostics } = await client.getSegment(id);
      return [
        ...recentDiagnostics.filter((entry) => !before.some((old) => isDeepStrictEqual(old, entry))),
        ...diagnostics,
      ];
    },
    map: () => client.map(id),
    exportMap: () => client.exportMap(id),
    close,
  };
}

function unlessMissing(error: unknown): undefined {
  if (!(error instanceof ClientError && error.code === 'segment_not_found')) throw error;
}
