import { z } from 'zod';
import { TRANSMITTER_KINDS } from '../slam/estimator.js';
import { latSchema, lonSchema } from './place.js';
import { closedObject, idSchema, perLimits, upToFirstFault, within } from './validation.js';

export const MAP_EXPORT_VERSION = 1;
const COLUMNS_PER_TRANSMITTER = 4;
/** A wall with gaps comes in pieces. */
const WALLS_PER_TRANSMITTER = 8;

/** By elimination, with room for rounding and for coordinates that are known exactly. */
function isCovariance(values: number[], size: number): boolean {
  const matrix = Float64Array.from(values);
  for (let i = 0; i < size; i++) {
    matrix[i * size + i] += 1e-9 + 1e-6 * values[i * size + i];
    for (let j = 0; j < i; j++) {
      const entry = values[i * size + j];
      if (Math.abs(entry - values[j * size + i]) > 1e-9 + 1e-6 * Math.abs(entry)) return false;
    }
  }
  for (let pivot = 0; pivot < size; pivot++) {
    if (!(matrix[pivot * size + pivot] > 0)) return false;
    for (let i = pivot + 1; i < size; i++) {
      const factor = matrix[pivot * size + i] / matrix[pivot * size + pivot];
      for (let j = i; j < size; j++) matrix[i * size + j] -= factor * matrix[pivot * size + j];
    }
  }
  return true;
}

export const mapExportSchemaFor = perLimits((limits) => {
  const id = z
    .string()
    .min(1)
    .max(2 * limits.maxIdLength + 16);
  // Wrong fixes can carry a map to the limit of coordinates, and then turn it about the opposite corner.
  const metres = within(10 * (limits.maxCoordinateM + limits.maxRangeM));
  // A wall that is seen at a grazing angle has no bound on its ends.
  const end = closedObject({ x: z.number(), y: z.number() });
  const entry = z.compile(within(1e18));
  const transmitter = closedObject({
    id,
    kind: z.enum(TRANSMITTER_KINDS),
    stationId: idSchema(limits).optional(),
    x: metres,
    y: metres,
    z: metres,
    extraDistance: metres,
    seenFrom: closedObject({ minX: metres, minY: metres, maxX: metres, maxY: metres }).optional(),
  });
  return closedObject({
    version: z.literal(MAP_EXPORT_VERSION),
    origin: closedObject({ lat: latSchema, lon: lonSchema }).optional(),
    transmitters: z.array(transmitter).max(limits.maxTransmittersPerSegment),
    walls: z
      .array(closedObject({ id, transmitterId: id, from: end, to: end }))
      .max(WALLS_PER_TRANSMITTER * limits.maxTransmittersPerSegment),
    covariance: z
      .preprocess((items) => upToFirstFault(items, entry), z.array(entry))
      .describe('Row-major: x, y, z and extra distance of each transmitter in turn'),
  }).superRefine(({ transmitters, walls, covariance }, context) => {
    const fault = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    const ids = new Set(transmitters.map(({ id }) => id));
    const size = COLUMNS_PER_TRANSMITTER * transmitters.length;
    if (ids.size < transmitters.length) fault('transmitters', 'an id is given twice');
    if (walls.some((wall) => !ids.has(wall.transmitterId))) fault('walls', 'a transmitterId is not in the map');
    if (covariance.length !== size * size) fault('covariance', `expected ${size * size} numbers`);
    else if (!isCovariance(covariance, size)) fault('covariance', 'must be symmetric and positive semi-definite');
  });
});
