// Buildings from GeoJSON (RFC 7946), with the heights that OpenStreetMap's tags give.
import { z } from 'zod';
import { type LatLon, toLocal } from '../../protocol/index.js';
import { describeIssues } from '../../protocol/validation.js';
import type { Building } from '../buildings.js';
import type { XY } from '../roads.js';

const STOREY_M = 3;
const METRES_PER_FOOT = 0.3048;

const featureSchema = z.object({
  geometry: z.looseObject({ type: z.string() }).nullable(),
  properties: z.record(z.string(), z.unknown()).nullish(),
});
type Feature = z.output<typeof featureSchema>;
const polygonsSchema = z.array(z.array(z.array(z.array(z.number()).min(2)).min(4)).min(1));

function featuresOf(geojson: Record<string, unknown>): Feature[] {
  const { type, features } = geojson;
  const all = type === 'FeatureCollection' ? features : type === 'Feature' ? [geojson] : [{ geometry: geojson }];
  const { data, error } = z.array(featureSchema).safeParse(all);
  if (error) throw new Error(`geojson: this is not GeoJSON: ${describeIssues(error)}`);
  return data;
}

/** A height may be a number, or text such as "12.5", "12 m" or "40 ft". */
function heightOf({ properties }: Feature): number | undefined {
  const [height, levels] = ['height', 'building:levels'].map((name) => String(properties?.[name]).replace(',', '.'));
  const metres = Number.parseFloat(height) * (/ft|'/.test(height) ? METRES_PER_FOOT : 1);
  return [metres, STOREY_M * Number.parseFloat(levels)].find((value) => value > 0);
}

/** Every polygon; or, where some features are tagged `building`, only theirs. */
export function buildingsFrom(
  geojson: Record<string, unknown>,
  origin: LatLon | undefined,
  usualHeightM: number,
): Building[] {
  if (!origin) throw new Error('geojson: its places are latitudes and longitudes, so the scene needs an origin');
  const features = featuresOf(geojson);
  const isTagged = ({ properties }: Feature): boolean =>
    ![undefined, null, false, 'no'].includes(properties?.building as string);
  const takesAll = !features.some(isTagged);
  const buildings = features.flatMap((feature, index) => {
    const { type, coordinates } = feature.geometry ?? { type: '' };
    if (!(type === 'Polygon' || type === 'MultiPolygon') || !(takesAll || isTagged(feature))) return [];
    const polygons = polygonsSchema.safeParse(type === 'Polygon' ? [coordinates] : coordinates).data;
    if (!polygons) throw new Error(`geojson: feature ${index} is no ${type}; each ring needs four or more positions`);
    const place = ([lon, lat]: number[]): XY => {
      const point = Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && toLocal(origin, { lat, lon });
      if (point) return [point.x, point.y];
      throw new Error(
        `geojson: feature ${index} has [${lon}, ${lat}], far from the origin; give [longitude, latitude] in degrees`,
      );
    };
    return polygons.map((rings) => ({
      rings: rings.map((ring) => ring.map(place)),
      heightM: heightOf(feature) ?? usualHeightM,
    }));
  });
  if (buildings.length === 0) throw new Error('geojson: it holds no Polygon or MultiPolygon');
  return buildings;
}
