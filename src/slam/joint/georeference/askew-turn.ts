// Where azimuths count from +x but the arrays are askew, a submap is turned by the mean error of those that mapped it.
// The mounts of all vehicles since then, and their compasses, tell by how much.
import { ORDINARY } from '../../model/vehicle-blocks.js';
import { measuredErrors } from '../prediction/fleet-errors.js';
import { compassSigma, isVehicleFrame } from '../prediction/model-choice.js';
import type { Context, Submap } from '../state.js';
import type { Frame } from './frame.js';
import { type Turn, turnByHeadings, turnOf } from './rotation.js';

const LEAST_VEHICLES = 3;

/** Nothing, unless the arrays are askew and most vehicles are in this submap. */
export function askewTurn(context: Context, submap: Submap): (Turn & Pick<Frame, 'turnExposure'>) | undefined {
  const { faults, vehicles } = context.state;
  if (faults.mountVariance === 0 || isVehicleFrame(context) || 2 * submap.vehicles.length <= vehicles.size)
    return undefined;
  const mounts = measuredErrors(context, submap, 'mount', ORDINARY.mount);
  if (mounts.length < LEAST_VEHICLES) return undefined;
  const byArrays = {
    rotation: -mounts.reduce((sum, error) => sum + error, 0) / mounts.length,
    rotationVariance: faults.mountVariance / mounts.length,
  };
  const sigma = compassSigma(context);
  const headings = measuredErrors(context, submap, 'heading', sigma).map((error) => ({
    heading: { rotation: -error, variance: sigma ** 2 },
  }));
  return turnOf(context, turnByHeadings(headings), byArrays);
}
