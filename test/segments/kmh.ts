import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';

const street = { ...SCENARIOS.street, vehicles: 3, speedsMps: [5, 6] } as const;
export const KMH_SETTINGS = segmentOf(street);

/** 15 s of three cars, of which those named send km/h until they are mended. */
export function kmhReports(vehicleIds = ['car-2', 'car-3'], untilS = 6) {
  const faults = [{ kind: 'speed-in-kmh', vehicleIds, untilS }] as const;
  return [...traffic({ ...street, faults }, 'kmh', 150)].flat().map(({ report }) => report);
}
