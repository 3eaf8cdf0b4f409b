import { localEstimator } from '../../../../src/simulation/play.js';
import { SCENARIOS } from '../../../../src/simulation/scenarios.js';
import { isMisled, mean } from '../../../../src/simulation/scoring.js';
import { segmentOf, traffic } from '../../../../src/simulation/traffic.js';

/** A surveyed street whose cars are slow enough to stay for 12 s. */
export const STREET = { ...SCENARIOS.street, vehicles: 5, speedsMps: [6, 8], repeatedFixes: true };
export const SEED = 'integrity';
export const SUSPECT = 'car-2';

/** A run that can be looked at on its way. `change` gives the report to send for each sample. */
export function start(scenario, { change = ({ report }) => report, map = undefined, settings = {}, seed = SEED } = {}) {
  const { estimator, take } = localEstimator({ ...segmentOf(scenario), ...settings });
  if (map) estimator.importMap(map);
  const batches = traffic(scenario, seed, Number.POSITIVE_INFINITY);
  let slot = 0;
  /** Plays on to a time of the run, and gives the positions since the last call, each with its truth and its error. */
  function until(endS) {
    const seen = [];
    for (; slot < Math.round(10 * endS); slot++) {
      const batch = batches.next().value;
      for (const position of take(batch.map((sample) => change(sample, slot / 10)))) {
        const { truth } = batch.find(({ report }) => report.vehicleId === position.vehicleId);
        seen.push({ ...position, truth, errorM: Math.hypot(position.x - truth.x, position.y - truth.y) });
      }
    }
    return seen;
  }
  return { estimator, until };
}

export const ofSuspect = (seen) => seen.filter(({ vehicleId }) => vehicleId === SUSPECT);
export const ofOthers = (seen) => seen.filter(({ vehicleId }) => vehicleId !== SUSPECT);
export const meanError = (seen) => mean(seen.map(({ errorM }) => errorM));
export const worstError = (seen) => Math.max(...seen.map(({ errorM }) => errorM));
export const modesOf = (seen) => [...new Set(seen.map(({ mode }) => mode))];

/** The positions that are confidently wrong, by their covariance or by their protection level. */
export const misleading = (seen) =>
  seen
    .filter(({ errorM, covariance, protectionLevelM }) => isMisled(errorM, covariance) || errorM > protectionLevelM)
    .map(({ vehicleId, timeMs, errorM }) => `${vehicleId} at ${timeMs} ms is ${errorM.toFixed(2)} m off`);
