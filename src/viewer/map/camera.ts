import type { Point } from '../../protocol/index.js';
import { type Scene, trailOf } from '../scene.js';

export interface Size {
  width: number;
  height: number;
}

/** The origin's place on the screen, and `k` pixels to the metre. North is up. */
export interface Camera extends Point {
  k: number;
}

const MARGIN_PX = 36;
/** Keeps a lone vehicle from filling the view. */
const LEAST_SPAN_M = 60;
/** A young transmitter can be far off; beyond this from the road it does not widen the view. */
const TRANSMITTER_REACH_M = 150;

export const toScreen = (camera: Camera, { x, y }: Point): Point => ({
  x: camera.x + camera.k * x,
  y: camera.y - camera.k * y,
});

export const toGround = (camera: Camera, { x, y }: Point): Point => ({
  x: (x - camera.x) / camera.k,
  y: (camera.y - y) / camera.k,
});

export const isWithin = ({ width, height }: Size, { x, y }: Point, marginPx = 0): boolean =>
  x >= marginPx && x <= width - marginPx && y >= marginPx && y <= height - marginPx;

/** The point of the line between `from` and `to` that is nearest to `point`. */
export function nearestBetween(from: Point, to: Point, point: Point): Point {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return { x: from.x + share * dx, y: from.y + share * dy };
}

export function boxOf(points: readonly Point[]): Size & { centre: Point } {
  let [minX, minY, maxX, maxY] = [points[0].x, points[0].y, points[0].x, points[0].y];
  for (const { x, y } of points) {
    [minX, minY, maxX, maxY] = [Math.min(minX, x), Math.min(minY, y), Math.max(maxX, x), Math.max(maxY, y)];
  }
  return { width: maxX - minX, height: maxY - minY, centre: { x: (minX + maxX) / 2, y: (minY + maxY) / 2 } };
}

/** What "everything" means to a fit. */
export function pointsToShow({ vehicles, map, unheardStations, extent }: Scene): Point[] {
  const road: Point[] = [
    ...[...vehicles.values()].flatMap((vehicle) => [trailOf(vehicle)[0], vehicle.latest]),
    ...map.walls.flatMap(({ from, to }) => [from, to]),
    ...map.transmitters.filter(({ kind }) => kind === 'station'),
    ...unheardStations,
    ...extent,
  ];
  if (road.length === 0) return map.transmitters;
  const { width, height, centre } = boxOf(road);
  const isNear = ({ x, y }: Point): boolean =>
    Math.abs(x - centre.x) < width / 2 + TRANSMITTER_REACH_M &&
    Math.abs(y - centre.y) < height / 2 + TRANSMITTER_REACH_M;
  return [...road, ...map.transmitters.filter(isNear)];
}

export function fit(points: readonly Point[], size: Size): Camera {
  const { width, height, centre } = boxOf(points.length > 0 ? points : [{ x: 0, y: 0 }]);
  const scale = (pixels: number, metres: number): number =>
    Math.max(pixels - 2 * MARGIN_PX, MARGIN_PX) / Math.max(metres, LEAST_SPAN_M);
  const k = Math.min(scale(size.width, width), scale(size.height, height));
  return { k, x: size.width / 2 - k * centre.x, y: size.height / 2 + k * centre.y };
}

/** The map holds still until something leaves the view, or all of it would fit at twice the size. */
export function needsRefit(camera: Camera, points: readonly Point[], size: Size): boolean {
  return fit(points, size).k > 2 * camera.k || points.some((point) => !isWithin(size, toScreen(camera, point), 8));
}
