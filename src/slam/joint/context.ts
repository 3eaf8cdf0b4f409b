import { newCounters } from '../estimator.js';
import { MOST_STATES } from '../model/layout.js';
import { SequentialUpdate, zeros } from '../model/matrix.js';
import { PathRows, siteOf } from '../model/path-rows.js';
import { type EstimatorSettings, resolveNoise, resolveSensors } from '../settings.js';
import { CandidatePool } from './association/candidates.js';
import { Innovation } from './association/innovation.js';
import { newSource } from './association/view.js';
import { Corrector } from './filter/correction.js';
import { newFleetFaults } from './integrity/state.js';
import { newFleetErrors } from './prediction/fleet-errors.js';
import type { Context } from './state.js';

// The estimators of a thread share their buffers, which so stay in the processor's cache.
const corrector = new Corrector();
const rows = new PathRows();
const source = newSource();
const innovation = new Innovation();
const candidates = new CandidatePool();
const update = new SequentialUpdate();
const transition = { next: zeros(MOST_STATES), F: zeros(MOST_STATES ** 2), Q: zeros(MOST_STATES ** 2) };

/** The parts of a context that follow from the settings. */
export function tuningOf(settings: EstimatorSettings): Pick<Context, 'settings' | 'noise' | 'ordinary' | 'sites'> {
  return {
    settings,
    noise: resolveNoise(settings),
    ordinary: resolveSensors(settings) === 'ordinary',
    sites: settings.stations.map(siteOf),
  };
}

export function newContext(settings: EstimatorSettings): Context {
  // Not spread: a copy that then gains fields gets a hidden class of its own, and a second segment would slow all the code.
  const { noise, ordinary, sites } = tuningOf(settings);
  return {
    settings,
    noise,
    ordinary,
    sites,
    state: {
      vehicles: new Map(),
      submaps: [],
      counters: newCounters(),
      faults: newFleetFaults(),
      fleetErrors: newFleetErrors(),
      errorCorrelation: 0,
      nextSubmap: 1,
      nextTransmitter: 1,
      nextVehicle: 1,
    },
    work: { corrector, rows, source, innovation, candidates, update, transition, layouts: new Map() },
  };
}
