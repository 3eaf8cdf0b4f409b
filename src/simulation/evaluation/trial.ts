// One run of the paper's experiment (Section V), by every method on the same data.
import type { SegmentSettingsInput } from '../../protocol/index.js';
import type { Sample } from '../car.js';
import { STATION } from '../places.js';
import { localEstimator } from '../play.js';
import { SCENARIOS } from '../scenarios.js';
import { mean } from '../scoring.js';
import { sceneOf, traffic } from '../traffic.js';

export const PAPER_SOURCES = sceneOf(SCENARIOS.paper, '');
export const SLOTS = 100;
export const DENSITIES = [1, 2, 4, 6, 8];
export const METHODS = ['dead reckoning', 'particle', 'joint', 'joint, surveyed', 'floor'] as const;
export type Method = (typeof METHODS)[number];

export interface Trial {
  vehicles: number;
  seed: string;
}

export interface Place {
  x: number;
  y: number;
}

export interface Outcome {
  /** The mean over the vehicles, slot by slot. */
  errors: number[];
  /** Each vehicle's, in the last slot. */
  finalErrors: number[];
  /** The mean distance from a true transmitter to the nearest mapped one; NaN for a method with no map. */
  mapError: number;
}

export interface TrialResult extends Trial {
  outcomes: Record<Method, Outcome>;
}

export function batchesOf({ vehicles, seed }: Trial): Sample[][] {
  return [...traffic({ ...SCENARIOS.paper, vehicles }, seed, SLOTS)];
}

const SEGMENTS: Record<Exclude<Method, 'floor'>, SegmentSettingsInput> = {
  'dead reckoning': {},
  particle: { estimator: 'particle' },
  joint: {},
  'joint, surveyed': { baseStations: [STATION] },
};

/** Every vehicle's place in every slot, in the order of the batches, and the final map. */
export function follow(method: Method, batches: Sample[][]): { places: Place[][]; map: (Place & { z: number })[] } {
  if (method === 'floor') {
    const dx = mean(batches[0].map(({ truth }) => truth.gnssX - truth.x));
    const dy = mean(batches[0].map(({ truth }) => truth.gnssY - truth.y));
    return {
      places: batches.map((batch) => batch.map(({ truth }) => ({ x: truth.x + dx, y: truth.y + dy }))),
      map: [],
    };
  }
  const { estimator, take } = localEstimator(SEGMENTS[method]);
  const places = batches.map((batch) => {
    const positions = take(
      batch.map(({ report }) => (method === 'dead reckoning' ? { ...report, paths: undefined } : report)),
    );
    return batch.map(({ truth }) => {
      const position = positions.find(({ vehicleId }) => vehicleId === truth.vehicleId);
      if (!position) throw new Error(`${method} gave no position for ${truth.vehicleId}`);
      return position;
    });
  });
  return { places, map: estimator.map().transmitters };
}

function outcomeOf(method: Method, batches: Sample[][]): Outcome {
  const { places, map } = follow(method, batches);
  const errors = batches.map((batch, slot) =>
    batch.map(({ truth }, i) => Math.hypot(places[slot][i].x - truth.x, places[slot][i].y - truth.y)),
  );
  const misses = PAPER_SOURCES.map((source) =>
    Math.min(...map.map(({ x, y, z }) => Math.hypot(x - source.x, y - source.y, z - source.z))),
  );
  return {
    errors: errors.map(mean),
    finalErrors: errors[errors.length - 1],
    mapError: map.length > 0 ? mean(misses) : Number.NaN,
  };
}

export function runTrial(trial: Trial): TrialResult {
  const batches = batchesOf(trial);
  const outcomes = Object.fromEntries(METHODS.map((method) => [method, outcomeOf(method, batches)]));
  return { ...trial, outcomes: outcomes as Record<Method, Outcome> };
}
