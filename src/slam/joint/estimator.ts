import type { ArrayTurn, Counters, Estimate, Estimator, Finding, MapView, PortableMap } from '../estimator.js';
import type { Handover, Observation } from '../observation.js';
import type { EstimatorSettings } from '../settings.js';
import { newContext, tuningOf } from './context.js';
import { arrayTurns, exportMap, importMap, mapView } from './georeference/map-view.js';
import { handoverOf } from './handover.js';
import { estimateAt } from './integrity/estimates.js';
import { findings } from './integrity/findings.js';
import { transmitterCount } from './map/submaps.js';
import { prefetch } from './prefetch.js';
import { depart } from './relocalisation/membership.js';
import { releaseSurvey } from './relocalisation/survey.js';
import { newVehicle, takeObservations } from './report-cycle.js';
import { readState, writeState } from './saved/stored-form.js';
import type { Context, Vehicle } from './state.js';
import { maintain, place } from './upkeep.js';

/** A vehicle's latest observations, whose estimate is still to be given. */
interface Taken {
  vehicle: Vehicle;
  timeMs: number;
}

const hasHandover = ({ handover }: Observation): boolean => handover !== undefined;

/** Splits a batch into rounds that hold one time of each vehicle, so that a long batch is filtered as it happened. */
function toRounds(observations: readonly Observation[]): Observation[][][] {
  if (observations.length === 1) return [[[observations[0]]]];
  const rounds: Observation[][][] = [];
  const latest = new Map<string, { round: number; group: Observation[] }>();
  for (const observation of observations) {
    const before = latest.get(observation.vehicleId);
    if (before?.group[0].timeMs === observation.timeMs) {
      before.group.push(observation);
      continue;
    }
    const next = { round: before ? before.round + 1 : 0, group: [observation] };
    latest.set(observation.vehicleId, next);
    if (next.round === rounds.length) rounds.push([next.group]);
    else rounds[next.round].push(next.group);
  }
  return rounds;
}

/** Vehicles and transmitters in one Kalman filter per submap. docs/algorithm.md describes it. */
export class JointEstimator implements Estimator {
  private readonly context: Context;

  constructor(settings: EstimatorSettings, saved?: unknown) {
    this.context = newContext(settings);
    if (saved) readState(this.context, saved);
  }

  get counters(): Readonly<Counters> {
    return this.context.state.counters;
  }

  get transmitterCount(): number {
    return transmitterCount(this.context);
  }

  update(observations: readonly Observation[]): Estimate[] {
    const { context } = this;
    const estimates: Estimate[] = [];
    const latest = new Map<string, Taken>();
    for (const round of toRounds(observations)) {
      const vehicles: Vehicle[] = [];
      const heard: Vehicle[] = [];
      for (const group of round) {
        this.emit(latest.get(group[0].vehicleId), estimates);
        const vehicle = this.vehicleOf(group);
        latest.set(vehicle.id, { vehicle, timeMs: group[0].timeMs });
        vehicles.push(vehicle);
      }
      for (let i = 0; i < vehicles.length; i++) {
        prefetch(vehicles[i]);
        if (takeObservations(context, vehicles[i], round[i])) heard.push(vehicles[i]);
      }
      maintain(context, vehicles, heard);
    }
    for (const taken of latest.values()) this.emit(taken, estimates);
    return estimates;
  }

  remove(vehicleId: string): void {
    const vehicle = this.context.state.vehicles.get(vehicleId);
    if (!vehicle) return;
    this.context.state.vehicles.delete(vehicleId);
    depart(this.context, vehicle);
  }

  reconfigure(settings: EstimatorSettings): void {
    const { context } = this;
    const survey = (): string => JSON.stringify([context.sites, context.noise.arrayTurn]);
    const before = survey();
    Object.assign(context, tuningOf(settings));
    if (survey() !== before) releaseSurvey(context);
    for (const submap of context.state.submaps) place(context, submap);
  }

  map(): MapView {
    return mapView(this.context);
  }

  exportMap(): PortableMap {
    return exportMap(this.context);
  }

  importMap(map: PortableMap): void {
    const submap = importMap(this.context, map);
    if (submap) place(this.context, submap);
  }

  arrayTurns(): ArrayTurn[] {
    return arrayTurns(this.context);
  }

  findings(): Finding[] {
    return findings(this.context);
  }

  handover(vehicleId: string): Handover | undefined {
    const vehicle = this.context.state.vehicles.get(vehicleId);
    return vehicle && handoverOf(this.context, vehicle);
  }

  save(): unknown {
    return structuredClone(this.liveState());
  }

  liveState(): unknown {
    return writeState(this.context);
  }

  private emit(taken: Taken | undefined, estimates: Estimate[]): void {
    const estimate = taken && estimateAt(this.context, taken.vehicle, taken.timeMs);
    if (estimate) estimates.push(estimate);
  }

  /** A vehicle that is handed over starts afresh, at the time of the handover. */
  private vehicleOf(group: Observation[]): Vehicle {
    const { vehicles } = this.context.state;
    const { vehicleId, timeMs } = group[0];
    const handover = group.find(hasHandover)?.handover;
    if (handover) this.remove(vehicleId);
    const known = vehicles.get(vehicleId);
    if (known) return known;
    const vehicle = newVehicle(this.context, vehicleId, handover?.timeMs ?? timeMs);
    vehicles.set(vehicleId, vehicle);
    return vehicle;
  }
}
