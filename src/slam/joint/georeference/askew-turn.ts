// Where azimuths count from +x but the arrays are askew, a submap is turned by the mean error of those that mapped it.
// The mounts of all vehicles since then, and their compasses, tell by how much.
import { DEGREE } from '../../model/angles.js';
import { winsorisedMean } from '../../model/statistics.js';
import { ORDINARY } from '../../model/vehicle-blocks.js';
import { measuredErrors } from '../prediction/fleet-errors.js';
import { compassSigma, isVehicleFrame } from '../prediction/model-choice.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { countVisitors } from './consensus.js';
import type { Frame } from './frame.js';
import { type Turn, turnByHeadings, turnOf } from './rotation.js';

/** However many vehicles follow, about so many have set a map's rotation. */
const MAPPERS = 4;
/** Until so many vehicles have shared a map, one sigma of how far their arrays are askew. */
const COMPARED = { vehicles: 3, mountBefore: 0.7 * DEGREE };

/** Nothing, unless the arrays are askew and most vehicles are in this submap. */
export function askewTurn(context: Context, submap: Submap): (Turn & Pick<Frame, 'turnExposure'>) | undefined {
  const { faults, vehicles } = context.state;
  if (faults.mountVariance === 0 || isVehicleFrame(context) || 2 * submap.vehicles.length <= vehicles.size)
    return undefined;
  const mounts = measuredErrors(context, submap, 'mount', ORDINARY.mount);
  if (mounts.length < COMPARED.vehicles) return undefined;
  const byArrays = {
    rotation: -winsorisedMean(mounts),
    rotationVariance: faults.mountVariance / mounts.length,
  };
  const sigma = compassSigma(context);
  const headings = measuredErrors(context, submap, 'heading', sigma).map((error) => ({
    heading: { rotation: -error, variance: sigma ** 2 },
  }));
  return turnOf(context, turnByHeadings(headings), byArrays);
}

/** Arrays that are askew turn a map by their mean error, unless a second station holds it. It takes several to show that. */
export function askewVariance({ state, ordinary }: Context, { submap, layout }: Vehicle): number {
  const isEstimated = !layout.vehicleFrame && (submap.placement.frame?.rotationVariance ?? 0) > 0;
  if (submap.kind !== 'floating' || isEstimated) return 0;
  const isCompared = countVisitors(submap) >= COMPARED.vehicles;
  const unseen = ordinary && !layout.vehicleFrame && !isCompared ? COMPARED.mountBefore ** 2 : 0;
  return Math.max(state.faults.mountVariance, unseen) / Math.min(submap.vehicles.length, MAPPERS);
}
