// Buildings as upright prisms, and the shadows that they and other walls cast.
import type { Point } from '../slam/model/path.js';
import type { XY } from './roads.js';
import { endsOf, existsAt, type Source, type Span, type Surface, surfaceBetween } from './sources.js';

/** A path is not blocked by a wall that it only starts or ends on. */
const TOUCH_M = 1e-4;

export interface Building {
  /** The outline, and then those of its courtyards. */
  rings: XY[][];
  heightM: number;
}

export type Wall = Surface & { duringS?: Span | undefined };

const edgesOf = (ring: XY[]): [XY, XY][] => ring.map((corner, i) => [corner, ring[(i + 1) % ring.length]]);

/** Positive where the ring runs counter-clockwise. */
export const areaOf = (ring: XY[]): number =>
  edgesOf(ring).reduce((sum, [[x0, y0], [x1, y1]]) => sum + (x0 * y1 - x1 * y0) / 2, 0);

export function isInside({ rings }: Building, x: number, y: number): boolean {
  let crossings = 0;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      const [a, b] = [ring[i], ring[j]];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) crossings++;
    }
  }
  return crossings % 2 === 1;
}

/** Each has the open air before it. */
export function facesOf({ rings }: Building, topZ: number): Surface[] {
  return rings.flatMap((ring, index) =>
    edgesOf(areaOf(ring) < 0 === (index === 0) ? ring : ring.toReversed())
      .map(([from, to]) => ({ ...surfaceBetween(from, to), topZ, isFace: true }))
      .filter(({ halfLength }) => halfLength > 0),
  );
}

/** Walls that stand together, with a circle around them that most paths miss. */
interface Cluster {
  x: number;
  y: number;
  radius: number;
  walls: (Wall & { ends: XY[] })[];
}

function clusterOf(group: Wall[]): Cluster {
  const walls = group.map((wall) => ({ ...wall, ends: endsOf(wall) }));
  const [x, y] = (['x', 'y'] as const).map((axis) => group.reduce((sum, wall) => sum + wall[axis], 0) / group.length);
  const radius = group.reduce((most, wall) => Math.max(most, Math.hypot(wall.x - x, wall.y - y) + wall.halfLength), 0);
  return { x, y, radius, walls };
}

export class Shadows {
  private readonly clusters: Cluster[];

  constructor(groups: Wall[][]) {
    this.clusters = groups.map(clusterOf);
  }

  /** Whether the path reaches the antenna, bounces below the top of each wall, and meets nothing on its way. */
  letsThrough(source: Source, antenna: Point, timeS: number): boolean {
    if (!source.reaches(antenna.x, antenna.y)) return false;
    const bounces = source.via(antenna);
    if (bounces.some(({ z, topZ = z }) => z > topZ)) return false;
    const points = [source.origin, ...bounces, antenna];
    return points.slice(1).every((point, leg) => this.isClear(points[leg], point, timeS));
  }

  /** With no time, only what always stands counts. */
  isClear(from: Point, to: Point, timeS?: number): boolean {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const length = Math.hypot(dx, dy);
    for (const { x, y, radius, walls } of this.clusters) {
      const along = ((x - from.x) * dx + (y - from.y) * dy) / length;
      const aside = ((y - from.y) * dx - (x - from.x) * dy) / length;
      if (Math.abs(aside) > radius || along < -radius || along > length + radius) continue;
      for (const wall of walls) {
        const [a, b] = wall.ends;
        const sideA = (a[1] - from.y) * dx - (a[0] - from.x) * dy;
        const sideB = (b[1] - from.y) * dx - (b[0] - from.x) * dy;
        if (sideA * sideB > 0 || sideA === sideB) continue;
        const share = ((a[0] - from.x) * (b[1] - a[1]) - (a[1] - from.y) * (b[0] - a[0])) / (sideB - sideA);
        if (share * length < TOUCH_M || (1 - share) * length < TOUCH_M) continue;
        const stands = timeS === undefined ? !wall.duringS : existsAt(wall, timeS);
        if (stands && from.z + share * (to.z - from.z) < (wall.topZ ?? Number.POSITIVE_INFINITY)) return false;
      }
    }
    return true;
  }
}
