// The posterior Cramér-Rao bound of a drive: the covariance of an estimator that is told which transmitter made each path,
// and which source is faulty, but must learn the map. It is worked out at the truth, and uses no estimator.
import { DEGREE } from '../../slam/model/angles.js';
import { indexOfCar, type Sample, type Truth } from '../car.js';
import { faultySources } from '../faults.js';
import { type Scenario, SLOT_MS } from '../options.js';
import { varianceInflation } from '../path-errors.js';
import { rangeOffsetM } from '../site-faults.js';
import type { Source } from '../sources.js';
import { surveyedStations } from '../stations.js';
import {
  firstLink,
  type Link,
  type PlaneCovariance,
  predicted,
  type Row,
  SharedMap,
  smoothed,
  type Transition,
} from './chains.js';
import { PathModel, type Unknowns } from './path-model.js';
import { fixRows, metresBetween, motionRows, priorSigmas, transitionOf, UNKNOWN } from './vehicle-model.js';

/** A filter's bound takes the map as it is at the end of such a period, since each look at the map is dear. */
const PERIOD_MS = 500;

/** Whether a position may draw on the reports so far, as a filter's does, or on all, as a smoother's does. */
export type Horizon = 'so-far' | 'whole-drive';

interface Step {
  sample: number;
  truth: Truth;
  link: Link;
  /** From the step before. */
  transition: Transition | undefined;
}

/** Gives each transmitter its unknowns when it is first measured. A station's errors are unknown, but not their sizes. */
function unknownsIn(map: SharedMap, scenario: Scenario): (source: Source) => Unknowns {
  const unknown = (sigma: number): number | undefined => (sigma === 0 ? undefined : map.add(Math.abs(sigma)));
  const stations = new Map(
    surveyedStations(scenario).map((stated) => {
      const rangeOffset = unknown(rangeOffsetM(scenario.siteFaults, stated.id, 0));
      return [stated.id, { stated, errors: { rangeOffset, arrayTurn: unknown(scenario.arrayTurnDeg * DEGREE) } }];
    }),
  );
  const sigmasOf = ({ kind, stationId, x, y, z }: Source): number[] => {
    const stated = kind === 'direct' && stations.get(stationId)?.stated;
    if (stated) {
      const offM = Math.hypot(x - stated.x, y - stated.y, z - stated.z);
      return offM > 0 ? [offM, offM, offM] : [];
    }
    const fourth = kind === 'scatterer' ? [UNKNOWN.placeM] : kind === 'two-walls' ? [UNKNOWN.angle] : [];
    return [UNKNOWN.placeM, UNKNOWN.placeM, UNKNOWN.heightM, ...fourth];
  };
  const known = new Map<Source, Unknowns>();
  return (source) => {
    const unknowns = known.get(source) ?? {
      transmitter: sigmasOf(source).map((sigma) => map.add(sigma)),
      ...stations.get(source.stationId)?.errors,
    };
    known.set(source, unknowns);
    return unknowns;
  };
}

/** One covariance for each of the samples, which are the scenario's traffic from time 0 before its senders' faults. */
export function driveBound(scenario: Scenario, samples: readonly Sample[], horizon: Horizon): PlaneCovariance[] {
  const map = new SharedMap();
  const paths = new PathModel(scenario);
  const unknownsOf = unknownsIn(map, scenario);
  const inflation = varianceInflation(scenario.lasting, (scenario.pathsEvery * SLOT_MS) / 1000);

  function rowsOf({ report, truth, measured }: Sample, speedMps: number): Row[] {
    const faulty = faultySources(scenario.faults, truth.vehicleId, truth.timeMs / 1000);
    const measures = scenario.radios[indexOfCar(truth.vehicleId) % scenario.radios.length];
    return [
      ...(report.motion && !faulty.includes('Motion') ? motionRows(scenario, report.motion, speedMps) : []),
      ...(report.fix ? fixRows(faulty.includes('Fixes')) : []),
      ...(faulty.includes('Paths') ? [] : measured)
        .filter(({ moves }) => !moves)
        .flatMap((source) => paths.rowsOf(source, truth, measures, unknownsOf(source)))
        .map((row) => ({ ...row, variance: inflation * row.variance })),
    ];
  }

  const chains = new Map<string, Step[]>();
  function advance(sample: number): Step {
    const { truth } = samples[sample];
    const chain = chains.get(truth.vehicleId) ?? [];
    const last = chain.at(-1);
    const transition = last && transitionOf(scenario, last.truth, truth);
    const before =
      last && transition
        ? predicted(last.link, transition)
        : firstLink(priorSigmas(scenario, indexOfCar(truth.vehicleId) < scenario.wrongFixes));
    const elapsedS = truth.ageS - (last ?? { truth }).truth.ageS;
    const speedMps =
      last && elapsedS > 0
        ? metresBetween(last.truth, truth) / elapsedS
        : (samples[sample].report.motion?.speedMps ?? 0);
    const step = { sample, truth, transition, link: map.update(before, rowsOf(samples[sample], speedMps)) };
    if (horizon === 'so-far') chain.length = 0;
    chain.push(step);
    chains.set(truth.vehicleId, chain);
    return step;
  }

  const bounds: PlaneCovariance[] = [];
  for (const period of byPeriod(samples)) {
    const steps = period.map(advance);
    if (horizon === 'so-far') for (const { sample, link } of steps) bounds[sample] = map.covarianceOf(link);
  }
  if (horizon === 'so-far') return bounds;
  for (const chain of chains.values()) {
    let later: Step | undefined;
    for (const step of chain.toReversed()) {
      later = later?.transition ? { ...step, link: smoothed(step.link, later.transition, later.link) } : step;
      bounds[step.sample] = map.covarianceOf(later.link);
    }
  }
  return bounds;
}

/** The samples' indices in order of time, period by period. */
function byPeriod(samples: readonly Sample[]): number[][] {
  const timeOf = (index: number): number => samples[index].truth.timeMs;
  const periods: number[][] = [];
  for (const index of [...samples.keys()].sort((a, b) => timeOf(a) - timeOf(b))) {
    const period = Math.floor(timeOf(index) / PERIOD_MS);
    periods[period] ??= [];
    periods[period].push(index);
  }
  return Object.values(periods);
}
