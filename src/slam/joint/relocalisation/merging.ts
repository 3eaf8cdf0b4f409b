// Moves one submap into another. The move's error is common to all that it brings, so it is a block of the map for
// a moment: the transmitters share it through P and the vehicles through B, and no correlation is lost.
import { diagonal, type Matrix, rotate, rotateCovariance, zeros } from '../../model/matrix.js';
import { Z } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { addColumn, BLOCK, extendMap, vehicleMean } from '../filter/factored-filter.js';
import { removeBlock } from '../filter/removal.js';
import { keepTie } from '../georeference/consensus.js';
import type { TiePoint } from '../georeference/tie-points.js';
import { dropSubmap, updateSubmap } from '../map/submaps.js';
import { mapBox } from '../map/transmitters.js';
import type { Context, Submap, Vehicle } from '../state.js';

/** A rigid move: it turns about `from`, and takes that to `to`. Clocks are not moved: ranges are linear in them. */
export interface Move {
  from: number[];
  to: number[];
  rotation: number;
}

/** The place of the rotation's error in the move's block, after those of x, y and z. */
const TURN = 3;

function movePoint({ from, to, rotation }: Move, x: number, y: number): [number, number] {
  const [dx, dy] = rotate(x - from[X], y - from[Y], rotation);
  return [to[X] + dx, to[Y] + dy];
}

function moveTie(move: Move, tie: TiePoint): void {
  tie.local = movePoint(move, ...tie.local);
  tie.moment = rotate(...tie.moment, -move.rotation);
  if (tie.heading) tie.heading = { ...tie.heading, rotation: tie.heading.rotation - move.rotation };
}

export function moveFixes(move: Move, { fixes, integrity }: Vehicle): void {
  moveTie(move, fixes.tie);
  if (fixes.last) fixes.last.local = movePoint(move, ...fixes.last.local);
  if (integrity.lastFix) integrity.lastFix.local = undefined;
}

/** Moves a vehicle's mean, its own covariance and what it keeps beside them. Gives the Jacobian of the mean by the move's error. */
export function moveStates(move: Move, vehicle: Vehicle, mean: number[], covariance: Matrix): Matrix {
  const { layout, motion } = vehicle;
  const { at, size } = layout;
  const H = zeros(size * BLOCK);
  [mean[X], mean[Y]] = movePoint(move, mean[X], mean[Y]);
  [H[0], H[TURN], H[BLOCK + 1], H[BLOCK + TURN]] = [1, move.to[Y] - mean[Y], 1, mean[X] - move.to[X]];
  rotateCovariance(covariance, size, X, move.rotation);
  motion.run++;
  motion.roadZ += move.to[Z] - move.from[Z];
  motion.velocity = rotate(...motion.velocity, move.rotation);
  if (at.z >= 0) [mean[at.z], H[at.z * BLOCK + Z]] = [mean[at.z] + move.to[Z] - move.from[Z], 1];
  if (at.heading >= 0) [mean[at.heading], H[at.heading * BLOCK + TURN]] = [mean[at.heading] + move.rotation, 1];
  if (at.mount >= 0 && !layout.vehicleFrame)
    [mean[at.mount], H[at.mount * BLOCK + TURN]] = [mean[at.mount] + move.rotation, 1];
  if (at.vx >= 0) {
    [mean[at.vx], mean[at.vy]] = rotate(mean[at.vx], mean[at.vy], move.rotation);
    [H[at.vx * BLOCK + TURN], H[at.vy * BLOCK + TURN]] = [-mean[at.vy], mean[at.vx]];
    rotateCovariance(covariance, size, at.vx, move.rotation);
  }
  return H;
}

/** Moves the means and records of the transmitters, and gives the Jacobian of the means by the move's error. */
function moveTransmitters({ transmitters, mu, P }: Submap, move: Move): Matrix {
  const G = zeros(mu.length * BLOCK);
  for (const transmitter of transmitters) {
    const { column, lastSeenFrom } = transmitter;
    const [x, y] = movePoint(move, mu[column], mu[column + 1]);
    const rise = move.to[Z] - move.from[Z];
    mu.set([x, y, mu[column + Z] + rise], column);
    rotateCovariance(P, mu.length, column, move.rotation);
    G.splice(column * BLOCK, 3 * BLOCK, 1, 0, 0, move.to[Y] - y, 0, 1, 0, x - move.to[X], 0, 0, 1, 0);
    transmitter.seenFrom = mapBox(transmitter.seenFrom, (px, py) => movePoint(move, px, py));
    transmitter.lastSeenFrom = [...movePoint(move, lastSeenFrom[0], lastSeenFrom[1]), lastSeenFrom[2] + rise];
    transmitter.sector.centre += move.rotation;
  }
  return G;
}

/** Makes a vehicle depend on the moved map, whose last block is the move's error. `mean` is where it was before. */
function moveVehicle(vehicle: Vehicle, mean: number[], move: Move, G: Matrix): void {
  const { submap, belief, layout } = vehicle;
  const { columns } = belief;
  const d = layout.size;
  const H = moveStates(move, vehicle, mean, belief.C);
  if (move.rotation !== 0) {
    for (const column of [...columns])
      if (column % BLOCK < 2 && !columns.includes(column ^ 1)) addColumn(belief, column ^ 1);
    const { B } = belief;
    const turn = (one: number, other: number): void => {
      [B[one], B[other]] = rotate(B[one], B[other], move.rotation);
    };
    for (const first of layout.at.vx < 0 ? [X] : [X, layout.at.vx])
      for (let j = 0; j < columns.length; j++) turn(j * d + first, j * d + first + 1);
    columns.forEach((column, j) => {
      if (column % BLOCK === X) for (let i = 0; i < d; i++) turn(j * d + i, columns.indexOf(column + 1) * d + i);
    });
  }
  const count = columns.length;
  for (let k = 0; k < BLOCK; k++) {
    const slot = addColumn(belief, submap.mu.length - BLOCK + k);
    for (let i = 0; i < d; i++) {
      let weight = H[i * BLOCK + k];
      for (let j = 0; j < count; j++) weight -= belief.B[j * d + i] * G[columns[j] * BLOCK + k];
      belief.B[slot * d + i] = weight;
    }
  }
  vehicleMean(submap, belief).forEach((value, i) => {
    belief.a[i] += mean[i] - value;
  });
  moveFixes(move, vehicle);
}

function moveSubmap(submap: Submap, move: Move, slack: number[]): void {
  const n = submap.mu.length;
  const means = submap.vehicles.map(({ belief }) => vehicleMean(submap, belief));
  const G = moveTransmitters(submap, move);
  const whole = G.concat(diagonal([1, 1, 1, 1]));
  extendMap(submap, zeros(BLOCK), zeros(BLOCK * BLOCK));
  for (let i = 0; i < n + BLOCK; i++)
    for (let j = 0; j < n + BLOCK; j++)
      for (let k = 0; k < BLOCK; k++)
        submap.P[i * (n + BLOCK) + j] += slack[k] * (whole[i * BLOCK + k] * whole[j * BLOCK + k]);
  submap.vehicles.forEach((vehicle, i) => {
    moveVehicle(vehicle, means[i], move, G);
  });
  removeBlock(
    submap,
    submap.vehicles.map(({ belief }) => belief),
    n,
  );
  for (const tie of submap.placement.ties) moveTie(move, tie);
}

/** Moves all of the floating `source` into `target`. `slack` holds the variances of the move in x, y, z and rotation. */
export function mergeSubmaps(context: Context, source: Submap, target: Submap, move: Move, slack: number[]): void {
  updateSubmap(source, true);
  moveSubmap(source, move, slack);
  const offset = target.mu.length;
  if (source.transmitters.length > 0) {
    extendMap(target, source.mu, source.P);
    target.quiet = 0;
  }
  for (const transmitter of source.transmitters) transmitter.column += offset;
  target.transmitters.push(...source.transmitters);
  for (const vehicle of source.vehicles) {
    vehicle.belief.columns = vehicle.belief.columns.map((column) => column + offset);
    vehicle.submap = target;
    target.vehicles.push(vehicle);
  }
  for (const tie of source.placement.ties) keepTie(context, target, tie);
  target.reports += source.reports;
  target.errorCorrelation = Math.max(target.errorCorrelation, source.errorCorrelation);
  dropSubmap(context, source);
}
