// Opens versions 1 and 2, which were the live objects of their releases. Their names are kept here, and only here.
import type { Counters } from '../../estimator.js';
import { logMotion, reckonAt } from '../../model/dead-reckoning.js';
import { matrixOf } from '../../model/matrix.js';
import { addColumn, type VehicleBelief, withStates } from '../filter/factored-filter.js';
import { placeSubmap } from '../georeference/anchoring.js';
import type { TiePoint } from '../georeference/tie-points.js';
import { emptySubmap } from '../map/submaps.js';
import { type Box, newLink, newTransmitter, type Transmitter } from '../map/transmitters.js';
import { isVehicleFrame, layoutWith } from '../prediction/model-choice.js';
import { newVehicle } from '../report-cycle.js';
import type { Context, Submap } from '../state.js';

interface Landmark {
  id: string;
  column: number;
  kind: 'mirror' | 'scatterer' | 'unknown';
  stationId: string | undefined;
  hits: number;
  misses: number;
  misfit: number;
  fadeDb: number;
  seenFrom: Box;
  lastSeenFrom: [number, number];
  fan: { centre: number; least: number; most: number };
  /** From version 2 on. */
  spans?: [number, number][];
  distinctFrom: Set<string>;
}

interface Witness {
  local: [number, number];
  world: [number, number];
  variance: number;
  yaw: number;
  vehicles: number;
}

interface ReleasedVehicle {
  id: string;
  /** Of x and y, or of x, y, clock, drift and heading error. */
  belief: { a: number[]; B: Float64Array[]; C: number[] };
  timeMs: number;
  odometry: { timeMs: number; vx: number; vy: number; yaw: number }[];
  antennaHeight: number | undefined;
  witness: Witness;
  reports: number;
  /** Version 1 has `lastSeen`, and version 2 `contacts`. */
  lastSeen?: Map<Landmark, unknown>;
  contacts?: Map<Landmark, unknown>;
  matches: { landmark: Landmark; pathIndex: number; pathId: string | undefined }[];
  matchedAtMs: number;
}

interface ReleasedSubmap {
  id: number;
  mu: Float64Array;
  P: Float64Array;
  news?: { information: Float64Array; pull: Float64Array };
  landmarks: Landmark[];
  vehicles: ReleasedVehicle[];
  witnesses: Witness[];
  anchors: { stationId: string; landmark: Landmark }[];
  reports: number;
}

interface Released {
  submaps: ReleasedSubmap[];
  counters: Counters;
  nextSubmap: number;
  nextLandmark: number;
}

function toTransmitter({
  id,
  column,
  kind,
  stationId,
  hits,
  misses,
  misfit,
  fadeDb,
  seenFrom,
  lastSeenFrom,
  fan,
  spans,
  distinctFrom,
}: Landmark): Transmitter {
  return Object.assign(newTransmitter(id, column, kind, stationId), {
    hits,
    misses,
    misfit,
    fadeDb,
    seenFrom,
    lastSeenFrom: [...lastSeenFrom, 0],
    sector: { ...fan, spans: spans ?? [[fan.least, fan.most]] },
    distinctFrom,
    firstHeardBy: 0,
    isShared: true,
  });
}

function toTie(context: Context, { local, world, variance, yaw, vehicles }: Witness): TiePoint {
  const { headingBias, heading } = context.noise;
  const byHeading = { rotation: -yaw, variance: (headingBias ** 2 + heading ** 2) / Math.max(vehicles, 1) };
  return {
    local,
    world,
    variance,
    moment: [0, 0],
    heading: isVehicleFrame(context) ? byHeading : undefined,
    votes: vehicles,
    isContradicted: false,
  };
}

function toBelief({ a, B, C }: ReleasedVehicle['belief']): VehicleBelief {
  const belief: VehicleBelief = { a: matrixOf(a), columns: [], B: new Float64Array(0), C: matrixOf(C) };
  B[0].forEach((_, column) => {
    if (B.every((row) => row[column] === 0)) return;
    const slot = addColumn(belief, column);
    for (const [state, row] of B.entries()) belief.B[slot * a.length + state] = row[column];
  });
  return belief;
}

/** Its tracks of unmatched paths are left behind: a second of reports makes them again. */
function addVehicle(
  context: Context,
  submap: Submap,
  old: ReleasedVehicle,
  transmitterOf: (landmark: Landmark) => Transmitter,
): void {
  const { noise, settings, state } = context;
  const vehicle = newVehicle(context, old.id, old.timeMs);
  const { motion, reception } = vehicle;
  const hasBiases = old.belief.a.length > 2;
  const hasHeading = isVehicleFrame(context) || noise.headingBias > 0;
  vehicle.layout = layoutWith(context, [
    'odometer',
    ...(noise.clockBias + noise.clockDrift > 0 ? ['clock' as const] : []),
    ...(hasHeading ? ['heading' as const] : []),
  ]);
  const oldStates = hasBiases ? ['x', 'y', 'clock', 'drift', 'heading'] : ['x', 'y'];
  vehicle.belief = withStates(
    toBelief(old.belief),
    vehicle.layout.names.map((name) => oldStates.indexOf(name)),
  );
  Object.assign(vehicle, { submap, antennaHeight: old.antennaHeight, reports: old.reports });
  vehicle.fixes.tie = toTie(context, old.witness);

  for (const { timeMs, vx, vy, yaw } of old.odometry)
    logMotion(motion.log, timeMs, { vx, vy, yaw: Number.isNaN(yaw) ? undefined : yaw }, noise, 2 * settings.maxLateMs);
  const last = old.odometry.at(-1);
  if (last) {
    motion.travel = { ...motion.travel, yaw: reckonAt(motion.log, old.timeMs).yaw };
    Object.assign(motion, { steering: 'compass', hasSpeed: true, velocity: [last.vx, last.vy] });
  }
  for (const landmark of (old.contacts ?? old.lastSeen ?? new Map()).keys())
    reception.links.set(transmitterOf(landmark), { ...newLink(old.reports, old.timeMs), hits: 1 });
  reception.matches = old.matches.map(({ landmark, pathIndex, pathId }) => ({
    transmitter: transmitterOf(landmark),
    pathIndex,
    pathId,
  }));
  reception.matchedAtMs = old.matchedAtMs;
  submap.vehicles.push(vehicle);
  state.vehicles.set(vehicle.id, vehicle);
}

export function readReleased(context: Context, saved: unknown): void {
  const { submaps, counters, nextSubmap, nextLandmark } = structuredClone(saved) as Released;
  const { state } = context;
  Object.assign(state, { nextSubmap, nextTransmitter: nextLandmark });
  for (const old of submaps) {
    const transmitters = old.landmarks.map(toTransmitter);
    const transmitterOf = (landmark: Landmark): Transmitter => transmitters[old.landmarks.indexOf(landmark)];
    const submap: Submap = {
      ...emptySubmap(old.id),
      kind: 'floating',
      mu: old.mu.slice(),
      P: old.P.slice(),
      transmitters,
      reports: old.reports,
    };
    if (old.news) {
      const { information, pull } = old.news;
      const [x = 0, y = 0] = old.landmarks[0]?.lastSeenFrom ?? [];
      submap.pending.push({
        x,
        y,
        columns: Array.from(pull, (_, column) => column),
        information: information.slice(),
        pull: pull.slice(),
        isDue: true,
      });
    }
    const [anchor] = old.anchors;
    submap.placement.anchor = anchor && { stationId: anchor.stationId, transmitter: transmitterOf(anchor.landmark) };
    submap.placement.ties = old.witnesses.map((witness) => toTie(context, witness));
    for (const vehicle of old.vehicles) addVehicle(context, submap, vehicle, transmitterOf);
    state.submaps.push(submap);
    placeSubmap(context, submap);
  }
  state.counters = counters;
}
