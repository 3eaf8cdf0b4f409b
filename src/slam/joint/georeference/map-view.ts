// The map as users see it, and as they carry it to another segment.
import type { ArrayTurn, Transmitter as MappedTransmitter, MapView, PortableMap } from '../../estimator.js';
import { rotateCovariance } from '../../model/matrix.js';
import { FOURTH, Z } from '../../model/path-rows.js';
import { BLOCK, covarianceAmong, extendMap, varianceBetween, varianceOf } from '../filter/factored-filter.js';
import { isBorneOut } from '../map/retirement.js';
import { addSpan, widenSector } from '../map/sectors.js';
import { emptySubmap, isHeard, outranks } from '../map/submaps.js';
import { extraOf, extraVarianceOf, isStation, mapBox, newTransmitter, type Transmitter } from '../map/transmitters.js';
import type { Context, Submap } from '../state.js';
import { roadVariance } from './directness.js';
import { standingWalls } from './false-walls.js';
import { type Frame, toWorld } from './frame.js';
import { reflectorOf } from './walls.js';
import { anchoredCovariance, spreadOf, worldSpread } from './world.js';

/** An imported map ranks as if it had taken this many reports, and each of its transmitters this many paths. */
const IMPORTED = { reports: 10_000, hits: 100, rotationVariance: 1e-6 };

function describe(context: Context, submap: Submap, frame: Frame, transmitter: Transmitter): MappedTransmitter {
  const { mu } = submap;
  const { column, kind } = transmitter;
  const { anchor } = submap.placement;
  const point = { a: [0, 0], columns: [column, column + 1], B: Float64Array.of(1, 0, 0, 1), C: [0, 0, 0, 0] };
  const { xx, xy, yy } = worldSpread(
    frame,
    mu[column],
    mu[column + 1],
    spreadOf(anchoredCovariance(submap, point, 2), 2),
  );
  const [x, y] = toWorld(frame, mu[column], mu[column + 1]);
  const hasRoad = roadVariance(context) > 0 && submap.kind === 'floating';
  const zz =
    hasRoad && anchor
      ? varianceBetween(submap, column + Z, anchor.transmitter.column + Z)
      : varianceOf(submap, column + Z);
  return {
    id: transmitter.id,
    kind: isStation(submap, transmitter) ? 'station' : kind === 'double' ? 'mirror' : kind,
    stationId: anchor?.transmitter === transmitter ? anchor.stationId : transmitter.stationId,
    x,
    y,
    z: mu[column + Z] + frame.rise,
    extraDistance: extraOf(submap, transmitter),
    covariance: { xx: xx + frame.doubtVariance, xy, yy: yy + frame.doubtVariance, zz: Math.max(zz, 0) },
    sigmaExtraDistance: Math.sqrt(extraVarianceOf(submap, transmitter)),
    seenBy: submap.vehicles.flatMap(({ id, reception }) =>
      reception.matches
        .filter((match) => match.transmitter === transmitter)
        .map(({ pathIndex, pathId }) => ({ vehicleId: id, pathIndex, pathId })),
    ),
  };
}

function viewOf(context: Context, submap: Submap, shown: Transmitter[]): MapView {
  const { frame } = submap.placement;
  if (!frame) return { transmitters: [], walls: [] };
  const transmitters = shown.map((transmitter) => describe(context, submap, frame, transmitter));
  const reflectors = shown.flatMap(
    (transmitter, i) => reflectorOf(context.settings.stations, frame.rotation, transmitter, transmitters[i]) ?? [],
  );
  return { transmitters, walls: standingWalls(reflectors) };
}

export function mapView(context: Context): MapView {
  const views = context.state.submaps.map((submap) =>
    viewOf(
      context,
      submap,
      submap.transmitters.filter((each) => isBorneOut(submap, each)),
    ),
  );
  return {
    transmitters: views.flatMap(({ transmitters }) => transmitters),
    walls: views.flatMap(({ walls }) => walls),
  };
}

/** Of the arrays that paths have told something about. */
export function arrayTurns({ state, noise }: Context): ArrayTurn[] {
  return state.submaps.flatMap((submap) =>
    submap.transmitters.flatMap(({ kind, column, stationId }) => {
      const variance = varianceOf(submap, column + FOURTH);
      if (kind !== 'station' || stationId === undefined || !(variance < 0.99 * noise.arrayTurn ** 2)) return [];
      const { rotation = 0, rotationVariance = 0 } = submap.placement.frame ?? {};
      const sigma = Math.sqrt(Math.max(variance, 0) + rotationVariance);
      return { stationId, turn: submap.mu[column + FOURTH] + rotation, sigma };
    }),
  );
}

/** Exports the best established submap. The frame's uncertainty goes in as an error common to all transmitters. */
export function exportMap(context: Context): PortableMap {
  const [submap] = context.state.submaps
    .filter(({ placement, transmitters }) => placement.frame && transmitters.some(isHeard))
    .sort((a, b) => (outranks(a, b) ? -1 : 1));
  const frame = submap?.placement.frame;
  if (!frame) return { transmitters: [], walls: [], covariance: [] };
  const heard = submap.transmitters.filter(isHeard);
  const { transmitters, walls } = viewOf(context, submap, heard);
  const columns = heard.flatMap(({ column, kind }) => [
    column,
    column + 1,
    column + Z,
    kind === 'scatterer' ? column + FOURTH : -1,
  ]);
  const n = columns.length;
  const [u, v] = frame.pivot;
  const byTurn = heard.flatMap(({ column }) => [v - submap.mu[column + 1], submap.mu[column] - u, 0, 0]);
  const covariance = covarianceAmong(submap, columns).map((own, at) => {
    const value = own + frame.rotationVariance * (byTurn[at % n] * byTurn[Math.floor(at / n)]);
    const axis = at % BLOCK;
    return axis < 2 && axis === Math.floor(at / n) % BLOCK ? value + frame.variance + frame.doubtVariance : value;
  });
  for (let first = 0; first < n; first += BLOCK) rotateCovariance(covariance, n, first, frame.rotation);
  return {
    transmitters: transmitters.map(({ id, kind, stationId, x, y, z, extraDistance }, i) => {
      const seenFrom = mapBox(heard[i].seenFrom, (px, py) => toWorld(frame, px, py));
      return {
        id,
        kind,
        stationId,
        x,
        y,
        z,
        extraDistance,
        seenFrom: Number.isFinite(seenFrom.minX) ? seenFrom : undefined,
      };
    }),
    walls,
    covariance,
  };
}

/** The error that all transmitters share: the least covariance between any two, along either axis. */
function commonVariance({ transmitters, covariance }: PortableMap): number {
  const n = BLOCK * transmitters.length;
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < n; i += BLOCK) {
    for (let j = 0; j < n; j += BLOCK) least = Math.min(least, covariance[i * n + j], covariance[(i + 1) * n + j + 1]);
  }
  return Math.max(least, 0);
}

export function importMap({ state, noise }: Context, map: PortableMap): Submap | undefined {
  if (map.transmitters.length === 0) return undefined;
  const submap: Submap = Object.assign<Submap, Partial<Submap>>(emptySubmap(state.nextSubmap++), {
    kind: 'floating',
    reports: IMPORTED.reports,
  });
  extendMap(
    submap,
    map.transmitters.flatMap(({ x, y, z, extraDistance }) => [x, y, z, extraDistance]),
    map.covariance,
  );
  submap.transmitters = map.transmitters.map(({ id, kind, stationId, x, y, seenFrom }, i) => {
    const transmitter = newTransmitter(id, BLOCK * i, kind === 'station' ? 'mirror' : kind, stationId);
    Object.assign(
      transmitter,
      { hits: IMPORTED.hits, isShared: true, firstHeardBy: 0 },
      seenFrom && { seenFrom: { ...seenFrom } },
    );
    for (const { from, to } of map.walls.filter(({ transmitterId }) => transmitterId === id)) {
      const [one, other] = [from, to].map((end) => Math.atan2(end.y - y, end.x - x));
      widenSector(transmitter.sector, one);
      widenSector(transmitter.sector, other);
      addSpan(transmitter.sector, one, other);
    }
    state.nextTransmitter = Math.max(state.nextTransmitter, Number(/^t(\d{1,12})$/.exec(id)?.[1] ?? 0) + 1);
    return transmitter;
  });
  const { x, y } = map.transmitters[0];
  const variance = Math.max(commonVariance(map), 1e-4);
  const votes = Math.min(Math.ceil(noise.fix ** 2 / variance), 100);
  submap.placement.ties.push({
    local: [x, y],
    world: [x, y],
    variance,
    moment: [1 / IMPORTED.rotationVariance, 0],
    heading: undefined,
    votes,
    isContradicted: false,
  });
  state.submaps.push(submap);
  return submap;
}
