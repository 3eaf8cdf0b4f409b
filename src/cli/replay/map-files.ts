import { writeFile } from 'node:fs/promises';
import type { MapExport } from '../../client/index.js';
import { Positioner } from '../../positioner.js';
import { mapToGeoJson, type SegmentSettings, ServiceError } from '../../protocol/index.js';
import { FileError } from '../../recordings/file-error.js';
import { readJson } from '../../recordings/formats/json.js';
import { toInput } from '../../recordings/formats/open.js';
import { openText } from '../../recordings/formats/text.js';
import type { PositionSource } from './sources.js';

export interface MapOptions {
  mapIn?: string | undefined;
  map?: string | undefined;
  mapExport?: string | undefined;
}

const isGeoJson = (path: string): boolean => /\.geojson$/i.test(path);

/** Refuses a wrong choice before the work starts. */
export function checkMapFiles({ map }: MapOptions, { origin }: SegmentSettings): void {
  if (map === undefined) return;
  if (!/\.(geo)?json$/i.test(map))
    throw new Error('--map writes JSON or GeoJSON; give a name ending in .json or .geojson');
  if (isGeoJson(map) && !origin) {
    throw new Error('GeoJSON is in longitude and latitude, so the settings need an "origin"; add one, or write .json');
  }
}

/** Tries the map on a segment of its own, so that a wrong one is refused before a service's segment is reset for it. */
export async function readMap(path: string, { origin }: SegmentSettings, scratch: string): Promise<MapExport> {
  const input = await toInput(path, scratch);
  const map = (await readJson(await openText(input.path, undefined, input.name))) as MapExport | null;
  if (map?.version === undefined) {
    throw new FileError(input.name, undefined, 'this is no exported map; --map-export and GET /map/export write one');
  }
  try {
    new Positioner({ origin }, map);
  } catch (error) {
    throw error instanceof ServiceError ? new FileError(input.name, undefined, error.message) : error;
  }
  return map;
}

export async function writeMapFiles({ map, mapExport }: MapOptions, source: PositionSource): Promise<void> {
  const write = (path: string, content: unknown): Promise<void> => writeFile(path, `${JSON.stringify(content)}\n`);
  if (map) await write(map, isGeoJson(map) ? mapToGeoJson(await source.map()) : await source.map());
  if (mapExport) await write(mapExport, await source.exportMap());
}
