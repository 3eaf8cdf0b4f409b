// The ways from a station to an antenna, each as the virtual transmitter that it makes.
import type { Point } from '../slam/model/path.js';

const SCATTERER_REACH_M = 35;
const GROUND_REACH_M = 50;

export interface Station extends Point {
  id: string;
}

/** An upright wall: its middle, and its angle to the road. */
export interface Surface {
  x: number;
  y: number;
  slant: number;
  halfLength: number;
}

export interface Source extends Point {
  extraDistance: number;
  stationId: string;
  kind: 'direct' | 'ground' | 'wall' | 'two-walls' | 'scatterer';
  surface?: Surface;
  /** The times of the run between which it exists, where that is not always. */
  duringS?: [number, number] | undefined;
  /** True of what no map should keep. */
  moves?: boolean;
  reaches(x: number, y: number): boolean;
  /** The point towards which the path to this antenna leaves the station. */
  aim(antenna: Point): Point;
}

export const existsAt = ({ duringS }: Source, timeS: number): boolean =>
  !duringS || (duringS[0] <= timeS && timeS < duringS[1]);

/** A place in a surface's own frame. */
export function seenFrom(surface: Surface, x: number, y: number): { along: number; before: number } {
  const [cos, sin, dx, dy] = [Math.cos(surface.slant), Math.sin(surface.slant), x - surface.x, y - surface.y];
  return { along: dx * cos + dy * sin, before: dy * cos - dx * sin };
}

function imageIn(surface: Surface, { x, y, z }: Point): Point {
  const { before } = seenFrom(surface, x, y);
  return { x: x + 2 * before * Math.sin(surface.slant), y: y - 2 * before * Math.cos(surface.slant), z };
}

export function direct({ id, x, y, z }: Station): Source {
  return { x, y, z, extraDistance: 0, stationId: id, kind: 'direct', reaches: () => true, aim: (antenna) => antenna };
}

/** The reflection in a plane road that rises by `grade` eastwards, and is at `roadZ` below the station. */
export function ground(station: Station, roadZ: number, grade: number): Source {
  const image = ({ x, y, z }: Point): Point => {
    const twice = (2 * (z - roadZ - grade * (x - station.x))) / (1 + grade ** 2);
    return { x: x + twice * grade, y, z: z - twice };
  };
  const reaches = (x: number): boolean => Math.abs(x - station.x) < GROUND_REACH_M;
  return { ...direct(station), ...image(station), kind: 'ground', reaches, aim: image };
}

/** What a wall makes of the direct path, or of one that another wall has reflected. */
export function reflect(source: Source, surface: Surface): Source {
  const { along, before: depth } = seenFrom(surface, source.x, source.y);
  return {
    ...imageIn(surface, source),
    extraDistance: 0,
    stationId: source.stationId,
    ...(source.kind === 'direct' ? { kind: 'wall', surface } : { kind: 'two-walls' }),
    reaches(x, y) {
      const vehicle = seenFrom(surface, x, y);
      const share = depth / (depth + vehicle.before);
      const hit = (1 - share) * along + share * vehicle.along;
      if (!(depth * vehicle.before > 0 && Math.abs(hit) <= surface.halfLength)) return false;
      return source.reaches(surface.x + hit * Math.cos(surface.slant), surface.y + hit * Math.sin(surface.slant));
    },
    aim: (antenna) => source.aim(imageIn(surface, antenna)),
  };
}

export function scatterer(station: Station, { x, y, z }: Point): Source {
  return {
    x,
    y,
    z,
    extraDistance: Math.hypot(x - station.x, y - station.y, z - station.z),
    stationId: station.id,
    kind: 'scatterer',
    reaches: (px, py) => Math.hypot(px - x, py - y) < SCATTERER_REACH_M,
    aim: () => ({ x, y, z }),
  };
}
